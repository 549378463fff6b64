import { Container, keyOf, token, type Factory, type Scope } from '@tenon/core';
import { eachStrategy } from './strategies';
import { rejected, thrown } from './support';

let log: string[];
beforeEach(() => void (log = []));

class Pool {
  query() {
    return 1;
  }
  dispose() {
    log.push('Pool');
  }
}
const THING = token<any>('thing');
const LIFETIMES = ['transient', 'scoped', 'singleton'] as const;

/** Resolves in a scope, and disposes everything. */
async function use(container: Container, key: any) {
  const value = [container.createScope().get(key)];
  await container.dispose();
  return value;
}

const strict = (target: object) =>
  new Proxy(target, {
    get(_, name) {
      log.push(`read ${String(name)}`);
      if (name in target) return Reflect.get(target, name);
      throw new ReferenceError(`no such setting: ${String(name)}`);
    },
  });
const remote = (traps: ProxyHandler<object> = {}) =>
  new Proxy({}, { get: (_, name) => (typeof name === 'string' ? () => log.push(name) : undefined), ...traps });

eachStrategy(() => {
  describe.each(LIFETIMES)('a %s Proxy', (lifetime) => {
    const providing = (make: () => object) => {
      const container = new Container({ defaultLifetime: lifetime });
      container.register(THING).toFactory(make, []);
      return container;
    };

    it.each<[string, () => object]>([
      ['throws at unknown names', () => strict({ port: 80 })],
      ['answers every name', () => remote()],
      ['claims to have every name', () => remote({ has: () => true })],
      ['throws when asked what it has', () => remote({ has: () => JSON.parse('{') })],
    ])('that %s is neither read nor called, from a factory or a constructor', async (_, make) => {
      await use(providing(make), THING);
      class Client {
        constructor() {
          return make();
        }
      }
      const container = new Container({ defaultLifetime: lifetime });
      container.register(Client);
      await use(container, Client);
      expect(log).toEqual([]);
    });

    it.each<[string, () => object]>([
      ['its target has', () => new Proxy(new Pool(), {})],
      ['its target has, though it claims every name', () => new Proxy(new Pool(), { has: () => true })],
      [
        'it says that it has',
        () => new Proxy({}, { has: (_, k) => k in new Pool(), get: (_, k) => Reflect.get(new Pool(), k) }),
      ],
    ])('is disposed by the method that %s', async (_, make) => {
      await use(providing(make), THING);
      expect(log).toEqual(['Pool']);
    });

    it('is disposed by the method that its class declares', async () => {
      const container = new Container({ defaultLifetime: lifetime });
      container.register(Pool).toFactory(() => remote() as Pool);
      await use(container, Pool);
      expect(log).toEqual(['dispose']);
    });

    it('is disposed by the method that its interface declares', async () => {
      interface Session {
        dispose(): void;
      }
      const container = new Container({ defaultLifetime: lifetime });
      container.register<Session>().toFactory(() => remote() as Session);
      await use(container, keyOf<Session>());
      expect(log).toEqual(['dispose']);
    });

    it.each<[string, (inner: Pool) => Pool]>([
      ['a plain Proxy', (inner) => new Proxy(inner, {})],
      ['a Proxy that binds methods', (inner) => new Proxy(inner, { get: (t: any, k) => t[k]?.bind?.(t) })],
      ['a Proxy of nothing that forwards', (inner) => new Proxy({} as Pool, { get: (_, k) => Reflect.get(inner, k) })],
      ['an object that inherits from it', (inner) => Object.create(inner)],
    ])('does not dispose twice what it wraps in %s, however often', async (_, wrap) => {
      const container = new Container({ defaultLifetime: lifetime });
      const pool = new Pool();
      container.register(Pool).toFactory(() => pool);
      container.decorate(Pool).withFactory(wrap, [Pool]);
      container.decorate(Pool).withFactory(wrap, [Pool]);
      await use(container, Pool);
      expect([log, Reflect.ownKeys(pool)]).toEqual([['Pool'], []]);
    });
  });

  describe('a Proxy of an instance that has an owner', () => {
    it.each<[string, (container: Container) => unknown]>([
      ['an input', (c) => c.register(THING).toFactory((pool: Pool) => new Proxy(pool, {}))],
      ['a frozen input', (c) => c.register(THING).toFactory((pool: Pool) => new Proxy(Object.freeze(pool), {}))],
      ['from a Factory', (c) => c.register(THING).toFactory((make: Factory<Pool>) => new Proxy(make(), {}))],
      ['from the scope', (c) => c.register(THING).toFactory((scope: Scope) => new Proxy(scope.get(Pool), {}))],
    ])('leaves it to that owner, if it is %s', async (_, register) => {
      const container = new Container({ defaultLifetime: 'scoped' });
      container.register(Pool).singleton();
      register(container);
      await container.runInScope((scope) => void scope.get(THING));
      expect(log).toEqual([]);
      await container.dispose();
      expect(log).toEqual(['Pool']);
    });

    it('is told from a second instance of the class, and still gets an onDispose', async () => {
      const container = new Container({ defaultLifetime: 'scoped' });
      container.register(Pool);
      container.decorate(Pool).withFactory((_: Pool) => new Proxy(new Pool(), {}));
      container
        .register(THING)
        .toFactory((pool: Pool) => new Proxy(pool, {}))
        .onDispose(() => log.push('told'));
      await use(container, THING);
      expect(log).toEqual(['told', 'Pool', 'Pool']);
    });
  });

  it('lets a singleton Proxy stand for the current scoped service', async () => {
    const container = new Container();
    container.register(Pool).scoped();
    container
      .register(THING)
      .toFactory(
        (current: Factory<Pool>) =>
          new Proxy({}, { get: (_, k) => Reflect.get(current(), k), has: (_, k) => k in current() }),
      )
      .singleton();
    await container.start();
    expect(await container.runInScope(() => container.get(THING).query())).toBe(1);
    await container.dispose();
    expect(log).toEqual(['Pool']);
  });

  it('takes a strict object as a value, and from a hook', async () => {
    const container = new Container();
    container.register(THING).toValue(strict({ port: 80 }));
    container
      .register(Pool)
      .singleton()
      .onActivate(() => strict({}));
    await container.start();
    container.get(Pool);
    expect(container.get(THING).port).toBe(80);
  });

  describe('a disposer that the class does not show', () => {
    class Connection {
      constructor() {
        Object.assign(this, { dispose: () => log.push('Connection') });
      }
    }

    it.each(LIFETIMES)('is called on a %s, also from the ambient scope', async (lifetime) => {
      const container = new Container({ defaultLifetime: lifetime });
      container.register(Connection);
      await container.runInScope(() => void container.get(Connection));
      await container.runInScope(() => container.getAsync(Connection).then(() => undefined));
      await container.dispose();
      expect(log).toHaveLength(lifetime === 'singleton' ? 1 : 2);
    });

    it("is the caller's outside any scope, unless the resolve fails", async () => {
      class Broken {
        constructor(readonly connection: Connection) {
          throw new Error('no luck');
        }
      }
      const container = new Container();
      container.register(Connection);
      container.register(Broken);
      container.get(Connection);
      thrown(() => container.get(Broken));
      expect(log).toEqual(['Connection']);
      await container.dispose();
      expect(log).toEqual(['Connection']);
    });

    it('may be assigned by onActivate, or later if the class declares it', async () => {
      class Plain {}
      class Late {
        dispose?: () => void;
      }
      const container = new Container({ defaultLifetime: 'scoped' });
      container.register(Plain).onActivate((plain) => Object.assign(plain, { dispose: () => log.push('Plain') }));
      container.register(Late);
      await container.runInScope((scope) => {
        scope.get(Plain);
        scope.get(Late).dispose = () => log.push('Late');
      });
      expect(log).toEqual(['Late', 'Plain']);
    });

    it('is reported if the type declares it and the Proxy refuses it', async () => {
      const container = new Container({ defaultLifetime: 'singleton' });
      container.register(Pool).toFactory(() => strict({}) as Pool);
      expect((await rejected(use(container, Pool))).code).toBe('disposal-failed');
    });
  });
});
