/** A key with many bindings is looked up through an index, which has to give what a plain search would. */
import { Container, keyed, named, token, type Any, type Family, type Named, type TypeOf } from '@tenon/core';
import { faults } from './support';

interface Store<T> {
  readonly label: string;
  item?: T;
}
class AnyStore<T> implements Store<T> {
  label: string;
  constructor(type: TypeOf<T>) {
    this.label = `any ${type.name}`;
  }
}
class User {}
class Order {}
interface Person {}
const Region = token<string>('Region');
const NAMES = [...'abcdefghijkl'];

function regions() {
  const container = new Container();
  for (const name of NAMES) container.register(Region).toValue(name.toUpperCase()).named(name);
  return container;
}

function stores() {
  const container = new Container();
  for (const name of NAMES) container.register<Store<User>>().toValue({ label: name }).named(name);
  container.register<Store<User>>().toValue({ label: 'users' });
  container.register<Store<Any>>().to(AnyStore);
  return container;
}

test('each name has its own binding, and an unknown one has none', () => {
  const container = regions();
  expect(NAMES.map((name) => container.get(named(Region, name))).join('')).toBe('ABCDEFGHIJKL');
  expect([container.has(named(Region, 'z')), container.has(Region)]).toEqual([false, false]);
  expect(container.get(keyed(Region)).names).toEqual(NAMES);
});

test('an override, and an override of that, replace one name only', () => {
  const container = regions();
  container.override(Region).toValue('first').named('c');
  container.override(Region).toValue('second').named('c');
  container.verify();
  expect(['b', 'c'].map((name) => container.get(named(Region, name)))).toEqual(['B', 'second']);
});

test('a duplicate among them is found', () => {
  const container = regions();
  container.register(Region).toValue('again').named('k');
  expect(faults(container)).toEqual(['duplicate-binding']);
});

test('an unnamed fallback stands behind a name whose condition fails', () => {
  const container = regions();
  container
    .register(Region)
    .toValue('never')
    .named('z')
    .when(() => false);
  container.register(Region).toValue('default').asFallback();
  expect(container.get(named(Region, 'z'))).toBe('default');
});

test('a closed form beats the open one, which answers the other forms', () => {
  const container = stores();
  const found = [container.get<Store<User>>(), container.get<Named<Store<User>, 'd'>>(), container.get<Store<Order>>()];
  expect(found.map(({ label }) => label)).toEqual(['users', 'd', 'any Order']);
  expect(container.get<Family<Store<Any>>>().for(User).label).toBe('users');
});

test("a child's bindings come after its parent's, and replace those with the same name", () => {
  const child = regions().createChild();
  child.register(Region).toValue('new').named('m');
  child.register(Region).toValue('replaced').named('a');
  const all = child.get(keyed(Region));
  expect([all.names, all.get('a')]).toEqual([[...NAMES.slice(1), 'm', 'a'], 'replaced']);
});

test('the elements of a long collection keep their order among open and closed forms', () => {
  const container = new Container();
  for (const label of NAMES) {
    container.append<Store<User>>().toValue({ label });
    if (label === 'f') container.append<Store<Any>>().to(AnyStore);
    container.append<Store<Order>>().toValue({ label: '-' });
  }
  const labels = container.getAll<Store<User>>().map(({ label }) => label);
  expect(labels.join('')).toBe('abcdefany Userghijkl');
});

describe('an override of a collection', () => {
  function collections() {
    const container = new Container();
    container.append<Store<User>>().toValue({ label: 'users' });
    container.append<Store<Any>>().to(AnyStore);
    container.override<Store<User>[]>().toValue([{ label: 'fake' }]);
    return container;
  }

  test('leaves the open elements to other forms', () => {
    const container = collections();
    expect([container.getAll<Store<User>>(), container.getAll<Store<Order>>()]).toEqual([
      [{ label: 'fake' }],
      [{ label: 'any Order' }],
    ]);
  });

  test('takes the closed elements out of the graph', () => {
    const elements = collections()
      .inspect()
      .nodes.filter(({ role }) => role === 'element');
    expect(elements.map(({ key }) => key)).toEqual(['Store<Any>']);
  });

  test('has nothing to replace if there is only a single service', () => {
    const container = new Container();
    container.register(User);
    container.override<User[]>().toValue([]);
    expect(faults(container)).toEqual(['missing-binding']);
  });
});

test('an override of a class with a name replaces only the element that has the name', () => {
  class Fake extends User {}
  const container = new Container();
  container.append<Person>().to(User).named('old');
  container.append<Person>().to(User).named('new');
  container.override(User).to(Fake).named('new');
  const lists = [container.get<Named<Person[], 'old'>>(), container.get<Named<Person[], 'new'>>()];
  expect(lists.flat().map((user) => user.constructor)).toEqual([User, Fake]);
});

test('an override of an alias of a named binding keeps the lifetime of that binding', () => {
  const Alias = token<User>('Alias');
  const container = new Container();
  container.register(User);
  container.register(User).named('shared').singleton();
  container.register(Alias).toAlias(named(User, 'shared'));
  container.override(Alias).to(Order);
  expect(container.get(Alias)).toBe(container.get(Alias));
});

test('an open override of forms with different lifetimes keeps each lifetime', () => {
  const container = new Container();
  container.register<Store<Any>>().to(AnyStore).singleton();
  container.register<Store<Any[]>>().to(AnyStore);
  container.override<Store<Any>>().toFactory(() => ({ label: 'fake' }));
  const isShared = (get: () => Store<unknown>) => get().label === 'fake' && get() === get();
  expect([isShared(() => container.get<Store<User>>()), isShared(() => container.get<Store<User[]>>())]).toEqual([
    true,
    false,
  ]);
});
