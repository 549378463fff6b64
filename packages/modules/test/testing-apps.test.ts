import { Module, createTestingApp, forwardRef } from '@tenon/modules';
import { rejected } from './support';

class Mailer {
  constructor(readonly name = 'smtp') {}
}
const mailer = (name: string) => ({ provide: Mailer, useValue: new Mailer(name) });

@Module({ providers: [mailer('smtp')], exports: [Mailer] })
class MailModule {
  static forRoot(name: string) {
    return { module: MailModule, providers: [mailer(name)] };
  }
  onModuleInit() {
    started.push('MailModule');
  }
}
@Module({ providers: [mailer('fake')], exports: [Mailer] })
class FakeMailModule {}

class Orders {
  constructor(readonly mailer: Mailer) {}
}

let started: string[];
beforeEach(() => void (started = []));
const FAKE = { module: MailModule, useModule: FakeMailModule };
const boot = (imports: any[], ...overrideModules: any[]) =>
  createTestingApp({ imports, providers: [Orders] }, undefined, { overrideModules });

describe('fillMissing', () => {
  test('fills what no module provides, with one value for all of them and for a later load', async () => {
    const asked: unknown[] = [];
    const fill = (key: unknown) => (asked.push(key), new Mailer('mock'));
    class Refunds extends Orders {}
    class Reminders extends Orders {}
    const root = { imports: [{ module: class Other {}, providers: [Refunds] }], providers: [Orders] };
    const app = await createTestingApp(root, (container) => container.fillMissing(fill));
    const late = await app.load({ module: class Late {}, providers: [Reminders] });
    expect(app.get(Orders).mailer.name).toBe('mock');
    expect(app.get(Refunds).mailer).toBe(app.get(Orders).mailer);
    expect(late.get(Reminders).mailer).toBe(app.get(Orders).mailer);
    expect(asked).toEqual([Mailer]);
  });

  test('does not hide a forgotten export', async () => {
    const root = { imports: [{ module: class Private {}, providers: [mailer('smtp')] }], providers: [Orders] };
    const error = await rejected(createTestingApp(root, (container) => container.fillMissing(() => ({}))));
    expect(error.message).toContain('Mailer is not visible');
  });
});

describe('overrideModules', () => {
  @Module({ imports: [MailModule], exports: [MailModule] })
  class Shared {}

  test.each([
    ['a class', () => MailModule],
    ['a dynamic module', () => MailModule.forRoot('ses')],
    ['a promise', async () => MailModule.forRoot('ses')],
    ['a forwardRef', () => forwardRef(() => MailModule)],
    ['an export of another module', () => Shared],
  ])('replaces a module that is imported as %s, and the real one never starts', async (_, entry) => {
    const app = await boot([entry()], FAKE);
    expect(app.get(Orders).mailer.name).toBe('fake');
    expect(started).toEqual([]);
  });

  test('an object replaces only itself, and a promise is then not awaited', async () => {
    const [kept, replaced, never] = [MailModule.forRoot('kept'), MailModule.forRoot('ses'), new Promise(() => {})];
    const other = { module: class Other {}, imports: [kept, never] };
    const app = await boot([replaced, other], { ...FAKE, module: replaced }, { ...FAKE, module: never });
    expect([app.get(Orders).mailer.name, app.select(kept).get(Mailer).name]).toEqual(['fake', 'kept']);
  });

  test('the replacement may be another form of the same module, or import the real one', async () => {
    const another = await boot([MailModule.forRoot('ses')], { ...FAKE, useModule: MailModule.forRoot('test') });
    expect(another.get(Orders).mailer.name).toBe('test');
    expect((await boot([MailModule], { ...FAKE, useModule: Shared })).get(Orders).mailer.name).toBe('smtp');
  });

  test('holds for a module that is loaded later', async () => {
    const app = await boot([MailModule], FAKE);
    expect((await app.load(Shared)).get(Mailer).name).toBe('fake');
  });

  test.each([
    [[FAKE], 'overrideModules replaces MailModule, which no module imports.'],
    [
      [{ ...FAKE, module: { module: FakeMailModule } }],
      'replaces an object of FakeMailModule, which no module imports',
    ],
    [[{ module: MailModule }], 'overrideModules[0] is not a pair of two modules.'],
    [[FAKE, FAKE], 'overrideModules[1] replaces a module a second time.'],
    [
      [{ module: FakeMailModule, useModule: Orders }],
      'a useModule of overrideModules is Orders, which is not a module.',
    ],
  ])('a bad entry is refused: %#', async (entries, message) => {
    expect((await rejected(boot([FakeMailModule], ...entries))).message).toContain(message);
  });
});
