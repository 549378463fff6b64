import { Decorates } from '@tenon/decorators';
import { Injectable, Module, createApp, createTestingApp, discover, provide, type App } from '@tenon/modules';
import { AppModule } from './found/app.module';
import { MailModule } from './found/mail/mail.module';
import { Smtp, started, type Mailer, type Queue } from './found/mail/mailers';
import { Orders } from './found/orders/orders';
import { OrdersModule } from './found/orders/orders.module';
import { Audit, AuditModule } from './found/audit/audit.module';
import { Status } from './found/status';
import { refusal, rejected, start, textOf } from './support';

const ownersOf = (app: App, cls: Function) =>
  app.container
    .inspect()
    .nodes.filter(({ name, kind }) => name === cls.name && kind === 'class')
    .map(({ module }) => module);

beforeEach(() => (started.length = 0));

test('a class belongs to the module whose call is in the deepest folder', async () => {
  const app = await start(AppModule);
  expect([Status, Smtp, Orders].map((cls) => ownersOf(app, cls))).toEqual([
    ['AppModule'],
    ['MailModule'],
    ['OrdersModule'],
  ]);
});

test('a found provider is a singleton, and has its hooks called once', async () => {
  const app = await start(AppModule);
  expect(app.get(Orders).mailer).toBe(app.get(Smtp));
  expect(started).toEqual(['smtp']);
});

test('found providers are private until they are exported, key by key', async () => {
  class Nosy {
    constructor(_mailer: Mailer, _smtp: Smtp, _queue: Queue) {}
  }
  @Module({ imports: [MailModule], providers: [Nosy] })
  class NosyModule {}
  const { diagnostics } = await refusal(NosyModule);
  expect(diagnostics.map(({ fix }) => fix)).toEqual([
    'add Smtp to the exports of MailModule.',
    'add keyOf<Queue>() to the exports of MailModule.',
  ]);
});

test('a collection has the found classes of every module, as it has their explicit elements', async () => {
  @Injectable()
  class Own implements Queue {}
  class Monitor {
    constructor(
      readonly mailers: Mailer[],
      readonly queues: Queue[],
    ) {}
  }
  @Module({ imports: [MailModule], providers: [Monitor, discover([Own])] })
  class MonitorModule {}
  const { mailers, queues } = (await start(MonitorModule)).get(Monitor);
  expect([mailers, queues]).toEqual([[expect.any(Smtp)], [expect.any(Own), expect.any(Smtp)]]);
});

test('a tie is an error', async () => {
  @Module({ providers: [discover('./found/status')] })
  class One {}
  @Module({ imports: [One], providers: [discover([Status])] })
  class Other {}
  expect(textOf(await refusal(Other))).toMatchSnapshot();
});

test('a module that lists a found class has it, with all its keys', async () => {
  @Module({ providers: [provide(Smtp).singleton()], exports: [Smtp] })
  class Listing {}
  @Module({ imports: [Listing], providers: [discover([Smtp])] })
  class Finding {}
  const app = await start(Finding);
  expect([ownersOf(app, Smtp), started]).toEqual([['Listing'], ['smtp']]);
  expect(app.get<Queue>()).toBe(app.get(Smtp));
});

test('each dynamic module of a class has its own', async () => {
  const feature = () => ({ module: AuditModule });
  @Module({ imports: [feature(), feature()] })
  class Root {}
  expect(ownersOf(await start(Root), Audit)).toEqual(['AuditModule', 'AuditModule#2']);
});

test("a found decorator wraps another module's service", async () => {
  @Decorates()
  class Signed implements Mailer {
    via: string;
    constructor(inner: Mailer) {
      this.via = `signed ${inner.via}`;
    }
  }
  @Module({ imports: [OrdersModule], providers: [discover([Signed])] })
  class Root {}
  expect((await start(Root)).get(Orders).mailer.via).toBe('signed smtp');
});

test('createApp and createTestingApp take profiles', async () => {
  await using app = await createApp(AppModule, { profiles: ['test'] });
  await using testing = await createTestingApp(AppModule, undefined, { profiles: ['test'] });
  expect([app, testing].map((each) => each.get(Orders).mailer.via)).toEqual(['recorder', 'recorder']);
});

test('a found class that lost gets no hook', async () => {
  await using app = await createTestingApp(AppModule, (container) => {
    container.override<Mailer>().toValue({ via: 'fake' });
    container.override<Queue>().toValue({});
  });
  expect([app.get(Orders).mailer.via, started]).toEqual(['fake', []]);
});

test('a module that is loaded later finds its classes, unless another has had them since the start', async () => {
  expect((await (await start(OrdersModule)).load(AuditModule)).get(Audit)).toBeInstanceOf(Audit);
  expect(textOf(await rejected((await start(AppModule)).load(AuditModule)))).toMatchSnapshot();
});

test('a module that is loaded later cannot add a found class to a collection that is in use', async () => {
  interface Rule {}
  @Injectable()
  class Early implements Rule {}
  @Injectable()
  class Late implements Rule {}
  @Injectable()
  class Checker {
    constructor(readonly rules: Rule[]) {}
  }
  @Module({ providers: [discover([Early, Checker])] })
  class WithChecker {}
  @Module({ providers: [discover([Early])] })
  class WithoutChecker {}
  @Module({ providers: [discover([Late])] })
  class Plugin {}

  const error = await rejected((await start(WithChecker)).load(Plugin));
  expect(error.message).toContain('Plugin is loaded after the start, so it cannot add to Rule[], which is in use.');
  expect((await (await start(WithoutChecker)).load(Plugin)).get(Late)).toBeInstanceOf(Late);
});
