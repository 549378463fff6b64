/**
 * A term is a type, reduced to what makes it a key. Its `id`, `value` and `args` are stored in published libraries and
 * must stay as they are. Whatever else tells two types apart goes in `detail`.
 */
import type ts from 'typescript';
import type { TypeFact } from '../facts/metadata';

export interface Term {
  readonly id: string;
  readonly name?: string;
  readonly args?: readonly Term[];
  readonly value?: TypeFact['value'];
  readonly detail?: Term;
  /** How many of the last arguments are the defaults. */
  readonly defaults?: number;
  /** It is a class whose arguments are all its defaults, so it is the same key as the class itself. */
  readonly bare?: boolean;
  /** What declares it. For `Named`, the variable that holds its symbol. */
  readonly symbol?: ts.Symbol;
  readonly type?: ts.Type;
  /** The value after `typeof`, if the type was written so. */
  readonly queried?: ts.Symbol;
  /** It came from `Inject<typeof KEY>`. */
  readonly injected?: boolean;
  /** For `Inject<typeof KEY>`, where a call gave the class: the constant `KEY`. */
  readonly holder?: ts.Symbol;
}

/** What each type parameter in scope stands for. */
export type Bindings = ReadonlyMap<ts.Type, Term>;

export const UNBOUND: Bindings = new Map();

export const IS_ANY = 'it is any';
export const ERASED = 'it is a type parameter, which is erased before the code runs';
export const NOT_FOUND = 'its declaration was not found, as when an import fails';

/** `why` is a clause for messages. */
export function unresolved(name: string, why: string): Term {
  return { id: 'unresolved', name, value: why };
}

export function hasUnresolved({ id, args, detail }: Term): boolean {
  return id === 'unresolved' || (args?.some(hasUnresolved) ?? false) || (detail !== undefined && hasUnresolved(detail));
}

/** Turns each `any` into a type like any other. That is right where it cannot be the trace of a failed import. */
export function admitAny(term: Term): Term {
  if (term.id === 'unresolved') return term.value === IS_ANY ? { id: 'any' } : term;
  return term.args ? { ...term, args: term.args.map(admitAny) } : term;
}

function spell(term: Term, withDetails: boolean): string {
  if (term.id === 'unresolved') return `unresolved ${term.name}`;
  const value = term.value === undefined ? '' : `=${typeof term.value}${JSON.stringify(String(term.value))}`;
  const symbol = term.id === 'Named' && term.symbol ? `=${term.symbol.name}` : '';
  const args = term.args ? `<${term.args.map((arg) => spell(arg, withDetails)).join()}>` : '';
  return term.id + value + symbol + args + (withDetails && term.detail ? `~(${spell(term.detail, true)})` : '');
}

/** Equal for equal types. */
export function textOf(term: Term): string {
  return spell(term, true);
}

/** The order of the members is stored in libraries too, so details only decide between members that are otherwise alike. */
function sortedSet(id: string, members: readonly Term[]): Term {
  const byText = new Map(members.map((member) => [`${spell(member, false)}\0${textOf(member)}`, member]));
  const args = [...byText.keys()].sort().map((text) => byText.get(text)!);
  return args.length === 1 ? args[0] : { id, args };
}

export function intersection(members: readonly Term[]): Term {
  const flat = members.flatMap((member) => (member.id === 'intersection' ? member.args! : [member]));
  return sortedSet('intersection', flat);
}

function alternativesOf(term: Term): Term[] {
  if (term.id === 'union') return term.args!.flatMap(alternativesOf);
  if (term.id === 'Optional') return [{ id: 'undefined' }, ...alternativesOf(term.args![0])];
  if (term.id === 'Nullable') return [{ id: 'null' }, ...alternativesOf(term.args![0])];
  return term.id === 'never' ? [] : [term];
}

export function union(members: readonly Term[]): Term {
  const all = members.flatMap(alternativesOf);
  const hasLiteral = (value: boolean): boolean => all.some((term) => term.id === 'literal' && term.value === value);
  if (hasLiteral(true) && hasLiteral(false)) all.push({ id: 'boolean' });
  const ids = new Set(all.map(({ id }) => id));
  const present = all.filter(
    ({ id, value }) => id !== 'undefined' && id !== 'null' && !(id === 'literal' && ids.has(typeof value)),
  );
  if (present.length === 0) return all.length ? sortedSet('union', all) : { id: 'never' };
  let term = sortedSet('union', present);
  if (ids.has('null')) term = { id: 'Nullable', args: [term] };
  return ids.has('undefined') ? { id: 'Optional', args: [term] } : term;
}

export function optionalIf(condition: unknown, term: Term): Term {
  return condition ? union([term, { id: 'undefined' }]) : term;
}
