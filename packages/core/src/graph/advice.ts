/** What to tell someone whose dependency has no binding. */
import type { Fault } from '../diagnostics/fault';
import { aside, list } from '../diagnostics/format';
import type { Binding } from '../model/binding';
import { covers } from '../model/generics';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { bareName, first, identityOf, labelOf, nameOf, quote } from '../model/types';
import { declaredType, isClass } from '../read/classes';
import { bindingName } from '../read/definition';
import { sameDeclaration } from '../read/identity';
import type { Catalog } from './catalog';
import { applyTo } from './matching';
import type { Site } from './node';

type Advice = Pick<Fault, 'hints' | 'fix'>;

/** Tenon's own types that look like services, and what to ask for in their place. */
const NOT_SERVICES = new Map([
  [
    '@tenon/core#Container',
    'take the services themselves, so that they are checked; or a Factory<T> to get one later; or ask for Scope, which has get().',
  ],
  ['@tenon/core#Token', 'for the value of a token, write Inject<typeof KEY> in place of typeof KEY.'],
]);

/** Whether one or two slips of the keyboard, or of case, turn one name into the other. */
export function isNear(a: string, b: string): boolean {
  const allowed = Math.min(2, Math.floor(Math.min(a.length, b.length) / 4));
  const within = (x: string, y: string, edits: number): boolean => {
    let i = 0;
    while (i < x.length && x[i] === y[i]) i++;
    if (i === x.length && i === y.length) return true;
    const swapped = x[i] === y[i + 1] && x[i + 1] === y[i];
    const skips = [[1, 1], [1, 0], [0, 1], ...(swapped ? [[2, 2]] : [])];
    return edits > 0 && skips.some(([dx, dy]) => within(x.slice(i + dx), y.slice(i + dy), edits - 1));
  };
  return within(a.toLowerCase(), b.toLowerCase(), allowed);
}

export function adviseOnNames(name: Name | undefined, names: readonly Name[]): string {
  const near = typeof name === 'string' && names.find((other) => typeof other === 'string' && isNear(name, other));
  return `It is registered under the name${names.length > 1 ? 's' : ''} ${list(names.map(quote))}.${near ? ` Did you mean ${quote(near)}?` : ''}`;
}

/** The start of the line that registers a key. */
function call(method: string, key: TypeData): string {
  const isToken = identityOf(key) !== undefined && !isClass(identityOf(key));
  return `${method}${isToken ? `(${nameOf(key)})` : `<${nameOf(key)}>()`}`;
}

const registerAt = ({ module }: Site): string => (module ? 'provide' : 'container.register');

function lineToAdd(key: TypeData, name: Name | undefined, site: Site): string {
  const named = name === undefined ? '' : `.named(${quote(name)})`;
  if (key.id === 'Array' || key.id === 'Iterable') {
    return `${call('container.append', first(key))}.to(…)${named}; or, if it may be empty, container.collection<${nameOf(first(key))}>([])${named}`;
  }
  if (key.class && !key.args)
    return site.module && !named ? nameOf(key) : `${registerAt(site)}(${nameOf(key)})${named}`;
  const isValue = !key.id.includes('#') || key.id.startsWith('token#');
  return `${call(registerAt(site), key)}.${isValue ? 'toValue' : 'to'}(…)${named}`;
}

