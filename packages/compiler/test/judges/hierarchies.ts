/** Random class hierarchies as source text. The first layers of each can be put in a library. */
import fc from 'fast-check';

function weighted<const T>(...choices: [T, number][]) {
  return fc.constantFrom(...choices.flatMap(([choice, weight]) => Array<T>(weight).fill(choice)));
}

const member = fc.record({
  shape: weighted(
    ['field', 6],
    ['optional', 1],
    ['declared', 1],
    ['accessor', 1],
    ['getter', 1],
    ['pair', 1],
    ['method', 1],
    ['parameter', 1],
    ['merged', 1],
    ['merged by extends', 1],
    ['override', 1],
  ),
  name: weighted(['plain', 6], ['constant', 1], ['symbol', 2], ['hashed', 1]),
  access: weighted(['public', 3], ['protected', 1], ['private', 2]),
  static: weighted([false, 7], [true, 1]),
  readonly: weighted([false, 4], [true, 1]),
  type: weighted(['Logger', 3], ['Clock', 1], ['T', 2]),
  mark: weighted([undefined, 10], ['plain', 1], ['allowPrivate', 2]),
});
type Draft = typeof member extends fc.Arbitrary<infer T> ? T : never;

const layer = fc.record({
  kind: weighted(['class', 4], ['generic class', 2], ['mixin', 3], ['generic mixin', 1], ['replaced class', 1]),
  members: fc.array(member, { maxLength: 3, size: 'max' }),
  /** A mixin is applied in a constant of its own, and not in the `extends` clause. */
  named: fc.boolean(),
});
type Layer = typeof layer extends fc.Arbitrary<infer T> ? T : never;

export const hierarchies = fc.record({
  layers: fc.array(layer, { minLength: 1, maxLength: 4, size: 'max' }),
  /** How many layers the library has. */
  published: fc.nat(4),
  /** The app has the library's symbols as values. */
  importsSymbols: fc.boolean(),
});
export type Hierarchy = typeof hierarchies extends fc.Arbitrary<infer T> ? T : never;

/** What the generator knows and the checker does not. */
export interface Remark {
  mark: Draft['mark'];
  isPublished: boolean;
}

export interface Written {
  library: string;
  /** It exports `Final`. */
  app: string;
  /** By the name of the member, which for a computed name is that of its constant, and the symbol's description. */
  remarks: Map<string, Remark>;
}

const HEADER = `import { PropertyInject } from '@tenon/decorators';
import { Clock, Logger, Replaced, type Base } from 'services';
`;

export const SERVICES = `export class Logger { log(): void {} }
export class Clock { tick(): void {} }
export type Base = new (...args: any[]) => {};
export const Replaced = <C extends Base>(cls: C, _context?: unknown): C => class extends cls {};
`;

/** Drops what TypeScript would refuse to compile or to declare. */
function legal(draft: Draft, { kind }: Layer, isPublished: boolean, isLegacy: boolean): Draft {
  const each = { ...draft };
  const isMixin = kind.endsWith('mixin');
  if (isMixin && ['parameter', 'merged', 'merged by extends', 'override'].includes(each.shape)) each.shape = 'field';
  const isMerged = each.shape.startsWith('merged');
  if (isMerged || each.shape === 'override' || (isMixin && isPublished)) each.access = 'public';
  if (['parameter', 'override'].includes(each.shape)) each.name = 'plain';
  if (each.name === 'hashed' && (isMerged || each.shape === 'declared' || (isMixin && isPublished)))
    each.name = 'plain';
  if (isMerged || ['parameter', 'override'].includes(each.shape)) each.static = false;
  if (['accessor', 'getter', 'pair', 'method', 'override'].includes(each.shape)) each.readonly = false;
  if (each.type === 'T' && (each.static || !kind.startsWith('generic'))) each.type = 'Logger';
  const cannotBeMarked =
    isMerged ||
    // TypeScript hands the decorator of such a member the prototype, as if it were not static.
    (each.shape === 'declared' && each.static) ||
    ['method', 'parameter', 'getter'].includes(each.shape) ||
    (isLegacy ? isMixin || each.name === 'hashed' : each.shape === 'declared');
  if (cannotBeMarked || (isPublished && each.type === 'T')) each.mark = undefined;
  return each;
}

function declare(each: Draft, id: string, isPublished: boolean): string {
  const name = each.name === 'plain' ? id : each.name === 'hashed' ? `#${id}` : `[${id}]`;
  const { type } = each;
  // A declaration file hides the type of a private member, so a library names the key.
  const options = [...(isPublished ? [type] : []), ...(each.mark === 'allowPrivate' ? ['{ allowPrivate: true }'] : [])];
  const mark = each.mark ? `@PropertyInject(${options.join(', ')}) ` : '';
  const access = each.name === 'hashed' ? '' : `${each.access} `;
  const head = access + (each.static ? 'static ' : '');
  const readonly = each.readonly ? 'readonly ' : '';
  const get = `${head}get ${name}(): ${type} { return (this as any)['_${id}'] }`;
  switch (each.shape) {
    case 'field':
    case 'override':
      return `${mark}${head}${readonly}${name}${each.static ? '' : '!'}: ${type};`;
    case 'optional':
      return `${mark}${head}${readonly}${name}?: ${type};`;
    case 'declared':
      return `${mark}declare ${head}${readonly}${name}: ${type};`;
    case 'accessor':
      return `${mark}${head}accessor ${name}: ${type} = undefined!;`;
    case 'getter':
      return get;
    case 'pair':
      return `${mark}${head}set ${name}(value: ${type}) { (this as any)['_${id}'] = value } ${get}`;
    case 'method':
      return `${head}${name}(): void {}`;
    case 'parameter':
      return `${head}${readonly}${name}: ${type} = undefined!`;
    default:
      return `${readonly}${name}: ${type};`;
  }
}

