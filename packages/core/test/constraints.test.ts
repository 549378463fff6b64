/** A constraint, `implementing` and `initialize` apply to what declares their type, or say that they cannot tell. */
import { Container, named, type Any, type Lazy } from '@tenon/core';

class Entity {
  id = 1;
}
class User extends Entity {
  name = '';
}
class Lookalike {
  id = 1;
}
class Note {
  text = '';
}
interface Change<E> {
  readonly subject: E;
}
interface Handler<C> {
  run(command: C): string;
}

class Rename implements Change<User> {
  subject = new User();
}
class Imitate implements Change<Lookalike> {
  subject = new Lookalike();
}
class Annotate implements Change<Note> {
  subject = new Note();
}
class Plain<C> implements Handler<C> {
  run = () => 'plain';
}
class Authorise<C extends Change<Entity>> implements Handler<C> {
  constructor(readonly inner: Handler<C>) {}
  run = () => 'guarded';
}

const suspicions = (container: Container) =>
  container.diagnose().flatMap(({ code, suspicion, message }) => (suspicion ? [`${code}: ${message}`] : []));

describe('a constraint with a type argument', () => {
  function wire() {
    const container = new Container();
    container.decorate<Handler<Any>>().with(Authorise);
    container.register<Handler<Rename>>().to(Plain);
    return container;
  }

  it('applies to a form with a narrower argument, and quietly passes over one that cannot fit', () => {
    const container = wire();
    container.register<Handler<Annotate>>().to(Plain);
    expect(container.get<Handler<Rename>>().run(new Rename())).toBe('guarded');
    expect(container.get<Handler<Annotate>>().run(new Annotate())).toBe('plain');
    expect(container.diagnose()).toEqual([]);
  });

  it('reports a form whose argument only has the right members', () => {
    const container = wire();
    container.register<Handler<Imitate>>().to(Plain);
    expect(suspicions(container)).toEqual([
      expect.stringMatching(/^undeclared-match: .*whether Imitate is a Change<Entity>/),
    ]);
  });
});

it('a scan registers a narrower form under the key that it was asked for', () => {
  const container = new Container();
  container.scan([Rename, Annotate]).implementing<Change<Entity>>().asCollection();
  expect(container.getAll<Change<Entity>>()).toEqual([new Rename()]);
});

it('a scan takes unknown for any argument', () => {
  const container = new Container();
  container.scan([Rename, Annotate, Note]).implementing<Change<unknown>>().asCollection();
  expect(container.getAll<Change<unknown>>()).toHaveLength(2);
});

it('an initializer reaches a class through a mixin, and through an alias of an intersection', () => {
  interface Stamped {
    stamp?: string;
  }
  type Tracked = Entity & Stamped;
  class Base extends Entity implements Stamped {
    stamp?: string;
  }
  const traced = (cls: new () => object) => class extends cls {};
  const Traced = traced(Base);
  const container = new Container();
  container.register(Traced);
  container.initialize<Tracked>((tracked) => void (tracked.stamp = 'seen'));
  expect(container.get(Traced)).toEqual({ id: 1, stamp: 'seen' });
});

it('an initializer reaches what a factory makes, by its result or by its key, and nothing twice', async () => {
  interface Counted {
    count: number;
  }
  interface Meter extends Counted {}
  interface Port {}
  interface Passed {}
  class Adapter implements Port, Counted {
    count = 0;
  }
  const container = new Container();
  container.register(Adapter);
  container.register<Port>().toFactory(() => new Adapter());
  container.register<Meter>().toFactory(() => ({ count: 0 }));
  container
    .register<Meter>()
    .toAsyncFactory(async () => ({ count: 0 }))
    .named('later');
  container.register<Passed>().toFactory((adapter: Adapter) => adapter);
  container.initialize<Counted>((counted) => void counted.count++);
  expect([container.get<Port>(), container.get<Meter>(), container.get<Passed>()]).toEqual(Array(3).fill({ count: 1 }));
  expect(await container.getAsync(named<Meter>('later'))).toEqual({ count: 1 });
});

it('an initializer for an interface reports a class that was not compiled', () => {
  const container = new Container();
  container.register(new Function('return class Foreign {}')());
  container.initialize<Change<Entity>>(() => {});
  expect(suspicions(container)).toEqual([expect.stringMatching(/^undeclared-match: .*whether Foreign is/)]);
});

describe('a type that the checker knows is a key', () => {
  it('with a default that is an alias of unknown', () => {
    type Body = unknown;
    interface Incoming<T = Body> {
      body?: T;
    }
    const container = new Container();
    container.register<Incoming>().toValue({ body: 1 });
    expect(container.get<Incoming<unknown>>()).toEqual({ body: 1 });
  });

  it('as an alias of a promise of a primitive, and each alias is a key of its own', async () => {
    type Ready = Promise<number>;
    type Count = Promise<number>;
    class Waiter {
      constructor(
        readonly ready: Ready,
        readonly count: Lazy<Count>,
      ) {}
    }
    const container = new Container();
    container.register<Ready>().toFactory(() => Promise.resolve(1));
    container.register<Count>().toFactory(() => Promise.resolve(2));
    container.register(Waiter);
    container.verify();
    const { ready, count } = container.get(Waiter);
    expect([await ready, await count.value]).toEqual([1, 2]);
  });

  it('as an open generic that provides itself', () => {
    class Cache<T> {
      constructor(readonly source: T) {}
    }
    const container = new Container();
    container.register(User);
    container.register(Cache<Any>);
    expect(container.get<Cache<User>>().source).toBeInstanceOf(User);
  });

  it('with a name, and two object types under one name stay two', () => {
    const container = new Container();
    container.register<{ host: string }>().toValue({ host: 'a' }).named('db');
    container.register<{ path: string }>().toValue({ path: 'b' }).named('db');
    class Client {
      constructor(readonly options: import('@tenon/core').Named<{ path: string }, 'db'>) {}
    }
    container.register(Client);
    expect(container.get(Client).options).toEqual({ path: 'b' });
  });
});
