import type { Catalog } from '../catalog/catalog';
import type { Candidate } from '../catalog/matching';
import type { Binding } from '../model/binding';
import { serialOf, textOf } from '../model/types';
import { readDefinition, type Definition } from '../read/definition';

/** What the classes and factories of one container need. Each is read once, since reading calls the user's selector. */
export class Definitions {
  private readonly known = new Map<Binding | string, Definition>();

  constructor(private readonly catalog: Catalog) {}

  of(binding: Binding, typeArguments: Candidate['typeArguments']): Definition {
    const { settings, keyOf } = this.catalog;
    // A selector is told the type of each property, which can be a type argument.
    const isByForm = settings.propertySelector !== undefined && typeArguments.length > 0;
    const id = isByForm ? idOfForm(binding, typeArguments) : binding;
    let definition = this.known.get(id);
    if (definition === undefined) {
      definition = readDefinition(binding, settings.propertySelector, keyOf, isByForm ? typeArguments : undefined);
      this.known.set(id, definition);
    }
    return definition;
  }
}

function idOfForm(binding: Binding, typeArguments: Candidate['typeArguments']): string {
  return serialOf(binding) + typeArguments.map((type) => type && textOf(type, true)).join();
}
