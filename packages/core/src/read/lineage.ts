import type { Class } from '../model/binding';
import { substitute } from '../model/generics';
import { marksOf, type Marks, type MemberMarks } from '../model/marks';
import type { ClassData, TypeData } from '../model/metadata';
import { NONE, wrap } from '../model/types';
import { baseOf, classType, dataOf, isClass } from './classes';
import { toLateType } from './requests';

/** A class or one of its bases, with what each source of metadata says of it. */
export interface Ancestor {
  readonly cls: Class;
  readonly data: ClassData | undefined;
  readonly marks: Marks | undefined;
  /** Its type arguments, in terms of the type parameters of the class being built. Absent for that class itself. */
  readonly args: readonly TypeData[] | undefined;
}

/** The class and its bases, nearest first. */
export function lineageOf(cls: Class): Ancestor[] {
  const lineage: Ancestor[] = [{ cls, data: dataOf(cls), marks: marksOf(cls), args: undefined }];
  for (let base = baseOf(cls); base; base = baseOf(base)) {
    const heir = lineage.at(-1)!;
    const args = (heir.data?.baseArgs ?? NONE).map((arg) => inherit(arg, heir));
    lineage.push({ cls: base, data: dataOf(base) ?? heir.data?.base, marks: marksOf(base), args });
  }
  return lineage;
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
  const builtIn = isClass(value) && BUILT_INS.has(value.name) && String(value).includes('[native code]');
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
