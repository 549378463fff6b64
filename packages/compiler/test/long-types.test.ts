/** A long type is written as a digest. It is still one key, meets the same constraints, and is named in messages. */
import { Container, type Key } from '@tenon/core';
import { compilers, sources } from './compile';

const times = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, i) => make(i));
const words = (prefix: string) => times(100, (i) => `'${prefix}${i}'`).join(' | ');
const NUMBERS = times(100, (i) => String(1000 + i)).join(' | ');
const FIELDS = times(100, (i) => `field${i}: number;`).join(' ');
const row = (more = '') => `{ ${FIELDS} ${more} }`;

const TYPES = {
  words: words('a'),
  'words in another order': words('a').split(' | ').reverse().join(' | '),
  'other words': words('b'),
  'words and one more': `${words('a')} | 'z'`,
  'words or a class': `${words('a')} | User`,
  'other words or a class': `${words('b')} | User`,
  numbers: NUMBERS,
  'numbers and a word': `${NUMBERS} | 'z'`,
  string: 'string',
  number: 'number',
  'string or a class': 'string | User',
  'number or a class': 'number | User',
  row: row(),
  'row with a user': row('owner: User'),
  'row with an order': row('owner: Order'),
  'row with a test for users': row('is: (value: unknown) => value is User'),
  'row with a test for orders': row('is: (value: unknown) => value is Order'),
  'row with any': row('owner: Set<any>'),
  'short row': '{ field1: number }',
  user: 'User',
};
type Name = keyof typeof TYPES;

const forEach = (make: (type: string) => string) =>
  Object.entries(TYPES).map(([name, type]) => `'${name}': ${make(type)}`);

const PROGRAM = `import { Container, keyOf, type Any } from '@tenon/core';
  class User { name = '' }
  class Order { total = 0 }
  class Box<T> { declare readonly item: T }
  export const keys = { ${forEach((type) => `() => keyOf<Box<${type}>>()`)} };
  export const classes = { ${forEach((type) => `class extends Box<${type}> {}`)} };

  class Table<T> { constructor(readonly rows: Box<${row('owner: T')}>) {} }
  class Filter<T> { constructor(readonly rows: Box<${row('is: (value: unknown) => value is T')}>) {} }
  class Loose<T> { constructor(readonly rows: Box<${row('owner: T; tags: Set<any>')}>) {} }
  export function generics(container: Container) {
    container.register(Table<Any>);
    container.register(Filter<Any>);
    container.register(Loose<Any>);
    return {
      users: () => container.get<Table<User>>().rows,
      orders: () => container.get<Table<Order>>().rows,
      userTests: () => container.get<Filter<User>>().rows,
      orderTests: () => container.get<Filter<Order>>().rows,
      loose: () => container.get<Loose<User>>().rows,
    };
  }`;

let program: {
  keys: Record<Name, () => Key>;
  classes: Record<Name, new () => object>;
  generics: (container: Container) => Record<string, () => unknown>;
};
beforeAll(() => void (program = compilers['a plugin'](sources({ 'src/main.ts': PROGRAM }))('main')));

/** A container that has the name of each type as the value of its key. */
function holding(...names: Name[]) {
  const container = new Container();
  for (const name of names) container.register(program.keys[name]()).toValue(name);
  return container;
}

test('each has a key of its own, and the order of a union makes no difference', () => {
  const names = (Object.keys(TYPES) as Name[]).filter((name) => !/another order|any/.test(name));
  const container = holding(...names);
  expect(names.map((name) => container.get(program.keys[name]()))).toEqual(names);
  expect(container.get(program.keys['words in another order']())).toBe('words');
});

test('a type argument that is filled in at run time gives the digest that the compiler made', () => {
  const names = ['row with a user', 'row with an order', 'row with a test for users'] as const;
  const { users, orders, userTests, orderTests } = program.generics(holding(...names));
  expect([users(), orders(), userTests()]).toEqual(names);
  expect(orderTests).toThrow('missing-binding');
});

test('one with a part that could not be read is no key, and the message says why', () => {
  const why = 'is not a key: it has any as a type argument.';
  expect(() => new Container().get(program.keys['row with any']())).toThrow(why);
  expect(program.generics(new Container()).loose).toThrow(why);
});

test.each<[Name, string]>([
  ['words', 'Box<"a0" | "a1" | "a10" | …>'],
  ['numbers', 'Box<1000 | 1001 | 1002 | …>'],
])('a message shows the start of a union of %s', (name, shown) => {
  expect(() => new Container().get(program.keys[name]())).toThrow(`nothing is registered for ${shown}.`);
});

test.each<[Name, Name, 'yes' | 'no' | 'reported']>([
  ['words', 'string', 'yes'],
  ['words', 'number', 'no'],
  ['numbers', 'number', 'yes'],
  ['words', 'string or a class', 'yes'],
  ['words', 'words or a class', 'yes'],
  ['words', 'other words or a class', 'reported'],
  ['words', 'number or a class', 'reported'],
  ['words', 'words and one more', 'reported'],
  ['numbers and a word', 'number', 'reported'],
  ['row', 'short row', 'reported'],
  ['row', 'string', 'no'],
])('a box of %s as a box of %s: %s', (declared, wanted, verdict) => {
  const container = new Container();
  let isInitialized = false;
  container.register(program.classes[declared]);
  container.initialize(program.keys[wanted](), () => void (isInitialized = true));
  const isReported = container.diagnose().some(({ code }) => code === 'undeclared-match');
  container.get(program.classes[declared]);
  expect(isReported ? 'reported' : isInitialized ? 'yes' : 'no').toBe(verdict);
});
