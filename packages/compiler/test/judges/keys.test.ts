/** Two types that TypeScript's checker tells apart never share a key. */
import { Container, type Key } from '@tenon/core';
import fc from 'fast-check';
import { compilers, sources } from '../compile';
import { judgeOf, rounds } from './support';

/** Two folders with the same file and the same names in it, for different types. */
const twin = (mark: string) => `export const table = { name: '${mark}' } as const;
  export const key: unique symbol = Symbol();
  export interface Row { ${mark}: 1 }
  export class Entity { ${mark} = 1 }
  export enum Kind { One = '${mark}1', Two = '${mark}2' }
  export namespace Space { export const ${mark} = 1 }
  export function helper() { return '${mark}' as const }
  helper.extra = 1;
  export function merged() {}
  export namespace merged { export const ${mark} = 1 }
  export const ring = { row: { ${mark}: 1 } as Row, next() { return ring } };
  export default class { ${mark} = 1 }`;

const DECLARATIONS = {
  'src/users/schema.ts': twin('users'),
  'src/billing/schema.ts': twin('billing'),
  'src/makers.ts': `export interface Box<T> { item: T }
    export class Cell<T> { constructor(public item: T) {} }
    export class Base { base = 1 }
    export type Maybe<T> = T extends string ? { text: T } : { other: T };
    export type Getters<T> = { [K in keyof T]: () => T[K] };
    export type Envelope<T> = { payload: T };
    export function classOf<T>() { return class Made { item!: T } }
    export function interfaceOf<T>() { interface Local { item: T } return null! as Local }
    export function aliasOf<T>() { type Local = { item: T }; return null! as Local }
    export function mixin<T, B extends new (...args: any[]) => object>(base: B, item: T) { return class extends base { item = item } }
    export function wrap<T>(item: T) { return { item } }
    export function chain<T>(item: T) { const link = { item, next() { return link } }; return link }`,
};

const IMPORTS = `import * as users from './users/schema.js';
  import * as billing from './billing/schema.js';
  import { Base, Cell, aliasOf, chain, classOf, interfaceOf, mixin, wrap, type Box, type Envelope, type Getters, type Maybe } from './makers.js';`;

const literals = (last: string) => `(${Array.from({ length: 80 }, (_, i) => `'literal${i}'`).join(' | ')} | '${last}')`;

/** The members of a group are easily taken for one another. */
const LEAVES = [
  ...[
    'typeof @',
    'typeof @.table',
    'typeof @.key',
    '@.Row',
    '@.Entity',
    'typeof @.Entity',
    '@.default',
    '@.Kind',
    '@.Kind.One',
    'typeof @.Kind',
    'typeof @.Space',
    'typeof @.helper',
    'typeof @.merged',
    'typeof @.ring',
    '{ [@.key]: 1 }',
    'Record<typeof @.key, 1>',
  ].map((text) => ['users', 'billing'].map((name) => text.replace('@', name))),
  ['string', 'number', `'1'`, '1', '1n', 'true', 'null', 'undefined', 'unknown', 'void', 'object', '{}'],
  ['`a${string}`', '`a${number}`', 'Uppercase<string>', 'Lowercase<string>'],
  ['x', 'y'].map((end) => `\`${'long'.repeat(100)}\${string}${end}\``),
  [literals('x'), literals('y')],
  ['(<T>(x: T) => <U>(y: U) => T)', '(<T>(x: T) => <U>(y: U) => U)'],
  ['(<T, K extends keyof T>(x: T, k: K) => K)', '(<T, K extends PropertyKey>(x: T, k: K) => K)'],
  ['(typeof users | typeof billing)', 'typeof users'],
];

type Form = (part: string) => string;
const repeat =
  (form: Form, times: number): Form =>
  (part) =>
    times ? form(repeat(form, times - 1)(part)) : part;
const wide = (part: string) => `{ ${Array.from({ length: 70 }, (_, i) => `member${i}: ${i}`).join('; ')}; z: ${part} }`;

