import { token } from '@tenon/core';
import { Module, ModuleRef, createApp } from '@tenon/modules';
import { refusal, start, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

class Logged {
  async onModuleInit() {
    await tick();
    log.push(`init ${this.constructor.name}`);
  }
  async onApplicationBootstrap() {
    log.push(`bootstrap ${this.constructor.name}`);
  }
  onModuleDestroy() {
    log.push(`destroy ${this.constructor.name}`);
  }
}

class Pool extends Logged {}
class Db extends Logged {
  constructor(readonly pool: Pool) {
    super();
  }
}
class Other extends Logged {}
@Module({ providers: [Other, Pool, Db], exports: [Db] })
class DbModule {}

class Plugin extends Logged {
  constructor(readonly db: Db) {
    super();
  }
}
@Module({ imports: [DbModule], providers: [Plugin] })
class PluginModule {}

/** An app whose first service has these hooks, so that they run before those of `DbModule`. */
function appWith(hooks: (ref: ModuleRef) => object, ...imports: any[]) {
  const first = { module: class First {}, providers: [{ provide: 'host', useFactory: hooks, inject: [ModuleRef] }] };
  return { module: class App {}, imports: [first, DbModule, ...imports] };
}

test('a provider loads a module into the running app, once', async () => {
  const app = await start(appWith((ref) => ({ ref })));
  const { ref } = app.get<{ ref: ModuleRef }>('host');
  log = [];
  const plugin = await ref.load(PluginModule);
  expect(plugin.get(Plugin).db).toBe(app.get(Db));
  expect(await plugin.load(PluginModule)).toBe(plugin);
  expect(app.get(Plugin)).toBe(plugin.get(Plugin));
  await app.close();
  expect(log.slice(0, 3)).toEqual(['init Plugin', 'bootstrap Plugin', 'destroy Plugin']);
});

test('a module that onModuleInit loads starts after what it needs, and bootstraps with the app', async () => {
  const onModuleInit = (ref: ModuleRef) => ref.load(PluginModule).then(() => log.push('loaded'));
  await start(appWith((ref) => ({ onModuleInit: () => onModuleInit(ref) })));
  expect(log).toEqual([
    ...['init Pool', 'init Db', 'init Plugin', 'loaded', 'init Other'],
    ...['bootstrap Other', 'bootstrap Pool', 'bootstrap Db', 'bootstrap Plugin'],
  ]);
});

test('one that onApplicationBootstrap loads has had both hooks when the load resolves', async () => {
  const load = (ref: ModuleRef) => ref.load(PluginModule).then(() => log.push('loaded'));
  await start(appWith((ref) => ({ onApplicationBootstrap: () => load(ref) })));
  expect(log.slice(3)).toEqual([
    ...['init Plugin', 'bootstrap Pool', 'bootstrap Db', 'bootstrap Plugin'],
    ...['loaded', 'bootstrap Other'],
  ]);
});

test('the start waits for a load that a hook does not await', async () => {
  const app = await start(appWith((ref) => ({ onModuleInit: () => void ref.load(PluginModule) })));
  expect(log.at(-1)).toBe('bootstrap Plugin');
  expect(app.select(PluginModule).get(Plugin)).toBeInstanceOf(Plugin);
});

test('a start that fails later stops what a hook has loaded', async () => {
  const broken = { provide: 'x', useValue: { onModuleInit: () => Promise.reject(new Error('no luck')) } };
  const last = { module: class Last {}, providers: [broken] };
  const error = await refusal(appWith((ref) => ({ onModuleInit: () => ref.load(PluginModule) }), last));
  expect(error.code).toBe('hook-failed');
  expect(log.filter((line) => line.startsWith('destroy'))).toEqual(
    ['Plugin', 'Db', 'Pool', 'Other'].map((name) => `destroy ${name}`),
  );
});

test("a hook of the app's that fails for a load fails the start, even if the load's error is caught", async () => {
  jest.spyOn(Pool.prototype, 'onModuleInit').mockRejectedValueOnce(new Error('no luck'));
  const error = await refusal(appWith((ref) => ({ onModuleInit: () => ref.load(PluginModule).catch(() => {}) })));
  expect(error.message).toContain('Pool.onModuleInit() in DbModule threw: no luck');
  expect(log).toEqual([]);
});

test('a load that fails by itself leaves the start to go on', async () => {
  const broken = { module: class Broken {}, providers: [Plugin] };
  const load = (ref: ModuleRef) => ref.load(broken).catch(({ code }) => log.push(code));
  await start(appWith((ref) => ({ onModuleInit: () => load(ref) })));
  expect([log[0], log.at(-1)]).toEqual(['missing-binding', 'bootstrap Db']);
});

test('a factory cannot load, and nor can a fork', async () => {
  expect((await refusal(appWith((ref) => ref.load(PluginModule)))).message).toContain(
    "load() came while the app's singletons were being built",
  );
  const app = await createApp(appWith((ref) => ({ ref })));
  const { ref } = await app.container.fork().getAsync<any>(token.for('host'));
  await expect(ref.load(PluginModule)).rejects.toThrow('a container that no app has started');
});
