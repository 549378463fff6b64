/**
 * Where a class declares a type and TypeScript's checker accepts it, a constraint, `implementing` and `initialize` apply
 * to it, or Tenon reports that it cannot tell. Where the checker refuses it, they do not apply.
 */
import { Container } from '@tenon/core';
import fc from 'fast-check';
import { compilers, sources } from '../compile';
import { judgeOf, rounds } from './support';

const DECLARATIONS = `
  export class Entity { id = 1 }
  export class User extends Entity { name = '' }
  export class Admin extends User { level = 1 }
  export class Order extends Entity { total = 1 }
  export class Lookalike { id = 1; name = '' }
  export interface Named { name: string }
  export class Pet implements Named { name = ''; legs = 4 }
  export enum Kind { A = 'a', B = 'b' }
  export enum Level { Low, High }
  export type Id = string;
  export type Party = User | Order;
  export type Both = Entity & Named;
  export type Row = { id: number };

  export interface Out<T> { readonly value: T }
  export interface In<T> { take: (value: T) => void }
  export interface Method<T> { take(value: T): void }
  export interface Invariant<T> { map: (value: T) => T }
  export interface Store<T> { load(): Promise<T[]>; save(value: T): void }
  export interface Stream<T> { listen(listener: (value: T) => void): void }
  export interface Phantom<T> { tag: string }
  export interface Stated<in out T> { held: T }
  export interface Keys<T> { key: keyof T }
  export interface Nested<T> { inner: In<In<T>>; next?: Nested<T> }
  export interface Heir<T> extends Out<T[]> { more: 1 }
  export type Alias<T> = { aliased: T };
  export interface Handler<C> { run(command: C): string }`;

const NAMES = [...DECLARATIONS.matchAll(/export \w+ (\w+)/g)].map(([, name]) => name);
const IMPORT = `import { ${NAMES.join()} } from './declarations.js';`;

const GENERICS = [
  'Out',
  'In',
  'Method',
  'Invariant',
  'Store',
  'Stream',
  'Phantom',
  'Stated',
  'Keys',
  'Nested',
  'Heir',
  'Alias',
];
const LEAVES = [
  [
    'Entity',
    'User',
    'Admin',
    'Order',
    'Lookalike',
    'Party',
    '(User | Order)',
    '(User | undefined)',
    'unknown',
    'object',
  ],
  [
    'User',
    'Named',
    'Pet',
    'Both',
    '(Entity & Named)',
    'Row',
    '{ id: number }',
    'Readonly<User>',
    'Partial<User>',
    'never',
    '{}',
  ],
  [
    'string',
    `'a'`,
    `('a' | 'b')`,
    'Id',
    'Kind',
    'Kind.A',
    'Kind.B',
    'number',
    '0',
    'Level',
    'Level.Low',
    '`a${string}`',
    '{ length: number }',
  ],
];
type Wrapper = (part: string) => string;
const WRAPPERS: Wrapper[][] = [
  ...GENERICS.map((name): Wrapper[] => [(a) => `${name}<${a}>`]),
  [(a) => `(${a})[]`, (a) => `[${a}]`, (a) => `Iterable<${a}>`, (a) => `[${a}, 1?]`],
  [(a) => `Promise<${a}>`, (a) => `PromiseLike<${a}>`],
  [(a) => `Heir<${a}>`, (a) => `Out<(${a})[]>`],
  [(a) => `(${a} | null)`, (a) => a, (a) => `{ x: ${a} }`, (a) => `(() => ${a})`],
];

const twoOf = <T>(groups: T[][]) =>
  fc.constantFrom(...groups).chain((group) => fc.tuple(fc.constantFrom(...group), fc.constantFrom(...group)));

/** A form of a generic that a class declares, and a form of it that is asked for. */
const pairs = fc
  .record({
    generic: fc.constantFrom(...GENERICS),
    leaves: twoOf(LEAVES),
    wrappers: fc.array(twoOf(WRAPPERS), { maxLength: 1 }),
  })
  .map(({ generic, leaves, wrappers }) =>
    [0, 1].map((side) => `${generic}<${wrappers.reduce((part, pair) => pair[side](part), leaves[side])}>`),
  );

const program = ([declared, wanted]: string[], i: number) => `
  class Subject${i} implements ${declared} {}
  class Guard${i}<C extends ${wanted}> implements Handler<C> { constructor(inner: Handler<C>) {} run() { return 'applied'; } }
  cases.push({
    constraint(c: Container) {
      c.register<Handler<Subject${i}>>().toValue({ run: () => 'passed over' });
      c.decorate<Handler<Any>>().with(Guard${i}).suppress('unused-decorator', 'it may not apply');
      return () => c.get<Handler<Subject${i}>>().run(null!) === 'applied';
    },
    implementing(c: Container) {
      c.scan([Subject${i}]).implementing<${wanted}>().asCollection();
      return () => c.getAll<${wanted}>().length === 1;
    },
    initialize(c: Container) {
      let applied = false;
      c.register(Subject${i});
      c.initialize<${wanted}>(() => void (applied = true));
      return () => (c.get(Subject${i}), applied);
    },
  });`;

type Case = Record<string, (container: Container) => () => boolean>;

test.each(rounds)('what the checker accepts is applied or reported, with seed %i', (seed) => {
  const sampled = fc.sample(pairs, { seed, numRuns: 100 });
  const dir = sources({
    'src/declarations.ts': DECLARATIONS,
    'src/types.ts': `${IMPORT}\n${sampled.map(([declared, wanted], i) => `export type Declared${i} = ${declared}; export type Wanted${i} = ${wanted};`).join('\n')}`,
    // The members of a subject would be those of its interface, and only its `implements` is needed here.
    'src/cases.ts': `import type { Any, Container } from '@tenon/core';\n${IMPORT}\nexport const cases: unknown[] = [];${sampled.map(program).join('')}`,
  });
  const judge = judgeOf(dir, 'src/types.ts');
  const cases: Case[] = compilers['a plugin'](dir)('cases').cases;

  const verdicts = cases.flatMap((uses, i) =>
    Object.entries(uses).map(([use, wire]) => {
      const container = new Container();
      const isApplied = wire(container);
      const isReported = container.diagnose().some(({ code }) => code === 'undeclared-match');
      const outcome = isReported ? 'reported' : attempt(isApplied) ? 'applied' : 'passed over';
      const accepted = judge.accepts(`Declared${i}`, `Wanted${i}`);
      return { use, outcome, accepted, text: `${use}: ${sampled[i].join(' as ')} is ${outcome}` };
    }),
  );
  // In what is asked for, an argument that is `unknown` stands for any, whatever the checker says.
  const isWildcard = (text: string) => / as \w+<unknown>/.test(text);
  const wrong = verdicts.filter(({ outcome, accepted, text }) =>
    accepted ? outcome === 'passed over' : outcome === 'applied' && !isWildcard(text),
  );
  expect(judge.errors()).toEqual([]);
  expect(wrong.map(({ text }) => text)).toEqual([]);
  // Reporting everything would pass the test above.
  const share = (outcome: string) => verdicts.filter((each) => each.outcome === outcome).length / verdicts.length;
  expect(Math.min(share('applied'), share('passed over'))).toBeGreaterThan(0.02);
});

/** A scan that finds no class is an error. */
function attempt(isApplied: () => boolean): boolean {
  try {
    return isApplied();
  } catch (error) {
    expect((error as Error).message).toMatch(/found no class/);
    return false;
  }
}
