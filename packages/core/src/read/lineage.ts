import type { Class } from '../model/binding';
import { substitute } from '../model/generics';
import { marksOf, type Marks, type MemberMarks } from '../model/marks';
import { type ClassData, type DescribedClass, type TypeData, type TypeParameterData } from '../model/metadata';
import { NONE, bareName, findPart, identityOf, wrap } from '../model/types';
import { descriptionOf } from './class-facts';
import { baseOf, className, classType, dataOf, isClass, seenDataOf } from './classes';
import { toLateType } from './requests';

/** A class or one of its bases, with what each source of metadata says of it. */
export interface Ancestor {
  readonly cls: Class;
  /** Its own record, or else `described`. */
  readonly data: ClassData | undefined;
  /** What the compiler of a subclass or of a registration read in its declarations. */
  readonly described: ClassData | undefined;
  readonly marks: Marks | undefined;
  /** Its type arguments, in terms of the type parameters of the class being built. Absent for that class itself. */
  readonly args: readonly TypeData[] | undefined;
}

/** The class and its bases, nearest first. `known` describes some of them, as the call of `buildUp` does. */
export function lineageOf(cls: Class, known: readonly DescribedClass[] = NONE): Ancestor[] {
  const classes = [cls];
  for (let base = baseOf(cls); base; base = baseOf(base)) classes.push(base);

  const descriptions = new Map<Class, ClassData>();
  const describe = (found: Class | undefined, data: ClassData): void => {
    if (found && !descriptions.has(found)) descriptions.set(found, data);
  };
  for (const each of known) describe(findDescribed(each, classes), each.data);

  const lineage: Ancestor[] = [];
  for (const [index, each] of classes.entries()) {
    const described = descriptions.get(each) ?? descriptionOf(each);
    const data = seenDataOf(each) ?? described;
    const args = index === 0 ? undefined : argumentsOf(data, lineage);
    lineage.push({ cls: each, data, described, marks: marksOf(each), args });

    const bases = classes.slice(index + 1);
    if (bases.length === 0) break;
    for (const record of new Set([data, described])) if (record) describeBases(record, bases, describe);
  }
  return lineage;
}

/** A mixin or a decorator can put classes between a class and the base that its record describes. */
function describeBases(
  { mixedIn = NONE, base, inherited }: ClassData,
  bases: readonly Class[],
  describe: (cls: Class | undefined, data: ClassData) => void,
): void {
  for (const mixed of mixedIn) describe(findDescribed(mixed, bases), mixed.data);
  if (!base) return;
  const isDirect = !inherited && !dataOf(bases[0]);
  describe(findNamed(base, bases) ?? (isDirect ? bases[0] : findLast(base, bases)), base);
}

function findDescribed({ ref, data }: DescribedClass, classes: readonly Class[]): Class | undefined {
  const named = identityOf({ id: data.id, ref });
  return classes.find((cls) => cls === named) ?? findNamed(data, classes) ?? findLast(data, classes);
}

function findNamed(data: ClassData, classes: readonly Class[]): Class | undefined {
  const name = bareName(data).split('.').at(-1);
  return classes.find((cls) => (dataOf(cls) ? dataOf(cls)!.id === data.id : cls.name === name));
}

/** A minifier renames classes. One whose bases are all described still stands at a known distance from the end. */
function findLast(data: ClassData, classes: readonly Class[]): Class | undefined {
  let [root, length] = [data, 1];
  for (; root.base; root = root.base) length++;
  const cls = root.inherited ? undefined : classes.at(-length);
  return cls && !dataOf(cls) ? cls : undefined;
}

/** The `extends` clause of a mixin names a type parameter, so only a subclass further down knows the arguments. */
function argumentsOf(data: ClassData | undefined, subclasses: readonly Ancestor[]): readonly TypeData[] {
  if (data && !data.typeParameters) return NONE;
  const subclass = subclasses.at(-1)!;
  const stated = (subclass.data ?? dataOf(subclass.cls))?.baseArgs?.map((arg) => inherit(arg, subclass));
  if (!data || isSettled(stated)) return stated ?? NONE;
  return subclasses.map((each) => argumentsSeenBy(each, data)).find(isSettled) ?? stated ?? NONE;
}

function argumentsSeenBy(subclass: Ancestor, { id, typeParameters }: ClassData): readonly TypeData[] | undefined {
  const parent = subclass.data?.supers?.find((each) => each.id === id);
  // A class whose arguments are all its defaults is written with none.
  return parent && (parent.args?.map((arg) => inherit(arg, subclass)) ?? defaultsOf(typeParameters!));
}

function isSettled(args: readonly TypeData[] | undefined): boolean {
  return args !== undefined && !args.some((arg) => findPart(arg, 'unresolved'));
}

function defaultsOf(parameters: readonly TypeParameterData[]): TypeData[] {
  const args: TypeData[] = [];
  for (const { name, default: fallback } of parameters) {
    args.push(substitute(fallback ?? { id: 'param', name, value: args.length }, args));
  }
  return args;
}

/** As declared, since a library may be minified. */
export function nameOfAncestor({ cls, data }: Ancestor): string {
  return data ? bareName(data) : className(cls);
}

/** Whether the engine supplies a class, as it does `Error` and `Map`. */
export function isNative(cls: Class): boolean {
  return /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(cls));
}

export function inherit(type: TypeData, from: Ancestor): TypeData {
  return from.args ? substitute(type, from.args) : type;
}

/** Reads what `emitDecoratorMetadata` recorded, if reflect-metadata is loaded. */
export function reflect(key: string, target: object, property?: string | symbol): unknown {
  return (Reflect as { getOwnMetadata?: (...args: unknown[]) => unknown }).getOwnMetadata?.(key, target, property);
}

const BUILT_INS = new Set('Object Array Function String Number Boolean Symbol BigInt Promise Map Set Date'.split(' '));

/** `emitDecoratorMetadata` gives a built-in for whatever is not a class, and `undefined` within an import cycle. */
export function reflectedType(value: unknown): TypeData | undefined {
  const builtIn = isClass(value) && BUILT_INS.has(value.name) && isNative(value);
  return isClass(value) && !builtIn ? classType(value) : undefined;
}

/** Lays `@Inject`, `@Named`, `@Optional` and `?` over a member's declared type. */
export function applyMarks(
  declared: TypeData | undefined,
  marks: MemberMarks | undefined,
  optional: boolean | undefined,
): TypeData | undefined {
  let type = declared;
  if (marks?.key !== undefined) {
    type = toLateType(marks.key, 'the key of @Inject()');
    if (declared?.id === 'Optional' || declared?.id === 'Nullable') type = wrap(declared.id, type);
  }
  if (!type) return undefined;
  const admitsNull = type.id === 'Nullable';
  if (optional || (marks?.optional && !admitsNull)) type = wrap('Optional', type);
  return marks?.name === undefined ? type : wrap('Named', type, marks.name);
}
