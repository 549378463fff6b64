/** The words for registrations that make no sense, whoever asks for them. */
import { TenonError } from '../diagnostics/error';
import { count, list, summarise } from '../diagnostics/format';
import { overLimit } from '../diagnostics/limits';
import type { Binding } from '../model/binding';
import type { FaultOf, RegistrationFault } from '../model/faults';
import { MAX_NESTING } from '../model/limits';
import type { AnswerFault } from '../model/read-faults';
import { labelOf, nameOf } from '../model/types';
import { className } from '../read/classes';
import { bindingName } from '../read/definition';
import { dialectOf, giveLifetime } from './dialect';
import { COMPILER_SETUP } from './misuse/setup';
import { describeBinding, nameOfStep } from './names';
import type { Wording, Wordings } from './wording';

function culpritOf(by: FaultOf<'threw'>['by'], binding: Binding): string {
  if (by === 'condition') return `the condition of ${bindingName(binding)}`;
  return by === 'scan' ? 'a function given to scan()' : 'the function given to fillMissing()';
}

function thrownBy(culprit: string, error: unknown, { location }: Binding): Wording {
  if (error instanceof TenonError) return { location, ...error.diagnostics[0] };
  return {
    message: `${culprit} threw while the graph was planned: ${summarise(error)}`,
    fix: 'make it return an answer for every input. A direct resolve has no consumer or member.',
    location,
  };
}

function gavePromise(culprit: string, { location }: Binding): Wording {
  return {
    message: `${culprit} returned a promise, which is not an answer.`,
    fix: 'await what it needs before you make the container, and answer at once.',
    location,
  };
}

const selectorOf = (binding: Binding): string => `the propertySelector or a lazy key of ${bindingName(binding)}`;