const FORMS: Form[][] = [
  [(a) => `Box<${a}>`, (a) => `Cell<${a}>`, (a) => `typeof Cell<${a}>`, (a) => `(${a})[]`, (a) => `Promise<${a}>`],
  [
    (a) => `[(${a})?]`,
    (a) => `[${a} | undefined]`,
    (a) => `[${a}]`,
    (a) => `[${a}, ...1[]]`,
    (a) => `[(${a})?, ...1[]]`,
  ],
  [
    (a) => `{ x: ${a} }`,
    (a) => `{ y: ${a} }`,
    (a) => `{ x?: ${a} }`,
    (a) => `{ [k: string]: ${a} }`,
    (a) => `{ [k: number]: ${a} }`,
  ],
  [
    (a) => `((x: unknown) => x is ${a})`,
    (a) => `((x: unknown) => asserts x is ${a})`,
    () => `((x: unknown) => boolean)`,
    () => `((x: unknown) => void)`,
    (a) => `((x: unknown, y: unknown) => x is ${a})`,
    (a) => `((x: unknown, y: unknown) => y is ${a})`,
  ],
  [(a) => `((this: ${a}) => void)`, (a) => `((x: ${a}) => void)`, (a) => `((...x: (${a})[]) => void)`],
  [(a) => `(new () => ${a})`, (a) => `(abstract new () => ${a})`, (a) => `(() => ${a})`],
  [
    (a) => `(<T extends ${a}>(x: T) => T)`,
    (a) => `(<T>(x: T) => T extends ${a} ? 1 : 0)`,
    (a) => `(<T>(x: T) => { [K in keyof T]: ${a} })`,
    (a) => `(<T>(x: T) => { [K in keyof T]?: ${a} })`,
  ],
  [
    (a) => `Maybe<${a}>`,
    (a) => `Getters<Box<${a}>>`,
    (a) => `Envelope<${a}>`,
    (a) => `Partial<Box<${a}>>`,
    (a) => `{ [K in 'x' | 'y']: ${a} }`,
  ],
  [(a) => `(Box<${a}> extends Box<string> ? 1 : Box<${a}>)`, (a) => `Box<${a}>['item']`, (a) => `keyof Box<${a}>`],
  [
    (a) => `ReturnType<typeof classOf<${a}>>`,
    (a) => `InstanceType<ReturnType<typeof classOf<${a}>>>`,
    (a) => `ReturnType<typeof interfaceOf<${a}>>`,
    (a) => `ReturnType<typeof aliasOf<${a}>>`,
    (a) => `ReturnType<typeof mixin<${a}, typeof Base>>`,
    (a) => `InstanceType<ReturnType<typeof mixin<${a}, typeof Base>>>`,
  ],
  [
    (a) => `ReturnType<typeof chain<${a}>>`,
    repeat((a) => `ReturnType<typeof wrap<${a}>>`, 15),
    repeat((a) => `{ d: ${a} }`, 15),
    wide,
  ],
  [(a) => `(Box<${a}> | Box<typeof users>)`, (a) => `(Box<${a}> & Box<typeof users>)`, (a) => `(Box<${a}> | null)`],
];

/** Types that differ in one place only, which is where a key is most likely to be blind. */
const families = fc
  .record({
    leaves: fc.constantFrom(...LEAVES),
    layers: fc.array(fc.record({ forms: fc.constantFrom(...FORMS), chosen: fc.nat() }), { minLength: 1, maxLength: 3 }),
  })
  .map(({ leaves, layers }) => {
    const forms = layers.map(({ forms, chosen }) => forms[chosen % forms.length]);
    const build = (leaf: string, parts: Form[]) => parts.reduce((part, form) => form(part), leaf);
    return [
      ...leaves.slice(0, 4).map((leaf) => build(leaf, forms)),
      ...layers[0].forms.map((form) => build(leaves[0], forms.with(0, form))),
    ];
  });

/** These differ only inside four generic signatures. */
const NESTED = ['T', 'U'].map(
  (result) =>
    `(<T>(x: T) => { [K in keyof T]?: (<T>(x: T) => T extends ReturnType<typeof chain<(<T>(x: T) => <U>(y: U) => ${result})>> ? 1 : 0) })`,
);

/** Every leaf alone, and in every form the two leaves that differ most plainly. */
const ALWAYS = [...LEAVES, NESTED, FORMS.flat().flatMap((form) => ['users.Row', 'billing.Row'].map(form))];

test.each(rounds)('types that the checker tells apart have different keys, with seed %i', (seed) => {
  const texts = [
    ...new Set([...(seed === rounds[0] ? ALWAYS : []), ...fc.sample(families, { seed, numRuns: 20 })].flat()),
  ];
  const dir = sources({
    ...DECLARATIONS,
    'src/types.ts': `${IMPORTS}\n${texts.map((text, i) => `export type T${i} = ${text};`).join('\n')}`,
    // The compiler reads a type from its syntax where it can, and from the checker where it is inferred.
    'src/keys.ts': `import { keyOf } from '@tenon/core';\n${IMPORTS}
      ${texts.map((text, i) => `declare const v${i}: Box<${text}>;`).join('\n')}
      export const keys = [${texts.map((text, i) => `[keyOf<Box<${text}>>(), keyOf<typeof v${i}>()]`).join(',\n')}];`,
  });
  const judge = judgeOf(dir, 'src/types.ts');
  const keys: Key[][] = compilers['a plugin'](dir)('keys').keys;

  const all = keys.flatMap((pair, index) => pair.map((key) => ({ key, index })));
  const usable = all.filter(({ key }) => !isRefused(key));
  // One container has every key as a collection, so the elements of each say which types it stands for.
  const container = new Container();
  for (const { key, index } of usable) container.append(key).toValue(index);
  const isSame = (a: number, b: number) => judge.accepts(`T${a}`, `T${b}`) && judge.accepts(`T${b}`, `T${a}`);
  const shared = usable.flatMap(({ key, index }) => {
    const found: number[] = container.getAll(key);
    expect(found).toContain(index);
    const others = found.filter((other) => !isSame(index, other));
    return others.map((other) =>
      [index, other]
        .sort()
        .map((each) => texts[each].slice(0, 300))
        .join('  and  '),
    );
  });
  expect(judge.errors()).toEqual([]);
  expect([...new Set(shared)]).toEqual([]);
  expect(usable.length).toBeGreaterThan(all.length * 0.75);
});

/** What cannot be told apart may be refused. */
function isRefused(key: Key): boolean {
  try {
    new Container().register(key);
    return false;
  } catch (error) {
    expect(error).toMatchObject({ code: 'unresolved-type' });
    return true;
  }
}
