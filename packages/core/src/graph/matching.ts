/** Whether a binding answers a type, and with which type arguments. */
import type { Fault } from '../diagnostics/fault';
import type { Binding } from '../model/binding';
import { constrain, type Unmet } from '../model/fit';
import { emptyMatch, loosen, sameHead, unify } from '../model/generics';
import type { TypeData } from '../model/metadata';
import { NONE, isOpen, nameOf, serialOf, textOf } from '../model/types';
import { declaredType } from '../read/classes';
import { bindingName, typeParametersOf } from '../read/definition';

/** A binding, applied to a closed type. */
export interface Candidate {
  readonly binding: Binding;
  readonly key: TypeData;
  /** The arguments of its class or factory; for an alias, what its `Any`s stand for. */
  readonly env: readonly (TypeData | undefined)[];
  /** 0 if it is closed, 1 if partly open, 2 if open. */
  readonly openness: number;
  /** If present, it does not apply after all. */
  readonly unmet?: Unmet;
  readonly template?: boolean;
}

/** The forms of a binding's key that its class says it implements. */
function declaredForms({ cls, key }: Binding): TypeData[] {
  const own = cls && declaredType(cls);
  return own ? [own, ...own.supers!].filter((type) => type.args && sameHead(type, key)) : [];
}

function opennessOf({ args }: TypeData): number {
  return !args || args.every((arg) => arg.id === 'Any' || arg.id === 'param') ? 2 : 1;
}

export function applyTo(binding: Binding, request: TypeData): Candidate | undefined {
  const { key: pattern, provider } = binding;
  const parameters = typeParametersOf(binding);
  if (!pattern.args && !parameters.length) {
    return { binding, key: request.args ? request : pattern, env: NONE, openness: request.args ? 2 : 0 };
  }
  const open = isOpen(pattern);
  const found = emptyMatch();
  const fits = request.args
    ? pattern.args?.every((arg, i) => request.args![i] && unify(arg, request.args![i], found))
    : open;
  if (pattern.args && !fits) return undefined;

  // A Family leaves all but one argument open, and a closed binding knows the others.
  const key = request.args && (open || !pattern.args || !isOpen(request)) ? request : pattern;
  let openness = open || (!pattern.args && request.args) ? opennessOf(pattern) : 0;
  if (provider?.kind === 'alias') return { binding, key, env: found.captures, openness };
  if (provider?.kind === 'class' && provider.typeArgs) return { binding, key, env: provider.typeArgs, openness };
  if (!parameters.length) return { binding, key, env: NONE, openness };

  let match = emptyMatch();
  const forms = request.args ? declaredForms(binding) : NONE;
  const form = forms.find((each) => unify(loosen(each), key, (match = emptyMatch())));
  if (form) openness = Math.min(openness, opennessOf(form));
  else if (forms.length && openness) return undefined;
  else match = { params: [...(open ? found.captures : (key.args ?? NONE))].slice(0, parameters.length), captures: [] };
  match.params.forEach((type, i) => type?.id === 'Any' && (match.params[i] = undefined));
  const unmet = constrain(parameters, match);
  return { binding, key, env: match.params, openness, unmet: openness ? unmet : undefined };
}

/** The binding on its own, as the checks see it. An open one keeps its type parameters. */
export function standAlone(binding: Binding): Candidate {
  const { key, provider } = binding;
  const parameters = typeParametersOf(binding);
  const closed = isOpen(key) || binding.role === 'decorator' ? undefined : applyTo(binding, key);
  const erased = closed && !key.args && provider?.kind === 'class' && closed.env.includes(undefined);
  if (closed && !(erased && declaredType(provider.cls).id === key.id)) return closed;
  const env = parameters.map(({ name }, value): TypeData => ({ id: 'param', name, value }));
  return { binding, key, env, openness: 2, template: true };
}

/** Equal for two bindings that answer exactly the same requests, leaving conditions aside. */
export function signatureOf(binding: Binding): string {
  const { key, name } = binding;
  const text = textOf(key) + serialOf(name);
  if (!isOpen(key)) return text;
  const limits = [...declaredForms(binding), ...typeParametersOf(binding).flatMap((each) => each.constraint ?? NONE)];
  const narrowing = limits.filter((type) => !sameHead(type, key) || opennessOf(type) < 2);
  return text + narrowing.map((type) => textOf(type)).join();
}

/** Types cannot refuse a class that implements one form of a generic, but is registered for all of them. */
export function closedAsOpen(binding: Binding): Fault | undefined {
  if (!isOpen(binding.key) || typeParametersOf(binding).length) return undefined;
  const forms = declaredForms(binding);
  if (!forms.length || forms.some((form) => isOpen(loosen(form)))) return undefined;
  const name = bindingName(binding);
  return {
    code: 'invalid-registration',
    message: `${name} implements only ${nameOf(forms[0])}, but is registered for every ${nameOf(binding.key)}.`,
    fix: `register it for ${nameOf(forms[0])}, or give ${name} a type parameter.`,
    location: binding.location,
  };
}

export function undeclaredMatch(type: TypeData, target: TypeData, consequence: string, subjects: Binding[]): Fault {
  const [name, wanted] = [nameOf(type), nameOf(target)];
  return {
    code: 'undeclared-match',
    message: `${name} has the members of ${wanted} but does not declare it, so ${consequence}.`,
    hints: ['Tenon follows "extends" and "implements", and never the shape of a type.'],
    fix: `declare that ${name} implements or extends ${wanted}; or, if the likeness is chance, add .suppress('undeclared-match', reason).`,
    location: subjects[0].location,
    subjects,
  };
}