export const REGISTRATIONS: Wordings<RegistrationFault | AnswerFault> = {
  duplicate: ({ bindings }) => ({
    message: `${labelOf(bindings[0].key, bindings[0].name)} is registered ${bindings.length > 2 ? `${bindings.length} times` : 'twice'}.`,
    hints: [`The registrations are ${list(bindings.map(describeBinding))}.`],
    fix: 'remove one; or replace it on purpose with override(); or keep both, with .named(), a condition, or append().',
    location: bindings[1].location,
  }),

  'bare-key': ({ binding: { key, location, found } }) => ({
    message: `${nameOf(key)} is ${found ? 'provided' : 'registered'} with no name, so nothing can ask for it.`,
    hints: ['A type that has no declaration of its own does not say which value is meant.'],
    fix: found
      ? 'add @Named(name) to the method; or let it return a type alias.'
      : 'add .named(name); or register a token or a type alias; or pass the value with .withArguments().',
    location,
  }),

  'undefined-value': ({ binding: { key, name, module, location } }) => ({
    message: `the value that ${module?.name} gives for ${labelOf(key, name)} is undefined.`,
    fix: 'check where the value comes from. If there is none, give null. In a test, override it.',
    location,
  }),

  'nothing-to-override': ({ override: { key, name, location }, hasNamed, providesKey }) => ({
    message: `override() has nothing to replace: nothing is registered for ${labelOf(key, name)}.`,
    hints: [
      ...(hasNamed ? ['It has named bindings. Add .named(name).'] : []),
      ...(providesKey ? [`${nameOf(key)} provides ${nameOf(providesKey)}, which is the key to override.`] : []),
    ],
    fix: key.scopeValue
      ? `a scope supplies it, so give yours with scope.set<${nameOf(key)}>(value).`
      : hasNamed
        ? 'add .named(name), with the name of the binding to replace; or use register() to add a new one.'
        : providesKey
          ? `override ${nameOf(providesKey)} in place of ${nameOf(key)}.`
          : 'check the key and its name, or use register() to add a new binding.',
    location,
  }),

  'scan-without-target': ({ scan }) => ({
    message: 'a scan() does not say how to register its classes.',
    fix: 'end it with .asSelf(), .asInterfaces(), .asCollection() or .asDecorators().',
    location: scan.location,
  }),

  'scan-of-uncompiled': ({ scan, cls }) => ({
    message: `scan() cannot tell what ${className(cls)} implements.`,
    fix: `${COMPILER_SETUP}; or leave it out with .except(${className(cls)}).`,
    location: scan.location,
  }),

  'empty-scan'({ scan }) {
    const { classes, implementing } = scan.batch!;
    const wanted = implementing.length > 0 ? ` that implements ${implementing.map(nameOf).join(' and ')}` : '';
    return {
      message: `a scan() of ${count(classes.length, 'export')} found no class${wanted} to register.`,
      fix: 'check that the classes are exported, and say what they implement. Only asDecorators() takes one that consumes its own key.',
      location: scan.location,
    };
  },

  'closed-as-open': ({ binding, form }) => ({
    message: `${bindingName(binding)} implements only ${nameOf(form)}, but is registered for every ${nameOf(binding.key)}.`,
    fix: `register it for ${nameOf(form)}, or give ${bindingName(binding)} a type parameter.`,
    location: binding.location,
  }),

  'alias-loop': ({ alias }) => ({
    message: `the alias ${nameOf(alias.key)} leads back to itself.`,
    fix: 'point one of the aliases at a key that has a class, a factory or a value.',
    location: alias.location,
  }),

  'long-alias-chain': ({ alias }) => ({
    ...overLimit(`${nameOf(alias.key)} leads through`, MAX_NESTING, 'aliases', 'point it straight at the service.'),
    location: alias.location,
  }),

  'shared-site': ({ service }) => ({
    message: `${nameOfStep(service)} is ${service.lifetime} and takes an InjectionSite, which only a transient can.`,
    hints: ['A shared instance has many consumers, and would keep the site of whichever came first.'],
    fix: `${giveLifetime(service.binding, 'transient')}.`,
    location: service.binding.location,
  }),

  'nothing-wrapped'({ decorator }) {
    const key = nameOf(decorator.binding.key);
    return {
      message: `${decorator.cls ? nameOfStep(decorator) : 'a factory'} decorates ${key}, but takes no ${key} to wrap.`,
      fix: 'give it a parameter with that key, or a Factory of it. To replace the service, use override().',
      location: decorator.binding.location,
    };
  },

  'equal-orders'({ decorators }) {
    const [{ key, found }, second] = decorators;
    return {
      message: `${decorators.length} decorators of ${nameOf(key)} have the order ${found!.order}, so none is the innermost.`,
      hints: [`They are ${list(decorators.map(describeBinding))}.`],
      fix: `give ${bindingName(second)} @Decorates({ order: ${found!.order + 1} }). The lowest order is the innermost.`,
      location: second.location,
    };
  },

  'unused-decorator'({ decorator, missed }) {
    const [wanted, name, registered] = [nameOf(decorator.key), bindingName(missed), nameOf(missed.key)];
    return {
      message: `${wanted} has a decorator but no binding, so ${name} is not wrapped.`,
      hints: [`A decorator goes by the key, and ${name} is registered as ${registered}.`],
      fix: `decorate ${registered}; or register ${name} as ${wanted}, and ask for that; or, if that is meant, add .suppress('unused-decorator', reason).`,
      location: decorator.location,
    };
  },

  'idle-decorator'({ decorator }) {
    const key = nameOf(decorator.key);
    return {
      message: `${bindingName(decorator)} decorates ${key}, but wraps nothing.`,
      fix: `mark a class that implements ${key} with @Injectable(); or give the decorator the profile of that class; or, if that is meant, ${dialectOf(decorator).suppress('unused-decorator')}.`,
      location: decorator.location,
    };
  },

  threw: ({ by, binding, context }) => thrownBy(culpritOf(by, binding), context.error, binding),

  'reading-threw': ({ binding, context }) => thrownBy(selectorOf(binding), context.error, binding),

  'async-selector': ({ binding }) => gavePromise(`the propertySelector, asked about ${bindingName(binding)},`, binding),

  'async-condition': ({ binding }) => gavePromise(culpritOf('condition', binding), binding),
};
