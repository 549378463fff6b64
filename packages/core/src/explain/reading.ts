/** The words for a constructor or a factory that Tenon cannot call. */
import { count, list } from '../diagnostics/format';
import type { Binding, Class } from '../model/binding';
import { describeMember } from '../model/definition';
import type { SignatureFault } from '../model/read-faults';
import { nameOf, quote } from '../model/types';
import { bindingName } from '../read/definition';
import { COMPILER_SETUP } from './misuse/setup';
import type { Wordings } from './wording';

/** What a binding calls: its class, its `@Provides` method or its factory. */
function calleeOf(binding: Binding): string {
  const { provider, key } = binding;
  if (provider?.kind !== 'factory') return bindingName(binding);
  if (provider.method) return provider.method.label;
  return key.id === 'binding' ? nameOf(key) : `the factory of ${nameOf(key)}`;
}

function listExample(binding: Binding): string {
  if (binding.found) return binding.cls ? '@Injectable({ deps: [A, B] })' : '@Provides({ lifetime, deps: [A, B] })';
  return binding.cls ? `register(${calleeOf(binding)}, [A, B])` : 'toFactory(fn, [A, B])';
}

function finishing({ role }: Binding): string {
  return role === 'decorator'
    ? 'finish it with .with(Class) or .withFactory(fn).'
    : 'finish it with .to(Class), .toFactory(fn), .toValue(value) or .toAlias(key).';
}

/** Offers a static method that the class has, and that calls its constructor. */
function factoryMethodFix(cls: Class, built: string): string {
  const methods = Object.entries(Object.getOwnPropertyDescriptors(cls));
  const [name, { value: method }] = methods.find(
    ([, { value }]) => typeof value === 'function' && /\bnew\s/.test(String(value)),
  ) ?? ['', {}];
  if (!method) return '';
  // A method that is passed by itself loses its `this`, but only then does the compiler see its parameters.
  const factory = method.length === 0 ? `() => ${built}.${name}()` : `${built}.${name}`;
  const isAsync = method.constructor.name === 'AsyncFunction';
  return `register its static method, with .${isAsync ? 'toAsyncFactory' : 'toFactory'}(${factory}); or `;
}

function fixOfStrayArgument(
  name: string,
  names: readonly (string | number)[] | undefined,
  meant: string | number | undefined,
): string {
  if (!names) return "only the compiler knows parameters' names. Use the index, which starts at 0.";
  const known = `It has ${list(names.map(quote)) || 'none'}.`;
  const isMisspelt = meant !== undefined && meant !== name;
  return isMisspelt
    ? `write ${quote(meant)} in place of ${quote(name)}. ${known}`
    : `name each parameter once. ${known}`;
}

const SHORTFALLS = {
  list: 'Its dependency list is too short.',
  reflection:
    'emitDecoratorMetadata records only classes: not interfaces, primitives, arrays or markers, nor a class in an import cycle.',
  nothing: 'It was not compiled with Tenon, and has no dependency list.',
};

export const READING: Wordings<SignatureFault> = {
  'no-provider': ({ binding }) => ({
    message: `the registration of ${nameOf(binding.key)} does not say what provides it.`,
    fix: finishing(binding),
    location: binding.location,
  }),

  'abstract-class': ({ binding }) => ({
    message: `${bindingName(binding)} is abstract, so it cannot be built.`,
    fix: finishing(binding),
    location: binding.location,
  }),

  'hidden-constructor': ({ cls, built, owner, access, at }) => ({
    message: `the constructor of ${built}${owner === built ? '' : `, which it inherits from ${owner},`} is ${access}.`,
    hints: ['Its author meant it to be built in some other way, so Tenon does not call it unasked.'],
    fix: `${factoryMethodFix(cls, built)}make the constructor public; or allow it with .to(${built}, { allowPrivate: true }).`,
    location: at,
  }),

  'overloaded-constructor': ({ built, at }) => ({
    message: `the constructor of ${built} has several signatures.`,
    fix: `pick one with a dependency list, as in .to(${built}, [A, B]), or build it with .toFactory().`,
    location: at,
  }),

  'unknown-parameters'({ binding, parameters, source }) {
    const mark = source === 'reflection' ? 'mark the parameter with @Inject(key); or ' : '';
    return {
      message: `Tenon cannot tell what ${calleeOf(binding)} needs for ${list(parameters.map(describeMember))}.`,
      hints: [SHORTFALLS[source]],
      fix:
        source === 'list'
          ? 'give one entry for each parameter.'
          : `${mark}${COMPILER_SETUP}; or list the dependencies, as in ${listExample(binding)}.`,
      location: binding.location,
    };
  },

  'hidden-needs': ({ binding }) => ({
    message: `Tenon cannot tell whether ${calleeOf(binding)} needs anything, and builds it with no arguments.`,
    hints: ['Its constructor takes arguments, and it has no metadata of its own and no dependency list.'],
    fix: `list the dependencies, as in ${listExample(binding)}, or give [] if it needs none.`,
    location: binding.location,
  }),

  'long-list': ({ binding, parameters, entries }) => ({
    message: `${calleeOf(binding)} has ${count(parameters, 'parameter')}, and its dependency list has ${entries}.`,
    fix: 'give one entry for each parameter. A rest parameter takes one all(key).',
    location: binding.location,
  }),

  'stray-argument': ({ binding, name, names, meant }) => ({
    message: `withArguments names ${quote(name)}, which fills no parameter of ${calleeOf(binding)}.`,
    fix: fixOfStrayArgument(name, names, meant),
    location: binding.location,
  }),

  'stray-method-mark': ({ owner, method, isOnParameter, at }) => ({
    message: `${owner}.${method} has ${isOnParameter ? 'a decorator on a method parameter' : '@Named'}, but no @Provides.`,
    fix: 'add @Provides({ lifetime }) if the method makes a service; or remove the decorator. Tenon injects into no other method.',
    location: at,
  }),
};
