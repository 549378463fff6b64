/** Whether a binding answers a type, and with which type arguments. */
import type { Binding, Class } from '../model/binding';
import { constrain, type Unmet } from '../model/fit';
import { emptyMatch, loosen, sameHead, unify, type Match } from '../model/generics';
import type { TypeData, TypeParameterData } from '../model/metadata';
import { NONE, findPart, isOpen, serialOf, textOf } from '../model/types';
import { declaredType } from '../read/classes';
import { typeParametersOf } from '../read/definition';

/** How much of a binding's key is left open. */
export const CLOSED = 0;
const PARTLY_OPEN = 1;
const OPEN = 2;

/** A binding, applied to a closed type. */
export interface Candidate {
  readonly binding: Binding;
  readonly key: TypeData;
  /** The type arguments of its class or factory. For an alias that a user registered, what each `Any` stands for. */
  readonly typeArguments: readonly (TypeData | undefined)[];
  readonly openness: number;
  /** If present, it does not apply after all. */
  readonly unmet?: Unmet;
  /** It stands for every form of an open generic. */
  readonly template?: boolean;
}

/** The forms of a key that a class says it implements. */
export function declaredForms(cls: Class | undefined, key: TypeData): TypeData[] {
  const own = cls && declaredType(cls);
  return own ? [own, ...own.supers!].filter((type) => type.args && sameHead(type, key)) : [];
}

/** The binding whose class or factory has the type parameters. An alias that discovery made has those of its target. */
function builderOf(binding: Binding): Binding {
  const { provider } = binding;
  return (provider?.kind === 'alias' && provider.of) || binding;
}

function opennessOf({ args }: TypeData): number {
  return !args || args.every((arg) => arg.id === 'Any' || arg.id === 'param') ? OPEN : PARTLY_OPEN;
}

export function applyTo(binding: Binding, request: TypeData): Candidate | undefined {
  const pattern = binding.key;
  const parameters = typeParametersOf(builderOf(binding));
  if (pattern.args === undefined && parameters.length === 0) {
    return request.args === undefined
      ? { binding, key: pattern, typeArguments: NONE, openness: CLOSED }
      : { binding, key: request, typeArguments: NONE, openness: OPEN };
  }
  return applyGeneric(binding, request, parameters);
}

function applyGeneric(
  binding: Binding,
  request: TypeData,
  parameters: readonly TypeParameterData[],
): Candidate | undefined {
  const pattern = binding.key;
  const match = matchKey(pattern, request);
  if (!match) return undefined;

  const open = isOpen(pattern);
  // A Family leaves all but one argument open, and a closed binding knows the others.
  const key = request.args && (open || !pattern.args || !isOpen(request)) ? request : pattern;
  const openness = open || (!pattern.args && request.args) ? opennessOf(pattern) : CLOSED;
  const typeArguments = givenArguments(binding, match) ?? (parameters.length === 0 ? NONE : undefined);
  if (typeArguments) return { binding, key, typeArguments, openness };
  const byPosition = open ? match.captures : (key.args ?? NONE);
  return inferArguments({ binding, key, typeArguments: byPosition, openness }, parameters, request.args !== undefined);
}

function matchKey(pattern: TypeData, { args }: TypeData): Match | undefined {
  const match = emptyMatch();
  if (!pattern.args) return match;
  const fits = args ? pattern.args.every((arg, i) => args[i] && unify(arg, args[i], match)) : isOpen(pattern);
  return fits ? match : undefined;
}

/** The type arguments, where the registration itself says what they are. */
function givenArguments({ provider }: Binding, match: Match): readonly TypeData[] | undefined {
  if (provider?.kind === 'alias' && !provider.of) return match.captures;
  const written = writtenArguments(provider);
  return written?.some(isLeftOpen) ? undefined : written;
}

/** As in `to(SqlRepository<User>)`. */
function writtenArguments(provider: Binding['provider']): readonly TypeData[] | undefined {
  return provider?.kind === 'class' ? provider.typeArgs : undefined;
}

const isLeftOpen = (type: TypeData): boolean => findPart(type, 'Any') !== undefined;

/** Takes the type arguments from the form that the class declares, or else leaves them as `guess` has them. */
function inferArguments(
  guess: Candidate,
  parameters: readonly TypeParameterData[],
  hasArguments: boolean,
): Candidate | undefined {
  const { binding, key } = guess;
  let { openness } = guess;
  let match = emptyMatch();
  const forms = hasArguments ? declaredForms(builderOf(binding).cls, binding.key) : NONE;
  const form = forms.find((each) => unify(loosen(each), key, (match = emptyMatch())));
  if (form) openness = Math.min(openness, opennessOf(form));
  else if (forms.length > 0 && openness !== CLOSED) return undefined;
  else match = { params: guess.typeArguments.slice(0, parameters.length), captures: [] };

  for (const [i, type] of match.params.entries()) if (type?.id === 'Any') match.params[i] = undefined;
  for (const [i, type] of (writtenArguments(binding.provider) ?? NONE).entries())
    if (!isLeftOpen(type)) match.params[i] = type;
  const unmet = constrain(parameters, match);
  return { binding, key, typeArguments: match.params, openness, unmet: openness === CLOSED ? undefined : unmet };
}

/** The binding on its own, as the checks see it. An open one keeps its type parameters. */
export function standAlone(binding: Binding): Candidate {
  const { key } = binding;
  const closed = isOpen(key) || binding.role === 'decorator' ? undefined : applyTo(binding, key);
  if (closed && !isGenericAsItself(closed)) return closed;
  const parameters = typeParametersOf(builderOf(binding));
  const typeArguments = parameters.map(({ name }, value): TypeData => ({ id: 'param', name, value }));
  return { binding, key, typeArguments, openness: OPEN, template: true };
}

/** As with `register(Repository)`, which answers every `Repository<T>`. */
function isGenericAsItself({ binding, typeArguments }: Candidate): boolean {
  if (binding.key.args || !typeArguments.includes(undefined)) return false;
  const { cls } = builderOf(binding);
  return cls !== undefined && declaredType(cls).id === binding.key.id;
}

/** Equal for two bindings that answer exactly the same requests, leaving conditions aside. */
export function signatureOf(binding: Binding): string {
  const { key, name } = binding;
  const text = textOf(key) + serialOf(name);
  if (!isOpen(key)) return text;
  const constraints = typeParametersOf(binding).flatMap((each) => each.constraint ?? NONE);
  const limits = [...declaredForms(binding.cls, key), ...constraints];
  const narrowing = limits.filter((type) => !sameHead(type, key) || opennessOf(type) !== OPEN);
  return text + narrowing.map((type) => textOf(type)).join();
}

/** The one form that a class implements, if it is registered for all forms. Types cannot refuse that. */
export function onlyFormOf(binding: Binding): TypeData | undefined {
  if (!isOpen(binding.key) || typeParametersOf(binding).length > 0) return undefined;
  const forms = declaredForms(binding.cls, binding.key);
  return forms.some((form) => isOpen(loosen(form))) ? undefined : forms[0];
}
