/** A test tool loads a module of an application twice, or puts a mock in its place. Its classes stay the same keys. */
import { Container, named } from '@tenon/core';
import type { Checkout } from './application/checkout';
import type { Keys, Ledger, Payments } from './application/gateway';
import { faults } from './support';

function load<Module>(path: string) {
  let module!: Module;
  jest.isolateModules(() => void (module = require(path)));
  return module;
}

describe('a class that was loaded twice', () => {
  const [first, second]: any[] = [1, 2].map(() => load('./application/gateway'));
  let container: Container;
  beforeEach(() => {
    container = new Container();
    container.register(first.Keys).singleton();
  });

  test('is one key, with one instance', () => {
    container.register(second.Gateway);
    expect(first.Keys).not.toBe(second.Keys);
    expect(container.get(second.Keys)).toBe(container.get(first.Keys));
    expect(container.get<any>(first.Gateway).keys).toBe(container.get(first.Keys));
  });

  test('is a duplicate of itself, and can be overridden as either', () => {
    const fork = container.fork();
    fork.register(second.Keys).toValue({});
    container.override(second.Keys).toValue({ fake: true });
    expect([faults(fork), container.get(first.Keys)]).toEqual([['duplicate-binding'], { fake: true }]);
  });

  test('is found among many names', () => {
    for (const name of 'abcdefghij') container.register(first.Keys).toValue({ name }).named(name);
    expect(container.get(named(second.Keys, 'j'))).toEqual({ name: 'j' });
  });

  test('meets a condition that names the other, as do its subclasses and no other class', () => {
    container.register(first.Keys).toValue({ special: true }).whenInjectedInto(first.Gateway);
    class Other {
      constructor(readonly keys: Keys) {}
    }
    const consumers = [second.Gateway, second.CardGateway, Other];
    expect(consumers.map((cls) => 'special' in container.create<any, []>(cls).keys)).toEqual([true, true, false]);
  });

  test('is initialized as a subclass of the other', () => {
    const initialize = jest.fn();
    container.initialize(first.Gateway, initialize);
    container.create(second.CardGateway);
    container.get(first.Keys);
    expect(initialize).toHaveBeenCalledTimes(1);
  });

  test('answers each form of its generic', () => {
    container.register(first.Ledger).singleton();
    const [dates, errors] = [container.get<Ledger<Date>>(), container.get<Ledger<Error>>()];
    expect([dates === container.get<Ledger<Date>>(), Object.is(dates, errors)]).toEqual([true, false]);
  });
});

describe('a class that a module mock has replaced', () => {
  afterEach(() => void jest.dontMock('./application/gateway'));

  class Fake {
    charge = () => 'fake';
  }
  const uncompiled = new Function('return class { charge() { return "uncompiled" } }')();

  test.each<[string, (() => unknown) | undefined, string | undefined]>([
    ['an automock', undefined, undefined],
    ['a compiled class', () => ({ Keys: class {}, Gateway: Fake }), 'fake'],
    ['a class that was not compiled', () => ({ Keys: class {}, Gateway: uncompiled }), 'uncompiled'],
    ['a spy', () => ({ Keys: class {}, Gateway: jest.fn(() => new Fake()) }), 'fake'],
  ])('by %s keeps its key, its name and its interface, and needs nothing', (_, factory, charged) => {
    jest.doMock('./application/gateway', factory);
    const container = load<typeof import('./application/checkout')>('./application/checkout').wire();
    container.verify();
    const gateways = [container.get<Checkout>().gateway, ...container.getAll<Payments>()];
    expect(gateways.map((gateway) => [gateway.charge(), Reflect.get(gateway, 'keys')])).toEqual([
      [charged, undefined],
      [charged, undefined],
    ]);
    expect(container.inspect().nodes.map(({ name }) => name)).toEqual(['Keys', 'Gateway', 'Checkout', 'Gateway']);
  });
});
