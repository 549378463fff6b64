/** A type, reduced to what makes its identity. */
import type ts from 'typescript';
import type { TypeFact } from '../facts/metadata';

export interface Term {
  readonly id: string;
  readonly name?: string;
  readonly args?: readonly Term[];
  readonly value?: TypeFact['value'];
  /** How many of the last arguments are the defaults. */
  readonly defaults?: number;
  /** It is a class whose arguments are all its defaults, so it is the same key as the class itself. */
  readonly bare?: boolean;
  /** What declares it. For `Named`, the variable that holds its symbol. */
  readonly symbol?: ts.Symbol;
  readonly type?: ts.Type;
  /** It was written as `typeof` this. */
  readonly queried?: ts.Symbol;
  /** It came from `Inject<typeof KEY>`. */
  readonly injected?: boolean;
}

/** What each type parameter in scope stands for. */
export type Bindings = ReadonlyMap<ts.Type, Term>;

export const UNBOUND: Bindings = new Map();

export function unresolved(name: string, why: string): Term {
  return { id: 'unresolved', name, value: why };
}

/** Equal for equal types. */
export function textOf(term: Term): string {
  if (term.id === 'unresolved') return `unresolved ${term.name}`;
  const value = term.value === undefined ? '' : `=${typeof term.value}${JSON.stringify(String(term.value))}`;
  const symbol = term.id === 'Named' && term.symbol ? `=${term.symbol.name}` : '';
  return term.id + value + symbol + (term.args ? `<${term.args.map(textOf).join()}>` : '');
}

function canonical(id: string, members: readonly Term[]): Term {
  const byText = new Map(members.map((member) => [textOf(member), member]));
  const args = [...byText.keys()].sort().map((text) => byText.get(text)!);
  return args.length === 1 ? args[0] : { id, args };
}

export function intersection(members: readonly Term[]): Term {
  const flat = members.flatMap((member) => (member.id === 'intersection' ? member.args! : [member]));
  return canonical('intersection', flat);
}

export function union(members: readonly Term[]): Term {
  const flatten = (term: Term): Term[] => {
    if (term.id === 'union') return term.args!.flatMap(flatten);
    if (term.id === 'Optional') return [{ id: 'undefined' }, ...flatten(term.args![0])];
    if (term.id === 'Nullable') return [{ id: 'null' }, ...flatten(term.args![0])];
    return term.id === 'never' ? [] : [term];
  };
  const all = members.flatMap(flatten);
  const hasLiteral = (value: boolean): boolean => all.some((term) => term.id === 'literal' && term.value === value);
  if (hasLiteral(true) && hasLiteral(false)) all.push({ id: 'boolean' });
  const has = (id: string): boolean => all.some((term) => term.id === id);
  const present = all.filter(
    ({ id, value }) => id !== 'undefined' && id !== 'null' && !(id === 'literal' && has(typeof value)),
  );
  if (present.length === 0) return all.length ? canonical('union', all) : { id: 'never' };
  let term = canonical('union', present);
  if (has('null')) term = { id: 'Nullable', args: [term] };
  return has('undefined') ? { id: 'Optional', args: [term] } : term;
}