export function adviseOnMissing(catalog: Catalog, wanted: TypeData, name: Name | undefined, site: Site): Advice {
  if (NOT_SERVICES.has(wanted.id)) return { fix: NOT_SERVICES.get(wanted.id)! };
  const many = wanted.id === 'Array' || wanted.id === 'Iterable';
  const key = many ? first(wanted) : wanted;
  const text = nameOf(key);
  const hints: string[] = [];
  let line = lineToAdd(wanted, name, site);
  let fix = line;
  const provides = (binding: Binding): boolean => binding.role === 'service' || binding.isPart;
  const related = catalog.related(key).filter(provides);
  const applying = related.filter((binding) => applyTo(binding, key));
  const ofKind = applying.filter((binding) => binding.isPart === many);

  for (const binding of ofKind.filter((each) => each.name === name).slice(0, 3)) {
    const { unmet } = applyTo(binding, key)!;
    const why = unmet
      ? `${nameOf(unmet.type)} does not extend or implement ${nameOf(unmet.constraint)}`
      : 'its condition does not hold here';
    hints.push(`${bindingName(binding)} is registered for it${aside(binding.location)}, but ${why}.`);
    if (!unmet) fix += '.asFallback(); or widen the condition.';
    if (!unmet) break;
  }
  const names = [...new Set(ofKind.flatMap((binding) => (binding.name === name ? [] : (binding.name ?? []))))];
  if (names.length) hints.push(adviseOnNames(name, names));
  if (names.length && name === undefined)
    fix = `ask for one by name, as in Named<${nameOf(wanted)}, ${quote(names[0])}>; or ${fix}`;
  if (name !== undefined && ofKind.some((binding) => binding.name === undefined))
    hints.push('It has a binding with no name.');
  if (applying.length > ofKind.length) {
    hints.push(
      many
        ? `${text} is registered as a single service. register() adds nothing to a collection.`
        : `${text} is a collection, which you can ask for as ${text}[].`,
    );
  }
  const forms = new Set(related.filter((binding) => !applying.includes(binding)).map((binding) => nameOf(binding.key)));
  if (forms.size) hints.push(`Other forms are registered: ${list([...forms])}.`);
  if (key.id === 'Promise')
    hints.push('Tenon awaits an async factory itself: ask for the service, or for Factory<Promise<T>>.');

  if (!applying.length && !many) {
    const found = adviseFromOthers(catalog.all().filter(provides), key, site);
    hints.push(...found.hints!);
    if (name === undefined) [fix, line] = [found.fix || fix, found.alias ?? line];
  }
  return { hints, fix: site.module ? site.module.advise(labelOf(wanted, name), [], line) : fix };
}

/** Looks among the bindings of other keys for what the user may have meant. */
function adviseFromOthers(bindings: readonly Binding[], key: TypeData, site: Site): Advice & { alias?: string } {
  const text = nameOf(key);
  const hints: string[] = [];
  let fix = '';
  const where = (binding: Binding): string => {
    const itself = binding.key.id === declaredType(binding.cls!).id;
    return `${itself ? 'itself' : nameOf(binding.key)}${binding.role === 'element' ? '[]' : ''}${aside(binding.location)}`;
  };
  const hidden = bindings.find(({ cls }) => cls && sameDeclaration(declaredType(cls), key));
  if (hidden && !sameDeclaration(hidden.key, key)) {
    hints.push(`${text} is registered only as ${where(hidden)}.`);
    fix = `ask for ${nameOf(hidden.key)}; or container.register(${text}), and make the other a .toAlias(${text}).`;
  }
  const heirs = bindings.filter(({ cls }) => cls && declaredType(cls).supers!.some((parent) => covers(parent, key)));
  for (const heir of heirs.slice(0, 3))
    hints.push(`${bindingName(heir)} implements ${text}, but is registered only as ${where(heir)}.`);
  const alias = heirs.length ? `${call(registerAt(site), key)}.toAlias(${nameOf(heirs[0].key)})` : undefined;
  fix ||= alias ?? '';

  const others = bindings.filter((binding) => !sameDeclaration(binding.key, key) && !heirs.includes(binding));
  const namesake = others.find((binding) => bareName(binding.key) === bareName(key));
  const near = namesake ?? others.find((binding) => isNear(bareName(binding.key), bareName(key)));
  if (namesake) {
    const ids = [key, namesake.key].map(({ id }) => id);
    const which = ids.some((id) => /^(token)?#/.test(id)) ? '' : ` This one is ${ids[0]}, and that one is ${ids[1]}.`;
    hints.push(
      `A different ${bareName(key)} is registered${aside(namesake.location)}. Keys match by declaration, not by name.${which}`,
    );
    fix = `import the same ${bareName(key)} in both places; or ${lineToAdd(key, undefined, site)}`;
  } else if (near && !hints.length) hints.push(`Did you mean ${nameOf(near.key)}${aside(near.location)}?`);
  return { hints, fix, alias };
}
