/** Turns terms into facts: adds what the container needs to know about a type beyond its identity. */
import ts from 'typescript';
import { canonicalOf, isSettled, shorten } from '../facts/format';
import { memo } from '../facts/memo';
import { flag, some, type RefFact, type TypeFact } from '../facts/metadata';
import { GLOBAL } from './identity';
import { isMarked } from './marked';
import type { Reader } from './reader';
import { classDeclarationOf, hasModifier, holdsProduct } from './syntax';
import { union, unresolved, type Term } from './term';

/** The place in a file where the facts will be written, which decides what values they can name. */
export interface Place {
  readonly reader: Reader;
  readonly at: ts.Node;
}

/** How much is said of a type. */
interface Extent {
  /** It may have to meet a constraint, so it needs its supers and members. */
  readonly argument?: boolean;
  /** Others are tested against it, so it needs the variance of its arguments. */
  readonly target?: boolean;
  /** How many more levels of supers get arguments with supers of their own. Without a limit this need not end. */
  readonly levels: number;
  /** How many more aliases, one inside the other, say what they stand for. */
  readonly aliases: number;
}

const FULL: Extent = { levels: 2, aliases: 4 };
const LEAST: Extent = { levels: 0, aliases: 0 };

/** In an object type with more members than this, no alias says what it stands for. */
const FEW_MEMBERS = 8;
/** What an alias stands for is given as a digest if it has more parts than this. */
const FEW_PARTS = 32;

/** A dependency or key. */
export function typeFact(place: Place, term: Term): TypeFact {
  if (term.id === 'unknown') return unresolved(term.name ?? 'unknown', 'it is unknown') as TypeFact;
  return describe(place, term, FULL);
}

/** Only what says which type it is. */
export function identityFact(place: Place, term: Term): TypeFact {
  return describe(place, term, LEAST);
}

/** A property's type. Most properties are state, such as a `Map<string, User>`, and are never injected. */
export function propertyTypeFact(place: Place, term: Term): TypeFact {
  const held = term.id === 'Optional' || term.id === 'Nullable' ? term.args![0] : term;
  return held.id.startsWith(`${GLOBAL}#`) || held.id === 'anonymous'
    ? identityFact(place, term)
    : typeFact(place, term);
}

/** A type argument of a base class, or the default of a type parameter. */
export function argumentFact(place: Place, term: Term): TypeFact {
  return describe(place, term, { ...FULL, argument: true });
}

/** A type that others are tested against. */
export function shapeFact(place: Place, term: Term): TypeFact {
  if (term.id === 'union' || term.id === 'intersection') {
    return { id: term.id, args: term.args!.map((part) => shapeFact(place, part)) };
  }
  const members = term.type && place.reader.heritage.membersOf(term.type);
  return { ...describe(place, term, { ...FULL, target: true }), members: some(members) };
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

/** Each base of a generic type repeats its arguments, and they are described once. */
const described = new WeakMap<Place, WeakMap<Term, Map<string, TypeFact>>>();

function describe(place: Place, term: Term, extent: Extent): TypeFact {
  const byTerm = memo(described, place, () => new WeakMap<Term, Map<string, TypeFact>>());
  const byExtent = memo(byTerm, term, () => new Map<string, TypeFact>());
  const key = `${extent.argument} ${extent.target} ${extent.levels} ${extent.aliases}`;
  return memo(byExtent, key, () => shorten(describeAnew(place, term, extent)));
}

function describeAnew(place: Place, term: Term, extent: Extent): TypeFact {
  const { id, name, value, symbol, detail } = term;
  const ref = refTo(place, term);
  if (id === 'Named' && symbol && !ref) {
    const why = 'a symbol is a name only where the file has it as a value, so import it without "type"';
    return unresolved(`Named<…, typeof ${symbol.name}>`, why) as TypeFact;
  }
  const args = term.bare ? undefined : term.args;
  const inner = extentOfArguments(term, extent);
  return {
    id,
    name,
    args: args?.map((arg) => describe(place, arg, inner)),
    defaults: (args && term.defaults) || undefined,
    value,
    detail: detail && identityFact(place, detail),
    ref,
    ...(extent.argument && extent.levels > 0 ? assignabilityFacts(place, term, extent) : {}),
    ...(id.includes('#') ? declarationFacts(place, term, extent, ref) : {}),
  };
}

function extentOfArguments({ id, args = [] }: Term, extent: Extent): Extent {
  if (id !== 'anonymous') return { ...extent, argument: extent.argument || id.includes('#') };
  // No type parameter stands for a member of an object type. With details there, one schema came to 250 kB.
  return { levels: 0, aliases: args.length > FEW_MEMBERS ? 0 : extent.aliases - 1 };
}

/** The class, token or symbol behind a term, if the file has it as a value. */
function refTo({ reader, at }: Place, { id, symbol, injected, holder }: Term): RefFact | undefined {
  const hasValue = id === 'Named' || injected || (id.includes('#') && classDeclarationOf(symbol));
  return symbol && hasValue
    ? reader.valuesIn(at.getSourceFile()).refTo(holder ?? symbol, at, id === 'Named')
    : undefined;
}

/** What tells whether a type argument meets a constraint. */
function assignabilityFacts(place: Place, term: Term, extent: Extent): Pick<TypeFact, 'supers' | 'members'> {
  const { heritage } = place.reader;
  const { id, type } = term;
  if (!type || !(id.includes('#') || id === 'anonymous' || id === 'intersection')) return {};
  const isText = type.flags & (ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping);
  const supers = isText && id === 'anonymous' ? [{ id: 'string' }] : heritage.supersOf(term);
  const ofSupers = { target: extent.target, levels: extent.levels - 1, aliases: Math.min(extent.aliases, 1) };
  return { supers: some(supers.map((parent) => describe(place, parent, ofSupers))), members: heritage.membersOf(type) };
}

function declarationFacts(place: Place, term: Term, extent: Extent, ref: RefFact | undefined): Partial<TypeFact> {
  const { checker, identities, variances } = place.reader;
  const symbol = term.symbol!;
  const cls = classDeclarationOf(symbol);
  const identity = term.injected && !cls ? identities.ofValue(symbol) : identities.ofType(symbol);
  const variance = extent.target && term.args ? variances.of(symbol) : undefined;
  if (!cls)
    return {
      token: flag(term.injected),
      scopeValue: identity.scopeValue,
      variance,
      aliasOf: aliasFact(place, term, extent),
    };
  const { holder } = term;
  return {
    class: flag(!hasModifier(cls, ts.ModifierFlags.Abstract)),
    scopeValue: identity.scopeValue,
    variance,
    unique: holder ? undefined : identity.unique,
    holders: holder && holdsProduct(checker, holder) ? [identities.ofValue(holder).id] : undefined,
    marked: flag(!ref && isMarked(checker, cls)),
  };
}

/** What an alias stands for: in full if that has parts that can meet a constraint, and otherwise as a digest. */
function aliasFact(place: Place, term: Term, extent: Extent): TypeFact | undefined {
  const body = extent.aliases > 0 ? place.reader.terms.bodyOf(term) : undefined;
  if (!body) return undefined;
  const isLong = (body.args?.length ?? 0) > FEW_PARTS;
  const aliases = extent.aliases - 1;
  if (body.id !== 'anonymous' && !isLong) return describe(place, body, { ...extent, aliases });
  const fact = describe(place, body, { levels: 0, aliases });
  if (!isSettled(fact)) return isLong ? undefined : fact;
  return { id: 'digest', name: body.id === 'union' ? body.id : undefined, value: canonicalOf(fact) };
}
