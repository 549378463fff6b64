/** Found classes beside registrations by hand, and the less common ways to provide. */
import { Container, named, type Any, type Keyed, type Lazy, type Named as NamedType, type TypeOf } from '@tenon/core';
import { Decorates, Injectable, Named, Provides } from '@tenon/decorators';

interface Mailer {
  send(): string;
}
interface Store<T> {
  item?: T;
}
class User {}
class Order {}

@Injectable({ lifetime: 'singleton' })
class Smtp implements Mailer {
  send = () => 'smtp';
}
@Injectable({ order: -1 })
class Ses implements Mailer {
  send = () => 'ses';
}
@Decorates()
class Retrying implements Mailer {
  constructor(readonly inner: Mailer) {}
  send = () => `retrying ${this.inner.send()}`;
}
const sent = (container: Container) => container.getAll<Mailer>().map((mailer) => mailer.send());

describe('a found class that is registered by hand too', () => {
  test('as a decorator wraps once', () => {
    const container = new Container().discover([Smtp, Retrying]);
    container.decorate<Mailer>().with(Retrying);
    expect(container.get<Mailer>().send()).toBe('retrying smtp');
  });

  test('as a decorator, though it is marked as a service, provides nothing', () => {
    @Injectable()
    class Logging implements Mailer {
      constructor(readonly inner: Mailer) {}
      send = () => `logging ${this.inner.send()}`;
    }
    const container = new Container().discover([Smtp, Logging]);
    container.decorate<Mailer>().with(Logging);
    expect([container.get<Mailer>().send(), container.has(Logging)]).toEqual(['logging smtp', false]);
  });

  test('as a service, though it is marked as a decorator, wraps nothing', () => {
    const container = new Container().discover([Smtp, Retrying]);
    container.register(Retrying);
    expect([container.get<Mailer>().send(), container.get(Retrying).send()]).toEqual(['smtp', 'retrying smtp']);
  });

  test("in a child takes the place of the parent's decorator", () => {
    const child = new Container().discover([Ses, Retrying]).createChild();
    child
      .decorate<Mailer>()
      .with(Retrying)
      .when(() => false);
    expect(child.get<Mailer>().send()).toBe('ses');
  });

  test('as an element of its own collection is one instance under every key', () => {
    const container = new Container().discover([Smtp]);
    container.append(Smtp).singleton();
    expect(new Set([container.get(Smtp), container.get<Mailer>(), ...container.getAll(Smtp)]).size).toBe(1);
  });

  test('for one form only leaves the other forms to discovery', () => {
    @Injectable()
    class Memory<T> implements Store<T> {}
    const container = new Container().discover([Memory]);
    container.register<Store<User>>().to(Memory).singleton();
    const [users, orders] = [() => container.get<Store<User>>(), () => container.get<Store<Order>>()];
    expect([users() === users(), orders() === orders()]).toEqual([true, false]);
  });

  test('under its generic interface is asked for through that', () => {
    @Injectable()
    class Memory<T> implements Store<T> {
      item?: T;
      constructor(readonly type: TypeOf<T>) {}
    }
    const container = new Container().discover([Memory]);
    container.register<Store<Any>>().to(Memory).singleton();
    expect(container.get<Memory<User>>()).toBe(container.get<Store<User>>());
  });

  test('as an element that is an alias of it stands once in the collection, at that place', () => {
    const container = new Container().discover([Smtp, Ses]);
    container.append<Mailer>().toAlias(Smtp);
    expect(sent(container)).toEqual(['smtp', 'ses']);
  });
});

test('an override of a collection replaces what was found for it', () => {
  const container = new Container().discover([Smtp, Ses]);
  container.override<Mailer[]>().toValue([]);
  expect([sent(container), container.diagnose()]).toEqual([[], []]);
});

test('a class that takes a stream of its own interface is the one that is chosen', () => {
  @Injectable()
  class Broadcast implements Mailer {
    constructor(readonly all: Iterable<Mailer>) {}
    send = () => [...this.all].map((mailer) => mailer.send()).join();
  }
  expect(new Container().discover([Smtp, Ses, Broadcast]).get<Mailer>().send()).toBe('ses,smtp');
});

test('a named decorator wraps the binding of that name only', () => {
  @Decorates()
  @Named('bulk')
  class Batching implements Mailer {
    constructor(readonly inner: NamedType<Mailer, 'bulk'>) {}
    send = () => `batching ${this.inner.send()}`;
  }
  const container = new Container().discover([Smtp, Batching]);
  container.register<Mailer>().to(Ses).named('bulk');
  expect([container.get<Mailer>().send(), container.get(named<Mailer>('bulk')).send()]).toEqual([
    'smtp',
    'batching ses',
  ]);
});

