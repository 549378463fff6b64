/** Generated classes behave the same with and without their metadata. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRewriter } from '@tenon/compiler';
import fc from 'fast-check';
import { compilers, dataOf, sources, uncompiled } from './compile';
import { sampling } from './support';

/** `see` records what a program could notice of a class. `note` is a tagged call, and `plain` is one that is not. */
const HELPERS = `
  export const events: unknown[] = [];
  export const classes: unknown[] = [];
  export const log = <T>(value: T): T => (events.push(value), value);
  export interface Clock { now(): number }
  /** @deprecated TypeScript remarks on each use of it, unlike {@link Clock}. */
  export class Base { static inherited = 1; constructor(...args: any[]) { log('base ' + args.length); } }
  export const mixin = <B extends new (...args: any[]) => object>(base: B) => class extends base { mixed = log('mixed'); };
  export const marks = (...args: any[]): any => void log('marks');
  export const seals = (cls: any, ...rest: any[]): any => void Object.freeze(cls.prototype);
  export const replaces = (cls: any, ...rest: any[]): any => class Replaced extends cls { extra = 1; };
  /** @tenonKey */
  export function note<T>(text: string): string;
  export function note(...args: any[]) { return log(args.at(-1)); }
  export const plain = { get: <T>(...args: unknown[]) => log(args.length) };
  export function see(cls: any) {
    classes.push(cls);
    const instance = new cls(1, 2);
    log([cls.name, cls.length, Object.getOwnPropertyNames(cls).sort(), Object.keys({ ...cls }), Reflect.ownKeys(cls.prototype)]);
    log([JSON.stringify(instance), instance.run?.()]);
  }`;

const MEMBERS = [
  `field = log('field')`,
  `private hidden?: Clock`,
  `static count = log('static')`,
  `static self = log(typeof (this as any))`,
  `static { log('block') }`,
  `#secret = log('#secret'); get secret() { return this.#secret }`,
  `'with "quotes" \\u2028' = 1`,
  `'__proto__'?: Clock`,
  `['comp' + log('uted')]() {}`,
  `accessor tracked = 1`,
  `declare typed: Clock`,
  `@marks marked = 1`,
  `set only(value: Clock) {}`,
  `Inner = class { constructor(clock: Clock) {} }`,
  `run() { return note<Clock>('run') + plain.get<Clock>() }`,
  `later = note<\nMap<string, Clock>\n>(\n'later',\n)`,
  `optional = (note as typeof note | undefined)?.<Clock[]>(/* ) */ 'optional' // )\n)`,
  `_tenon0 = \`\${note<Clock>(note<Base>('nested'))}\n\``,
  `/** } static { */ documented() {}`,
];

const PARAMETERS = [
  ``,
  `clock: Clock`,
  `public clock: Clock,\n readonly base?: Base,`,
  `{ now }: Clock, size = log(3)`,
  `...rest: Base[]`,
  `Base: Clock, later: Later`,
];

/** Each gives statements that define a class and pass it to `see`. */
const PLACES: ((decorators: string, rest: string) => string)[] = [
  (d, rest) => `${d} class Shape ${rest}\nsee(Shape)`,
  (d, rest) => `${d} export class Shape ${rest}\nsee(Shape)`,
  (d, rest) => `export default ${d} class Shape ${rest}\nsee(Shape)`,
  (d, rest) => `${d} abstract class Shape ${rest}\nsee(Shape)`,
  (d, rest) => `namespace Space { ${d} export class Shape ${rest} }\nsee(Space.Shape)`,
  (d, rest) =>
    `function make(Object?: 1, Symbol?: 1) { ${d} class Shape ${rest}\nreturn Shape }\nsee(make()); see(make())`,
  (d, rest) => `for (const i of [1, 2]) { ${d} class Ünï ${rest}\nsee(Ünï) }`,
];
/** Legacy decorators cannot stand in a class expression. */
const EXPRESSIONS: typeof PLACES = [
  (d, rest) => `const Shape = ${d} class ${rest}\nsee(Shape)`,
  (d, rest) => `see(${d} class ${rest})`,
  (d, rest) => `const holder = { 'a key': ${d} class ${rest} }\nsee(holder['a key'])`,
  (d, rest) => `const Shape = (() => (${d} class Own ${rest}))()\nsee(Shape)`,
];

