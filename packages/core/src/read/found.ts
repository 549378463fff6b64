/** Turns the marks of a class that `discover()` found into ordinary bindings. */
import { badDecorates, type DecoratesMisuse } from '../explain/misuse/marks';
import { Binding, type Class, type Draft, type Found } from '../model/binding';
import type { Name } from '../model/keys';
import { marksOf, type Marks, type MethodMarks, type ProviderMarks } from '../model/marks';
import type { SourceLocation, TypeData } from '../model/metadata';
import type { ReadFault } from '../model/read-faults';
import { NONE, findPart, isDeclared, nameIn, nameOf, textOf, unwrap } from '../model/types';
import { factsOf } from './class-facts';
import { baseOf, classType, className, dataOf, declaredType, isCompiled } from './classes';
import { readDefinition } from './definition';
import { sameDeclaration } from './identity';
import { assertProvidable, readProvides } from './provides';
import { toKey } from './requests';

/** Makes the error for a class whose needs cannot be read. */
type Explain = (faults: readonly ReadFault[]) => Error;

/** Many classes that have nothing else in common declare these: global types, and the hooks of modules. */
const NO_KEYS = /^(globalThis|@tenon\/modules)#/;

/** Whether the class itself has a decorator that makes `discover()` find it. */
export function isMarked(cls: Class): boolean {
  const marks = marksOf(cls);
  return Boolean(marks && (marks.injectable ?? marks.decorates ?? marks.controller));
}

/** The class whose marks count. A decorator may have replaced the marked class with a subclass that has no source. */
export function markedClassOf(cls: Class | undefined): Class | undefined {
  if (!cls || isMarked(cls)) return cls;
  return isCompiled(cls) && !factsOf(cls)!.original ? undefined : markedClassOf(baseOf(cls));
}

/** The class that a found binding comes from: the one that it builds, or the one that has its method. */
export function foundClassOf({ found, provider, cls }: Binding): Class | undefined {
  return found && (provider?.kind === 'factory' ? provider.method?.cls : cls);
}

/** The bindings of a class and of its `@Provides` methods. `at` stands in where a class has no place of its own. */
export function readFound(cls: Class, at: SourceLocation | undefined, explain: Explain): Binding[] {
  const marked = markedClassOf(cls)!;
  const marks = marksOf(marked)!;
  const data = dataOf(marked);
  const location = data ?? at;
  const own = marks.decorates
    ? decoratorBinding(cls, marked, location, explain)
    : serviceBinding(cls, marked, marks, location);
  const bindings = data?.abstract ? [] : [own];
  return marks.methods ? [...bindings, ...methodBindings(own, marks.methods, location)] : bindings;
}

function methodBindings(owner: Binding, methods: readonly MethodMarks[], at: SourceLocation | undefined): Binding[] {
  const bindings = methods.flatMap((method) => {
    const options = method.provides;
    if (!options) return [];
    const { key, keys, name, provider } = readProvides(owner, method, at);
    const binding = withOptions(new Binding('service', key, method.call ?? at), options);
    return binding.with({
      lifetime: options.lifetime,
      name,
      provider,
      found: toFound(keys, options, owner.found!.profiles),
    });
  });
  // Standard decorators run on static methods before the others.
  return bindings.sort((a, b) => (a.location?.line ?? 0) - (b.location?.line ?? 0));
}

/** Fills in a new binding. Copying it with `with` would take most of the time of a `discover()`. */
function withOptions(binding: Draft<Binding>, options: ProviderMarks): Draft<Binding> {
  binding.tag = options.tag;
  binding.onDispose = options.onDispose;
  binding.externallyOwned = options.externallyOwned ?? false;
  binding.suppressed = options.suppressed ?? NONE;
  binding.fallback = options.fallback ?? false;
  return binding;
}

function toFound(keys: readonly TypeData[], options: ProviderMarks, outer: Found['profiles']): Found {
  const { primary = false, order = 0, profiles } = options;
  return { keys, primary, order, profiles: profiles ? [...outer, profiles] : outer };
}

