/** What to tell someone whose dependency has no binding. */
import type { Catalog } from '../catalog/catalog';
import { applyTo } from '../catalog/matching';
import { resemblesOf } from '../catalog/resemblance';
import { aside, list } from '../diagnostics/format';
import type { Binding, Module } from '../model/binding';
import type { FaultOf } from '../model/faults';
import { covers, sameHead } from '../model/generics';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { isNear, nearestName } from '../model/similar-names';
import { bareName, first, labelOf, nameOf, quote } from '../model/types';
import { plannerOf } from '../plan/planner';
import { declaredType } from '../read/classes';
import { bindingName } from '../read/definition';
import { sameDeclaration } from '../read/identity';
import { aliasLine, classAliasLine, classLine, isToken, lineToAdd, tokenCode } from './code';
import { adviseOnDiscovery } from './discovery-advice';
import { providerName } from './names';
import { adviseOnNames } from './similar-names';
import type { Wording } from './wording';

/** Tenon's own types that look like services, and what to ask for in their place. */
const NOT_SERVICES = new Map([
  [
    '@tenon/core#Container',
    'take the services themselves, so that they are checked; or a Factory<T> to get one later; or ask for Scope, which has get().',
  ],
  ['@tenon/core#Token', 'for the value of a token, write Inject<typeof KEY> in place of typeof KEY.'],
]);

const provides = (binding: Binding): boolean => binding.role === 'service' || binding.isPart;

/** Gathers hints from what is registered, and narrows the fix as it goes. */
class Adviser {
  readonly hints: string[] = [];
  fix: string;
  /** An edit of what is there already, which is likelier than adding anything. */
  slip: string | undefined;
  /** What a module would list among its providers. */
  entry: string;

  private readonly isCollection: boolean;
  /** The key of the service, or of the collection's elements. */
  private readonly key: TypeData;
  private readonly text: string;

  constructor(
    private readonly catalog: Catalog,
    private readonly wanted: TypeData,
    private readonly name: Name | undefined,
    private readonly module: Module | undefined,
  ) {
    this.isCollection = wanted.id === 'Array' || wanted.id === 'Iterable';
    this.key = this.isCollection ? first(wanted) : wanted;
    this.text = nameOf(this.key);
    this.fix = this.entry = lineToAdd(wanted, name, module);
  }

  search(): void {
    const { key, isCollection } = this;
    const related = this.catalog.related(key);
    const applying = related.filter((binding) => applyTo(binding, key));
    const ofKind = applying.filter((binding) => binding.isPart === isCollection);
    this.unmetOnes(ofKind.filter((binding) => binding.name === this.name));
    this.otherNames(ofKind);
    if (applying.length > ofKind.length) this.otherKind(applying.find((binding) => !ofKind.includes(binding))!);
    const forms = new Set(related.filter((each) => !applying.includes(each)).map((each) => nameOf(each.key)));
    if (forms.size > 0) this.hints.push(`Other forms are registered: ${list([...forms])}.`);
    if (key.id === 'Promise') {
      this.hints.push('Tenon awaits an async factory itself: ask for the service, or for Factory<Promise<T>>.');
      if (this.catalog.related(first(key)).some(provides))
        this.slip = `ask for ${nameOf(first(key))} in place of ${this.text}`;
    }
    if (applying.length === 0 && !isCollection) this.otherKeys(this.catalog.all().filter(provides));
  }

  /** The bindings of the very key, which a constraint or a condition rules out. */
  private unmetOnes(bindings: readonly Binding[]): void {
    for (const binding of bindings.slice(0, 3)) {
      const { unmet } = applyTo(binding, this.key)!;
      const why = unmet
        ? `${nameOf(unmet.type)} does not extend or implement ${nameOf(unmet.constraint)}`
        : 'its condition does not hold here';
      const name = providerName(binding) ?? bindingName(binding);
      this.hints.push(`${name} is registered for it${aside(binding.location)}, but ${why}.`);
      if (unmet) continue;
      this.fix += '.asFallback(); or widen the condition.';
      return;
    }
  }

  private otherNames(bindings: readonly Binding[]): void {
    const { name } = this;
    const names = [...new Set(bindings.flatMap((binding) => (binding.name === name ? [] : (binding.name ?? []))))];
    if (names.length > 0) this.hints.push(adviseOnNames(name, names));
    if (names.length > 0 && name === undefined) {
      this.fix = `ask for one by name, as in Named<${nameOf(this.wanted)}, ${quote(names[0])}>; or ${this.fix}`;
    }
    const near = nearestName(name, names);
    if (near !== undefined) this.slip = `write ${quote(near)} in place of ${quote(name)}`;
    const unnamed = name !== undefined && bindings.find((binding) => binding.name === undefined);
    if (!unnamed) return;
    this.hints.push('It has a binding with no name.');
    if (names.length === 0) this.slip = `ask for ${nameOf(this.wanted)} with no name`;
  }

  private otherKind(other: Binding): void {
    const { text } = this;
    if (!this.isCollection && other.isPart) this.slip ??= `ask for ${text}[] in place of ${text}`;
    if (this.isCollection && other.role === 'service' && !other.found && !other.module) {
      this.slip ??= `write append in place of register${aside(other.location)}`;
    }
    this.hints.push(
      this.isCollection
        ? `${text} is registered as a single service. register() adds nothing to a collection.`
        : `${text} is a collection, which you can ask for as ${text}[].`,
    );
  }

