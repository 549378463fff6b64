/** The words for a dependency that has no one binding, and for a binding that was passed over. */
import { aside, list } from '../diagnostics/format';
import { overLimit } from '../diagnostics/limits';
import type { Binding } from '../model/binding';
import type { Member } from '../model/definition';
import type { ChoiceFault, FaultOf } from '../model/faults';
import { sameType } from '../model/generics';
import type { TypeData } from '../model/metadata';
import { labelOf, nameOf, quote, unwrap } from '../model/types';
import { unresolvedPart } from '../plan/unusable-key';
import { className, dataOf } from '../read/classes';
import { bindingName } from '../read/definition';
import { areRivals } from '../read/identity';
import { adviseOnMissing } from './advice';
import { aliasLine } from './code';
import { dialectOf } from './dialect';
import { reasonAbout } from './misuse/values';
import { describeBinding, locationOf, nameOfStep, providerName } from './names';
import type { Wording, Wordings } from './wording';

/** Why the compiler could not tell what a type or a part of it is, as a clause. */
export function whyUnresolved(key: TypeData): string | undefined {
  const part = unresolvedPart(key);
  return part && reasonAbout(key, part);
}

function rivals(label: string, bindings: readonly Binding[]): Wording {
  const declared = bindings.map((binding) => {
    const data = binding.cls && dataOf(binding.cls);
    return `${describeBinding(binding)}${data ? `, declared in ${data.file}:${data.line}` : ''}`;
  });
  return {
    message: `the type ${label} names ${bindings.length} different classes or tokens.`,
    hints: [
      `They are ${list(declared)}.`,
      'They come from two copies of a package, or from a function that was called twice.',
    ],
    fix: 'keep one copy of the package (npm dedupe), or name the one that you mean with @Inject(key) or a dependency list.',
  };
}

function fixOfTie(bindings: readonly Binding[], key: TypeData): string {
  if (bindings.some(({ module }) => module !== bindings[0].module)) {
    return 'provide it in one module and export it from there; or give each provider a name.';
  }
  if (!bindings.every(({ found }) => found)) {
    return `add .asFallback() to the one that should yield, such as ${describeBinding(bindings[0])}; or narrow their conditions or constraints; or give each a name.`;
  }
  const others = `or tell them apart with @Named or a profile; or ask for all of them, as ${nameOf(key)}[].`;
  if (bindings.some(({ found }) => found!.primary)) return `keep { primary: true } on one of them only; ${others}`;
  return `add { primary: true } to the decorator of the one that is meant, such as ${providerName(bindings[0])}; ${others}`;
}

/** The parameter or property that has the key in its type. Destructured parameters have no name to tell them apart. */
function memberWith({ key, consumer, member }: FaultOf<'unusable-key'>): Member | undefined {
  const members = consumer && 'members' in consumer ? consumer.members.filter(({ name }) => name === member) : [];
  return members.find(({ type }) => sameType(unwrap(type), key)) ?? members[0];
}

const isFound = ({ consumer }: FaultOf<'unusable-key'>): boolean =>
  Boolean(consumer && 'binding' in consumer && consumer.binding.found);

/** `withArguments` fills parameters only, and only a registration by hand has it. */
function wayToPass(fault: FaultOf<'unusable-key'>): string | undefined {
  const asking = memberWith(fault);
  if (!fault.consumer || isFound(fault) || asking?.assign) return undefined;
  return `pass it with .withArguments({ ${fault.member ?? asking?.index ?? 0}: … })`;
}

function waysToName(fault: FaultOf<'unusable-key'>): string {
  const type = memberWith(fault)?.type;
  const written = type?.id === 'Array' ? type : fault.key;
  const named = `give it a name, as in Named<${nameOf(written)}, ${quote(fault.member ?? 'name')}>`;
  return isFound(fault)
    ? `${named}, and return it from a @Provides method with that @Named; or use a type alias`
    : `${named}; or use a token or a type alias`;
}

function whyUnusable(fault: FaultOf<'unusable-key'>): { why: string; fix: string } {
  const { key, why, consumer } = fault;
  const pass = wayToPass(fault);
  switch (why) {
    case 'unresolved':
      return {
        why: whyUnresolved(key)!,
        fix: consumer
          ? `give it a concrete type that can be imported; or name its key with @Inject(key)${pass ? `; or ${pass}` : ''}.`
          : 'name a concrete type. In a generic function, take a Key<T> as an argument; for a class known at run time, use Family.',
      };
    case 'open':
      return {
        why: 'Any is for registering, and cannot be resolved',
        fix: `name the type argument, or ask for Family<${nameOf(key)}>.`,
      };
    case 'bare':
      return {
        why: 'it does not say which value is meant',
        fix: pass ? `${pass}; or ${waysToName(fault)}.` : `${waysToName(fault)}.`,
      };
  }
}

