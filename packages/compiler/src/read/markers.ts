/** The types that mean something to the container, such as `Lazy<T>`. */
import ts from 'typescript';
import { GLOBAL } from './identity';
import { unresolved, type Term } from './term';

type Marker = (args: readonly Term[]) => Term;

const plain =
  (id: string): Marker =>
  () => ({ id });
const wrapper =
  (id: string): Marker =>
  (args) => ({ id, args: args.slice(0, 1) });

const named: Marker = ([type, name]) => {
  const flags = name.type?.flags ?? 0;
  if (flags & ts.TypeFlags.UniqueESSymbol) return { id: 'Named', args: [type], symbol: name.symbol };
  // The id of an enum member is its declaration, but its value is the name.
  const value = name.id === 'literal' ? name.value : (name.type as ts.LiteralType | undefined)?.value;
  return typeof value === 'string' || typeof value === 'number'
    ? { id: 'Named', args: [type], value }
    : unresolved('Named', 'its name is not one string, number, enum member or unique symbol');
};

const factory: Marker = ([type, list]) => {
  // The core checks the arguments against the `Assisted` parameters, unless their number is open.
  if (list.id !== 'tuple') return { id: 'Factory', args: [type], value: 'unchecked' };
  const required = (list.type as ts.TupleTypeReference | undefined)?.target?.minLength ?? list.args!.length;
  const args = list.args!.map((arg, i) => (i >= required && arg.id === 'Optional' ? arg.args![0] : arg));
  return { id: 'Factory', args: [type, ...args], value: required < args.length ? required : undefined };
};

const CORE = '@tenon/core';

export const INJECT = `${CORE}#Inject`;

/** By the id of the declaration, so that a user's own `Lazy` or `Factory` is an ordinary type. */
export const MARKERS: ReadonlyMap<string, Marker> = new Map([
  ...['Any', 'Scope', 'InjectionSite'].map((id) => [`${CORE}#${id}`, plain(id)] as const),
  ...['Lazy', 'Owned', 'Keyed', 'Family', 'Meta', 'TypeOf', 'Assisted'].map(
    (id) => [`${CORE}#${id}`, wrapper(id)] as const,
  ),
  ...['Array', 'Iterable', 'Promise'].map((id) => [`${GLOBAL}#${id}`, wrapper(id)] as const),
  [`${GLOBAL}#ReadonlyArray`, wrapper('Array')],
  [`${CORE}#Named`, named],
  [`${CORE}#Factory`, factory],
]);

const TRANSPARENT = new Set(
  'Any Scope InjectionSite Lazy Owned Keyed Family Meta TypeOf Assisted Iterable Promise Named Factory'.split(' '),
);

/** Whether an alias of this term is only another name for it. `type Origins = string[]` is a key of its own. */
export function showsThroughAlias(term: Term): boolean {
  const declared = term.id.includes('#') && term.symbol!.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  return Boolean(declared || term.injected) || TRANSPARENT.has(term.id);
}
