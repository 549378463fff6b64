import type { Any, Lazy, TypeOf } from '@tenon/core';
import { Module, ModuleRef, createApp, decorate, provide } from '@tenon/modules';
import { gate, rejected, textOf, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

interface Mail {}
class Queue<T> {
  constructor(protected readonly type: TypeOf<T>) {}
  onModuleInit(): unknown {
    return log.push(`open ${this.type.name}`);
  }
  onApplicationBootstrap() {
    log.push('boot');
  }
  onModuleDestroy() {
    log.push('flush');
  }
}
class SlowQueue<T> extends Queue<T> {
  override async onModuleInit() {
    await tick();
    super.onModuleInit();
  }
}
const appOf = (...providers: any[]) => createApp({ module: class Root {}, providers });

describe('a singleton that is built after the start', () => {
  test('starts before anyone gets it, once, and stops with the app', async () => {
    const app = await appOf(provide<Queue<Any>>().to(Queue));
    expect(app.get<Queue<Mail>>()).toBe(app.get<Queue<Mail>>());
    expect(log).toEqual(['open Mail', 'boot']);
    await app.close();
    expect(log).toEqual(['open Mail', 'boot', 'flush']);
  });

  test('with an async hook is refused by get, and awaited by resolve', async () => {
    const app = await appOf(provide<Queue<Any>>().to(SlowQueue));
    const error = await rejected((async () => app.get<Queue<Mail>>())());
    expect(textOf(error)).toMatch(/^async-required: SlowQueue<Mail> is built after the start, and get\(\) cannot wait/);
    const [queue, same] = await Promise.all([app.resolve<Queue<Mail>>(), app.resolve<Queue<Mail>>()]);
    expect([same, app.get<Queue<Mail>>()].every((each) => each === queue)).toBe(true);
    await app.close();
    expect(log).toEqual(['open Mail', 'boot', 'flush']);
  });

  test('is stopped if get could not wait for the promise that its hook returned', async () => {
    class Promising<T> extends Queue<T> {
      override onModuleInit() {
        return tick().then(() => super.onModuleInit());
      }
    }
    const app = await appOf(provide<Queue<Any>>().to(Promising));
    expect(() => app.get<Queue<Mail>>()).toThrow('async-required');
    await app.close();
    expect(log).toEqual(['open Mail', 'flush']);
  });

  test('whose hook throws is hook-failed, and is not stopped', async () => {
    const cause = new Error('no broker');
    class Broken<T> extends Queue<T> {
      override onModuleInit() {
        throw cause;
      }
    }
    const app = await appOf(provide<Queue<Any>>().to(Broken));
    expect(await rejected(app.resolve<Queue<Mail>>())).toMatchObject({ code: 'hook-failed', cause });
    expect(await rejected((async () => app.get<Queue<Mail>>())())).toMatchObject({ code: 'hook-failed', cause });
    await app.close();
    expect(log).toEqual([]);
  });

  test.each(['onModuleInit', 'onApplicationBootstrap', 'onModuleDestroy'])('by %s gets all its hooks', async (hook) => {
    const user = (ref: ModuleRef) => ({ [hook]: () => void ref.get<Queue<Mail>>() });
    const queue = hook === 'onModuleDestroy' ? Queue : SlowQueue;
    const app = await appOf(provide<Queue<Any>>().to(queue), { provide: 'u', useFactory: user, inject: [ModuleRef] });
    await app.close();
    expect(log).toEqual(['open Mail', 'boot', 'flush']);
  });

  test('for a module that is loaded is awaited', async () => {
    class Sender {
      constructor(readonly queue: Queue<Mail>) {}
    }
    const providers = [provide<Queue<Any>>().to(SlowQueue)];
    const queues = { module: class Queues {}, providers, exports: providers };
    const app = await createApp(queues);
    await app.load({ module: class Late {}, imports: [queues], providers: [Sender] });
    await app.close();
    expect(log).toEqual(['open Mail', 'boot', 'flush']);
  });

  test.each(['singleton', 'transient'] as const)('may be a %s behind a Lazy, with assigned hooks', async (lifetime) => {
    class Cache {
      constructor() {
        Object.assign(this, { onModuleInit: () => log.push('open'), onModuleDestroy: () => log.push('flush') });
      }
    }
    class Holder {
      constructor(readonly cache: Lazy<Cache>) {}
    }
    const app = await appOf(provide(Cache)[lifetime](), Holder);
    app.get(Holder).cache.value;
    await app.close();
    expect(log).toEqual(['open', 'flush']);
  });
});

describe('a provider that is a Proxy', () => {
  const remote = () => new Proxy({}, { get: (_, k) => (k === 'then' ? undefined : () => log.push(String(k))) });
  const strict = () => new Proxy({}, { get: (_, name) => JSON.parse(`no such setting: ${String(name)}`) });

  test.each([remote, strict])('gets no hook that it does not have: %p', async (make) => {
    const app = await appOf({ provide: 'a', useFactory: make }, { provide: 'b', useValue: make() });
    await app.close();
    expect(log).toEqual([]);
  });

  class Pool {
    onModuleInit() {
      log.push('init');
    }
  }

  test('gets the hooks that its class declares', async () => {
    await (await appOf({ provide: Pool, useFactory: remote })).close();
    expect(log).toEqual(['onModuleInit']);
  });

  test('does not pass on a second time the hooks of what it wraps', async () => {
    const tracing = decorate(Pool).withFactory((pool: Pool) => new Proxy(pool, {}));
    await (await appOf(Pool, tracing)).close();
    expect(log).toEqual(['init']);
  });
});

describe('the options of an app', () => {
  test('let its factories overlap, while its hooks keep their order', async () => {
    const second = gate();
    const hooked = (name: string) => ({ onModuleInit: () => log.push(name) });
    const providers = [
      { provide: 'a', useFactory: () => second.opened.then(tick).then(() => hooked('a')) },
      { provide: 'b', useFactory: async () => (second.open(), hooked('b')) },
    ];
    await (await createApp({ module: class Root {}, providers }, { concurrent: true })).close();
    expect(log).toEqual(['a', 'b']);
  });

  test('have the others awaited, stopped and disposed if one fails', async () => {
    const pool = { onModuleDestroy: () => log.push('destroy'), dispose: () => log.push('dispose') };
    const providers = [
      { provide: 'a', useFactory: () => Promise.reject(new Error('refused')) },
      { provide: 'b', useFactory: () => tick().then(() => pool) },
    ];
    const error = await rejected(createApp({ module: class Root {}, providers }, { concurrent: true }));
    expect([error.code, log]).toEqual(['construction-failed', ['destroy', 'dispose']]);
  });

  test('are checked as those of a container are', async () => {
    @Module({})
    class Root {}
    expect((await rejected(createApp(Root, { concurent: true } as never))).code).toBe('invalid-option');
  });
});
