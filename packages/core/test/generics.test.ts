import { Container, keyOf, type Any, type Factory, type Family, type Lazy, type TypeOf } from '@tenon/core';
import { eachStrategy } from './strategies';
import { faults, thrown } from './support';

interface Entity {
  id: number;
}
class User implements Entity {
  id = 1;
}
class Admin extends User {}
class Order implements Entity {
  id = 2;
}
class Setting {
  key = '';
}
class Lookalike {
  id = 3;
}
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
class EntityStore<T extends Entity> implements Store<T> {
  describe = () => 'entity';
}
class UserStore implements Store<User> {
  describe = () => 'user';
}
class BatchStore<T> implements Store<Batch<T>> {
  constructor(readonly single: Store<T>) {}
  describe = () => `batch of ${this.single.describe()}`;
}

eachStrategy(() => {
  describe('an open generic', () => {
    function stores() {
      const container = new Container();
      container.register<Store<Any>>().to(AnyStore).singleton();
      return container;
    }

    it('serves each closed type with a singleton of its own, which knows its argument', () => {
      const container = stores();
      container.verify();
      expect(container.get<Store<User>>()).toBe(container.get<Store<User>>());
      expect(container.get<Store<User>>()).not.toBe(container.get<Store<Order>>());
      expect((container.get<Store<User>>() as AnyStore<User>).type).toEqual({ key: User, name: 'User' });
      expect((container.get<Store<Entity>>() as AnyStore<Entity>).type.key).toBe(keyOf<Entity>());
      expect(container.get<Store<[string, 1 | 'a', User[]]>>().describe()).toMatch(
        /^any \[string, (1 \| "a"|"a" \| 1), User\[\]\]$/,
      );
    });

    it('loses to a partly open one, which loses to a closed one, whatever their conditions', () => {
      const container = new Container();
      container
        .register<Store<Any>>()
        .to(AnyStore)
        .when(() => true);
      container.register<Store<Batch<Any>>>().to(BatchStore);
      container.register<Store<User>>().to(UserStore);
      container.register<Store<Batch<Setting>>>().toValue({ describe: () => 'settings' });
      container.verify();
      expect(container.get<Store<Batch<Batch<User>>>>().describe()).toBe('batch of batch of user');
      expect(container.get<Store<Batch<Order>>>().describe()).toBe('batch of any Order');
      expect(container.get<Store<Batch<Setting>>>().describe()).toBe('settings');
    });

    it('applies only where its constraint is declared, however indirectly', () => {
      const container = new Container();
      container.register<Store<Any>>().to(EntityStore);
      expect([container.get<Store<Admin>>(), container.get<Store<Entity>>()]).toEqual([
        expect.any(EntityStore),
        expect.any(EntityStore),
      ]);
      expect(thrown(() => container.get<Store<Setting>>()).message).toContain(
        'Setting does not extend or implement Entity',
      );
    });

    it('ties with another where both apply, unless that is a fallback', () => {
      const container = stores();
      container.register<Store<Any>>().to(EntityStore);
      expect(container.get<Store<Setting>>().describe()).toBe('any Setting');
      expect(thrown(() => container.get<Store<User>>()).code).toBe('ambiguous-binding');
      const settled = new Container();
      settled.register<Store<Any>>().to(AnyStore).asFallback();
      settled.register<Store<Any>>().to(EntityStore);
      expect([settled.get<Store<User>>().describe(), settled.get<Store<Setting>>().describe()]).toEqual([
        'entity',
        'any Setting',
      ]);
    });

    it('warns of a type that fits its constraint only by shape', () => {
      const container = new Container();
      container.register<Store<Any>>().to(AnyStore).asFallback();
      container.register<Store<Any>>().to(EntityStore);
      container.register<Setting>().toFactory((_: Store<Lookalike>) => new Setting());
      expect(faults(container)).toEqual(['undeclared-match']);
    });

    it('matches arguments by what the class implements, not by position', () => {
      interface Mapper<From, To> {
        map?(from: From): To;
      }
      class Swapped<To, From> implements Mapper<From, To> {
        constructor(
          readonly to: TypeOf<To>,
          readonly from: TypeOf<From>,
        ) {}
        map?(from: From): To;
      }
      const container = new Container();
      container.register<Mapper<Any, Any>>().to(Swapped);
      expect(container.get<Mapper<User, Order>>()).toMatchObject({ from: { key: User }, to: { key: Order } });
    });

    it('can be a class as itself, a factory or an alias', () => {
      interface Source<T> {
        describe(item?: T): string;
      }
      const container = new Container();
      container.register(AnyStore).singleton();
      container.register<Store<Any>>().toAlias<AnyStore<Any>>();
      container
        .register<Source<Any>>()
        .toFactory(<T>(store: Store<T>): Source<T> => ({ describe: () => `from ${store.describe()}` }));
      container.verify();
      expect(container.get<Store<User>>()).toBe(container.get<AnyStore<User>>());
      expect(container.get<Source<Order>>().describe()).toBe('from any Order');
    });

    it('can be closed at the registration', () => {
      const container = new Container();
      container.register<Store<User>>().to(AnyStore);
      container.register<Store<Order>>().to(AnyStore<Order>);
      container.verify();
      expect([container.get<Store<User>>().describe(), container.get<Store<Order>>().describe()]).toEqual([
        'any User',
        'any Order',
      ]);
      expect(container.has<Store<Setting>>()).toBe(false);
    });

    it('is checked even if nothing uses it', () => {
      class Needy<T> implements Store<T> {
        constructor(
          readonly setting: Setting,
          readonly batch: Batch<T>,
        ) {}
        describe = () => '';
      }
      const container = new Container();
      container.register<Store<Any>>().to(Needy);
      expect(container.diagnose().map(({ message }) => message)).toEqual(['nothing is registered for Setting.']);
    });

    it('cannot be a class that implements one form only', () => {
      const container = new Container();
      container.register<Store<Any>>().to(UserStore);
      expect(thrown(() => container.verify()).message).toContain('implements only Store<User>');
    });

    it('cannot be resolved with Any, or with an erased type parameter', () => {
      const container = stores();
      const storeOf = <T>() => container.get<Store<T>>();
      expect(thrown(() => container.get<Store<Any>>()).code).toBe('unresolved-type');
      expect(thrown(() => storeOf<User>()).code).toBe('unresolved-type');
    });

    it('is refused if it expands without end, even through Lazy', () => {
      class Growing<T> implements Store<T> {
        constructor(
          readonly wider: Lazy<Store<Batch<T>>>,
          readonly longer: Factory<Store<T[]>>,
        ) {}
        describe = () => '';
      }
      const container = new Container();
      container.register<Store<Any>>().to(Growing);
      expect(thrown(() => container.get<Store<User>>()).code).toBe('generic-expansion');
    });

    it('joins the collection of each closed type that it fits', () => {
      const container = new Container();
      container.collection<Store<Any>>([UserStore, EntityStore]);
      container.append<Store<Order>>().to(AnyStore);
      container.verify();
      const describe = (all: Store<never>[]) => all.map((store) => store.describe());
      expect(describe(container.getAll<Store<User>>())).toEqual(['user', 'entity']);
      expect(describe(container.getAll<Store<Order>>())).toEqual(['entity', 'any Order']);
      expect(container.getAll<Store<Setting>>()).toEqual([]);
    });
  });

  describe('a Family', () => {
    function family() {
      const container = new Container();
      container.register<Store<User>>().to(UserStore);
      container.register<Store<Any>>().to(EntityStore).singleton();
      return { container, stores: container.get<Family<Store<Any>>>() };
    }

    it('gives the service of a class that is known only at run time', () => {
      const { container, stores } = family();
      expect(stores.for(new User().constructor)).toBeInstanceOf(UserStore);
      expect(stores.for(Order)).toBe(container.get<Store<Order>>());
    });

    it('refuses a class with no binding, and what is no class', () => {
      const { stores } = family();
      expect(thrown(() => stores.for(Setting)).code).toBe('missing-binding');
      expect(thrown(() => stores.for(new User() as never)).code).toBe('invalid-key');
    });

    it('is a fault if the generic has no binding at all', () => {
      expect(thrown(() => new Container().get<Family<Store<Any>>>()).code).toBe('missing-binding');
    });
  });
});

describe('a type with default arguments', () => {
  interface Client<Body = any, Locals = Record<string, any>, Hooks = any[] | undefined> {
    send?(body: Body, locals: Locals, hooks: Hooks): void;
  }

  it('is a key even if any is deep in them, however it is written', () => {
    const client: Client = {};
    const container = new Container();
    container.register<Client>().toValue(client);
    expect(container.get<Client<any, Record<string, any>>>()).toBe(client);
    expect(container.get<typeof client>()).toBe(client);
    expect(container.has<Client<string>>()).toBe(false);
  });

  it('is named without them', () => {
    const container = new Container();
    expect(() => container.get<Client>()).toThrow('Fix: container.register<Client>()');
    expect(() => container.get<Client<any, Date>>()).toThrow('Fix: container.register<Client<any, Date>>()');
  });
});
