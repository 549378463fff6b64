/** What a constructor or factory needs: from its dependency list, else the compiler, else reflect-metadata. */
import type { Binding, Callback, Class, ClassProvider, FactoryProvider } from '../model/binding';
import { RECEIVER, type Member } from '../model/definition';
import type { MemberMarks } from '../model/marks';
import type { ParameterData, TypeData } from '../model/metadata';
import type { ReadFault } from '../model/read-faults';
import { className } from './classes';
import { constructorOwner, declaredParameters, hasRest, hidesItsNeeds } from './constructors';
import { settle } from './dependencies';
import { fieldMembers, fieldsOf } from './fields';
import { applyMarks, reflect, reflectedType, type Ancestor } from './lineage';
import { toTypes } from './requests';

/** The classes that `emitDecoratorMetadata` recorded for the parameters. */
type Reflected = readonly unknown[] | undefined;

interface Signature {
  readonly fn: Class | Callback;
  readonly deps: readonly TypeData[] | undefined;
  readonly compiled: readonly ParameterData[] | undefined;
  readonly reflected?: Reflected;
  readonly marks?: readonly (MemberMarks | undefined)[];
  /** It has several signatures, so its `length` says nothing. */
  readonly overloaded?: boolean;
}

export function factoryParameters(binding: Binding, provider: FactoryProvider, faults: ReadFault[]): Member[] {
  const { fn, deps, call, method } = provider;
  const compiled = call?.parameters;
  if (!method) return readSignature({ fn, deps, compiled }, binding, faults);

  const { cls, marks, owner } = method;
  const reflected = reflect('design:paramtypes', marks.static ? cls : cls.prototype, marks.method) as Reflected;
  const signature = { fn: marks.fn as Callback, deps, compiled, reflected, marks: marks.parameters };
  const parameters = readSignature(signature, binding, faults);
  return owner ? [{ type: owner, name: undefined, index: RECEIVER }, ...parameters] : parameters;
}

export function constructorParameters(
  binding: Binding,
  provider: ClassProvider,
  lineage: readonly Ancestor[],
  faults: ReadFault[],
): Member[] {
  const built = className(provider.cls);
  const owner = constructorOwner(lineage);
  const { cls, data } = owner;
  const deps = provider.deps ?? listedDependencies(lineage, owner, built);

  if (data?.access && !provider.allowPrivate) {
    faults.push({
      kind: 'hidden-constructor',
      cls: provider.cls,
      built,
      owner: className(cls),
      access: data.access,
      at: data,
    });
  }
  if (data?.overloaded && !deps) {
    faults.push({ kind: 'overloaded-constructor', built, at: data });
    return [];
  }
  const signature = constructorSignature(lineage, owner, deps);
  const members = readSignature(signature, binding, faults);
  const isUnstated = members.length === 0 && !(deps ?? signature.compiled ?? signature.reflected);
  if (isUnstated && hidesItsNeeds(cls)) faults.push({ kind: 'hidden-needs', binding });
  return members;
}

function constructorSignature(lineage: readonly Ancestor[], owner: Ancestor, deps: Signature['deps']): Signature {
  const { cls, data, marks } = owner;
  return {
    fn: cls,
    deps,
    compiled: declaredParameters(lineage, owner),
    reflected: data ? undefined : (reflect('design:paramtypes', cls) as Reflected),
    marks: marks?.parameters,
    overloaded: data?.overloaded,
  };
}

/** The `deps` of the nearest `@Injectable` that has any, up to the class whose constructor runs. */
function listedDependencies(lineage: readonly Ancestor[], owner: Ancestor, label: string): TypeData[] | undefined {
  const listed = lineage.slice(0, lineage.indexOf(owner) + 1).find(({ marks }) => marks?.deps)?.marks!.deps;
  return listed && toTypes(listed, `@Injectable on ${label}`);
}

