import { Container, factory, lazy, promised, token, type Factory, type Keyed, type Lazy } from '@tenon/core';
import { eachStrategy } from './strategies';
import { gate, pathOf, rejected, thrown, tick } from './support';

class Db {
  ready = false;
}
class Repository {
  constructor(readonly db: Db) {}
}

function connected(lifetime: 'transient' | 'scoped' | 'singleton', connect = async () => new Db()) {
  const container = new Container();
  container.register(Db).toAsyncFactory(connect, [])[lifetime]();
  container.register(Repository);
  return container;
}

eachStrategy(() => {
  describe('an async factory', () => {
    it.each(['singleton', 'scoped'] as const)('runs once for fifty concurrent callers of a %s', async (lifetime) => {
      const connect = jest.fn(() => new Promise<Db>((resolve) => setTimeout(resolve, 20, new Db())));
      const scope = connected(lifetime, connect).createScope();
      const repositories = await Promise.all(Array.from({ length: 50 }, () => scope.getAsync(Repository)));
      expect(new Set(repositories.map(({ db }) => db)).size).toBe(1);
      expect(connect).toHaveBeenCalledTimes(1);
    });

    it('fails all who wait for it, each with their own path, and is then tried again', async () => {
      const cause = new Error('refused');
      const container = connected('singleton', jest.fn(async () => new Db()).mockRejectedValueOnce(cause));
      const errors = await Promise.all([rejected(container.getAsync(Db)), rejected(container.getAsync(Repository))]);
      expect(errors.map((error) => [error.code, error.cause, pathOf(error)])).toEqual([
        ['construction-failed', cause, ['Db']],
        ['construction-failed', cause, ['Repository', 'Db']],
      ]);
      expect(await container.getAsync(Db)).toBeInstanceOf(Db);
    });

    it('is out of reach of get until start has built it', async () => {
      const container = connected('singleton');
      const error = thrown(() => container.get(Repository));
      expect([error.code, pathOf(error)]).toEqual(['async-required', ['Repository', 'Db']]);
      expect(error.message).toMatch(/start\(\).*getAsync\(\)/);
      const starting = container.start();
      expect(thrown(() => container.get(Repository)).code).toBe('async-required');
      await starting;
      expect(container.get(Repository).db).toBe(await container.getAsync(Db));
    });

    it.each(['scoped', 'transient'] as const)('is never in reach of get if it is %s', async (lifetime) => {
      const container = connected(lifetime);
      await container.start();
      const scope = container.createScope();
      await scope.getAsync(Db);
      const error = thrown(() => scope.get(Repository));
      expect([error.code, pathOf(error)]).toEqual(['async-required', ['Repository', 'Db']]);
    });

    it('is refused by toFactory, which would not await it', () => {
      const register = () => new Container().register(token<unknown>('db')).toFactory(async () => new Db());
      expect(thrown(register).message).toContain('toAsyncFactory');
    });

    it('must give something', async () => {
      const container = connected('singleton', async () => undefined as never);
      expect((await rejected(container.getAsync(Db))).message).toContain('returned undefined');
    });

    it('in a cycle of three is reported at once, with the loop', async () => {
      const [A, B, C] = ['A', 'B', 'C'].map((name) => token<object>(name));
      const container = new Container({ defaultLifetime: 'singleton' });
      container.register(A).toFactory((b) => ({ b }), [B]);
      container.register(B).toAsyncFactory(async (c) => ({ c }), [C]);
      container.register(C).toFactory((a) => ({ a }), [A]);
      const error = await rejected(container.getAsync(A));
      expect([error.code, pathOf(error)]).toEqual(['cycle', ['A', 'B', 'C', 'A']]);
    });

    it('that asks for itself gets a cycle, and no hang', async () => {
      const container: Container = connected('singleton', () => container.getAsync(Db));
      expect((await rejected(container.getAsync(Db))).code).toBe('cycle');
    });
  });

  describe('activation', () => {
    it('is awaited if it is async, which makes the binding async', async () => {
      const container = new Container();
      container.register(Db).onActivateAsync(async (db) => {
        await tick();
        db.ready = true;
      });
      expect(thrown(() => container.get(Db)).code).toBe('async-required');
      expect((await container.getAsync(Db)).ready).toBe(true);
    });

    it('shows nobody an instance before it has ended', async () => {
      const migrated = gate();
      const container = new Container();
      container
        .register(Db)
        .singleton()
        .onActivateAsync(() => migrated.opened);
      const seen = jest.fn();
      const callers = [container.getAsync(Db).then(seen), container.getAsync(Db).then(seen)];
      await tick();
      expect(seen).not.toHaveBeenCalled();
      migrated.open();
      await Promise.all(callers);
      expect(seen).toHaveBeenCalledTimes(2);
    });

    it('refuses a promise from onActivate', () => {
      const container = new Container();
      container.register(Db).onActivate(() => Promise.reject(new Error('unseen')));
      expect(thrown(() => container.get(Db)).message).toContain('onActivateAsync');
    });
  });

  describe('a deferred async service', () => {
    it('follows the rule of get, and the error offers a promise', () => {
      const container = connected('transient');
      container.register(Db).named('a').toAlias(Db);
      container.append(Db).toAlias(Db);
      for (const use of [
        () => container.get<Lazy<Db>>().value,
        () => container.get<Factory<Db>>()(),
        () => container.get<Keyed<Db>>().get('a'),
        () => [...container.get<Iterable<Db>>()],
      ]) {
        expect(thrown(use).message).toMatch(/^async-required[^]*Factory<Promise<Db>>/);
      }
    });

    it('is delivered by a Factory or a Lazy of a promise', async () => {
      const container = connected('transient');
      for (const make of [container.get<Factory<Promise<Db>>>(), container.get(factory(promised(Db)))]) {
        expect(await make()).toBeInstanceOf(Db);
        expect(await make()).not.toBe(await make());
      }
      const once = container.get<Lazy<Promise<Repository>>>();
      expect(await once.value).toBe(await once.value);
    });

    it('is tried again by a Lazy that failed', async () => {
      const connect = jest.fn(async () => new Db()).mockRejectedValueOnce(new Error('refused'));
      const db = connected('transient', connect).get(lazy(promised(Db)));
      expect((await rejected(db.value)).code).toBe('construction-failed');
      expect(await db.value).toBeInstanceOf(Db);
    });
  });

  describe('a service with a then method', () => {
    class Builder {
      then = jest.fn();
    }
    class Finder {
      constructor(
        readonly builder: Builder,
        readonly db: Db,
      ) {}
    }

    it('is injected untouched, and refused by getAsync', async () => {
      const container = connected('singleton');
      container.register(Builder).singleton();
      container.register(Finder);
      const { builder } = await container.getAsync(Finder);
      await container.start();
      expect(container.get(Builder)).toBe(builder);
      expect((await rejected(container.getAsync(Builder))).code).toBe('thenable-service');
      expect(builder.then).not.toHaveBeenCalled();
    });

    it('can be a promise', () => {
      const promise = Promise.resolve(new Db());
      const container = new Container();
      container.register<Promise<Db>>().toValue(promise);
      expect(container.get<Promise<Db>>()).toBe(promise);
    });
  });

  describe('start', () => {
    it('builds the singletons, but no synchronous one that is reached only through Lazy', async () => {
      const built: string[] = [];
      const [LAZY, LAZY_ASYNC, EAGER, ALONE, EACH] = ['lazy', 'lazy async', 'eager', 'alone', 'each'].map((name) =>
        token<number>(name),
      );
      const container = new Container({ defaultLifetime: 'singleton' });
      container
        .register(EACH)
        .toFactory(() => built.push('each'), [lazy(LAZY), lazy(LAZY_ASYNC), lazy(EAGER), EAGER])
        .transient();
      container.register(LAZY_ASYNC).toAsyncFactory(async () => built.push('lazy async'));
      for (const key of [LAZY, EAGER, ALONE]) container.register(key).toFactory(() => built.push(key.description));
      await container.start();
      await container.start();
      expect(built.sort()).toEqual(['alone', 'eager', 'lazy async']);
    });

    it('verifies before it builds anything', async () => {
      const connect = jest.fn(async () => new Db());
      const container = connected('singleton', connect);
      container.register(Repository);
      expect((await rejected(container.start())).code).toBe('duplicate-binding');
      expect(connect).not.toHaveBeenCalled();
    });
  });

  describe('dryRun', () => {
    it('builds each service once, disposes what is scoped, and says what it skipped', async () => {
      const [USER, GREETING, TAGGED] = ['user', 'greeting', 'tagged'].map((name) => token<string>(name));
      const [connect, close] = [jest.fn(async () => new Db()), jest.fn()];
      const container = connected('scoped', connect);
      container.register(USER).toScopeValue();
      container.register(GREETING).toFactory((user) => `Hello, ${user}`, [USER]);
      container
        .register(TAGGED)
        .toFactory(() => 'x')
        .scoped('job')
        .onDispose(close);
      expect(await container.dryRun()).toEqual({
        built: 3,
        skipped: [{ name: 'greeting', reason: 'it needs the scope value user' }],
      });
      expect([connect.mock.calls.length, close.mock.calls.length]).toEqual([1, 1]);
    });

    it('reports every constructor that throws, each once', async () => {
      const container = connected('transient', () => Promise.reject(new Error('refused')));
      container.register(token<string>('key')).toFactory((): string => JSON.parse('{'));
      const { diagnostics } = await rejected(container.dryRun());
      expect(diagnostics.map(({ path }) => path.at(-1)!.name).sort()).toEqual(['Db', 'key']);
    });
  });
});
