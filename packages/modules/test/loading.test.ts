import { all, keyed, type Scope } from '@tenon/core';
import { ModuleRef, append, createApp, decorate, provide, type App } from '@tenon/modules';
import { rejected, start, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

const moduleOf = (providers: any[] = [], imports: any[] = [], more = {}) => ({
  module: class Plugin {},
  providers,
  imports,
  ...more,
});
const exporting = (providers: any[], imports: any[] = []) => moduleOf(providers, imports, { exports: providers });

class Users {
  onModuleInit = () => log.push('init');
  dispose = () => log.push('dispose Users');
}
class Visit {}
class Report {
  constructor(
    readonly users: Users,
    readonly visit: Visit,
  ) {}
}

describe('loaded modules', () => {
  test.each(['unrelated', 'each importing the one before'])('may be many: %s', async (relation) => {
    const app = await start(moduleOf());
    let last: object[] = [];
    for (let i = 0; i < 110; i++) {
      last = [exporting([{ provide: `value ${i}`, useValue: i }], relation === 'unrelated' ? [] : last)];
      await app.load(last[0] as never);
    }
    expect([app.get('value 0'), app.get('value 109')]).toEqual([0, 109]);
  });

  test('share the instances of several that were loaded apart, also by an alias', async () => {
    const app = await createApp(moduleOf());
    const [users, visits] = [exporting([Users]), exporting([provide(Visit).scoped()])];
    const [first, second] = [await app.load(users), await app.load(visits)];
    const providers = [provide(Report).scoped(), { provide: 'alias', useExisting: Users }];
    const both = await app.load(moduleOf(providers, [users, visits]));
    await app.container.runInScope(() => {
      const report = app.get(Report);
      expect(report).toBe(both.get(Report));
      expect(report.visit).toBe(second.get(Visit));
      for (const each of [report.users, both.get('alias'), app.get(Users)]) expect(each).toBe(first.get(Users));
    });
    await app.close();
    expect(log).toEqual(['init', 'dispose Users']);
  });

  test('are told of a forgotten import, and of a class that another provides too', async () => {
    const app = await start(moduleOf());
    await app.load(exporting([Users]));
    expect((await rejected(app.load(moduleOf([Visit, Report])))).message).toContain('Users is not visible in Plugin');
    expect((await rejected(app.load(moduleOf([Users])))).code).toBe('torn-lifetime');
  });

  test('see the global modules, collections and decorators of those before them', async () => {
    interface Rule {}
    const app = await start(moduleOf());
    await app.load(moduleOf([Users], [], { global: true, exports: [Users] }));
    const marking = decorate(Visit)
      .withFactory((visit: Visit) => Object.assign(visit, { marked: true }))
      .suppress('unused-decorator', 'a later module has it');
    await app.load(moduleOf([append<Rule>().toValue(1), marking]));
    const last = await app.load(moduleOf([Visit, Report]));
    expect([last.get(all<Rule>()), last.get(Report).visit]).toEqual([[1], { marked: true }]);
  });

  test('are all within reach of a wide lookup, in which the earliest wins', async () => {
    const app = await start(moduleOf());
    for (const name of ['a', 'b'])
      await app.load(moduleOf([provide(Visit).named(name), { provide: 'name', useValue: name }]));
    const peek = (ref: ModuleRef) => ref.get('name', { strict: false });
    const last = await app.load(moduleOf([{ provide: 'seen', useFactory: peek, inject: [ModuleRef] }]));
    expect([app.get('name'), last.get('seen'), peek(last)]).toEqual(['a', 'a', 'a']);
    expect(app.get(keyed(Visit)).names).toEqual(['a', 'b']);
  });

  test('can open a scope that the others resolve in', async () => {
    class Jobs {
      constructor(readonly scope: Scope) {}
    }
    const app = await start(moduleOf());
    const visits = await app.load(moduleOf([provide(Visit).scoped()]));
    const { scope } = (await app.load(moduleOf([Jobs]))).get(Jobs);
    await scope.runInScope(() => expect(visits.get(Visit)).toBe(app.get(Visit)));
  });
});

describe('waiting for oneself', () => {
  const hooked = (hook: string, fn: () => unknown) =>
    moduleOf([{ provide: 'x', useValue: { [hook]: async () => void (await tick(), await fn()) } }]);

  test('is refused in a hook that awaits load, which then does not happen', async () => {
    const app = await start(moduleOf());
    const error = await rejected(app.load(hooked('onModuleInit', () => app.load(moduleOf([Users])))));
    expect(error.cause).toMatchObject({
      code: 'cycle',
      message: expect.stringContaining('x.onModuleInit() → app.load() → x.onModuleInit()'),
    });
    await app.load(moduleOf());
    expect(log).toEqual([]);
  });

  test('is refused in a factory that awaits load', async () => {
    const app = await start(moduleOf());
    const useFactory = async () => [await app.load(moduleOf())];
    expect((await rejected(app.load(moduleOf([{ provide: 'x', useFactory }])))).message).toContain('waits for itself');
  });

  test('does not happen to a hook that only sets a load off', async () => {
    const app = await start(moduleOf());
    let next!: Promise<ModuleRef>;
    const setOff = () => {
      next = app.load(moduleOf([Users]));
      return new Promise((resolve) => setTimeout(resolve, 30));
    };
    await app.load(hooked('onModuleInit', setOff));
    expect((await next).get(Users)).toBeInstanceOf(Users);
  });

  test('is refused in a hook, callback or disposer that awaits close', async () => {
    for (const hook of ['onModuleDestroy', 'dispose', 'beforeClose']) {
      const close = async () => void (await tick(), await app.close());
      const app: App = await createApp(moduleOf([{ provide: 'x', useFactory: () => ({ [hook]: close }) }]));
      if (hook === 'beforeClose') app.beforeClose(close);
      expect((await rejected(app.close())).errors).toMatchObject([{ code: 'cycle' }]);
    }
  });

  test('is refused in a request that awaits close, and the app closes after it', async () => {
    const app = await createApp(moduleOf([Users]));
    app.beforeClose(() => request);
    const request = app.container.runInScope({ tag: 'request' }, async () => {
      await tick();
      return await rejected(app.close());
    });
    expect((await request).message).toContain('a request handler → app.close() → a request handler');
    expect(app.closing.aborted).toBe(true);
    await app.close();
    expect(log).toEqual(['init', 'dispose Users']);
  });
});
