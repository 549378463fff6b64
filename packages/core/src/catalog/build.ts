import type { Binding } from '../model/binding';
import { withClassOptions } from '../read/class-options';
import { expand } from './batches';
import { Catalog, type Settings } from './catalog';
import { FoundClasses } from './found';
import { applyOverride } from './overrides';
import { areTwins } from './twins';

/** Settles a container's registrations: expands scans and found classes, and puts replacements in place. */
export function buildCatalog(registered: readonly Binding[], settings: Settings, parent?: Catalog): Catalog {
  const catalog = new Catalog(settings, parent);
  const overrides: Binding[] = [];
  const own: Binding[] = [];
  for (let i = 0; i < registered.length; i++) {
    const binding = registered[i];
    if (binding.found) catalog.hasFound = true;
    if (binding.overrides) overrides.push(withClassOptions(binding));
    else if (binding.batch) for (const each of expand(binding, catalog.faults)) own.push(withClassOptions(each));
    else own.push(withClassOptions(binding));
  }

  const found = catalog.hasFound ? new FoundClasses(catalog, own) : undefined;
  for (let i = 0; i < own.length; i++) {
    if (own[i].found && !own[i].borrowed) found!.add(own[i]);
    else catalog.add(own[i]);
  }
  found?.replaceByExplicit();
  if (parent) for (const binding of own) replaceInherited(catalog, parent, binding);
  for (const override of overrides) applyOverride(catalog, override);
  return catalog;
}

function replaceInherited(catalog: Catalog, parent: Catalog, binding: Binding): void {
  if (binding.role !== 'service') return;
  for (const other of parent.servicesNear(binding.key, binding.name)) {
    if (areTwins(binding, other)) catalog.replace(other, binding);
  }
}
