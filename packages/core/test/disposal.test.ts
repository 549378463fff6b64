import { Container, Scope, factory, named, owned, promised, token } from '@tenon/core';
import type { Factory, Lazy, Owned } from '@tenon/core';
import { eachStrategy } from './strategies';
import { gate, pathOf, rejected, thrown, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

abstract class Logged {
  dispose(): unknown {
    return log.push(this.constructor.name);
  }
}
class Pool extends Logged {}
class Connection extends Logged {
  constructor(readonly pool: Pool) {
    super();
  }
}
class Query extends Logged {
  constructor(readonly connection: Connection) {
    super();
  }
}
class Temp extends Logged {}

function database() {
  const container = new Container();
  container.register(Pool).singleton();
  container.register(Connection).scoped();
  container.register(Query);
  container.register(Temp);
  return container;
}

eachStrategy(() => {
  describe('disposal', () => {
    it('runs in reverse order of creation, once, and each owner disposes only its own', async () => {
      const container = database();
      const scope = container.createScope();
      scope.get(Query);
      scope.get(Query);
      await Promise.all([scope.dispose(), scope.dispose()]);
      await scope.dispose();
      expect(log).toEqual(['Query', 'Query', 'Connection']);
      await container.dispose();
      await container.dispose();
      expect(log.slice(3)).toEqual(['Pool']);
    });

    it('takes onDispose, else Symbol.asyncDispose, else Symbol.dispose, else dispose', async () => {
      class Plain {
        dispose = () => log.push('dispose');
      }
      class Sync extends Plain {
        [Symbol.dispose]() {
          log.push('Symbol.dispose');
        }
      }
      class Async extends Sync {
        async [Symbol.asyncDispose]() {
          await tick();
          log.push('Symbol.asyncDispose');
        }
      }
      class Told extends Async {}
      const container = new Container({ defaultLifetime: 'scoped' });
      container.register(Plain);
      container.register(Sync);
      container.register(Async);
      container.register(Told).onDispose((told) => log.push(`onDispose ${told.constructor.name}`));
      await container.runInScope((scope) => [Plain, Sync, Async, Told].map((cls) => scope.get(cls)));
      expect(log).toEqual(['onDispose Told', 'Symbol.asyncDispose', 'Symbol.dispose', 'dispose']);
    });

    it('happens at the end of `await using`', async () => {
      {
        await using container = database();
        await using scope = container.createScope();
        scope.get(Connection);
      }
      expect(log).toEqual(['Connection', 'Pool']);
    });

    it('goes on when a disposer throws, and then gives every error', async () => {
      const [first, second] = [new Error('first'), new Error('second')];
      const container = database();
      container.override(Query).onDispose(() => Promise.reject(first));
      container.override(Pool).onDispose(() => {
        throw second;
      });
      container.createScope().get(Query);
      const error = await rejected(container.dispose());
      expect([error.code, error.errors, log]).toEqual(['disposal-failed', [first, second], ['Connection']]);
      expect(error.message).toContain('disposing Query threw: first');
      await expect(container.dispose()).resolves.toBeUndefined();
    });

    it('ends nested scopes and children first, the newest first', async () => {
      const container = database();
      const outer = container.createScope();
      outer.get(Connection);
      outer.createScope().get(Temp);
      const child = container.createChild();
      class Plugin extends Logged {}
      child.register(Plugin).singleton();
      child.get(Plugin);
      await container.dispose();
      expect(log).toEqual(['Plugin', 'Temp', 'Connection', 'Pool']);
      for (const closed of [container, outer, child])
        expect(thrown(() => closed.get(Pool)).code).toBe('scope-disposed');
    });

    it('refuses a singleton that was on the fast path', async () => {
      const container = database();
      const scope = container.createScope();
      for (let i = 0; i < 20; i++) expect(container.get(Pool)).toBe(scope.get(Pool));
      await container.dispose();
      expect(thrown(() => container.get(Pool)).message).toContain('the container has been disposed');
      expect(thrown(() => scope.get(Pool)).code).toBe('scope-disposed');
      expect(thrown(() => container.register(Logged)).code).toBe('scope-disposed');
    });

    it('lets a disposer dispose its own scope', async () => {
      class Closer {
        constructor(private readonly scope: Scope) {}
        async dispose() {
          await this.scope.dispose();
          log.push('Closer');
        }
      }
      const container = database();
      container.register(Closer).scoped();
      await container.runInScope((scope) => [scope.get(Temp), scope.get(Closer)]);
      expect(log).toEqual(['Closer', 'Temp']);
    });

    it('follows a failure in runInScope, and hides neither error', async () => {
      const [work, cleaning] = [new Error('work'), new Error('cleaning')];
      const fail = (scope: Scope) => {
        scope.get(Temp);
        throw work;
      };
      await expect(database().runInScope(fail)).rejects.toBe(work);
      expect(log).toEqual(['Temp']);
      const container = database();
      container.override(Temp).onDispose(() => Promise.reject(cleaning));
      expect(await rejected(container.runInScope(fail))).toMatchObject({
        cause: work,
        errors: [cleaning],
        message: expect.stringMatching(/threw: cleaning.*: work/s),
      });
    });

    it('waits for a creation in flight, disposes it, and rejects its caller', async () => {
      const connecting = gate<Temp>();
      const container = database();
      container
        .override(Temp)
        .toAsyncFactory(() => connecting.opened)
        .scoped();
      const scope = container.createScope();
      const caller = rejected(scope.getAsync(Temp));
      const disposed = scope.dispose().then(() => log.push('done'));
      await tick();
      expect(log).toEqual([]);
      connecting.open(new Temp());
      await disposed;
      expect([(await caller).code, log]).toEqual(['scope-disposed', ['Temp', 'done']]);
    });
  });

  describe('ownership', () => {
    it('leaves a transient from the container to the caller', async () => {
      const container = database();
      container.get(Temp);
      await container.getAsync(Temp);
      await container.dispose();
      expect(log).toEqual([]);
    });

    it('gives a transient to the singleton or the ambient scope that asked for it', async () => {
      class Keeper {
        constructor(
          readonly now: Temp,
          readonly later: Lazy<Temp>,
          readonly make: Factory<Temp>,
        ) {}
      }
      const container = database();
      container.register(Keeper).singleton();
      await container.runInScope(() => {
        const keeper = container.get(Keeper);
        return [keeper.later.value, keeper.make(), container.get(Temp)];
      });
      expect(log).toHaveLength(2);
      container.get(Keeper).make();
      await container.dispose();
      expect(log).toHaveLength(4);
    });

    it('disposes a value only if asked, even one that nobody resolved', async () => {
      const container = new Container();
      container.register(Temp).toValue(new Temp());
      container
        .register(Pool)
        .toValue(new Pool())
        .onDispose((pool) => pool.dispose());
      container.createScope().get(Temp);
      await container.dispose();
      expect(log).toEqual(['Pool']);
    });

    it("disposes a factory's result, and a primitive with an onDispose", async () => {
      const HANDLE = token<number>('handle');
      const container = database();
      container.override(Temp).toFactory(() => new Temp());
      container
        .register(HANDLE)
        .toFactory(() => 7)
        .onDispose((handle) => log.push(`close ${handle}`));
      await container.runInScope((scope) => [scope.get(Temp), scope.get(HANDLE)]);
      expect(log).toEqual(['close 7', 'Temp']);
    });

    it('never lets a factory take over what has an owner', async () => {
      const [SHARED, GIVEN, LENT, FOREIGN, SET] = ['shared', 'given', 'lent', 'foreign', 'set'].map((name) =>
        token<Logged>(name),
      );
      const container = database();
      const pass = (logged: Logged) => logged;
      container.override(Temp).toValue(new Temp());
      container.override(Query).externallyOwned();
      container.register(SET).toScopeValue();
      container.register(SHARED).toFactory(pass, [Pool]).scoped();
      container.register(GIVEN).toFactory(pass, [Temp]);
      container.register(FOREIGN).toFactory(pass, [Query]);
      container.register(LENT).toFactory(pass, [SET]);
      await container.runInScope((scope) => {
        scope.set(SET, new Temp());
        for (const key of [SHARED, GIVEN, LENT, FOREIGN]) scope.get(key);
      });
      expect(log).toEqual(['Connection']);
    });

    it('disposes an instance again if a pool hands it out again', async () => {
      const pooled = new Temp();
      const container = database();
      container
        .override(Temp)
        .toFactory(() => pooled)
        .scoped();
      await container.runInScope((scope) => scope.get(Temp));
      await container.runInScope((scope) => scope.get(Temp));
      expect(log).toEqual(['Temp', 'Temp']);
    });

    it("ends an Owned when its holder says so, or else with the holder's owner", async () => {
      const scope = database().createScope();
      const open = scope.get<Factory<Owned<Query>>>();
      const [early, forgotten] = [open(), open()];
      expect(early.value.connection).not.toBe(forgotten.value.connection);
      await early.dispose();
      expect(log).toEqual(['Query', 'Connection']);
      {
        await using brief = scope.get(owned(Temp));
        expect(brief.value).toBeInstanceOf(Temp);
      }
      await scope.dispose();
      expect(log.slice(2)).toEqual(['Temp', 'Query', 'Connection']);
    });
  });

  describe('a constructor that throws', () => {
    const cause = new Error('no disk');
    let failures: number;
    class Fragile extends Logged {
      constructor(readonly temp: Temp) {
        super();
        if (failures-- > 0) throw cause;
      }
    }
    class Report {
      constructor(readonly fragile: Fragile) {}
    }
    function reports(lifetime: 'transient' | 'scoped' | 'singleton') {
      failures = 1;
      const container = database();
      container.register(Fragile)[lifetime]();
      container.register(Report)[lifetime]();
      return container;
    }

    it.each(['transient', 'scoped', 'singleton'] as const)(
      'leaves no half-built %s, and loses nothing',
      async (lifetime) => {
        const container = reports(lifetime);
        const scope = container.createScope();
        const error = thrown(() => scope.get(Report));
        expect([error.code, error.cause, pathOf(error)]).toEqual(['construction-failed', cause, ['Report', 'Fragile']]);
        expect(scope.get(Report).fragile).toBeInstanceOf(Fragile);
        await container.dispose();
        expect(log).toEqual(['Fragile', 'Temp', 'Temp']);
      },
    );

    it('has what was built for it disposed at once, if the caller would have owned that', () => {
      expect(thrown(() => reports('transient').get(Report)).cause).toBe(cause);
      expect(log).toEqual(['Temp']);
    });

    it('ends the scope of an Owned', () => {
      expect(thrown(() => reports('scoped').createScope().get(owned(Report))).cause).toBe(cause);
      expect(log).toEqual(['Temp']);
    });

    it("has a failure of that disposal reported by the container's", async () => {
      const cleaning = new Error('cleaning');
      const container = reports('transient');
      container.override(Temp).onDispose(() => Promise.reject(cleaning));
      thrown(() => container.get(Report));
      expect((await rejected(container.dispose())).errors).toEqual([cleaning]);
    });

    it('is like an onActivate that throws, whose instance is disposed too', async () => {
      const container = database();
      container.override(Connection).onActivate(() => {
        throw cause;
      });
      await container.runInScope((scope) => expect(thrown(() => scope.get(Query)).cause).toBe(cause));
      expect(log).toEqual(['Connection']);
    });

    it('keeps the code of a resolve that failed inside it, and lengthens the path', () => {
      class Eager {
        constructor(make: Factory<Connection>) {
          make();
        }
      }
      const container = database();
      container.register(Eager).singleton();
      const error = thrown(() => container.get(Eager));
      expect([error.code, pathOf(error)]).toEqual(['no-active-scope', ['Eager', 'Connection']]);
    });
  });
});

describe('the timing of a disposal', () => {
  const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
  let container: Container;
  let log: string[];
  const resource = (name: string) => ({ dispose: () => void log.push(name) });
  beforeEach(() => {
    container = new Container();
    log = [];
  });

  test('synchronous disposers have all run when dispose() returns', () => {
    container.register(A).toFactory(() => resource('a'));
    const scope = container.createScope();
    for (let i = 0; i < 150; i++) scope.get(A);
    void scope.dispose();
    expect(log).toHaveLength(150);
  });

  test('a second dispose() waits for the first, and a disposer can dispose its own scope', async () => {
    const flush = gate();
    container.register(A).toFactory(() => ({ dispose: () => scope.dispose().then(() => flush.opened) }));
    const scope: Scope = container.createScope();
    scope.get(A);
    void scope.dispose();
    const second = scope.dispose().then(() => log.push('done'));
    await tick();
    expect(log).toEqual([]);
    flush.open();
    await second;
  });

  test('nothing more is constructed for a scope that was disposed while it waited', async () => {
    const ready = gate<object>();
    container.register(A).toAsyncFactory(() => ready.opened);
    container.register(B).toFactory(() => log.push('b'), [A]);
    container.register(C).toFactory(() => log.push('c'), [A, named(B, 'shared')]);
    container
      .register(B)
      .toFactory(() => log.push('shared'))
      .scoped()
      .named('shared');
    const scope = container.createScope();
    const refusals = [B, C].map((key) => rejected(scope.getAsync(key)));
    void scope.dispose();
    ready.open({});
    expect([(await Promise.all(refusals)).map(({ code }) => code), log]).toEqual([
      ['scope-disposed', 'scope-disposed'],
      [],
    ]);
  });

  test('disposal waits for a creation in flight outside any scope, and for one inside an Owned', async () => {
    const [first, second] = [gate(), gate()];
    container.register(A).toAsyncFactory(() => first.opened.then(() => resource('loose')));
    container.register(B).toAsyncFactory(() => second.opened.then(() => resource('owned')));
    container.register(C).toFactory(() => resource('later'));
    const scope = container.createScope();
    void rejected(container.getAsync(A));
    void rejected(scope.get(owned(factory(promised(B)))).value());
    scope.get(C);
    const disposals = [scope.dispose(), container.dispose().then(() => log.push('done'))];
    await tick();
    expect(log).toEqual([]);
    for (const each of [second, first]) await tick().then(() => each.open());
    await Promise.all(disposals);
    expect(log).toEqual(['later', 'owned', 'loose', 'done']);
  });
});
