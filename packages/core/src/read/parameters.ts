/** What a constructor or factory needs: from its dependency list, else the compiler, else reflect-metadata. */
import type { Fault } from '../diagnostics/fault';
import { count, list } from '../diagnostics/format';
import type { Binding, Callback, Class, ClassProvider, FactoryProvider } from '../model/binding';
import { RECEIVER, describeMember, type Member } from '../model/definition';
import type { MemberMarks } from '../model/marks';
import type { ParameterData, TypeData } from '../model/metadata';
import { NONE, nameOf, quote } from '../model/types';
import { className } from './classes';
import { settle } from './dependencies';
import { fieldMembers, fieldsOf, mapTypes } from './fields';
import { applyMarks, inherit, reflect, reflectedType, type Ancestor } from './lineage';
import { COMPILER_SETUP, toTypes } from './requests';

interface Signature {
  readonly fn: Class | Callback;
  readonly label: string;
  readonly deps: readonly TypeData[] | undefined;
  readonly compiled: readonly ParameterData[] | undefined;
  readonly reflected?: readonly unknown[];
  readonly marks?: readonly (MemberMarks | undefined)[];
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
  const owner = lineage.find(hasConstructor) ?? lineage.at(-1)!;
  const { cls, data } = owner;
  const listed = lineage.slice(0, lineage.indexOf(owner) + 1).find(({ marks }) => marks?.deps)?.marks!.deps;
  const deps = provider.deps ?? (listed && toTypes(listed, `@Injectable on ${label}`));

  if (data?.access && !provider.allowPrivate) {
    const inherited = cls === provider.cls ? '' : `, which it inherits from ${className(cls)},`;
    faults.push({
      code: 'inaccessible-constructor',
      message: `the constructor of ${label}${inherited} is ${data.access}.`,
      hints: ['Its author meant it to be built in some other way, so Tenon does not call it unasked.'],
      fix: `register a static factory method, as in .toFactory(() => ${label}.create()); or make the constructor public; or allow it with .to(${label}, { allowPrivate: true }).`,
      location: data,
    });
  }
  if (data?.overloaded && !deps) {
    faults.push({
      code: 'ambiguous-constructor',
      message: `the constructor of ${label} has several signatures.`,
      fix: `pick one with a dependency list, as in .to(${label}, [A, B]), or build it with .toFactory().`,
      location: data,
    });
    return [];
  }
  // The list picks an overload, so the parameters of another one say nothing about it.
  const declared = data && (data.overloaded ? undefined : (data.parameters ?? NONE));
  const compiled = owner.args ? declared?.map((each) => mapTypes(each, (type) => inherit(type, owner))) : declared;
  const reflected = data ? undefined : (reflect('design:paramtypes', cls) as unknown[] | undefined);
  const signature = { fn: cls, label, deps, compiled, reflected, marks: owner.marks?.parameters };
  return readSignature(signature, binding, faults, data?.overloaded);
}

function hasConstructor({ cls, data }: Ancestor): boolean {
  if (data) return data.parameters !== undefined;
  if (cls.length > 0 || reflect('design:paramtypes', cls)) return true;
  // A length of 0 is either no constructor or one that needs nothing. A compiler that lowers fields adds one
  // that only passes its arguments on, which counts as none.
  const source = String(cls);
  return /\bconstructor\s*\(/.test(source) && !/\bsuper\s*\(\s*\.\.\./.test(source);
}

/** Without the compiler, only the source text tells `...rules` from `rules = []`. */
function hasRest(fn: Class | Callback): boolean {
  return /(^(?!class\b)[^(]*|\bconstructor\s*)\([^)]*\.\.\.[\w$]+\s*\)/.test(String(fn));
}

function readSignature(signature: Signature, binding: Binding, faults: Fault[], overloaded?: boolean): Member[] {
  const { fn, label, deps, compiled, reflected, marks } = signature;
  const given = new Map(binding.arguments);
  const known = deps ?? compiled ?? reflected;
  const required = compiled ? compiled.findLastIndex((p) => !p.optional && !p.rest) + 1 : overloaded ? 0 : fn.length;
  let total = Math.max(known?.length ?? 0, required, marks?.length ?? 0, given.size && (compiled?.length ?? 0));
  while (!compiled && given.has(String(total))) total++;

  const members: Member[] = [];
  const unknown: string[] = [];
  for (let index = 0; index < total; index++) {
    const parameter = compiled?.[index];
    const name = parameter?.name;
    const argument = given.size ? [String(index), name].find((key) => given.has(key!)) : undefined;
    const fields = argument === undefined && !deps ? fieldsOf(parameter, marks?.[index]) : undefined;
    if (fields) {
      members.push(...fieldMembers(fields, index, binding.arguments, compiled!));
      continue;
    }
    const type =
      (argument === undefined ? undefined : given.get(argument)) ??
      deps?.[index] ??
      (deps && parameter?.optional
        ? { id: 'value' }
        : applyMarks(
            deps ? undefined : (parameter?.type ?? reflectedType(reflected?.[index])),
            marks?.[index],
            parameter?.optional,
          ));
    given.delete(argument!);
    if (!type) unknown.push(describeMember({ index, name }));
    const rest = compiled ? parameter?.rest : index === total - 1 && index === fn.length && hasRest(fn);
    if (type) members.push({ type: settle(type), name, index, rest });
  }

  if (unknown.length) faults.push(missingMetadata(signature, unknown, binding));
  if (deps && compiled && deps.length > compiled.length) {
    faults.push({
      code: 'argument-mismatch',
      message: `${label} has ${count(compiled.length, 'parameter')}, and its dependency list has ${deps.length}.`,
      fix: 'give one entry for each parameter. A rest parameter takes one all(key).',
      location: binding.location,
    });
  }
  const fieldNames = members.flatMap(({ field, name }) => (field ? [name!] : []));
  for (const key of given.keys()) {
    if (fieldNames.includes(key) && !compiled!.some(({ name }) => name === key)) continue;
    const names =
      compiled && [...compiled.map((parameter, index) => parameter.name ?? index), ...fieldNames].map(quote);
    faults.push({
      code: 'argument-mismatch',
      message: `withArguments names ${quote(key)}, which fills no parameter of ${label}.`,
      fix: names
        ? `name each parameter once. It has ${list(names) || 'none'}.`
        : "only the compiler knows parameters' names. Use the index, which starts at 0.",
      location: binding.location,
    });
  }
  return members;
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
