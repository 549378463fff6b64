import { Container, all, factory, keyOf, lazy, named, ref, token } from '@tenon/core';
import type { Any, Assisted, Factory, InjectionSite, Keyed, Lazy, Named, TypeOf } from '@tenon/core';
import { Inject, PropertyInject } from '@tenon/decorators';
import { faults, messageOf, pathOf, thrown } from './support';

class User {}
class Order {}
class Batch<T> {
  items: T[] = [];
}
interface Store<T> {
  describe(item?: T): string;
}
class AnyStore<T> implements Store<T> {
  constructor(readonly type: TypeOf<T>) {}
  describe = () => `any ${this.type.name}`;
}
class FakeStore<T> implements Store<T> {
  describe = (_?: T) => 'fake';
}
class BatchStore<T> implements Store<Batch<T>> {
  describe = (_?: Batch<T>) => 'batch';
}
interface Log {
  readonly label: string;
}
class Orders {
  constructor(readonly log: Log) {}
}
class Billing {
  constructor(readonly log: Log) {}
}

describe('one declaration that stands for two classes', () => {
  const version = () => {
    class Client {}
    class Consumer {
      constructor(readonly client: Client) {}
    }
    return { Client, Consumer };
  };

  it('is told apart where the class is at hand, and is otherwise ambiguous, with both places', () => {
    const [one, two] = [version(), version()];
    const container = new Container();
    container.register(one.Client);
    container.register(two.Client);
    expect(container.create(two.Consumer).client).toBeInstanceOf(two.Client);
    expect(container.get(one.Client)).toBeInstanceOf(one.Client);
    expect(messageOf(() => container.get<InstanceType<typeof one.Client>>())).toMatchSnapshot();
  });
});

describe('an override', () => {
  it('of an open generic replaces the open registrations that it covers, and no closed one', () => {
    const container = new Container();
    container.register<Store<Any>>().to(AnyStore);
    container.register<Store<Batch<Any>>>().to(BatchStore);
    container.register<Store<User>>().toValue({ describe: () => 'user' });
    const [wide, narrow] = [container.fork(), container.fork()];
    wide.override<Store<Any>>().to(FakeStore);
    narrow.override<Store<Batch<Any>>>().to(FakeStore);
    const described = (each: Container) =>
      [each.get<Store<Order>>(), each.get<Store<Batch<Order>>>(), each.get<Store<User>>()].map((store) =>
        store.describe(),
      );
    expect(described(wide)).toEqual(['fake', 'fake', 'user']);
    expect(described(narrow)).toEqual(['any Order', 'fake', 'user']);
  });

  it('with a condition replaces only the binding that has the same one', () => {
    const container = new Container();
    container.register<Log>().toValue({ label: 'orders' }).whenInjectedInto(Orders);
    container.register<Log>().toValue({ label: 'billing' }).whenInjectedInto(Billing);
    container.override<Log>().toValue({ label: 'fake' }).whenInjectedInto(Orders);
    expect([container.create(Orders).log.label, container.create(Billing).log.label]).toEqual(['fake', 'billing']);
  });
});

describe('a name', () => {
  it('can be given in the key of a registration', () => {
    const container = new Container();
    container.register<Named<Log, 'audit'>>().toValue({ label: 'audit' });
    expect([container.get(named<Log>('audit')).label, container.has<Log>()]).toEqual(['audit', false]);
  });

  it('that is known, but whose condition fails, gets the fallback that has no name', () => {
    const container = new Container();
    container.register<Log>().toValue({ label: 'audit' }).named('audit').whenInjectedInto(Orders);
    container.register<Log>().toValue({ label: 'other' }).named('other').asFallback();
    container.register<Log>().toValue({ label: 'fallback' }).asFallback();
    expect(container.get(named<Log>('audit')).label).toBe('fallback');
  });

  it("on a decorator is not among a Keyed's names", () => {
    const container = new Container();
    container.register<Log>().toValue({ label: 'a' }).named('a');
    container
      .decorate<Log>()
      .withFactory((inner) => inner)
      .named('b');
    expect(container.get<Keyed<Log>>().names).toEqual(['a']);
  });

  it('is found on an open generic among many closed ones', () => {
    const container = new Container();
    for (let i = 0; i < 12; i++)
      container
        .register<Store<User>>()
        .toValue({ describe: () => `#${i}` })
        .named(i);
    container.register<Store<Any>>().to(AnyStore).named('open');
    expect(container.get(named<Store<User>>('open')).describe()).toBe('any User');
  });
});