function serviceBinding(cls: Class, marked: Class, marks: Marks, location: SourceLocation | undefined): Binding {
  const options = marks.injectable ?? {};
  const key = marked === cls ? classType(cls) : { ...classType(marked), ref: () => cls };
  const keys = options.as ? statedKeys(options.as, key, marks.name, location) : declaredKeys(marked);
  const binding = withOptions(new Binding('service', key, location), options);
  binding.provider = { kind: 'class', cls };
  binding.name = marks.name;
  binding.longestSafeLifetime = marks.controller ?? false;
  binding.found = toFound(keys, options, NONE);
  return binding;
}

/** Those of `as`, each once and without the class itself. */
function statedKeys(
  keys: readonly TypeData[],
  own: TypeData,
  name: Name | undefined,
  at: SourceLocation | undefined,
): TypeData[] {
  for (const key of keys) assertProvidable(key, name, nameOf(own), at);
  return keys.filter((key, index) => ![own, ...keys.slice(0, index)].some((other) => isSame(key, other)));
}

/** The interfaces and abstract classes that a compiled class declares. */
function declaredKeys(cls: Class): readonly TypeData[] {
  const facts = factsOf(cls);
  if (!facts?.compiled) return NONE;
  // Only a base can add to what the record says, and asking for the whole type would read all of the record.
  const supers = (baseOf(cls) ? declaredType(cls).supers : facts.data.supers) ?? NONE;
  return supers.every(isKey) ? supers : supers.filter(isKey);
}

function isKey(type: TypeData): boolean {
  return isDeclared(type) && !type.class && !NO_KEYS.test(type.id);
}

function isSame(a: TypeData, b: TypeData): boolean {
  const argumentsOf = ({ args = NONE }: TypeData): string => args.map((arg) => textOf(arg)).join();
  return sameDeclaration(a, b) && argumentsOf(a) === argumentsOf(b);
}

function decoratorBinding(cls: Class, marked: Class, location: SourceLocation | undefined, explain: Explain): Binding {
  const marks = marksOf(marked)!;
  const options = marks.injectable ?? {};
  const refusal = (misuse: DecoratesMisuse): Error => badDecorates(className(marked), misuse, location);
  if (marks.controller) throw refusal({ kind: 'controller' });
  const option = (['primary', 'fallback', 'order'] as const).find((each) => options[each] !== undefined);
  if (option) throw refusal({ kind: 'stray-option', option });

  const stated = Object.entries(marks.decorates!).filter(([, value]) => value !== undefined);
  const both = { ...options, ...Object.fromEntries(stated) };
  const binding = withOptions(new Binding('decorator', classType(cls), location), both).with({
    lifetime: marks.decorates!.lifetime,
    provider: { kind: 'class', cls },
    name: marks.name,
    found: toFound(NONE, marks.decorates!, options.profiles ? [options.profiles] : NONE),
  });
  const { members, faults } = readDefinition(binding, undefined, toKey);
  const isForIt = (type: TypeData): boolean => {
    const named = findPart(type, 'Named');
    return !named || nameIn(named) === marks.name;
  };
  const taken = members.filter(({ type }) => isForIt(type)).map(({ type }) => unwrap(type));
  const implemented = options.as ?? declaredType(marked).supers!;
  const wrapped = implemented.filter((key) => taken.some((type) => isSame(key, type)));
  if (wrapped.length === 1) return binding.with({ key: wrapped[0] });

  if (wrapped.length > 1) throw refusal({ kind: 'wraps-several', keys: wrapped });
  // A constructor that could not be read may well take the key.
  if (faults.length) throw explain(faults);
  if (!implemented.length) throw refusal({ kind: 'implements-nothing', isCompiled: isCompiled(marked) });
  throw refusal({ kind: 'takes-none', keys: implemented });
}

/** Whether a binding exists in a container that has these profiles. */
export function isActive({ found }: Binding, profiles: readonly string[] = NONE): boolean {
  return found?.profiles.every((names) => names.some((name) => profiles.includes(name))) ?? true;
}
