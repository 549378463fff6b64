/** Turns terms into facts: adds what the container needs to know about a type beyond its identity. */
import ts from 'typescript';
import { flag, some, type TypeFact } from '../facts/metadata';
import { GLOBAL } from './identity';
import { isMarked } from './marked';
import type { Reader } from './reader';
import { classDeclarationOf, hasModifier } from './syntax';
import { union, unresolved, type Term } from './term';

/** The place in a file where the facts will be written, which decides what values they can name. */
export interface Place {
  readonly reader: Reader;
  readonly at: ts.Node;
}

interface Detail {
  /** It may have to meet a constraint, so it needs its supers and members. */
  readonly argument?: boolean;
  /** How many more levels of supers get arguments with supers of their own. Without a limit this need not end. */
  readonly levels: number;
}

/** A dependency or key. */
export function typeFact(place: Place, term: Term): TypeFact {
  if (term.id === 'unknown') return unresolved('unknown', 'it is unknown') as TypeFact;
  return describe(place, term, { levels: 2 });
}

/** A property's type. Most properties are state, such as a `Map<string, User>`, and are never injected. */
export function propertyTypeFact(place: Place, term: Term): TypeFact {
  const held = term.id === 'Optional' || term.id === 'Nullable' ? term.args![0] : term;
  return held.id.startsWith(`${GLOBAL}#`) || held.id === 'anonymous'
    ? describe(place, term, { levels: 0 })
    : typeFact(place, term);
}

/** A type argument of a base class, or the default of a type parameter. */
export function argumentFact(place: Place, term: Term): TypeFact {
  return describe(place, term, { argument: true, levels: 2 });
}

/** A type that others are tested against. */
export function shapeFact(place: Place, term: Term): TypeFact {
  if (term.id === 'union' || term.id === 'intersection') {
    return { id: term.id, args: term.args!.map((part) => shapeFact(place, part)) };
  }
  const members = term.type && place.reader.heritage.membersOf(term.type);
  return { ...describe(place, term, { levels: 2 }), members: some(members) };
}

export function constraintFact(place: Place, term: Term): TypeFact {
  const { heritage, terms } = place.reader;
  if (term.id === 'Optional' || term.id === 'Nullable') {
    const absent = { id: term.id === 'Optional' ? 'undefined' : 'null' };
    return { id: 'union', args: [constraintFact(place, term.args![0]), absent] };
  }
  const alias = term.id.includes('#') ? term.symbol?.declarations?.find(ts.isTypeAliasDeclaration) : undefined;
  if (!alias || !term.type) return shapeFact(place, term);
  // No type can declare `Record<string, unknown>` or `type Id = string | number`, so what they stand for counts.
  const isObject = term.type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
  if (isObject) return heritage.membersOf(term.type).length > 0 ? shapeFact(place, term) : { id: 'object' };
  return shapeFact(place, union([{ ...term, type: undefined }, terms.ofNode(alias.type, terms.bindingsOf(term))]));
}

function describe(place: Place, term: Term, { argument, levels }: Detail): TypeFact {
  const { reader, at } = place;
  const { id, name, value, symbol, type } = term;
  const declared = id.includes('#');
  const cls = declared ? classDeclarationOf(symbol) : undefined;
  const isVariable = symbol !== undefined && !cls && (id === 'Named' || term.injected);
  const ref = cls || isVariable ? reader.valuesIn(at.getSourceFile()).refTo(symbol!, at, id === 'Named') : undefined;
  if (id === 'Named' && symbol && !ref) {
    const why = 'a symbol is a name only where the file has it as a value, so import it without "type"';
    return unresolved(`Named<…, typeof ${symbol.name}>`, why) as TypeFact;
  }
  // No type parameter stands for a member of an object type. With details there, one schema came to 250 kB.
  const inner = { argument: argument || declared, levels: id === 'anonymous' ? 0 : levels };
  const detailed = argument && levels > 0 && type && (declared || id === 'anonymous' || id === 'intersection');
  const supers = detailed ? reader.heritage.supersOf(term) : [];
  const identity = declared && (isVariable ? reader.identities.ofValue(symbol!) : reader.identities.ofType(symbol!));
  return {
    id,
    name,
    args: term.bare ? undefined : term.args?.map((arg) => describe(place, arg, inner)),
    defaults: (!term.bare && term.args && term.defaults) || undefined,
    value,
    class: flag(cls && !hasModifier(cls, ts.ModifierFlags.Abstract)),
    ref,
    supers: some(supers.map((parent) => describe(place, parent, { levels: levels - 1 }))),
    members: detailed ? some(reader.heritage.membersOf(type)) : undefined,
    scopeValue: flag(identity && identity.scopeValue),
    marked: flag(cls && !ref && isMarked(reader.checker, cls)),
  };
}
