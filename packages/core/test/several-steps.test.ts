/** One binding can be planned in several ways. Consumers that differ get their own, and those that don't share one. */
import { Container, InjectionSite, named, token } from '@tenon/core';
import type { Any, Assisted, Factory, Family, Keyed, Lazy, Named, Owned, Scope, TypeOf } from '@tenon/core';
import { faults, thrown } from './support';

interface Store<T> {
  readonly label: string;
  readonly item?: T;
}
interface Source<T> {
  readonly next?: T;
}
interface Mailer {
  readonly via: string;
}
class User {
  id = 1;
}
class Order {
  total = 1;
}
class Memory<T> implements Store<T>, Source<T> {
  readonly label: string;
  constructor(type: TypeOf<T>) {
    this.label = type.name;
  }
}
class Sender {
  constructor(readonly mailer: Mailer) {}
}
class Shop {
  constructor(readonly sender: Sender) {}
}
class Loud implements Mailer {
  readonly via: string;
  constructor(inner: Mailer) {
    this.via = inner.via.toUpperCase();
  }
}

let container: Container;
beforeEach(() => void (container = new Container()));

test('a scanned generic singleton is one instance for each form, under all of its keys', () => {
  container.scan([Memory]).asSelf().asInterfaces().singleton();
  const users = [container.get<Store<User>>(), container.get<Source<User>>(), container.get<Memory<User>>()];
  expect([new Set(users).size, container.get<Source<Order>>() === users[0]]).toEqual([1, false]);
});

test('an open singleton with no type parameter is one instance for each form', () => {
  container
    .register<Store<Any>>()
    .toFactory(() => ({ label: 'any' }))
    .singleton();
  expect(container.get<Store<User>>()).toBe(container.get<Store<User>>());
  expect(container.get<Store<User>>()).not.toBe(container.get<Store<Order>>());
});

test('a decorator of an alias wraps the target that each consumer gets', () => {
  const Transport = token<Mailer>('Transport');
  container.register(Transport).toValue({ via: 'plain' });
  container.register(Transport).toValue({ via: 'sender' }).whenInjectedInto(Sender);
  container.register<Mailer>().toAlias(Transport);
  container.decorate<Mailer>().with(Loud);
  container.register(Sender);
  const vias = () => [container.get<Mailer>().via, container.get(Sender).mailer.via];
  expect([vias(), vias()].flat()).toEqual(['PLAIN', 'SENDER', 'PLAIN', 'SENDER']);
});

test('a decorator of two aliases is made once for each of them', () => {
  const [A, B] = [token<Mailer>('A'), token<Mailer>('B')];
  container.register(A).toValue({ via: 'a' });
  container.register(B).toValue({ via: 'b' });
  container.append<Mailer>().toAlias(A);
  container.append<Mailer>().toAlias(B);
  container.decorate<Mailer>().with(Loud);
  expect(container.getAll<Mailer>().map(({ via }) => via)).toEqual(['A', 'B']);
});

describe('whenWithin', () => {
  class Mall {}
  beforeEach(() => {
    container.register<Mailer>().toValue({ via: 'plain' });
    container.register<Mailer>().toValue({ via: 'shop' }).whenWithin(Shop);
    container.register<Mailer>().toValue({ via: 'mall' }).whenWithin(Mall);
    container.register(Shop);
  });

  describe.each(['plain', 'decorated'])('through a %s service', (kind) => {
    beforeEach(() => void (kind === 'decorated' && container.decorate(Sender).withFactory((inner) => inner)));

    test('holds if that is transient', () => {
      container.register(Sender);
      expect([container.get(Sender).mailer.via, container.get(Shop).sender.mailer.via]).toEqual(['plain', 'shop']);
    });

    test('is refused if that is shared', () => {
      container.register(Sender).singleton();
      expect(thrown(() => container.get(Shop)).code).toBe('unreachable-condition');
    });
  });
});

