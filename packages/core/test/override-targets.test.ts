/** Which bindings an override replaces, and whose lifetime it takes. */
import { Container, all, named, token, type Any } from '@tenon/core';
import { faults } from './support';

interface Mailer {
  readonly via: string;
}
interface Mapper<From, To> {
  readonly via: string;
  map?(from: From): To;
}
interface Entity {
  id: number;
}
class User implements Entity {
  id = 1;
}
class Order {}
class Shop {
  constructor(readonly mailer: Mailer) {}
}
class Desk {
  constructor(readonly mailer: Mailer) {}
}
class Smtp implements Mailer {
  via = 'smtp';
}
const fake = () => ({ via: 'fake' });
const isShared = (get: () => unknown) => get() === get();

test('an override with a `when` replaces only the binding with that very function', () => {
  const isShop = ({ consumer }: { consumer?: unknown }) => consumer === Shop;
  const isDesk = ({ consumer }: { consumer?: unknown }) => consumer === Desk;
  const container = new Container();
  container.register<Mailer>().toValue({ via: 'shop' }).when(isShop);
  container.register<Mailer>().toValue({ via: 'desk' }).when(isDesk);
  container.override<Mailer>().toFactory(fake).when(isShop);
  expect([Shop, Desk].map((cls) => container.create(cls).mailer.via)).toEqual(['fake', 'desk']);
});

test('an override of a partly open key leaves the bindings that answer more', () => {
  const container = new Container();
  container.register<Mapper<Any, Any>>().toValue({ via: 'any' });
  container.override<Mapper<User, Any>>().toFactory(fake);
  const mappers = [container.get<Mapper<User, Order>>(), container.get<Mapper<Order, User>>()];
  expect(mappers.map(({ via }) => via)).toEqual(['fake', 'any']);
});

describe('an override of an alias', () => {
  const Outbox = token<Mailer>('Outbox');

  test('has the lifetime of the named binding that it leads to', () => {
    const container = new Container();
    container.register<Mailer>().to(Smtp).singleton();
    container.register<Mailer>().to(Smtp).transient().named('bulk').asFallback();
    container.register(Outbox).toAlias(named<Mailer>('bulk'));
    container.override(Outbox).toFactory(fake);
    expect(isShared(() => container.get(Outbox))).toBe(false);
  });

  test('has the lifetime of the form that it leads to', () => {
    const container = new Container();
    container.register<Mapper<User, User>>().toFactory(fake).transient();
    container.register<Mapper<User, Order>>().toFactory(fake).singleton();
    container.register(Outbox).toAlias<Mapper<User, Order>>();
    container.override(Outbox).toFactory(fake);
    expect(isShared(() => container.get(Outbox))).toBe(true);
  });

  test('mends a loop of aliases', () => {
    const container = new Container({ defaultLifetime: 'singleton' });
    container.register<Mailer>().toAlias(Outbox);
    container.register(Outbox).toAlias<Mailer>();
    container.override(Outbox).toFactory(fake);
    expect([faults(container), container.get<Mailer>().via]).toEqual([[], 'fake']);
  });

  test('mends one that leads to an unfinished registration, as does an override of that', () => {
    const container = new Container();
    container.register<Mailer>();
    container.register(Outbox).toAlias<Mailer>();
    container.override(Outbox).toFactory(fake);
    container.override<Mailer>().to(Smtp);
    expect([faults(container), container.get(Outbox).via, container.get<Mailer>().via]).toEqual([[], 'fake', 'smtp']);
  });
});

test('an override of a form that a constraint refuses has the lifetime of the open binding', () => {
  class EntityMapper<T extends Entity> implements Mapper<T, T> {
    via = 'entity';
  }
  const container = new Container();
  container.register<Mapper<Any, Any>>().to(EntityMapper).singleton();
  container.override<Mapper<Order, Order>>().toFactory(fake);
  expect(isShared(() => container.get<Mapper<Order, Order>>())).toBe(true);
  expect(container.get<Mapper<User, User>>().via).toBe('entity');
});

test('a narrower override has the lifetime of the binding with its own condition', () => {
  class Report {
    constructor(readonly mapper: Mapper<User, Order>) {}
  }
  const container = new Container();
  container.register<Mapper<Any, Any>>().toFactory(fake).transient();
  container.register<Mapper<Any, Any>>().toFactory(fake).singleton().whenInjectedInto(Report);
  container
    .override<Mapper<User, Order>>()
    .toFactory(() => ({ via: 'override' }))
    .whenInjectedInto(Report);
  expect(container.create(Report).mapper.via).toBe('override');
  expect(isShared(() => container.create(Report).mapper)).toBe(true);
});

describe('an override of a class that is an element', () => {
  function collections() {
    const container = new Container();
    container.append<Mailer>().to(Smtp);
    container.append<Mailer>().to(Smtp).named('bulk');
    return container;
  }
  const vias = (container: Container) =>
    [container.getAll<Mailer>(), container.get(all(named<Mailer>('bulk')))].flat().map(({ via }) => via);

  test('replaces it in every collection', () => {
    const container = collections();
    container.override(Smtp).toFactory(fake);
    expect(vias(container)).toEqual(['fake', 'fake']);
  });

  test('replaces it only in the collection with its name', () => {
    const container = collections();
    container.override(Smtp).toFactory(fake).named('bulk');
    expect(vias(container)).toEqual(['smtp', 'fake']);
  });
});

test('an override of an array replaces both its binding and its one element', () => {
  const container = new Container();
  container.register<Mailer[]>().toValue([new Smtp()]);
  container.append<Mailer>().to(Smtp);
  container.override<Mailer[]>().toValue([fake()]);
  expect([faults(container), container.get<Mailer[]>()]).toEqual([[], [fake()]]);
});
