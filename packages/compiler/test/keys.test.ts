/** Different types get different keys, and one type gets one, however it is reached. */
import fc from 'fast-check';
import { compilers, dataOf, sources } from './compile';
import { sampling } from './support';

const DECLARATIONS = {
  'src/a.ts': `export interface A { n: number }
    export interface Twin { n: number }
    export class C { n = 1 }
    export default class Unnamed { n = 1 }
    export enum E { X, Y }
    export type Port = number;
    export type Size = number;
    export namespace Space { export interface A { n: number } }
    export interface Box<T> { item: T }
    export interface Pair<T, U = A> { first: T; second: U }
    export type AliasOfA = A;
    export type AliasOfBox<T> = Box<T>;
    export type Flipped<T, U> = Pair<U, T>;
    export interface Holder { a: A; port: Port }`,
  'src/b.ts': `export interface A { n: number }`,
  'src/deep/b.ts': `export interface A { n: number }`,
  'src/barrel.ts': `export * from './a.js';\nexport type { A as Passed } from './a.js';\nexport * as inner from './a.js';`,
};

const IMPORTS = `import { keyOf } from '@tenon/core';
  import Default, { C, E, type A, type A as Renamed, type Box, type Pair, type Port } from './a.js';
  import type * as all from './barrel.js';
  import type { A as Mapped } from '~/a.js';
  import type { A as Other } from './b.js';`;

/** Each row is one type, in all its spellings. */
const LEAVES = [
  [
    'A',
    'Renamed',
    'Mapped',
    'all.Passed',
    'all.inner.A',
    'all.AliasOfA',
    `import('./a.js').A`,
    `all.Holder['a']`,
    'NonNullable<A>',
  ],
  ['Other', `import('./b.js').A`],
  [`import('./deep/b.js').A`],
  ['all.Twin'],
  ['all.Space.A', 'all.inner.Space.A'],
  ['C', 'all.C', 'InstanceType<typeof C>'],
  ['typeof C', 'typeof all.C'],
  ['Default', 'all.inner.default'],
  ['E', 'all.E'],
  ['E.X'],
  ['Port', 'all.Port', `all.Holder['port']`],
  ['all.Size'],
  ['number'],
  ['string'],
  ['boolean', '(true | false)'],
  ['unknown'],
  ['1', '1.0', '0x1'],
  [`'1'`, '"1"', '`1`'],
  ['1n'],
  ['true'],
  [`'true'`],
  [`'1,1'`],
  ['Date', 'globalThis.Date'],
];

type Form = (a: string, b: string) => string;

/** Each row is one way to make a type from others, in all its spellings. */
const FORMS: Form[][] = [
  [(a) => `Box<${a}>`, (a) => `all.AliasOfBox<${a}>`],
  [(a, b) => `Pair<${a}, [${b}]>`, (a, b) => `all.Flipped<[${b}], ${a}>`],
  [(a) => `Pair<${a}>`, (a) => `Pair<${a}, A>`],
  [(a) => `(${a})[]`, (a) => `Array<${a}>`, (a) => `readonly (${a})[]`, (a) => `ReadonlyArray<${a}>`],
  [(a, b) => `[${a}, ${b}]`, (a, b) => `[first: ${a}, second: ${b}]`],
  [(a, b) => `[${a}, ...(${b})[]]`],
  [(a, b) => `{ x: ${a}; y: ${b} }`, (a, b) => `{ 'y': ${b}, x: ${a} }`],
  [(a, b) => `{ x: ${a}; y?: Box<${b}> }`],
  [(a, b) => `((x: ${a}) => ${b})`, (a, b) => `((other: ${a}) => ${b})`, (a, b) => `{ (x: ${a}): ${b} }`],
  [(a, b) => `Map<${a}, ${b}>`],
  [(a) => `Promise<${a}>`],
  [(a) => `(Box<${a}> | null)`, (a) => `(null | Box<${a}>)`],
  [(a) => `(Box<${a}> | undefined)`],
  [(a, b) => `(Box<${a}> | Set<${b}>)`, (a, b) => `(Set<${b}> | Box<${a}> | never)`],
  [(a, b) => `(Box<${a}> & Set<${b}>)`, (a, b) => `(Set<${b}> & Box<${a}>)`],
];

type Type = { leaf: number } | { form: number; a: Type; b: Type };
const { type } = fc.letrec<{ type: Type }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.record({ leaf: fc.nat(LEAVES.length - 1) }),
    fc.record({ form: fc.nat(FORMS.length - 1), a: tie('type'), b: tie('type') }),
  ),
}));

function spell(type: Type, pick: <T>(choices: T[]) => T): string {
  return 'leaf' in type ? pick(LEAVES[type.leaf]) : pick(FORMS[type.form])(spell(type.a, pick), spell(type.b, pick));
}
const plainly = (type: Type) => spell(type, ([first]) => first);

