/** What a constructor or factory needs: from its dependency list, else the compiler, else reflect-metadata. */
import type { Fault } from '../diagnostics/fault';
import { count, list } from '../diagnostics/format';
import type { Binding, Callback, Class, ClassProvider, FactoryProvider } from '../model/binding';
import { RECEIVER, describeMember, type Member } from '../model/definition';
import type { MemberMarks } from '../model/marks';
import type { ParameterData, TypeData } from '../model/metadata';
import { nameOf, quote } from '../model/types';
import { className } from './classes';
import { constructorOwner, declaredParameters, hasRest, hidesItsNeeds } from './constructors';
import { settle } from './dependencies';
import { fieldMembers, fieldsOf } from './fields';
import { applyMarks, reflect, reflectedType, type Ancestor } from './lineage';
import { COMPILER_SETUP, toTypes } from './requests';

interface Signature {
  readonly fn: Class | Callback;
  readonly label: string;
  readonly deps: readonly TypeData[] | undefined;
  readonly compiled: readonly ParameterData[] | undefined;
  readonly reflected?: readonly unknown[];
  readonly marks?: readonly (MemberMarks | undefined)[];
  /** It has several signatures, so its `length` says nothing. */
  readonly overloaded?: boolean;
}

export function factoryParameters(binding: Binding, provider: FactoryProvider, faults: Fault[]): Member[] {
  const { fn, deps, call, method } = provider;
  if (method) {
    const { cls, label, marks, owner } = method;
    const reflected = reflect('design:paramtypes', marks.static ? cls : cls.prototype, marks.method) as
      unknown[] | undefined;
    const signature = {
      fn: marks.fn as Callback,
      label,
      deps,
      compiled: call?.parameters,
      reflected,
      marks: marks.parameters,
    };
    const parameters = readSignature(signature, binding, faults);
    return owner ? [{ type: owner, name: undefined, index: RECEIVER }, ...parameters] : parameters;
  }
  const label = binding.key.id === 'binding' ? nameOf(binding.key) : `the factory of ${nameOf(binding.key)}`;
  return readSignature({ fn, label, deps, compiled: call?.parameters }, binding, faults);
}

export function constructorParameters(
  binding: Binding,
  provider: ClassProvider,
  lineage: readonly Ancestor[],
  faults: Fault[],
): Member[] {
  const label = className(provider.cls);
  const owner = constructorOwner(lineage);
  const { cls, data } = owner;
  const deps = provider.deps ?? listedDependencies(lineage, owner, label);

  if (data?.access && !provider.allowPrivate) faults.push(inaccessible(owner, provider.cls, label));
  if (data?.overloaded && !deps) {
    faults.push(ambiguous(owner, label));
    return [];
  }
  const compiled = declaredParameters(lineage, owner);
  const reflected = data ? undefined : (reflect('design:paramtypes', cls) as unknown[] | undefined);
  const marks = owner.marks?.parameters;
  const signature = { fn: cls, label, deps, compiled, reflected, marks, overloaded: data?.overloaded };
  const members = readSignature(signature, binding, faults);
  const isUnstated = members.length === 0 && !(deps ?? compiled ?? reflected);
  if (isUnstated && hidesItsNeeds(cls)) faults.push(hiddenNeeds(binding, label));
  return members;
}

/** The `deps` of the nearest `@Injectable` that has any, up to the class whose constructor runs. */
function listedDependencies(lineage: readonly Ancestor[], owner: Ancestor, label: string): TypeData[] | undefined {
  const listed = lineage.slice(0, lineage.indexOf(owner) + 1).find(({ marks }) => marks?.deps)?.marks!.deps;
  return listed && toTypes(listed, `@Injectable on ${label}`);
}