test('a service that asks for its site is checked for its consumers, and not on its own', () => {
  class Log {
    constructor(
      readonly site: Lazy<InjectionSite>,
      readonly mailer: Mailer,
    ) {}
  }
  class Desk {
    constructor(readonly log: Log) {}
  }
  container.register<Mailer>().toValue({ via: 'plain' });
  container.register(Log);
  container.register(Desk);
  expect(container.inspect().nodes.filter(({ name }) => name === 'Log')).toHaveLength(1);
  expect(container.get(Desk).log.site.value.consumer).toBe(Desk);
  expect(container.get(InjectionSite).consumer).toBeUndefined();
});

test('an open binding that is in use is shown as its forms, and not as itself', () => {
  container.register<Store<Any>>().to(Memory);
  const alone = container.inspect().nodes.length;
  container.register(token('Users')).toFactory((store: Store<User>) => store);
  expect([alone, container.inspect().nodes.length]).toEqual([1, 2]);
});

test('create() of a generic class has no type arguments to give', () => {
  expect(thrown(() => container.create(Memory)).code).toBe('unresolved-type');
  expect([container.create(Memory<User>).label, container.create(Memory<Order>).label]).toEqual(['User', 'Order']);
});

test('a generic that needs a larger form of itself stops at a closed binding, and else is refused', () => {
  class Nest<T> implements Store<T> {
    label = 'nest';
    constructor(readonly inner: Store<Source<T>>) {}
  }
  container.register<Store<Any>>().to(Nest);
  const ending = container.fork();
  ending.register<Store<Source<Source<Source<Source<Source<Source<User>>>>>>>>().toValue({ label: 'end' });
  expect(ending.get<Store<User>>().label).toBe('nest');
  expect(thrown(() => container.get<Store<User>>()).message).toMatch(/Store<User>[^]*Store<Source<User>>/);
});

test('a deep form that does not grow is no endless one', () => {
  class Peel<T> implements Store<Source<T>> {
    label = 'peel';
    constructor(readonly inner: Store<T>) {}
  }
  container.register<Store<Source<Any>>>().to(Peel);
  container.register<Store<User>>().toValue({ label: 'core' });
  expect(container.get<Store<Source<Source<Source<Source<Source<Source<Source<Source<User>>>>>>>>>>().label).toBe(
    'peel',
  );
});

describe('a choice at run time', () => {
  test('a Family with a name has only the forms with that name', () => {
    container.register<Store<User>>().toValue({ label: 'users' });
    expect(thrown(() => container.get<Named<Family<Store<Any>>, 'cold'>>()).code).toBe('missing-binding');
  });

  test('a form whose condition fails is no fault until it is asked for', () => {
    container.register<Store<User>>().toValue({ label: 'users' });
    container
      .register<Store<Order>>()
      .toValue({ label: 'orders' })
      .when(() => false);
    const stores = container.get<Family<Store<Any>>>();
    expect([stores.for(User).label, thrown(() => stores.for(Order)).code]).toEqual(['users', 'missing-binding']);
  });

  test('a Keyed of lazy values leaves out the names whose condition fails, and those of other forms', () => {
    container.register<Store<User>>().toValue({ label: 'hot' }).named('hot');
    container.register<Store<User>>().toValue({ label: 'shop' }).named('shop').whenInjectedInto(Shop);
    container.register<Store<Order>>().toValue({ label: 'orders' }).named('orders');
    expect(container.get<Keyed<Lazy<Store<User>>>>().names).toEqual(['hot']);
  });
});

describe('an array that one binding gives', () => {
  test('is read anew as an Iterable', () => {
    let made = 0;
    container.register<Mailer[]>().toFactory(() => [{ via: String(++made) }]);
    const mailers = container.get<Iterable<Mailer>>();
    expect([...mailers, ...mailers].map(({ via }) => via)).toEqual(['1', '2']);
  });

  test('of a child takes the place of the elements of its parent', () => {
    container.append<Mailer>().toValue({ via: 'parent' });
    const child = container.createChild();
    child.register<Mailer[]>().toValue([{ via: 'child' }]);
    expect([faults(child), child.getAll<Mailer>()]).toEqual([[], [{ via: 'child' }]]);
  });
});

