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

const isMerged = ({ shape }: Draft) => shape.startsWith('merged');

/** Where a member is declared. */
interface Context {
  kind: Layer['kind'];
  isMixin: boolean;
  isPublished: boolean;
  isLegacy: boolean;
}

/** Drops what TypeScript would refuse to compile or to declare. */
function legal(draft: Draft, context: Context): Draft {
  const { kind, isMixin, isPublished } = context;
  const each = { ...draft };
  if (isMixin && ['parameter', 'merged', 'merged by extends', 'override'].includes(each.shape)) each.shape = 'field';
  dropIllegalModifiers(each, isMixin && isPublished);
  if (each.type === 'T' && (each.static || !kind.startsWith('generic'))) each.type = 'Logger';
  if (!canBeMarked(each, context)) each.mark = undefined;
  return each;
}

function dropIllegalModifiers(each: Draft, inPublishedMixin: boolean): void {
  const { shape } = each;
  if (isMerged(each) || shape === 'override' || inPublishedMixin) each.access = 'public';
  if (['parameter', 'override'].includes(shape)) each.name = 'plain';
  if (each.name === 'hashed' && (isMerged(each) || shape === 'declared' || inPublishedMixin)) each.name = 'plain';
  if (isMerged(each) || ['parameter', 'override'].includes(shape)) each.static = false;
  if (['accessor', 'getter', 'pair', 'method', 'override'].includes(shape)) each.readonly = false;
}

function canBeMarked(each: Draft, { isMixin, isPublished, isLegacy }: Context): boolean {
  if (isMerged(each) || ['method', 'parameter', 'getter'].includes(each.shape)) return false;
  // TypeScript hands the decorator of such a member the prototype, as if it were not static.
  if (each.shape === 'declared' && each.static) return false;
  if (isPublished && each.type === 'T') return false;
  return isLegacy ? !isMixin && each.name !== 'hashed' : each.shape !== 'declared';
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

/** The members of a layer: in its body, in its constructor, in an interface of its name, and in one which that extends. */
type Parts = Record<'body' | 'parameter' | 'merged' | 'far', string[]>;

const PART_OF: Partial<Record<Draft['shape'], keyof Parts>> = {
  parameter: 'parameter',
  merged: 'merged',
  'merged by extends': 'far',
};

function canBeOverridden(each: Draft): boolean {
  const isPlain = each.shape === 'field' && each.name === 'plain' && each.access === 'public';
  return isPlain && !each.static && !each.readonly && each.type !== 'T';
}

/** Writes layers from the base up, each into the library or the app. */
class LayerWriter {
  readonly texts = { library: [HEADER], app: [HEADER] };
  readonly remarks = new Map<string, Remark>();
  /** What the app imports from the library. */
  readonly imports: string[] = [];
  /** What the next layer extends. */
  base = '';
  private readonly overridable: [string, Draft][] = [];

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly isLegacy: boolean,
  ) {}

  add(layer: Layer, depth: number): void {
    const { kind } = layer;
    const isMixin = kind.endsWith('mixin');
    const context = { kind, isMixin, isPublished: this.isPublished(depth), isLegacy: this.isLegacy };
    const parts = this.addMembers(layer, depth, context);
    const generic = kind.startsWith('generic') ? '<T>' : '';
    if (isMixin) this.addMixin(layer, depth, generic, parts);
    else this.addClass(layer, depth, generic, parts);
  }

  private isPublished(depth: number): boolean {
    return depth < this.hierarchy.published;
  }

  /** Adds a statement to the file of a layer. If that is the library, the app imports `exported` from it. */
  private addStatement(depth: number, statement: string, exported?: string): void {
    const isPublished = this.isPublished(depth);
    (isPublished ? this.texts.library : this.texts.app).push(statement);
    if (isPublished && exported) this.imports.push(exported);
  }

  private addMembers({ members }: Layer, depth: number, context: Context): Parts {
    const { isPublished } = context;
    const parts: Parts = { body: [], parameter: [], merged: [], far: [] };
    const inherited = [...this.overridable];
    for (const [index, draft] of members.entries()) {
      let each = legal(draft, context);
      let id = `m${depth}_${index}`;
      const overridden = each.shape === 'override' ? inherited.pop() : undefined;
      if (overridden) [id, each] = [overridden[0], { ...each, type: overridden[1].type }];
      if (canBeOverridden(each)) this.overridable.push([id, each]);
      this.remarks.set(id, { mark: each.mark ?? this.remarks.get(id)?.mark, isPublished });

      this.addComputedName(each, id, depth);
      parts[PART_OF[each.shape] ?? 'body'].push(declare(each, id, isPublished));
      if (each.name === 'hashed' && !each.static && each.shape !== 'method')
        parts.body.push(`peek_${id}(): unknown { return this.#${id} }`);
    }
    return parts;
  }

  private addComputedName({ name }: Draft, id: string, depth: number): void {
    if (name !== 'symbol' && name !== 'constant') return;
    const value = name === 'symbol' ? `Symbol.for('${id}')` : `'${id}'`;
    this.addStatement(depth, `export const ${id} = ${value};`, this.hierarchy.importsSymbols ? id : undefined);
  }

  private addMixin({ named }: Layer, depth: number, generic: string, { body }: Parts): void {
    const name = `L${depth}`;
    const mixin = `<B extends Base>(base: B) => class extends base { ${body.join('\n')} }`;
    this.addStatement(depth, `export const ${name} = ${generic && '<T,>() => '}${mixin};`, name);
    if (!this.base) this.addStatement(depth, `export class Root {}`, 'Root');
    this.base = `${name}${generic && '<Logger>()'}(${this.base || 'Root'})`;
    if (!named) return;
    this.addStatement(depth, `export const Mixed${depth} = ${this.base};`, `Mixed${depth}`);
    this.base = `Mixed${depth}`;
  }

  private addClass({ kind }: Layer, depth: number, generic: string, { body, parameter, merged, far }: Parts): void {
    const { base } = this;
    const name = `L${depth}`;
    if (parameter.length) body.push(`constructor(${parameter.join(', ')}) { ${base && 'super()'} }`);
    if (far.length) this.addStatement(depth, `export interface Far${depth}${generic} { ${far.join(' ')} }`);
    if (merged.length + far.length) {
      const heritage = far.length ? `extends Far${depth}${generic}` : '';
      this.addStatement(depth, `export interface ${name}${generic} ${heritage} { ${merged.join(' ')} }`);
    }
    const decorator = kind === 'replaced class' ? '@Replaced ' : '';
    const head = `${decorator}export class ${name}${generic} ${base && `extends ${base}`}`;
    this.addStatement(depth, `${head} { ${body.join('\n')} }`, name);
    this.base = name + (generic && '<Logger>');
  }
}

export function write(hierarchy: Hierarchy, isLegacy: boolean, from: string): Written {
  const writer = new LayerWriter(hierarchy, isLegacy);
  hierarchy.layers.forEach((layer, depth) => writer.add(layer, depth));
  const { texts, remarks, imports, base } = writer;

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
