/** What a scan makes of a class, by what it implements and what it takes. */
import { Container, type Any, type Keyed, type Lazy, type Named } from '@tenon/core';
import { faults } from './support';

interface Rule {
  check(): string;
}
interface Audited {}
interface Handler<C> {
  handle(command: C): void;
}
class Base {}
class Stock extends Base implements Rule, Audited {
  check = () => 'stock';
}
class Logged implements Rule {
  constructor(readonly inner: Lazy<Rule>) {}
  check = () => `logged ${this.inner.value.check()}`;
}
class Backed implements Rule {
  constructor(readonly spare?: Named<Rule, 'spare'>) {}
  check = () => 'backed';
}
class Every implements Rule {
  constructor(readonly rules: Iterable<Rule>) {}
  check = () => 'every';
}
class Chosen implements Rule {
  constructor(readonly rules: Keyed<Rule>) {}
  check = () => 'chosen';
}
class Auditor implements Rule {
  constructor(readonly audited?: Audited[]) {}
  check = () => 'auditor';
}

let container: Container;
beforeEach(() => void (container = new Container()));

const registered = () => container.inspect().nodes.map(({ name, role, key }) => `${name} ${role} ${key}`);

test('one scan registers the services as elements, and the decorators around them', () => {
  container.scan([Logged, Stock]).implementing<Rule>().asCollection().asDecorators();
  expect(container.getAll<Rule>().map((rule) => rule.check())).toEqual(['logged stock']);
});

test('a composite and a decorator are no elements, but a class that takes a name or another collection is', () => {
  container.scan([Stock, Logged, Backed, Every, Chosen, Auditor]).implementing<Rule>().asCollection();
  expect(container.getAll<Rule>().map((rule) => rule.check())).toEqual(['stock', 'backed', 'auditor']);
});

test('asInterfaces() registers under the interfaces and bases, and not under the class', () => {
  container.scan([Stock]).implementing<Rule>().asInterfaces().singleton();
  const all = [container.get<Rule>(), container.get<Audited>(), container.get(Base)];
  expect([new Set(all).size, container.has(Stock), container.has<Rule[]>()]).toEqual([1, false, false]);
});

test('a key that was not asked for yields to any registration, and one that was asked for clashes', () => {
  container.scan([Stock]).implementing<Rule>().asInterfaces();
  container.register<Audited>().toValue('explicit').asFallback();
  expect(container.fork().get<Audited>()).toBe('explicit');
  container.register<Rule>().to(Backed);
  expect(faults(container)).toEqual(['duplicate-binding']);
});

test.each([
  ['with', true],
  ['without', false],
])('a class that is the key of its scan is registered as itself once, %s asSelf()', (_, asSelf) => {
  const scan = container.scan([Base]).implementing(Base).asInterfaces();
  if (asSelf) scan.asSelf();
  expect([registered(), faults(container)]).toEqual([['Base service Base'], []]);
});

test('a scan with one name gives it to every key', () => {
  container.scan([Stock]).asSelf().asInterfaces().named('main');
  expect([container.has<Named<Rule, 'main'>>(), container.has<Rule>(), container.has(Stock)]).toEqual([
    true,
    false,
    false,
  ]);
});

describe('a collection of an open generic', () => {
  class Both implements Handler<Stock>, Handler<Logged> {
    handle() {}
  }
  class Anything implements Handler<unknown> {
    handle() {}
  }

  test('has one instance of a class for all the forms that this declares', () => {
    container.collection<Handler<Any>>([Both]).singleton();
    const handlers = [...container.getAll<Handler<Stock>>(), ...container.getAll<Handler<Logged>>()];
    expect([handlers.length, new Set(handlers).size, container.getAll<Handler<Base>>()]).toEqual([2, 1, []]);
  });

  test('is not needed for a class that handles unknown, which can be registered for every form', () => {
    container.register<Handler<Any>>().to(Anything);
    expect(container.get<Handler<Stock>>()).toBeInstanceOf(Anything);
  });
});