const file = (legacy: boolean) =>
  fc
    .record({
      place: fc.constantFrom(...PLACES, ...EXPRESSIONS),
      decorators: fc.subarray(['@marks', '@replaces\n', '@seals']),
      generics: fc.constantFrom('', '<T>', '<T extends Clock = Clock, const U = [T]>'),
      base: fc.constantFrom(
        '',
        'extends Base',
        'extends mixin(Base)',
        'extends (log(1) ? Base : Base)',
        'extends Array<Clock>',
      ),
      parameters: fc.option(fc.constantFrom(...PARAMETERS, ...(legacy ? ['@marks clock: Clock'] : []))),
      members: fc.shuffledSubarray(MEMBERS, { maxLength: 5 }),
      head: fc.constantFrom('', '\uFEFF', '#!/usr/bin/env node\n', `'use strict'\n`, '// 𝒳\n'),
      tail: fc.constantFrom('', '\n', ' // end', '\nif (plain) log(1)', '\nconst _tenon0 = 1; log(_tenon0)'),
      newline: fc.constantFrom('\n', '\r\n'),
    })
    .filter(({ place, decorators, members, parameters }) => {
      const decorated = decorators.length > 0 || /@/.test(members.join() + parameters);
      if (legacy && decorated && members.some((member) => member.includes('this as'))) return false;
      if (legacy && decorated && EXPRESSIONS.includes(place)) return false;
      // TypeScript's own helpers for decorators break where `Object` is shadowed.
      return legacy || !decorated || !place('', '').includes('Object?');
    })
    .map(({ place, decorators, generics, base, parameters, members, head, tail, newline }) => {
      const constructor =
        parameters === null ? [] : [`constructor(${parameters}) { ${base && 'super();'} log('built') }`];
      const body = [...members, ...constructor].join(';\n');
      const definition = place(decorators.join(' '), `${generics} ${base} {${body}}`);
      const imports = `import { Base, log, marks, mixin, note, plain, replaces, seals, see, type Clock } from './helpers.js'`;
      return `${head}${imports}\nclass Later {}\n${definition}${tail}`.replaceAll('\n', newline);
    });

/** Whether `longer` is `line` with text put in. */
function extendsLine(longer: string, line: string) {
  let at = 0;
  return line.split('').every((character) => (at = longer.indexOf(character, at) + 1) > 0);
}

describe.each([
  ['standard decorators', {}],
  ['legacy decorators, and fields set by assignment', { experimentalDecorators: true, useDefineForClassFields: false }],
  ['a target with no static blocks', { target: 'es2020' }],
])('under %s', (_, options) => {
  const texts = fc.sample(file('experimentalDecorators' in options), sampling(40));
  const files = Object.fromEntries(texts.map((text, i) => [`src/f${i}.ts`, text]));
  // Below ES2022, the name that TypeScript gives an anonymous class depends on whether it has anything static.
  const helpers = 'target' in options ? HELPERS.replace('cls.name, ', '') : HELPERS;
  const dir = sources({ ...files, 'src/helpers.ts': helpers }, options);

  function observe(load: (name: string) => any, name: string) {
    const { events, classes } = load('helpers');
    const exported = Object.keys(load(name));
    return { exported, events: events.splice(0), classes: classes.splice(0) };
  }

  test('every line keeps its number and its text', () => {
    const rewriter = createRewriter();
    for (const name of Object.keys(files)) {
      const before = readFileSync(join(dir, name), 'utf8').replace('\uFEFF', '');
      const { code } = rewriter.rewrite(join(dir, name));
      const [old, lines] = [before, code].map((text) => text.split(/\r\n|[\r\n\u2028\u2029]/));
      expect(code).toContain('tenon.class');
      expect(lines).toHaveLength(old.length);
      expect(old.filter((line, i) => !extendsLine(lines[i], line))).toEqual([]);
    }
  });

  test.each(Object.entries(compilers))('a file that %s compiles behaves as the original does', (_, compile) => {
    const [original, compiled] = [uncompiled(dir, options), compile(dir, options)];
    texts.forEach((text, i) => {
      const { classes, ...seen } = observe(compiled, `f${i}`);
      const { classes: _, ...expected } = observe(original, `f${i}`);
      expect({ text, ...seen }).toEqual({ text, ...expected });
      expect({ text, file: dataOf(classes[0])?.file }).toEqual({ text, file: `src/f${i}.ts` });
    });
  });
});
