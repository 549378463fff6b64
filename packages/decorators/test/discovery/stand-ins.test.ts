/** Which explicit registrations of a found class take its place, and which stand beside it. */
import { Container, named, token, type Any } from '@tenon/core';
import { Decorates, Injectable, Named } from '@tenon/decorators';
import { faults } from '../../../core/test/support';

interface Mailer {
  readonly via: string;
}
interface Store<T> {
  readonly item?: T;
  readonly label: string;
}
class User {}
class Order {}
class Shop {
  constructor(readonly mailer: Mailer) {}
}

@Injectable({ lifetime: 'singleton' })
class Smtp implements Mailer {
  constructor(readonly via = 'smtp') {}
}
@Decorates()
class Retrying implements Mailer {
  readonly via: string;
  constructor(inner: Mailer) {
    this.via = `retrying ${inner.via}`;
  }
}

const found = (...classes: object[]) => new Container().discover(classes);
const PLACES = {
  'the same container': (container: Container) => container,
  'a child': (it: Container) => it.createChild(),
};

describe.each(Object.entries(PLACES))('in %s', (_, placeIn) => {
  test('a found decorator that is also registered as one follows the registration', () => {
    const container = placeIn(found(Smtp, Retrying));
    container.decorate<Mailer>().with(Retrying).whenInjectedInto(Shop);
    container.register(Shop);
    expect([container.get(Shop).mailer.via, container.get<Mailer>().via]).toEqual(['retrying smtp', 'smtp']);
  });

  test('a found decorator that is registered as a service wraps nothing', () => {
    const container = placeIn(found(Smtp, Retrying));
    container.register(Retrying);
    expect([container.get(Retrying).via, container.get<Mailer>().via]).toEqual(['retrying smtp', 'smtp']);
  });

  test('a registration under another key gives the class that one instance', () => {
    const Outbox = token<Mailer>('Outbox');
    const container = placeIn(found(Smtp));
    container.register(Outbox).to(Smtp).withArguments({ via: 'outbox' });
    expect([container.get(Smtp).via, container.get<Mailer>().via]).toEqual(['outbox', 'outbox']);
    expect(container.getAll<Mailer>()).toEqual([container.get(Outbox)]);
  });

  test('a registration with a condition serves that case alone', () => {
    const container = placeIn(found(Smtp));
    container.register<Mailer>().to(Smtp).withArguments({ via: 'shop' }).whenInjectedInto(Shop);
    container.register(Shop);
    const mailers = [container.get(Shop).mailer, container.get<Mailer>(), container.get(Smtp)];
    expect(mailers.map(({ via }) => via)).toEqual(['shop', 'smtp', 'smtp']);
  });

  test('a registration with a name serves that name alone', () => {
    const container = placeIn(found(Smtp));
    container.register(Smtp).withArguments({ via: 'bulk' }).named('bulk');
    const mailers = [container.get(named(Smtp, 'bulk')), container.get<Mailer>(), container.get(Smtp)];
    expect(mailers.map(({ via }) => via)).toEqual(['bulk', 'smtp', 'smtp']);
  });

  describe('for a class that has a name', () => {
    @Injectable({ lifetime: 'singleton' })
    @Named('bulk')
    class Bulk implements Mailer {
      constructor(readonly via = 'found') {}
    }

    test.each([
      ['bulk', 'explicit'],
      [undefined, 'explicit'],
      ['other', 'found'],
    ])('a registration with the name %s leaves that name the %s instance', (name, via) => {
      const container = placeIn(found(Bulk));
      const registration = container.register(Bulk).withArguments({ via: 'explicit' });
      if (name) registration.named(name);
      expect([container.get(named(Bulk, 'bulk')).via, container.get(named<Mailer>('bulk')).via]).toEqual([via, via]);
    });
  });

  test('of several registrations, that of its own key is the one', () => {
    const Outbox = token<Mailer>('Outbox');
    const container = placeIn(found(Smtp));
    container.append(Smtp).to(Smtp).withArguments({ via: 'element' });
    container.register(Outbox).to(Smtp).withArguments({ via: 'outbox' });
    container.register(Smtp).withArguments({ via: 'own' });
    expect([container.get<Mailer>().via, container.get(Outbox).via]).toEqual(['own', 'outbox']);
  });

  test('a registration of one form of a generic class leaves the other forms', () => {
    @Injectable()
    class Memory<T> implements Store<T> {
      constructor(readonly label = 'found') {}
    }
    const container = placeIn(found(Memory));
    container
      .register<Store<User>>()
      .to(Memory<User>)
      .withArguments({ label: 'users' });
    expect([container.get<Store<User>>().label, container.get<Store<Order>>().label]).toEqual(['users', 'found']);
    expect(container.get<Memory<Order>>().label).toBe('found');
  });

  test('a registration of all its forms takes its place', () => {
    @Injectable()
    class Memory<T> implements Store<T> {
      constructor(readonly label = 'found') {}
    }
    const container = placeIn(found(Memory));
    container.register<Store<Any>>().to(Memory).withArguments({ label: 'explicit' });
    expect(container.get<Memory<Order>>().label).toBe('explicit');
  });

  test('a class that is not generic is replaced under the one form that it implements', () => {
    @Injectable({ lifetime: 'singleton' })
    class Users implements Store<User> {
      constructor(readonly label = 'found') {}
    }
    const container = placeIn(found(Users));
    container.register<Store<User>>().to(Users).withArguments({ label: 'explicit' });
    expect(container.get(Users)).toBe(container.get<Store<User>>());
    expect(container.get(Users).label).toBe('explicit');
  });
});

test('a class that a parent found stays a service where a child also uses it as a decorator', () => {
  interface Log {
    readonly lines: string[];
  }
  @Injectable()
  class Tee implements Log {
    readonly lines: string[];
    constructor(inner?: Mailer) {
      this.lines = inner ? [inner.via] : [];
    }
  }
  const child = found(Smtp, Tee).createChild();
  child.decorate<Mailer>().with(Tee as never);
  expect(child.get<Log>()).toBeInstanceOf(Tee);
  expect(child.get(Tee)).toBeInstanceOf(Tee);
});

test('a child that registers the key of a found class replaces only that key', () => {
  const parent = found(Smtp);
  const child = parent.createChild();
  child.register<Mailer>().toValue({ via: 'fake' });
  expect([faults(child), child.get<Mailer>().via, child.get(Smtp).via]).toEqual([[], 'fake', 'smtp']);
  expect(child.getAll<Mailer>().map(({ via }) => via)).toEqual(['smtp']);
});

test('an override of a key with several classes has the lifetime of the primary one', () => {
  @Injectable({ lifetime: 'transient' })
  class Console implements Mailer {
    via = 'console';
  }
  @Injectable({ lifetime: 'singleton', primary: true })
  class Queue implements Mailer {
    via = 'queue';
  }
  const container = found(Console, Queue);
  container.override<Mailer>().toFactory(() => ({ via: 'fake' }));
  expect(container.get<Mailer>()).toBe(container.get<Mailer>());
});

test('a collection has only the found classes of its own form', () => {
  @Injectable()
  class Users implements Store<User> {
    label = 'users';
  }
  @Injectable()
  class Orders implements Store<Order> {
    label = 'orders';
  }
  const container = found(Users, Orders);
  expect(container.getAll<Store<Order>>().map(({ label }) => label)).toEqual(['orders']);
  expect(() => container.getAll<Store<Shop>>()).toThrow('missing-binding');
  const other = found(Users);
  other.override<Store<Order>[]>().toValue([]);
  expect(faults(other)).toEqual(['missing-binding']);
});
