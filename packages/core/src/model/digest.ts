/**
 * Short stand-ins for long types. The compiler and the core have to arrive at the same ones, so the compiler is built
 * with this file, and nothing here can change without a new format of the metadata.
 */

/** The fields of a type that say which type it is. */
export interface Spelling {
  readonly id: string;
  readonly value?: unknown;
  readonly args?: readonly Spelling[];
  readonly detail?: Spelling;
  readonly aliasOf?: Spelling;
}

/** A type with no name of its own is replaced by a digest once its text is longer than this. */
const LONG = 1000;

/** These are filled in, refused or told apart only when the program runs, so a digest must not hide them. */
const UNSETTLED = new Set(['param', 'Any', 'unresolved']);

/** 64 bits from two multiplicative hashes, as 14 characters. It guards against chance, and not against an attacker. */
export function digestOf(text: string): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    low = Math.imul(low ^ unit, 0x85ebca6b);
    high = Math.imul(high ^ unit, 0xc2b2ae35);
    low ^= low >>> 13;
    high ^= high >>> 16;
  }
  return [low, high].map((half) => (half >>> 0).toString(36).padStart(7, '0')).join('');
}

function headOf({ id, value }: Spelling): string {
  return value === undefined ? id : `${id}=${typeof value}${JSON.stringify(String(value))}`;
}

function spell(type: Spelling, withDetails: boolean): string {
  const args = type.args?.length ? `<${type.args.map((arg) => spell(arg, withDetails)).join()}>` : '';
  return headOf(type) + args + (withDetails && type.detail ? `~(${spell(type.detail, true)})` : '');
}

export function isSettled({ id, value, args = [], detail }: Spelling): boolean {
  const isNamedBySymbol = id === 'Named' && value === undefined;
  return !UNSETTLED.has(id) && !isNamedBySymbol && args.every(isSettled) && (!detail || isSettled(detail));
}

/** A long object type or a long union of literals as a digest, and any other type as it is. Its parts are short already. */
export function shorten<T extends Spelling>(type: T): T {
  const literals = type.id === 'union' && type.args!.every(({ id }) => id === 'literal') ? type.args : undefined;
  if (type.id !== 'anonymous' && !literals) return type;
  const text = spell(type, false);
  if (text.length <= LONG) return type;
  if (!isSettled(type)) return withReasonOnly(type, text);
  const detailed = spell(type, true);
  const detail = detailed === text ? undefined : { id: 'digest', value: digestOf(detailed) };
  const digest = { ...type, id: 'anonymous', value: `#${digestOf(text)}`, args: undefined, detail };
  if (!literals) return digest;
  const kinds = [...new Set(literals.map(({ value }) => typeof value))];
  const name = `${literals
    .slice(0, 3)
    .map(({ value }) => (typeof value === 'string' ? `"${value}"` : value))
    .join(' | ')} | …`;
  return { ...digest, name, supers: kinds.length === 1 ? [{ id: kinds[0] }] : undefined };
}

/** A long type with a part that could not be read is no key. Only that part is kept, for the message. */
function withReasonOnly<T extends Spelling>(type: T, text: string): T {
  const reason = partWith('unresolved', type);
  if (!reason || partWith('param', type)) return type;
  return { ...type, value: `#${digestOf(text)}`, args: [reason], detail: undefined };
}

function partWith(id: string, type: Spelling): Spelling | undefined {
  if (type.id === id) return type;
  const parts = [...(type.args ?? []), ...(type.detail ? [type.detail] : [])];
  return parts.reduce<Spelling | undefined>((found, part) => found ?? partWith(id, part), undefined);
}

/** Whether `shorten` has replaced the type. */
export function isShortened({ id, value }: Spelling): boolean {
  return id === 'anonymous' && String(value).startsWith('#');
}

function operandsOf(type: Spelling, operator: string): readonly Spelling[] {
  if (type.aliasOf) return operandsOf(type.aliasOf, operator);
  return type.id === operator ? type.args!.flatMap((arg) => operandsOf(arg, operator)) : [type];
}

/** Text that is equal for two spellings of one TypeScript type: every alias counts as what it stands for. */
export function canonicalOf(type: Spelling): string {
  if (type.aliasOf) return canonicalOf(type.aliasOf);
  if (type.id === 'digest') return String(type.value);
  const isUnordered = type.id === 'union' || type.id === 'intersection';
  const args = isUnordered
    ? [...new Set(operandsOf(type, type.id).map(canonicalOf))].sort()
    : (type.args ?? []).map(canonicalOf);
  return digestOf(`${headOf(type)}<${args.join()}>${type.detail ? canonicalOf(type.detail) : ''}`);
}