describe('open generics', () => {
  it('that differ by what their classes implement are no duplicates', () => {
    const container = new Container();
    container.register<Store<Any>>().to(AnyStore);
    container.register<Store<Any>>().to(BatchStore);
    expect([faults(container), container.get<Store<Batch<User>>>().describe()]).toEqual([[], 'batch']);
    const twice = container.fork();
    twice.register<Store<Any>>().to(FakeStore);
    expect(faults(twice)).toEqual(['duplicate-binding']);
  });

  it('are shown in the forms that are used, and are not torn by having several', () => {
    const container = new Container({ defaultLifetime: 'singleton' });
    container.register<Store<Any>>().to(AnyStore);
    container.register<Store<Order>>().to(AnyStore);
    container.register(User).toFactory((_: Store<User>) => new User());
    expect(faults(container)).toEqual([]);
    expect(
      container
        .inspect()
        .nodes.map(({ name }) => name)
        .sort(),
    ).toEqual(['AnyStore<Order>', 'AnyStore<User>', 'User']);
  });

  it('may recur with larger arguments if a closed registration ends that', () => {
    class Growing<T> implements Store<T> {
      constructor(readonly wider: Store<Batch<T>>) {}
      describe = () => `+${this.wider.describe()}`;
    }
    const container = new Container();
    container.register<Store<Any>>().to(Growing);
    expect(messageOf(() => container.fork().get<Store<User>>())).toMatchSnapshot();
    container.register<Store<Batch<Batch<Batch<User>>>>>().to(FakeStore);
    expect(container.get<Store<User>>().describe()).toBe('+++fake');
  });

  it('can be constrained by another of their parameters', () => {
    interface Pair<A, B> {
      both?: [A, B];
    }
    class Admin extends User {}
    class Narrowing<A, B extends A> implements Pair<A, B> {
      both?: [A, B];
    }
    const container = new Container();
    container.register<Pair<Any, Any>>().to(Narrowing);
    expect([container.has<Pair<User, Admin>>(), container.has<Pair<Admin, User>>()]).toEqual([true, false]);
  });

  it('share one instance among the forms of a collection that one class implements', () => {
    class Both implements Store<User>, Store<Order> {
      describe = () => 'both';
    }
    const container = new Container();
    container.collection<Store<Any>>([Both]).singleton();
    expect(container.getAll<Store<User>>()[0]).toBe(container.getAll<Store<Order>>()[0]);
  });

  it('cannot be registered under an erased type parameter', () => {
    const register = <T>() => new Container().register<Store<T>>();
    expect(messageOf(() => register<User>())).toMatchSnapshot();
  });
});

describe('a scan', () => {
  class FileLog implements Log {
    label = 'file';
  }
  class RotatingLog extends FileLog {}

  it('declares its collection even if it finds no element', () => {
    const container = new Container();
    container.scan([User]).implementing<Log>().asCollection();
    expect(container.getAll<Log>()).toEqual([]);
  });

  it("yields a key that it was not asked for to a registration, even a parent's", () => {
    const parent = new Container();
    parent.register<Log>().toValue({ label: 'stated' });
    const child = parent.createChild();
    child.scan([FileLog]).asInterfaces();
    expect(child.get<Log>().label).toBe('stated');
  });

  it('registers a class once if it is both itself and what was asked for', () => {
    const container = new Container();
    container.scan([FileLog]).implementing(FileLog).asSelf().asInterfaces();
    expect(faults(container)).toEqual([]);
  });

  it('does not look for classes in the arrays of a record', () => {
    const container = new Container();
    container.scan({ FileLog, others: [RotatingLog] }).asSelf();
    expect([container.has(FileLog), container.has(RotatingLog)]).toEqual([true, false]);
  });
});

describe('a factory', () => {
  it('may mention the word class', () => {
    const container = new Container();
    container.register<Log>().toFactory(() => ({ label: 'first class' }));
    expect(container.get<Log>().label).toBe('first class');
  });

  it('checks the type of an optional argument, and dryRun skips what needs one', async () => {
    class Upload {
      constructor(readonly name?: Assisted<string>) {}
    }
    const container = new Container();
    container.register(Upload);
    expect(thrown(() => container.get<Factory<Upload, [number]>>()).message).toContain('takes string there');
    expect((await container.dryRun()).skipped).toEqual([
      { name: 'Upload', reason: 'it needs arguments from its caller' },
    ]);
  });
});

describe('a path', () => {
  it('marks an alias, and the key that a class stands for', () => {
    class Broken implements Log {
      label = '';
      constructor(
        readonly user: User | null,
        readonly order: Order,
      ) {}
    }
    const LOG = token<Log>('LOG');
    const container = new Container();
    container.register<Log>().to(Broken);
    container.register(LOG).toAlias<Log>();
    const error = thrown(() => container.get(LOG));
    expect(pathOf(error)).toEqual(['LOG', 'Broken', 'Order']);
    expect(error.diagnostics[0].path.map(({ note }) => note)).toEqual(['alias', 'as Log', 'not registered']);
  });
});

describe('a direct resolve', () => {
  it('of InjectionSite has no consumer, and of a late key under markers finds its class', () => {
    const container = new Container();
    container.append(User);
    expect(container.get<InjectionSite>().consumer).toBeUndefined();
    expect(container.get(lazy(all(ref(() => User)))).value).toEqual([new User()]);
    expect(container.get(factory(all(keyOf<User>())))()).toHaveLength(1);
  });

  it('that is optional still refuses a type that is no key', () => {
    const container = new Container();
    expect(thrown(() => container.tryGet<Store<Any>>()).code).toBe('unresolved-type');
    expect(container.get<Lazy<User | null>>().value).toBeNull();
  });
});

describe('properties', () => {
  it('that share a name are separate if one is static, or both are #private', () => {
    class Base {
      @PropertyInject({ allowPrivate: true }) #held!: User;
      base = () => this.#held;
    }
    class Heir extends Base {
      static log = 'static';
      @PropertyInject() log!: Log;
      @PropertyInject({ allowPrivate: true }) #held!: Order;
      @Inject('absent') nullable!: string | null;
      heir = () => this.#held;
    }
    const container = new Container();
    container.register(User);
    container.register(Order);
    container.register<Log>().toValue({ label: 'log' });
    const heir = container.create(Heir);
    expect([heir.base(), heir.heir(), heir.log.label, heir.nullable]).toStrictEqual([
      new User(),
      new Order(),
      'log',
      null,
    ]);
  });
});