function passedOver({ unmet, by, binding }: FaultOf<'passed-over'>): Wording {
  const [name, wanted] = [nameOf(unmet.type), nameOf(unmet.constraint)];
  const consequence = {
    constraint: `${providerName(binding) ?? bindingName(binding)} passes it over`,
    scan: 'scan() leaves it out',
    initialize: 'initialize() passes it over',
  }[by];
  const suppress = binding.found
    ? dialectOf(binding).suppress('undeclared-match')
    : "add .suppress('undeclared-match', reason)";
  const { location } = binding;
  if (unmet.fit === 'undecided') {
    return {
      message: `Tenon cannot tell whether ${name} is a ${wanted}, so ${consequence}.`,
      hints: ['TypeScript may accept it by its shape, and Tenon follows only "extends" and "implements".'],
      fix: `declare it with "extends" or "implements", on the type or on its type argument; or, if it is meant to be passed over, ${suppress}.`,
      location,
    };
  }
  return {
    message: `${name} has the members of ${wanted} but does not declare it, so ${consequence}.`,
    hints: ['Tenon follows "extends" and "implements", and never the shape of a type.'],
    fix: `declare that ${name} implements or extends ${wanted}; or, if the likeness is chance, ${suppress}.`,
    location,
  };
}

export const CHOICES: Wordings<ChoiceFault> = {
  unbound: (fault, inFull) => ({
    message: `nothing is registered for ${labelOf(fault.key, fault.name)}.`,
    ...(inFull ? adviseOnMissing(fault) : { fix: 'register it.' }),
  }),

  hidden: ({ key, name, module, bindings }) => ({
    message: `${labelOf(key, name)} is not visible in ${module.name}.`,
    fix: module.advise(labelOf(key, name), bindings),
  }),

  ambiguous({ key, name, bindings }) {
    const label = labelOf(key, name);
    if (bindings.some((other) => areRivals(bindings[0].key, other.key))) return rivals(label, bindings);
    return {
      message: `${bindings.length} bindings match ${label}, and none is better.`,
      hints: [`They are ${list(bindings.map(describeBinding))}.`],
      fix: fixOfTie(bindings, key),
    };
  },

  'lookalike-types': ({ type }) => ({
    message: `${nameOf(type)} could be any of several types that are written alike.`,
    fix: 'rebuild the library that names it with the current compiler, or import the class as a value.',
  }),

  'unusable-key'(fault) {
    const { key, consumer, member } = fault;
    const asker = consumer ? `, which ${nameOfStep(consumer)} needs${member ? ` for ${quote(member)}` : ''},` : '';
    const { why, fix } = whyUnusable(fault);
    return { message: `${nameOf(key)}${asker} is not a key: ${why}.`, fix };
  },

  'closed-family': ({ type }) => ({
    message: `${nameOf(type)} has no open argument for a class to fill.`,
    fix: 'leave one open, as in Family<Handler<Any>>.',
  }),

  'markers-in-whole-array': ({ type, key, binding }) => ({
    message: `${nameOf(key)}[] is computed as a whole, so it cannot give ${nameOf(type)}.`,
    fix: `put the marker outside, as in Lazy<${nameOf(key)}[]>; or register the elements with append().`,
    location: binding.location,
  }),

  'endless-expansion': ({ binding, context: { from, to } }) => ({
    message: `${bindingName(binding)} needs ever larger forms of ${nameOf(binding.key)}, without end.`,
    hints: [`${nameOf(from)} leads to ${nameOf(to)}, and so on. Lazy does not help: every form is planned.`],
    fix: 'end the chain with a closed registration or a constraint; or take a Family, which plans a form only when it is used.',
    location: binding.location,
  }),

  'too-many-contexts'({ service, limit }) {
    const fix =
      'replace some whenWithin() by whenInjectedInto() or a name; or make a service on the way scoped or a singleton.';
    const subject = `${nameOfStep(service)} is needed within`;
    return { ...overLimit(subject, limit, 'different sets of classes', fix), location: service.binding.location };
  },

  'unreachable-condition'({ binding, within, shared }) {
    const [outer, key, name] = [className(within), nameOf(binding.key), nameOfStep(shared)];
    return {
      message: `${binding.cls ? bindingName(binding) : 'a binding'} is for ${key} within ${outer}, but the way there crosses ${name}, which is ${shared.lifetime}.`,
      hints: [`${name} is shared with consumers outside ${outer}, so whichever came first would decide its ${key}.`],
      fix: `make ${name} transient; or use .whenWithin(${name}); or give ${outer} a named ${name} of its own.`,
      location: binding.location,
    };
  },

  'passed-over': passedOver,

  'near-miss': ({ wanted, registered, consumer }) => ({
    message: `${nameOfStep(consumer)} goes without its optional ${nameOf(wanted)}, though ${nameOf(registered.key)} is registered${aside(registered.location)}.`,
    hints: ['Keys match by declaration, so those are two keys.'],
    fix: `ask for ${nameOf(registered.key)}; or add ${aliasLine(wanted, registered, consumer.binding.module)}; or, if that is meant, ${dialectOf(consumer.binding).suppress('near-miss')}.`,
    location: locationOf(consumer),
  }),

  'two-spellings': ({ one, other, binding }) => ({
    message: `${nameOf(one)} and ${nameOf(other)} are one type to TypeScript, and two keys to Tenon.`,
    hints: ['They share no instance, and a registration or a decorator for one does not apply to the other.'],
    fix: `write ${nameOf(other)} in both places; or, if that is meant, ${dialectOf(binding).suppress('near-miss')}.`,
    location: binding.location,
  }),
};
