/** Types that are written differently and mean the same, or are written the same and mean different things. */
import { sameType } from './generics';
import type { TypeData } from './metadata';
import { looseTextOf, textOf } from './types';

const VIEWS = new Set(['Readonly', 'Partial', 'Required', 'Pick', 'Omit'].map((name) => `globalThis#${name}`));

/** The `T` of `Readonly<T>`, `Partial<T>`, `Required<T>`, `Pick<T, K>` or `Omit<T, K>`, or of an alias of one. */
export function viewedType(type: TypeData): TypeData | undefined {
  if (VIEWS.has(type.id)) return type.args?.[0];
  return type.aliasOf && viewedType(type.aliasOf);
}

/**
 * Gives each type that one graph uses a text of its own. `textOf` alone cannot: a type that is only partly known, as
 * one from metadata format 1 is, has to get the text of the one fully known type that it can mean.
 */
export class TypeTexts {
  private readonly texts = new Map<string, string>();
  private readonly lookalikes = new Map<string, { readonly type: TypeData; readonly text: string }[]>();

  /** Undefined if the graph has a type that could be this one, and could as well be a different one. */
  textOf(type: TypeData): string | undefined {
    const exact = textOf(type, true);
    const known = this.texts.get(exact);
    if (known !== undefined) return known;

    const loose = looseTextOf(type);
    const others = this.lookalikes.get(loose) ?? [];
    const same = others.filter((other) => sameType(other.type, type));
    const texts = new Set(same.map((other) => other.text));
    const differsFromKin = others.some((other) => texts.has(other.text) && !same.includes(other));
    if (texts.size > 1 || differsFromKin) return undefined;

    const text = same[0]?.text ?? exact;
    this.lookalikes.set(loose, [...others, { type, text }]);
    this.texts.set(exact, text);
    return text;
  }
}
