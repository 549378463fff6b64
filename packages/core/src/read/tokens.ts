import { notADescription } from '../explain/misuse/values';
import type { Stated, Token } from '../model/keys';
import type { CallData, TypeData } from '../model/metadata';
import { serialOf } from '../model/types';
import { TYPE, leadingKey, takeCall, toKey } from './requests';

/** The ids of the variables that hold a token. `Inject<typeof KEY>` finds it by those, since its import is erased. */
const IDS = Symbol.for('tenon.ids');
const SHARED = Symbol.for('tenon.tokens');

interface TokenData {
  readonly description: string;
  readonly [TYPE]: TypeData;
  readonly [IDS]: Set<string>;
}

export function idsOfToken(value: unknown): Iterable<string> {
  return (value as Partial<TokenData> | undefined)?.[IDS] ?? [];
}

/** The string or symbol that a token of `token.for` stands for. */
export function sharedNameOf(value: unknown): string | symbol | undefined {
  const shared = (globalThis as { [SHARED]?: Map<string | symbol, TokenData> })[SHARED] ?? [];
  return [...shared].find(([, each]) => each === value)?.[0];
}

function create(description: string): TokenData {
  const ids = new Set<string>();
  const made = { description, [TYPE]: { id: `token${serialOf(ids)}`, name: description, ref: () => made }, [IDS]: ids };
  return made;
}

function declare<T>(made: TokenData, call: CallData | undefined): Token<T> {
  if (call?.id) made[IDS].add(call.id);
  return made as unknown as Token<T>;
}

/**
 * Makes a key for a `T`. Tokens compare by identity; the description is for messages.
 *
 * @example
 * const DB_URL = token<string>('DB_URL');
 * @tenonCall declaration
 */
export function token<T>(description: string): Token<T>;
export function token<T>(...args: unknown[]): Token<T> {
  const call = takeCall(args);
  if (typeof args[0] !== 'string') throw notADescription(args[0], 'token', call);
  return declare(create(args[0]), call);
}

/**
 * Gives the one token that a string or symbol stands for, in every file and every copy of Tenon.
 *
 * @tenonCall declaration
 */
function tokenFor<T>(name: string | symbol): Token<T>;
function tokenFor<T>(...args: unknown[]): Token<T> {
  const call = takeCall(args);
  const [name] = args;
  if (typeof name !== 'string' && typeof name !== 'symbol') throw notADescription(name, 'token.for', call);
  const shared = ((globalThis as { [SHARED]?: Map<unknown, TokenData> })[SHARED] ??= new Map());
  if (!shared.has(name)) shared.set(name, create(String(name)));
  return declare(shared.get(name), call);
}
/** Gives the one token that a string or symbol stands for. */
token.for = tokenFor;

/**
 * Gives the key of a type as a value, for lists and for comparing with an {@link InjectionSite}'s key.
 *
 * @tenonKey
 * @tenonShape
 */
export function keyOf<T = never>(this: Stated<T>): Token<NoInfer<T>>;
export function keyOf(...args: unknown[]): unknown {
  return toKey(leadingKey(args, 1, 'keyOf'));
}