test('a decorator needs the profiles of both of its marks', () => {
  @Decorates({ profile: 'flaky' })
  @Injectable({ profile: 'cloud' })
  class Cautious extends Retrying {}
  const under = (...profiles: string[]) => new Container({ profiles }).discover([Smtp, Cautious]).get<Mailer>().send();
  expect([under('flaky'), under('cloud'), under('cloud', 'flaky')]).toEqual(['smtp', 'smtp', 'retrying smtp']);
});

describe('a method', () => {
  test('may return null, and may give its name in its type', () => {
    @Injectable()
    class Mailers {
      @Provides({ lifetime: 'transient' })
      static none(): Mailer | null {
        return null;
      }
      @Provides({ lifetime: 'transient' })
      @Named('bulk')
      static bulk(): NamedType<Mailer, 'bulk'> {
        return new Ses();
      }
    }
    const container = new Container().discover([Mailers]);
    expect([container.get<Mailer>(), container.get(named<Mailer>('bulk')).send()]).toEqual([null, 'ses']);
  });

  test('of an abstract class is found once, however often the class is passed', () => {
    @Injectable()
    abstract class Mailers {
      @Provides({ lifetime: 'transient' })
      static mailer(): Mailer {
        return new Ses();
      }
    }
    expect(sent(new Container().discover([Mailers]).discover([Mailers]))).toEqual(['ses']);
  });

  test('that is generic gets its arguments in any order, and the defaults of those that it does not return', () => {
    interface Pair<A, B> {
      names: string[];
      items?: [A, B];
    }
    @Injectable()
    class Pairs {
      @Provides({ lifetime: 'transient' })
      static pair<A, B, All = B[]>(a: TypeOf<A>, b: TypeOf<B>, all: TypeOf<All>): Pair<B, A> {
        return { names: [a.name, b.name, all.name] };
      }
    }
    expect(new Container().discover([Pairs]).get<Pair<User, Order>>().names).toEqual(['Order', 'User', 'User[]']);
  });

  test('that has lost is drawn as an unused factory, and an unfinished registration as missing', () => {
    @Injectable()
    abstract class Mailers {
      @Provides({ lifetime: 'scoped', tag: 'job', fallback: true })
      static mailer(): Mailer {
        return new Ses();
      }
    }
    const container = new Container().discover([Mailers]);
    container.register<Mailer>();
    expect(container.inspect().nodes).toMatchObject([
      { name: 'Mailer', kind: 'missing' },
      { name: 'Mailer', kind: 'factory', lifetime: 'scoped', tag: 'job', unused: true },
    ]);
  });
});

test('a class that has lost its interface is drawn as used, if another class takes it', () => {
  @Injectable({ fallback: true })
  class Spare implements Mailer {
    send = () => 'spare';
  }
  @Injectable()
  class Health {
    constructor(readonly spare: Spare) {}
  }
  const unusedIn = (...classes: object[]) =>
    new Container()
      .discover([Smtp, Spare, ...classes])
      .inspect()
      .nodes.flatMap(({ name, unused }) => (unused ? [name] : []));
  expect([unusedIn(), unusedIn(Health)]).toEqual([['Spare'], []]);
});

test('a class that takes a Lazy of its interface, or another collection, is no composite', () => {
  @Injectable()
  class Batching implements Mailer {
    constructor(
      readonly spare?: NamedType<Lazy<Mailer>, 'spare'>,
      readonly users?: User[],
    ) {}
    send = () => 'batching';
  }
  expect(sent(new Container().discover([Ses, Batching]))).toEqual(['ses', 'batching']);
});

test('the methods of a class are registered in the order of their lines, static or not', () => {
  @Injectable()
  class Mailers {
    @Provides({ lifetime: 'transient' })
    @Named('first')
    first(): Mailer {
      return new Ses();
    }
    @Provides({ lifetime: 'transient' })
    @Named('second')
    static second(): Mailer {
      return new Ses();
    }
    @Provides({ lifetime: 'transient' })
    @Named('third')
    third(): Mailer {
      return new Ses();
    }
  }
  expect(new Container().discover([Mailers]).get<Keyed<Mailer>>().names).toEqual(['first', 'second', 'third']);
});