export function write({ layers, published, importsSymbols }: Hierarchy, isLegacy: boolean, from: string): Written {
  const texts = { library: [HEADER], app: [HEADER] };
  const remarks = new Map<string, Remark>();
  const imports: string[] = [];
  const overridable: [string, Draft][] = [];
  let base = '';

  for (const [depth, given] of layers.entries()) {
    const isPublished = depth < published;
    const text = isPublished ? texts.library : texts.app;
    const name = `L${depth}`;
    const parts = { body: [] as string[], parameter: [] as string[], merged: [] as string[], far: [] as string[] };
    const inherited = [...overridable];
    for (const [index, draft] of given.members.entries()) {
      let each = legal(draft, given, isPublished, isLegacy);
      let id = `m${depth}_${index}`;
      const overridden = each.shape === 'override' ? inherited.pop() : undefined;
      if (overridden) [id, each] = [overridden[0], { ...each, type: overridden[1].type }];
      const isPlain = each.shape === 'field' && each.name === 'plain' && each.access === 'public';
      if (isPlain && !each.static && !each.readonly && each.type !== 'T') overridable.push([id, each]);
      remarks.set(id, { mark: each.mark ?? remarks.get(id)?.mark, isPublished });

      if (each.name === 'symbol' || each.name === 'constant') {
        text.push(`export const ${id} = ${each.name === 'symbol' ? `Symbol.for('${id}')` : `'${id}'`};`);
        if (isPublished && importsSymbols) imports.push(id);
      }
      const where = { parameter: 'parameter', merged: 'merged', 'merged by extends': 'far' }[each.shape as string];
      parts[(where ?? 'body') as keyof typeof parts].push(declare(each, id, isPublished));
      if (each.name === 'hashed' && !each.static && each.shape !== 'method')
        parts.body.push(`peek_${id}(): unknown { return this.#${id} }`);
    }

    const generic = given.kind.startsWith('generic') ? '<T>' : '';
    if (given.kind.endsWith('mixin')) {
      const mixin = `<B extends Base>(base: B) => class extends base { ${parts.body.join('\n')} }`;
      text.push(`export const ${name} = ${generic && '<T,>() => '}${mixin};`);
      if (!base) text.push(`export class Root {}`);
      if (isPublished) imports.push(name, ...(base ? [] : ['Root']));
      base = `${name}${generic && '<Logger>()'}(${base || 'Root'})`;
      if (!given.named) continue;
      text.push(`export const Mixed${depth} = ${base};`);
      base = `Mixed${depth}`;
      if (isPublished) imports.push(base);
      continue;
    }
    if (parts.parameter.length) parts.body.push(`constructor(${parts.parameter.join(', ')}) { ${base && 'super()'} }`);
    if (parts.far.length) text.push(`export interface Far${depth}${generic} { ${parts.far.join(' ')} }`);
    if (parts.merged.length + parts.far.length) {
      const far = parts.far.length ? `extends Far${depth}${generic}` : '';
      text.push(`export interface ${name}${generic} ${far} { ${parts.merged.join(' ')} }`);
    }
    const decorator = given.kind === 'replaced class' ? '@Replaced ' : '';
    text.push(`${decorator}export class ${name}${generic} ${base && `extends ${base}`} { ${parts.body.join('\n')} }`);
    if (isPublished) imports.push(name);
    base = name + (generic && '<Logger>');
  }

  // Where the last layer is a plain class, the app uses that as it is.
  const isReady = /^L\d$/.test(base);
  const app = [
    `import type { Container } from '@tenon/core';`,
    `import { ${imports.join(', ')} } from '${from}';`,
    ...texts.app,
    `export const symbols = [${imports.filter((each) => each.startsWith('m')).join(', ')}];`,
    isReady ? `export type Final = ${base}; export const Final = ${base};` : `export class Final extends ${base} {}`,
    `export const provide = (container: Container) => [container.register(Logger), container.register(Clock)];`,
    `export const buildUp = (container: Container) => container.buildUp(new ${isReady ? base : 'Final'}());`,
    `export const register = (container: Container) => container.register(${isReady ? base : 'Final'});`,
    `export const create = (container: Container) => container.create(${isReady ? base : 'Final'});`,
  ];
  return { library: `${texts.library.join('\n')}\nexport {};`, app: app.join('\n'), remarks };
}