describe('fillMissing', () => {
  test('is not asked for an optional service or collection, nor for a collection that has elements', () => {
    const fill = jest.fn(() => []);
    container.fillMissing(fill).append<Mailer>().toValue({ via: 'element' });
    container
      .register(token('App'))
      .toFactory((mailers: Mailer[], user?: User, orders?: Order[]) => [mailers, user, orders]);
    container.verify();
    expect(fill).not.toHaveBeenCalled();
  });

  test('is asked for the target of an alias', () => {
    container.fillMissing(() => new User());
    container.register<Mailer>().toAlias(token<Mailer>('Absent'));
    expect(container.get<Mailer>()).toEqual(new User());
  });

  test('is named in the error that it throws', () => {
    container.fillMissing(() => JSON.parse('{'));
    expect(thrown(() => container.get(User)).message).toContain('fillMissing');
  });
});

describe('what a step takes on from those under it', () => {
  class Session {}

  test('a scoped service behind a loop of Lazy values is a captive of each singleton in the loop', () => {
    class Head {
      constructor(
        readonly tail: Lazy<Tail>,
        readonly session: Session,
      ) {}
    }
    class Tail {
      constructor(readonly head: Head) {}
    }
    class Cache {
      constructor(readonly tail: Tail) {}
    }
    container.register(Session).scoped();
    container.register(Head);
    container.register(Tail);
    container.register(Cache).singleton();
    container.createScope().get(Head);
    expect(thrown(() => container.get(Cache)).code).toBe('captive-dependency');
  });

  test('an Owned gives a singleton a scoped service, but none that needs a tag or a value from outside', () => {
    const holding = (register: (container: Container) => unknown) => {
      const each = container.fork();
      register(each);
      each
        .register(token('Job'))
        .toFactory((session: Owned<Session>) => session)
        .singleton();
      return faults(each);
    };
    expect(holding((each) => each.register(Session).scoped())).toEqual([]);
    expect(holding((each) => each.register(Session).scoped('request'))).toEqual(['captive-dependency']);
    expect(holding((each) => each.register(Session).toScopeValue())).toEqual(['captive-dependency']);
  });

  test('a transient that takes its Scope or a Factory is made in the ambient scope', async () => {
    class Job {
      constructor(readonly scope: Scope) {}
    }
    class Batch {
      constructor(readonly open: Factory<Session>) {}
    }
    container.register(Session).scoped();
    container.register(Job);
    container.register(Batch);
    const scope = container.createScope();
    const [job, batch] = scope.run(() => [container.get(Job), container.get(Batch)] as const);
    expect([job.scope === scope, batch.open() === scope.get(Session)]).toEqual([true, true]);
  });

  test('the arguments of a Factory reach no further than the class that it makes', () => {
    class Line {
      constructor(readonly text: Assisted<string>) {}
    }
    class Letter {
      constructor(readonly line: Line) {}
    }
    container.register(Line);
    container.register(Letter);
    expect(thrown(() => container.create(Letter)).code).toBe('argument-mismatch');
  });
});

test('two bindings with one condition are ambiguous, and no duplicates', () => {
  const always = () => true;
  container.register<Mailer>().toValue({ via: 'a' }).when(always);
  container.register<Mailer>().toValue({ via: 'b' }).when(always);
  expect(thrown(() => container.get<Mailer>()).code).toBe('ambiguous-binding');
});

test('a loop of aliases is reported at its first alias, and not at one that leads into it', () => {
  const [Entry, A, B] = ['Entry', 'A', 'B'].map((name) => token<Mailer>(name));
  container.register(Entry).toAlias(B);
  container.register(A).toAlias(B);
  container.register(B).toAlias(A);
  expect(container.diagnose().map(({ message }) => message.includes('Entry'))).toEqual([false]);
});

test('an alias that leads nowhere is one fault, whatever decorates it', () => {
  container.register<Mailer>().toAlias(named<Mailer>('absent'));
  container.decorate<Mailer>().with(Loud);
  expect(thrown(() => container.get<Mailer>()).diagnostics.map(({ code }) => code)).toEqual(['missing-binding']);
});
