import { Container, meta, named, token, type Any, type TypeOf } from '@tenon/core';
import { eachStrategy } from './strategies';
import { faults, thrown } from './support';

class Session {}
class TenantSession extends Session {}
class Jobs {
  constructor(readonly session: Session) {}
}

interface Notifier {
  send(): string;
}
class Mail implements Notifier {
  send = () => 'mail';
}
class Sms implements Notifier {
  send = () => 'sms';
}
class Push implements Notifier {
  send = () => 'push';
}
class Fake implements Notifier {
  send = () => 'fake';
}

const sent = (container: Container) => container.getAll<Notifier>().map((notifier) => notifier.send());

eachStrategy(() => {
  describe('an override of several bindings', () => {
    function sessions(order: 'scoped first' | 'singleton first') {
      const container = new Container();
      const steps = [
        () => container.register(Session).scoped(),
        () => container.register(Session).singleton().whenInjectedInto(Jobs),
      ];
      for (const step of order === 'scoped first' ? steps : steps.reverse()) step();
      container.register(Jobs);
      return container;
    }

    test.each([
      ['scoped first', 'itself'],
      ['singleton first', 'itself'],
      ['scoped first', 'a child'],
    ] as const)('keeps the lifetime of each: %s, in %s', (order, where) => {
      const container = where === 'itself' ? sessions(order) : sessions(order).createChild();
      container.override(Session).to(TenantSession);
      container.verify();
      const [one, two] = [container.createScope(), container.createScope()];
      expect(one.get(Session)).toBeInstanceOf(TenantSession);
      expect(one.get(Session)).toBe(one.get(Session));
      expect(one.get(Session)).not.toBe(two.get(Session));
      expect(one.get(Jobs).session).toBeInstanceOf(TenantSession);
      expect(one.get(Jobs).session).toBe(two.get(Jobs).session);
    });

    test('keeps the tag of each', () => {
      const container = new Container();
      container.register(Session).scoped('tenant').whenInjectedInto(Jobs);
      container.register(Session).scoped();
      container.register(Jobs);
      container.override(Session).to(TenantSession);
      const tenant = container.createScope({ tag: 'tenant' });
      const [one, two] = [tenant.createScope(), tenant.createScope()];
      expect(one.get(Jobs).session).toBe(two.get(Jobs).session);
      expect(one.get(Session)).not.toBe(two.get(Session));
    });

    test('has one instance for those that live alike', () => {
      const container = new Container();
      container.register(Session).singleton();
      container.register(Session).singleton().whenInjectedInto(Jobs);
      container.register(Jobs);
      container.override(Session).to(TenantSession);
      expect(container.get(Jobs).session).toBe(container.get(Session));
    });

    test('of an alias keeps the lifetime of its target', () => {
      const container = new Container();
      container.register(Mail).scoped();
      container.register<Notifier>().toAlias(Mail);
      container.override<Notifier>().to(Fake);
      const [one, two] = [container.createScope(), container.createScope()];
      expect(one.get<Notifier>()).toBe(one.get<Notifier>());
      expect(one.get<Notifier>()).not.toBe(two.get<Notifier>());
    });

    test('is wrapped once if it is a value', () => {
      const container = sessions('scoped first');
      container.decorate(Session).withFactory((inner) => ({ inner }));
      container.override(Session).toValue(new TenantSession());
      expect(container.get(Jobs).session).toBe(container.get(Session));
    });

    test('gives all of them the lifetime that it states', () => {
      const container = sessions('scoped first');
      container.override(Session).to(TenantSession).transient();
      expect(container.get(Jobs).session).not.toBe(container.get(Jobs).session);
      expect(container.get(Session)).not.toBe(container.get(Session));
    });
  });

  describe('an override of a generic', () => {
    interface Store<T> {}
    class SqlStore<T> implements Store<T> {}
    class ListStore<T> implements Store<T[]> {}
    class MemoryStore<T> implements Store<T> {}
    interface User {}

    function stores() {
      const container = new Container();
      container.register<Store<Any>>().to(SqlStore).singleton();
      container.register<Store<Any[]>>().to(ListStore).scoped();
      return container;
    }

    test('keeps the lifetime of each form', () => {
      const container = stores();
      container.override<Store<Any>>().to(MemoryStore);
      container.verify();
      const [one, two] = [container.createScope(), container.createScope()];
      expect(one.get<Store<User[]>>()).toBeInstanceOf(MemoryStore);
      expect(one.get<Store<User[]>>()).not.toBe(two.get<Store<User[]>>());
      expect(one.get<Store<User>>()).toBeInstanceOf(MemoryStore);
      expect(one.get<Store<User>>()).toBe(two.get<Store<User>>());
    });

    test('for one form takes the lifetime of the binding that would have answered', () => {
      const container = stores();
      container.override<Store<User[]>>().to(MemoryStore);
      const [one, two] = [container.createScope(), container.createScope()];
      expect(one.get<Store<User[]>>()).toBeInstanceOf(MemoryStore);
      expect(one.get<Store<User[]>>()).not.toBe(two.get<Store<User[]>>());
    });
  });

  describe('an override of a class that is an element', () => {
    test.each<[string, (container: Container) => void]>([
      ['collection', (container) => container.collection<Notifier>([Mail, Sms, Push])],
      [
        'append',
        (container) => {
          container.append<Notifier>().to(Mail);
          container.append<Notifier>().to(Sms);
          container.append<Notifier>().to(Push);
        },
      ],
      ['scan', (container) => container.scan([Mail, Sms, Push]).implementing<Notifier>().asCollection()],
    ])('replaces it in its place, from %s', (_, register) => {
      const container = new Container().use(register);
      const copy = container.fork();
      copy.override(Sms).to(Fake);
      expect(faults(copy)).toEqual([]);
      expect(sent(copy)).toEqual(['mail', 'fake', 'push']);
      expect(copy.has(Sms)).toBe(false);

      const child = container.createChild();
      child.override(Sms).toValue({ send: () => 'value' });
      expect(sent(child)).toEqual(['mail', 'value', 'push']);
      expect(sent(container)).toEqual(['mail', 'sms', 'push']);
    });

    test('can be overridden in turn', () => {
      const container = new Container();
      container.collection<Notifier>([Sms, Mail]);
      container.override(Sms).to(Fake);
      const child = container.createChild();
      child.override(Sms).to(Push);
      expect(sent(child)).toEqual(['push', 'mail']);
    });

    test('keeps its lifetime and its decorators', () => {
      const container = new Container();
      container.collection<Notifier>([Sms]).singleton();
      container.decorate<Notifier>().withFactory((inner) => ({ send: () => `logged ${inner.send()}` }));
      container.override(Sms).to(Fake);
      expect(sent(container)).toEqual(['logged fake']);
      expect(container.getAll<Notifier>()[0]).toBe(container.getAll<Notifier>()[0]);
    });

    test('replaces the service of that class too, with one instance for both', () => {
      const container = new Container();
      container.scan([Sms]).implementing<Notifier>().asSelf().asCollection().singleton();
      container.override(Sms).to(Fake);
      expect(container.get(Sms)).toBeInstanceOf(Fake);
      expect(container.getAll<Notifier>()[0]).toBe(container.get(Sms));
    });

    test('is refused if the class is in no collection', () => {
      const container = new Container();
      container.collection<Notifier>([Mail]);
      expect(thrown(() => container.override(Sms)).code).toBe('missing-binding');
    });
  });

  describe('fillMissing', () => {
    const URL = token<string>('URL');
    class Signup {
      constructor(
        readonly notifier: Notifier,
        readonly session: Session,
        readonly mail?: Mail,
      ) {}
    }

    test('fills what is required and has no binding, and asks once for each key', () => {
      const asked: unknown[] = [];
      const container = new Container().fillMissing((key) => (asked.push(key), { mock: true }));
      container.register(Signup);
      container.register(Jobs);
      container.register<Notifier>().to(Mail);
      expect(faults(container)).toEqual([]);
      const signup = container.get(Signup);
      expect(signup).toEqual({ notifier: expect.any(Mail), session: { mock: true }, mail: undefined });
      expect(container.get(Jobs).session).toBe(signup.session);
      expect(container.get(Session)).toBe(signup.session);
      expect(asked).toEqual([Session]);
    });

    test('tells the name, and works in a child', () => {
      const parent = new Container().fillMissing((key, name) => (key === URL ? `url of ${String(name)}` : undefined));
      expect(parent.createChild().get(named(URL, 'replica'))).toBe('url of replica');
    });

    test('leaves missing what the function has nothing for', () => {
      const container = new Container().fillMissing(() => undefined);
      container.register(Jobs);
      expect(faults(container)).toEqual(['missing-binding']);
    });

    test('reports a function that throws', () => {
      const container = new Container().fillMissing(() => {
        throw new Error('no mock');
      });
      container.register(Jobs);
      expect(thrown(() => container.verify()).message).toContain('the function given to fillMissing() threw');
    });
  });
});