test('generated types have the same key only if they are the same type', () => {
  const settings = sampling(300);
  const types: Type[] = [...LEAVES.map((_, leaf) => ({ leaf })), ...fc.sample(type, settings)];
  const [dice] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), settings);
  const written = [0, 1].map(() =>
    types.map((each) => spell(each, (choices) => choices[dice.next().value % choices.length])),
  );
  const file = (texts: string[]) =>
    `${IMPORTS}\nexport const keys = [${texts.map((text) => `keyOf<Box<${text}>>()`).join(',\n')}];`;
  // The checker, which has no syntax to go by here, forgets an alias of a primitive.
  const inferable = types.map(plainly).filter((text) => !/Port|Size/.test(text));
  const inferred = `${file(inferable.map((_, i) => `typeof v${i}`))}\n${inferable.map((text, i) => `declare const v${i}: ${text};`).join('\n')}`;
  const dir = sources(
    { ...DECLARATIONS, 'src/one.ts': file(written[0]), 'src/two.ts': file(written[1]), 'src/three.ts': inferred },
    { paths: { '~/*': ['./src/*'] } },
  );

  const [built, rewritten] = [compilers['tenon build'](dir), compilers['a plugin'](dir)];
  const found = [
    ...[built('one'), rewritten('two')].flatMap(({ keys }, n) =>
      types.map((each, i) => ({ is: plainly(each), text: written[n][i], key: keys[i] })),
    ),
    ...inferable.map((text, i) => ({ is: text, text: `inferred ${text}`, key: built('three').keys[i] })),
  ];
  const firsts = new Map<unknown, (typeof found)[number]>();
  const faults = found.flatMap((each) => {
    for (const by of [each.is, each.key]) if (!firsts.has(by)) firsts.set(by, each);
    if (firsts.get(each.is)!.key !== each.key) return [`two keys: ${firsts.get(each.is)!.text} and ${each.text}`];
    return firsts.get(each.key)!.is === each.is ? [] : [`one key: ${firsts.get(each.key)!.text} and ${each.text}`];
  });
  expect(faults).toEqual([]);
});

describe('the id of a type', () => {
  const library = (name: string) => ({
    [`node_modules/${name}/package.json`]: { name, version: '1.2.3', types: 'dist/index.d.ts' },
    [`node_modules/${name}/dist/index.d.ts`]: `export { Inner as Outer } from './inner';\nexport declare const hidden: import('./inner').Hidden;`,
    [`node_modules/${name}/dist/inner.d.ts`]: 'export interface Inner {}\nexport interface Hidden {}',
  });
  const ROWS = [
    ['is its path if the package does not export it', `import('./a.js').A`, 'app:src/a#A'],
    ['is its public name if the package exports it', `import('./a.js').Twin`, 'app#Public'],
    ['has the subpath if two entry points export one name', `import('./b.js').A`, 'app/extra#Public'],
    ['has its namespace', `import('./a.js').Space.A`, 'app:src/a#Space.A'],
    ['is the exported name in an installed package', `import('lib').Outer`, 'lib#Outer'],
    [
      'is the path of the source in an installed package that hides it',
      `typeof import('lib').hidden`,
      'lib:src/inner#Hidden',
    ],
    ['leaves @types out', `import('typed').Outer`, 'typed#Outer'],
    ['is in globalThis for a global', 'Date', 'globalThis#Date'],
    ['is what @tenonId says', 'Pinned', 'acme#Clock'],
    ['is its own for an alias with @tenonId', 'PinnedAlias', 'acme#Other'],
    ['is numbered inside a function', 'Local', 'app:src/main~2#Local'],
    ['is unresolved for any', 'any', 'unresolved'],
    ['is unresolved for unknown', 'unknown', 'unresolved'],
    ['is unresolved for an alias of any', 'Loose', 'unresolved'],
    ['is unresolved for a failed import', 'Gone', 'unresolved'],
    ['is unresolved for the type parameter of a function', 'T', 'unresolved'],
    ["is no marker for a user's own Lazy", 'Lazy<Date>', 'app:src/main#Lazy'],
    ['is the marker through a rename and an alias', 'Later<Date>', 'Lazy'],
  ];
  const dir = sources({
    ...DECLARATIONS,
    ...library('lib'),
    ...library('@types/typed'),
    'package.json': { name: 'app', exports: { '.': './dist/index.js', './extra': './dist/extra.js' } },
    'src/index.ts': `export type { Twin as Public } from './barrel.js';`,
    'src/extra.ts': `export type { A as Public } from './b.js';`,
    'src/main.ts': `import type { Lazy as Deferred } from '@tenon/core';
      import type { Gone } from './gone.js';
      /** @tenonId acme#Clock */ interface Pinned {}
      /** @tenonId acme#Other */ type PinnedAlias = Pinned;
      type Loose = any;
      interface Lazy<T> {}
      type Later<T> = Deferred<T>;
      function first() { interface Local {} }
      export function make<T>() {
        interface Local {}
        return class { constructor(${ROWS.map(([, text], i) => `p${i}: ${text}`).join()}) {} };
      }`,
  });
  let parameters: { type: { id: string } }[];
  beforeAll(() => {
    parameters = dataOf(compilers['a plugin'](dir)('main').make()).parameters;
  });

  test.each(ROWS.map(([name, , id], i) => [name, id, i] as const))('%s', (_, id, i) => {
    expect(parameters[i].type.id).toBe(id);
  });
});

test.each(Object.entries(compilers))(
  'deeply nested generics stay small under %s, and keep all their bases',
  (_, compile) => {
    const bases = Array.from(
      { length: 8 },
      (_, i) => `interface Base${i + 1}<T> extends Base${i}<T> { member${i}: T }`,
    );
    const dir = sources({
      'src/main.ts': `interface Base0<T> { first: T }
      ${bases.join('\n')}
      export class Leaf {}
      export class Service { constructor(nested: ${'Base8<'.repeat(5)}Leaf${'>'.repeat(5)}) {} }`,
    });
    const { Service, Leaf } = compile(dir)('main');
    const [argument] = dataOf(Service).parameters[0].type.args;
    expect(argument.supers).toHaveLength(8);
    expect(argument.supers[7].args[0].args[0].args[0].args[0].ref()).toBe(Leaf);
    expect(String(Service).length).toBeLessThan(JSON.stringify(dataOf(Service).parameters).length / 4);
  },
);
