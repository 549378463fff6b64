/** A class that the compiler has not seen extends one that it has, or stands under one. */
import { Container, token, type Any, type Named } from '@tenon/core';
import { Clock, User, type Entity, type Store } from './samples';
import { faults, thrown } from './support';

class Service implements Store<User> {
  item?: User;
  constructor(readonly clock: Clock) {}
}
class Cache<T> implements Store<T> {
  item?: T;
}
const plain = (source: string, Base?: unknown) => new Function('Base', `return ${source}`)(Base);

let container: Container;
beforeEach(() => {
  container = new Container();
  container.register(Clock);
});

describe('an uncompiled subclass', () => {
  test.each([
    'class extends Base {}',
    'class extends Base { constructor(...args) { super(...args); this.a = 1 } }',
    'class extends Base { constructor () { super (\n ...arguments) } }',
    'class extends Base { text = "constructor()" }',
    'class extends Base { Inner = class { constructor() {} } }',
  ])('gets the dependencies of its base: %s', (source) => {
    expect(container.create<Service, []>(plain(source, Service)).clock).toBeInstanceOf(Clock);
  });

  test.each([
    'class extends Base { constructor() { super(arguments.length) } }',
    'class Own extends Base { constructor () { super (arguments.length) } }',
    'class extends Base { constructor(count = 0) { super(count) } }',
  ])('with a constructor of its own gets none: %s', (source) => {
    expect(container.create<Service, []>(plain(source, Service)).clock).toBe(0);
  });

  test('implements what its base does, each once', () => {
    const Sub = plain('class extends Base {}', plain('class extends Base {}', Service));
    container.scan([Sub]).asCollection();
    expect([container.getAll<Store<User>>(), container.getAll(Service)]).toEqual([
      [expect.any(Sub)],
      [expect.any(Sub)],
    ]);
  });

  test('of a generic class implements its interface for any argument', () => {
    const initialize = jest.fn();
    container.initialize<Store<Any>>(initialize);
    container.create(plain('class extends Base {}', Cache));
    expect(initialize).toHaveBeenCalledTimes(1);
  });
});

describe('a compiled class over a base that is only known at run time', () => {
  const over = (Base: any) => class extends Base {};
  const doubts = (cls: new () => object) => {
    const fork = container.fork();
    fork.register(cls);
    fork.initialize<Entity>(() => {});
    return fork.diagnose().map(({ code }) => code);
  };

  test('may implement anything if that base was not compiled, and so may its subclass', () => {
    const Unknown = over(plain('class {}'));
    expect([doubts(Unknown), doubts(over(Unknown)), doubts(over(Clock))]).toEqual([
      ['undeclared-match'],
      ['undeclared-match'],
      [],
    ]);
  });

  test('implements the closed forms that the base declares, and none that would need its type argument', () => {
    container.scan([over(Service), over(Cache)]).asCollection();
    expect([container.getAll<Store<User>>().length, faults(container)]).toEqual([1, []]);
  });
});

describe('a rest parameter that only the source text shows', () => {
  const Rules = token<number[]>('Rules');
  test.each([
    ['class { constructor(...rules) { this.got = rules } }', [1, 2]],
    ['class { constructor ( ...$rules ) { this.got = $rules } }', [1, 2]],
    ['function Old(...rules) { this.got = rules }', [1, 2]],
    ['class { constructor(rules = []) { this.got = [rules] } say(...words) {} }', [[1, 2]]],
    ['class { constructor(rules, ...more) { this.got = [rules, ...more] } }', [[1, 2]]],
  ])('is spread in %s', (source, got) => {
    const cls = plain(source);
    container.register(Rules).toValue([1, 2]);
    container.register(cls, [Rules] as never);
    expect(container.get(cls)).toEqual({ got });
  });
});

test('a list may end before the optional parameters of a compiled class', () => {
  class Mailer {
    constructor(
      readonly clock: Clock,
      readonly host = 'localhost',
      readonly port = 25,
    ) {}
  }
  container.register(Mailer, [Clock]).withArguments({ port: 587 });
  expect(container.get(Mailer)).toMatchObject({ host: 'localhost', port: 587 });
});

test('a name that is a symbol with no value yet is no key', () => {
  class Early {
    constructor(readonly clock: Named<Clock, typeof LATE>) {}
  }
  const [{ code, message }] = thrown(() => container.create(Early)).diagnostics;
  const LATE = Symbol('late');
  expect([code, message]).toEqual([
    'unresolved-type',
    'Named, which Early needs for "clock", is not a key: the symbol that is its name has no value yet, as in an import cycle.',
  ]);
});