describe('an override of a key that has conditions', () => {
  let container: Container;
  beforeEach(() => void (container = new Container()));

  const Text = token<string>('Text');
  class First {
    constructor(readonly text: string) {}
  }
  class Second extends First {}
  const texts = () => [container.get(First).text, container.get(Second).text, container.get(Text)];
  beforeEach(() => {
    container.register(First, [Text]);
    container.register(Second, [Text]);
    container.register(Text).toValue('plain').withMetadata({ kept: true });
    container.register(Text).toValue('second').whenInjectedInto(Second);
  });

  test('with a condition replaces only the binding that has the same one', () => {
    container.override(Text).toValue('new').whenInjectedInto(Second);
    expect(texts()).toEqual(['plain', 'new', 'plain']);
  });

  test('with another condition replaces none', () => {
    container
      .override(Text)
      .toValue('new')
      .when(({ consumer }) => consumer === First);
    expect(texts()).toEqual(['new', 'second', 'plain']);
  });

  test('with none replaces them all by one instance, and keeps their metadata', () => {
    let made = 0;
    container.override(Text).toFactory(() => `new ${++made}`);
    expect(texts()).toEqual(['new 1', 'new 1', 'new 1']);
    expect(container.get(meta(Text)).metadata).toEqual({ kept: true });
  });
});

describe('an override among several bindings', () => {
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
