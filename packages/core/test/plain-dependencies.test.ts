/** A dependency that leaves nothing to decide is planned in one pass. It gets every check all the same. */
import { Container, type Inject } from '@tenon/core';
import { thrown } from './support';

class Clock {}
class Session {}
class Audit {
  constructor(readonly session: Session) {}
}
class Cache {
  constructor(readonly audit: Audit) {}
}
class Shop {
  constructor(
    readonly clock: Clock,
    readonly cache: Cache,
  ) {}
}

function shop() {
  const container = new Container();
  container.register(Clock).singleton();
  container.register(Audit);
  container.register(Cache).singleton();
  container.register(Shop);
  return container;
}

it('finds a captive dependency under services that have nothing wrong with them, at each resolve', () => {
  const container = shop();
  container.register(Session).scoped();
  const scope = container.createScope();
  expect(scope.get(Audit).session).toBe(scope.get(Session));
  expect([1, 2].map(() => thrown(() => scope.get(Shop)).code)).toEqual(['captive-dependency', 'captive-dependency']);
});

it('finds a fault of the last service in a chain', () => {
  const container = shop();
  container.register(Session).toValue(new Session());
  container.override(Session).to(Audit as never);
  expect(thrown(() => container.get(Shop)).code).toBe('cycle');
});

it('never builds a service whose planning an error has cut short', () => {
  const FromTheFuture = Object.assign(function FromTheFuture() {} as never as typeof Session, {
    [Symbol.for('tenon.class')]: function () {
      return ['$tenon3|'];
    },
  });
  const container = shop();
  container.register(Session).to(FromTheFuture);
  expect(thrown(() => container.get(Shop)).code).toBe('unsupported-metadata');
  for (const key of [Shop, Cache, Audit]) expect(() => container.get<object>(key)).toThrow('format 3');
  expect(container.get(Clock)).toBeInstanceOf(Clock);
});

describe('a key that has the id of the only binding, and is another key all the same', () => {
  interface Store<T> {
    item?: T;
  }
  const limitTo = (max: number) =>
    class Limit {
      max = max;
    };
  const Strict = limitTo(1);
  const Loose = limitTo(10);

  it('is not given the binding of another form', () => {
    class Clocks {
      constructor(readonly store: Store<Clock>) {}
    }
    const container = new Container();
    container.register<Store<Session>>().toValue({});
    container.register(Clocks);
    expect(thrown(() => container.get(Clocks)).code).toBe('missing-binding');
  });

  it('is not given another class of the same function', () => {
    class ByType {
      constructor(readonly limit: Inject<typeof Loose>) {}
    }
    class ByList {
      constructor(readonly limit: unknown) {}
    }
    const container = new Container();
    container.register(Strict);
    container.register(ByType);
    container.register(ByList, [Loose]);
    for (const key of [Loose, ByList, ByType]) expect(() => container.get<object>(key)).toThrow('missing-binding');
  });

  it('is not given a binding with a name or a condition', () => {
    const container = shop();
    container.register(Session).named('other');
    expect(thrown(() => container.get(Audit)).code).toBe('missing-binding');
    const other = shop();
    other.register(Session).whenInjectedInto(Shop);
    expect(thrown(() => other.get(Audit)).code).toBe('missing-binding');
  });

  it('is not given a primitive that has no name', () => {
    class Server {
      constructor(readonly port: number) {}
    }
    const container = new Container();
    container.register<number>().toValue(80);
    container.register(Server);
    expect(thrown(() => container.get(Server)).code).toBe('unresolved-type');
  });
});
