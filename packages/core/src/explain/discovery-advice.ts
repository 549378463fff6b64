/** What to tell someone who wires by decorators, and whose dependency has no binding. */
import type { Catalog } from '../catalog/catalog';
import { originOf } from '../catalog/found';
import { aside, list } from '../diagnostics/format';
import type { Binding } from '../model/binding';
import type { FaultOf } from '../model/faults';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { nearestName } from '../model/similar-names';
import { NONE, first, identityOf, isDeclared, nameOf, quote } from '../model/types';
import { isClass } from '../read/classes';
import { isMarked } from '../read/found';
import { isToken, tokenCode } from './code';
import { providerName } from './names';

export interface Advice {
  readonly hints: readonly string[];
  readonly fix: string;
}

const quoteAll = (profiles: readonly string[]): string[] => profiles.map((profile) => `'${profile}'`);

function adviseOnProfiles(catalog: Catalog, excluded: readonly Binding[]): Advice {
  const active = catalog.settings.profiles ?? NONE;
  const unmet = ({ found }: Binding): (readonly string[])[] =>
    found!.profiles.filter((anyOf) => !anyOf.some((profile) => active.includes(profile)));
  const hints = excluded.slice(0, 5).map((binding) => {
    const needs = unmet(binding).map((anyOf) => quoteAll(anyOf).join(' or '));
    return `${providerName(binding)}${aside(binding.location)} would provide it, under the profile ${needs.join(' and ')}.`;
  });
  hints.push(active.length > 0 ? `This container has ${list(quoteAll(active))}.` : 'This container has no profile.');

  const known = excluded.flatMap(unmet).flat();
  const misspelt = active.find((profile) => nearestName(profile, known) !== undefined);
  if (misspelt) return { hints, fix: `write the profile '${misspelt}' as '${String(nearestName(misspelt, known))}'.` };
  const profiles = quoteAll([...active, ...unmet(excluded[0]).map(([profile]) => profile)]).join(', ');
  const widen =
    active.length > 0 ? `add '${active[0]}' to the profile of one of those` : 'mark a class that needs none';
  return { hints, fix: `make the container with { profiles: [${profiles}] }; or ${widen}.` };
}

/** What to mark, so that discovery provides a key. */
function markFor(key: TypeData, name: Name | undefined): string {
  const text = nameOf(key);
  const named = name === undefined ? '' : ` and @Named(${quote(name)})`;
  const method = `return it from a method marked @Provides({ lifetime })${named}`;
  if (key.id === 'Array' || key.id === 'Iterable') {
    const element = nameOf(first(key));
    return `mark a class that implements ${element} with @Injectable()${named}; or, if there may be none, make the dependency optional.`;
  }
  if (key.class) return `mark ${text} with @Injectable()${named}; or, if the class is not yours, ${method}.`;
  if (isToken(key)) {
    return `add { as: [${tokenCode(key)}] } to the decorator of the class or @Provides method that gives it.`;
  }
  if (!isDeclared(key)) return `${method}.`;
  return `mark a class that implements ${text} with @Injectable()${named}; or ${method}.`;
}

/**
 * Absent if decorators have no part in the fault. `lead` is a likelier fix that the other bindings suggest, and
 * `explicit` the fix for someone who registers by hand.
 */
export function adviseOnDiscovery(
  catalog: Catalog,
  { key, name, context }: FaultOf<'unbound'>,
  lead: string | undefined,
  explicit: string,
): Advice | undefined {
  const found = catalog.foundFor(key).filter((binding) => binding.name === name);
  const excluded = found.filter((binding) => catalog.isExcluded(binding));
  if (excluded.length > 0) return adviseOnProfiles(catalog, excluded);

  const cls = identityOf(key);
  const isKnown = catalog.foundFor(key).some((binding) => originOf(binding).cls);
  if ((key.marked || (isClass(cls) && isMarked(cls))) && !isKnown && lead === undefined) {
    return adviseOnMarked(catalog, key, context.module !== undefined, explicit);
  }
  if (!context.consumer?.found && (context.consumer || !catalog.hasFound)) return undefined;
  if (lead === undefined) return { hints: NONE, fix: markFor(key, name) };
  return { hints: NONE, fix: lead.endsWith('; or ') ? lead + markFor(key, name) : explicit };
}

function adviseOnMarked(catalog: Catalog, key: TypeData, inModule: boolean, explicit: string): Advice {
  const text = nameOf(key);
  if (catalog.hasFound) {
    return {
      hints: [`${text} is marked, but no discover() found it. A call with no path searches its own folder and below.`],
      fix: `pass the folder of ${text} to discover(); or, if it is in another package, that package's namespace.`,
    };
  }
  const hints = [`${text} is marked, but a decorator registers nothing by itself.`];
  if (inModule) return { hints, fix: `${explicit} To find all marked classes, list discover() among the providers.` };
  return { hints, fix: `call container.discover(), which finds the marked classes; or ${explicit}` };
}