function readSignature(signature: Signature, binding: Binding, faults: Fault[]): Member[] {
  const { deps, compiled, marks } = signature;
  const total = argumentCount(signature, binding);
  const members: Member[] = [];
  const unknown: string[] = [];
  const usedArguments: string[] = [];
  for (let index = 0; index < total; index++) {
    const name = compiled?.[index]?.name;
    const argument = argumentFor(binding, index, name);
    const fields = argument === undefined && !deps ? fieldsOf(compiled?.[index], marks?.[index]) : undefined;
    if (fields) {
      members.push(...fieldMembers(fields, index, binding.arguments, compiled!));
      continue;
    }
    if (argument !== undefined) usedArguments.push(argument);
    const type = argument === undefined ? typeOfParameter(signature, index) : binding.arguments!.get(argument);
    if (type) members.push({ type: settle(type), name, index, rest: isRest(signature, index, total) });
    else unknown.push(describeMember({ index, name }));
  }

  if (unknown.length) faults.push(missingMetadata(signature, unknown, binding));
  if (deps && compiled && deps.length > compiled.length) faults.push(listTooLong(signature, binding));
  if (binding.arguments) faults.push(...strayArguments(signature, binding, members, usedArguments));
  return members;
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
  { label, compiled }: Signature,
  binding: Binding,
  members: readonly Member[],
  used: readonly string[],
): Fault[] {
  const parameterNames = compiled?.map(({ name }, index) => name ?? index);
  const fieldNames = members.flatMap(({ field, name }) => (field ? [name!] : []));
  const isUsed = (key: string): boolean =>
    used.includes(key) || (fieldNames.includes(key) && !parameterNames!.includes(key));
  const fix = parameterNames
    ? `name each parameter once. It has ${list([...parameterNames, ...fieldNames].map(quote)) || 'none'}.`
    : "only the compiler knows parameters' names. Use the index, which starts at 0.";
  return [...binding.arguments!.keys()]
    .filter((key) => !isUsed(key))
    .map((key) => ({
      code: 'argument-mismatch',
      message: `withArguments names ${quote(key)}, which fills no parameter of ${label}.`,
      fix,
      location: binding.location,
    }));
}

function listTooLong({ label, compiled, deps }: Signature, binding: Binding): Fault {
  return {
    code: 'argument-mismatch',
    message: `${label} has ${count(compiled!.length, 'parameter')}, and its dependency list has ${deps!.length}.`,
    fix: 'give one entry for each parameter. A rest parameter takes one all(key).',
    location: binding.location,
  };
}

function inaccessible({ cls, data }: Ancestor, built: Class, label: string): Fault {
  const inherited = className(cls) === className(built) ? '' : `, which it inherits from ${className(cls)},`;
  return {
    code: 'inaccessible-constructor',
    message: `the constructor of ${label}${inherited} is ${data!.access}.`,
    hints: ['Its author meant it to be built in some other way, so Tenon does not call it unasked.'],
    fix: `register a static factory method, as in .toFactory(() => ${label}.create()); or make the constructor public; or allow it with .to(${label}, { allowPrivate: true }).`,
    location: data,
  };
}

function ambiguous({ data }: Ancestor, label: string): Fault {
  return {
    code: 'ambiguous-constructor',
    message: `the constructor of ${label} has several signatures.`,
    fix: `pick one with a dependency list, as in .to(${label}, [A, B]), or build it with .toFactory().`,
    location: data,
  };
}

function hiddenNeeds(binding: Binding, label: string): Fault {
  return {
    code: 'missing-metadata',
    suspicion: true,
    message: `Tenon cannot tell whether ${label} needs anything, and builds it with no arguments.`,
    hints: ['Its constructor takes arguments, and it has no metadata of its own and no dependency list.'],
    fix: `list the dependencies, as in ${listExample(binding, label)}, or give [] if it needs none.`,
    location: binding.location,
  };
}

function missingMetadata({ label, deps, reflected }: Signature, members: string[], binding: Binding): Fault {
  const why = deps
    ? 'Its dependency list is too short.'
    : reflected
      ? 'emitDecoratorMetadata records only classes: not interfaces, primitives, arrays or markers, nor a class in an import cycle.'
      : 'It was not compiled with Tenon, and has no dependency list.';
  const mark = reflected ? 'mark the parameter with @Inject(key); or ' : '';
  return {
    code: 'missing-metadata',
    message: `Tenon cannot tell what ${label} needs for ${list(members)}.`,
    hints: [why],
    fix: deps
      ? 'give one entry for each parameter.'
      : `${mark}${COMPILER_SETUP}; or list the dependencies, as in ${listExample(binding, label)}.`,
    location: binding.location,
  };
}

function listExample({ found, cls }: Binding, label: string): string {
  if (found) return cls ? '@Injectable({ deps: [A, B] })' : '@Provides({ lifetime, deps: [A, B] })';
  return cls ? `register(${label}, [A, B])` : 'toFactory(fn, [A, B])';
}