  /** Looks among the bindings of other keys for what the user may have meant. */
  private otherKeys(bindings: readonly Binding[]): void {
    const { key, module } = this;
    const hintsBefore = this.hints.length;
    const heirs = bindings.filter(({ cls }) => cls && declaredType(cls).supers!.some((parent) => covers(parent, key)));
    const underOtherKey = this.underOtherKey(bindings);
    for (const heir of heirs.slice(0, 3)) {
      this.hints.push(`${bindingName(heir)} implements ${this.text}, but is registered only as ${placeOf(heir)}.`);
    }
    const resembling = heirs.length === 0 ? this.resembling() : undefined;
    const alias = heirs.length > 0 ? this.throughHeir(heirs) : resembling && aliasLine(key, resembling, module);

    const others = bindings.filter((binding) => !sameDeclaration(binding.key, key) && !heirs.includes(binding));
    const sameName = this.namesake(others);
    if (this.hints.length === hintsBefore) this.misspelt(others);
    if (this.name !== undefined) return;
    this.fix = sameName ?? underOtherKey ?? alias ?? this.fix;
    if (alias && !alias.startsWith('register ')) this.entry = alias;
  }

  private misspelt(bindings: readonly Binding[]): void {
    const { key } = this;
    const near = bindings.find((each) => isNear(bareName(each.key), bareName(key)));
    if (!near) return;
    this.hints.push(`Did you mean ${nameOf(near.key)}${aside(near.location)}?`);
    // A misspelt type or variable would not compile, but the string given to `token.for` does.
    const isSpeltOut = isToken(key) && tokenCode(key).startsWith('token.for("');
    if (isSpeltOut && isToken(near.key)) this.slip = `write ${tokenCode(near.key)} in place of ${tokenCode(key)}`;
  }

  /** The fix, if a class that implements the key is registered under another. */
  private throughHeir(heirs: readonly Binding[]): string {
    const { key, text, module } = this;
    const itself = heirs.find((heir) => sameDeclaration(heir.key, declaredType(heir.cls!)));
    if (itself) return aliasLine(key, itself, module);
    const [heir] = heirs;
    const [cls, registered] = [bindingName(heir), nameOf(heir.key)];
    const declares = declaredType(heir.cls!).supers!.some((parent) => covers(parent, heir.key));
    if (!declares && sameHead(heir.key, key)) {
      this.slip = `write ${text} in place of ${registered}, where ${cls} is registered${aside(heir.location)}`;
    }
    // An alias of the other key would not compile, since that is no subtype of this one.
    if (this.slip !== undefined || heir.role !== 'service' || this.catalog.lifetimeOf(heir) === 'transient') {
      return classLine(key, cls, module);
    }
    const aliases = [heir.key, key].map((each) => classAliasLine(each, cls, module));
    return `register ${cls} as itself${aside(heir.location)}, so that there is one instance, and add ${aliases.join(' and ')}`;
  }

  /** The fix, if the class itself is registered, but only as something that it implements. */
  private underOtherKey(bindings: readonly Binding[]): string | undefined {
    const { key, text } = this;
    const binding = bindings.find(({ cls }) => cls && sameDeclaration(declaredType(cls), key));
    if (!binding || sameDeclaration(binding.key, key)) return undefined;
    this.hints.push(`${text} is registered only as ${placeOf(binding)}.`);
    return `ask for ${nameOf(binding.key)}; or container.register(${text}), and make the other a .toAlias(${text}).`;
  }

  private resembling(): Binding | undefined {
    const binding = resemblesOf(this.catalog)(this.key);
    if (binding?.role !== 'service') return undefined;
    const registered = `${nameOf(binding.key)} is registered${aside(binding.location)}`;
    this.hints.push(`${registered}. Keys match by declaration, so ${this.text} is another key.`);
    return binding;
  }

  /** The fix, if another declaration has the same name. */
  private namesake(bindings: readonly Binding[]): string | undefined {
    const { key } = this;
    const name = bareName(key);
    const other = bindings.find((binding) => bareName(binding.key) === name);
    if (!other) return undefined;
    const ids = [key.id, other.key.id];
    const areReadable = ids[0] !== ids[1] && !ids.some((id) => /^(token)?#/.test(id));
    const which = areReadable ? ` This one is ${ids[0]}, and that one is ${ids[1]}.` : '';
    this.hints.push(
      `A different ${name} is registered${aside(other.location)}. Keys match by declaration, not by name.${which}`,
    );
    return `import the same ${name} in both places; or ${lineToAdd(key, undefined, this.module)}`;
  }
}

/** Such as `Mailer (src/main.ts:4:1)` or `itself`. */
function placeOf(binding: Binding): string {
  const key = binding.key.id === declaredType(binding.cls!).id ? 'itself' : nameOf(binding.key);
  return `${key}${binding.role === 'element' ? '[]' : ''}${aside(binding.location)}`;
}

export function adviseOnMissing(fault: FaultOf<'unbound'>): Pick<Wording, 'hints' | 'fix'> {
  const { key, name, context } = fault;
  const { module } = context;
  if (NOT_SERVICES.has(key.id)) return { fix: NOT_SERVICES.get(key.id)! };
  const { catalog } = plannerOf(context.plan);
  const adviser = new Adviser(catalog, key, name, module);
  const plainFix = adviser.fix;
  adviser.search();
  const { hints, fix, entry, slip } = adviser;
  const explicit = module ? module.advise(labelOf(key, name), [], entry) : fix;
  const hasLead = fix !== plainFix;
  const found = adviseOnDiscovery(catalog, fault, hasLead ? fix.replace(plainFix, '') : undefined, explicit);
  const toAdd = found?.fix ?? explicit;
  return { hints: [...hints, ...(found?.hints ?? [])], fix: slip === undefined ? toAdd : `${slip}; or ${toAdd}` };
}