function readSignature(signature: Signature, binding: Binding, faults: ReadFault[]): Member[] {
  const total = argumentCount(signature, binding);
  const members: Member[] = [];
  const unknown: { index: number; name: string | undefined }[] = [];
  const usedArguments: string[] = [];
  for (let index = 0; index < total; index++) {
    const name = signature.compiled?.[index]?.name;
    const argument = argumentFor(binding, index, name);
    if (argument !== undefined) usedArguments.push(argument);
    const fields = argument === undefined ? fieldsAt(signature, index, binding) : undefined;
    const type = argument === undefined ? typeOfParameter(signature, index) : binding.arguments!.get(argument);
    if (fields) members.push(...fields);
    else if (type) members.push({ type: settle(type), name, index, rest: isRest(signature, index, total) });
    else unknown.push({ index, name });
  }

  if (unknown.length)
    faults.push({ kind: 'unknown-parameters', binding, parameters: unknown, source: sourceOf(signature) });
  faults.push(...surplusEntries(signature, binding));
  if (binding.arguments) faults.push(...strayArguments(signature, binding, members, usedArguments));
  return members;
}

/** The members of a parameter that is an object of dependencies. */
function fieldsAt({ deps, compiled, marks }: Signature, index: number, binding: Binding): Member[] | undefined {
  const fields = deps ? undefined : fieldsOf(compiled?.[index], marks?.[index]);
  return fields && fieldMembers(fields, index, binding.arguments, compiled!);
}

function sourceOf({ deps, reflected }: Signature): 'list' | 'reflection' | 'nothing' {
  if (deps) return 'list';
  return reflected ? 'reflection' : 'nothing';
}

function surplusEntries({ deps, compiled }: Signature, binding: Binding): ReadFault[] {
  if (!deps || !compiled || deps.length <= compiled.length) return [];
  return [{ kind: 'long-list', binding, parameters: compiled.length, entries: deps.length }];
}

/** How many arguments the function is called with. */
function argumentCount(signature: Signature, { arguments: given }: Binding): number {
  const { deps, compiled, reflected, marks } = signature;
  const stated = (deps ?? compiled ?? reflected)?.length ?? 0;
  let total = Math.max(stated, requiredCount(signature), marks?.length ?? 0);
  if (!given?.size) return total;
  if (compiled) return Math.max(total, compiled.length);
  while (given.has(String(total))) total++;
  return total;
}

function requiredCount({ fn, compiled, overloaded }: Signature): number {
  if (compiled) return compiled.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
  return overloaded ? 0 : fn.length;
}

/** The key under which `withArguments` has a value for a parameter. */
function argumentFor({ arguments: given }: Binding, index: number, name: string | undefined): string | undefined {
  return given && [String(index), name].find((key) => given.has(key!));
}

function typeOfParameter({ deps, compiled, reflected, marks }: Signature, index: number): TypeData | undefined {
  const parameter = compiled?.[index];
  if (!deps)
    return applyMarks(parameter?.type ?? reflectedType(reflected?.[index]), marks?.[index], parameter?.optional);
  // A list can end before the optional parameters, which then get `undefined`.
  return deps[index] ?? (parameter?.optional ? { id: 'value' } : applyMarks(undefined, marks?.[index], undefined));
}

function isRest({ fn, compiled }: Signature, index: number, total: number): boolean | undefined {
  return compiled ? compiled[index]?.rest : index === total - 1 && index === fn.length && hasRest(fn);
}

function strayArguments(
  { compiled }: Signature,
  binding: Binding,
  members: readonly Member[],
  used: readonly string[],
): ReadFault[] {
  const parameterNames = compiled?.map(({ name }, index) => name ?? index);
  const fieldNames = members.flatMap(({ field, name }) => (field ? [name!] : []));
  const isUsed = (key: string): boolean =>
    used.includes(key) || (fieldNames.includes(key) && !parameterNames!.includes(key));
  const names = parameterNames && [...parameterNames, ...fieldNames];
  const stray = [...binding.arguments!.keys()].filter((key) => !isUsed(key));
  return stray.map((name) => ({ kind: 'stray-argument', binding, name, names }));
}
