/**
 * Repeats a class's marks in the metadata that NestJS reads. NestJS may still build a class that has moved, as in a
 * unit test, and would otherwise inject by type and share one instance between requests.
 */
import { token, type Lifetime } from '@tenon/core';
import { createError, isClass, type Marks, type MemberMarks } from '@tenon/core/internal';

const SCOPE = 'scope:options';
const PARAMETERS = 'self:paramtypes';
const PROPERTIES = 'self:properties_metadata';
const OPTIONAL_PARAMETERS = 'optional:paramtypes';
const OPTIONAL_PROPERTIES = 'optional:properties_metadata';

/** The values of NestJS's `Scope`. */
const SCOPES: Record<Lifetime, number> = { singleton: 0, transient: 1, scoped: 2 };

/** What NestJS's `@Inject` records. `tenon` tells the entries that are written here from NestJS's own. */
interface Entry {
  readonly tenon?: true;
  readonly index?: number;
  readonly param?: unknown;
  readonly key?: string | symbol;
  readonly type?: unknown;
}

type Class = NewableFunction;

/** The string or symbol behind each token that a decorator made from one. */
const names = new WeakMap<object, string | symbol>();

/** Gives `token.for(name)`, and remembers the name for NestJS. */
export function tokenNamed(name: string | symbol): object {
  const key = token.for(name);
  names.set(key, name);
  return key;
}

function nestTokenOf(key: unknown): unknown {
  if (isClass(key)) return key;
  if (typeof key === 'function') return { forwardRef: key };
  const { forwardRef, nestToken, description } = key as Partial<Record<string, unknown>>;
  if (forwardRef) return { forwardRef };
  if (typeof description === 'string' && token.for(description) === key) return description;
  return nestToken ?? names.get(key as object);
}

/** NestJS asks for this only when it builds the class, so a class that Tenon alone builds is never refused. */
function tokenFor(cls: Class, place: string, { key, name }: MemberMarks, declared: unknown): unknown {
  const found = key === undefined ? declared : nestTokenOf(key);
  if (name === undefined && (found !== undefined || key === undefined)) return found;
  throw createError(
    'invalid-decorator',
    `NestJS is building ${cls.name}, whose ${place} has ${name === undefined ? 'a key' : 'a name'} that only Tenon knows.`,
    `take ${cls.name} out of NestJS's providers, and list it in the exports of TenonModule.forRoot(). In a test, use createTestingApp().`,
  );
}

function nestEntries(key: string, cls: Class): Entry[] {
  return ((Reflect.getMetadata(key, cls) as Entry[] | undefined) ?? []).filter(({ tenon }) => !tenon);
}

function parameterEntry(cls: Class, index: number, marks: MemberMarks): Entry {
  return {
    tenon: true,
    index,
    get param() {
      // NestJS's own @Inject on the same parameter says what NestJS is to give.
      const stated = nestEntries(PARAMETERS, cls).findLast((entry) => entry.index === index);
      if (stated && !nestEntries(PARAMETERS, Object.getPrototypeOf(cls)).includes(stated)) return stated.param;
      return tokenFor(cls, `parameter ${index + 1}`, marks, Reflect.getMetadata('design:paramtypes', cls)?.[index]);
    },
  };
}

function propertyEntry(cls: Class, key: string | symbol, marks: MemberMarks): Entry {
  return {
    tenon: true,
    key,
    get type() {
      return tokenFor(cls, `property ${String(key)}`, marks, Reflect.getMetadata('design:type', cls.prototype, key));
    },
  };
}

function addAll(key: string, cls: Class, values: readonly unknown[]): void {
  if (values.length === 0) return;
  Reflect.defineMetadata(key, [...new Set([...(Reflect.getMetadata(key, cls) ?? []), ...values])], cls);
}

function writeParameters(cls: Class, { deps, parameters }: Marks): void {
  const members: readonly (MemberMarks | undefined)[] = Array.isArray(deps) ? deps.map((key) => ({ key })) : parameters;
  const entries = members.flatMap((marks, index) => (marks ? [parameterEntry(cls, index, marks)] : []));
  // NestJS lets a class inherit these entries, though it has a constructor of its own.
  const hidesBase = Reflect.hasMetadata(PARAMETERS, cls) && Reflect.hasOwnMetadata('design:paramtypes', cls);
  if (entries.length > 0 || hidesBase)
    Reflect.defineMetadata(PARAMETERS, [...nestEntries(PARAMETERS, cls), ...entries], cls);
  const optional = members.flatMap((marks, index) => (marks?.optional ? [index] : []));
  addAll(OPTIONAL_PARAMETERS, cls, optional);
}

function writeProperties(cls: Class, marks: Marks): void {
  const marked = marks.properties.filter((each) => each.marked && !each.static && !each.set);
  if (marked.length === 0) return;
  const known = (Reflect.getMetadata(PROPERTIES, cls) as Entry[] | undefined) ?? [];
  const kept = known.filter(({ tenon, key }) => !tenon || !marked.some(({ property }) => property === key));
  const added = marked.filter(({ property }) => !kept.some(({ key }) => key === property));
  Reflect.defineMetadata(PROPERTIES, [...kept, ...added.map((each) => propertyEntry(cls, each.property, each))], cls);
  const optional = marked.flatMap((each) => (each.optional ? [each.property] : []));
  addAll(OPTIONAL_PROPERTIES, cls, optional);
}

/** Call it after each change to the marks. */
export function writeNestMetadata(cls: Class, marks: Marks): void {
  // Most classes have nothing to say that NestJS does not assume, and each question to reflect-metadata is slow.
  const isPlain = !marks.deps && marks.parameters.length === 0 && marks.properties.length === 0;
  const isDefault = marks.lifetime === undefined || marks.lifetime === 'singleton';
  if (isPlain && isDefault && Object.getPrototypeOf(cls) === Function.prototype) return;
  if (marks.lifetime && Reflect.getOwnMetadata(SCOPE, cls)?.scope === undefined)
    Reflect.defineMetadata(SCOPE, { scope: SCOPES[marks.lifetime] }, cls);
  writeParameters(cls, marks);
  writeProperties(cls, marks);
}
