/** The words of the property guard. */
import { list } from '../diagnostics/format';
import type { PropertyFault, Refusal } from '../model/read-faults';
import { quote } from '../model/types';
import { COMPILER_SETUP } from './misuse/setup';
import { wordUnset } from './misuse/unset-properties';
import type { Wordings } from './wording';

const HIDDEN = 'its class hides it from outside code, and Tenon respects that';

/** With `allowable`, the property can be injected if the user says so. */
const REFUSALS: Record<Refusal, { state: string; reason: string; change: string; allowable?: true }> = {
  static: { state: 'static', reason: 'every container and scope would share the one value', change: 'drop "static"' },
  'getter-only': { state: 'a getter with no setter', reason: 'nothing can set it', change: 'add a setter' },
  'unreachable-symbol': {
    state: 'named by a symbol that is out of reach',
    reason: 'no compiled file has that symbol as a value',
    change: 'mark it with @PropertyInject(); or import the symbol, as a value, in the file of the class',
  },
  hashed: {
    state: '#private',
    reason: 'JavaScript lets no code outside the class set it',
    change: 'drop the "#"; or, under standard decorators, mark it with @PropertyInject({ allowPrivate: true })',
  },
  private: { state: 'private', reason: HIDDEN, change: 'make it public', allowable: true },
  protected: { state: 'protected', reason: HIDDEN, change: 'make it public', allowable: true },
  readonly: { state: 'read-only', reason: 'only its own class may set it', change: 'drop "readonly"', allowable: true },
};

export const PROPERTIES: Wordings<PropertyFault> = {
  'refused-property'({ owner, property, heir, marked, why, at }) {
    const { state, reason, change, allowable } = REFUSALS[why];
    const allow = marked
      ? 'allow it with @PropertyInject({ allowPrivate: true })'
      : 'allow it by returning { allowPrivate: true } from the selector';
    const deselect = marked ? '' : ' Or make the propertySelector return false for it.';
    return {
      message: `${owner}.${property}${heir === owner ? '' : `, which ${heir} inherits,`} is ${state}, so it cannot be injected.`,
      hints: [`${marked ? '@PropertyInject marks it' : 'The propertySelector selected it'}, but ${reason}.`],
      fix: `${change}; or take it as a constructor parameter${allowable ? `; or ${allow}` : ''}.${deselect}`,
      location: at,
    };
  },

  'declined-property': ({ owner, property, marked, at }) => ({
    message: marked
      ? `${owner}.${property} is marked for injection, but the propertySelector declined it.`
      : `${owner}.${property} has @Named or @Optional, but nothing selects it for injection.`,
    fix: marked ? 'keep marked properties, as in p => p.marked || …; or remove the mark.' : 'add @PropertyInject().',
    location: at,
  }),

  'untyped-property': ({ owner, property, at }) => ({
    message: `Tenon cannot tell what ${owner}.${property} needs.`,
    fix: `name its key, as in @PropertyInject(key); or ${COMPILER_SETUP}.`,
    location: at,
  }),

  'unknown-property-keys'({ owner, properties, reasons, areAllPrivate, at }) {
    const why = new Set(reasons.map((reason) => reason ?? 'it was not compiled with Tenon'));
    const narrow = areAllPrivate ? "p.access !== 'private'" : `p.owner !== ${owner}`;
    return {
      message: `the propertySelector goes by key, but Tenon cannot tell the key of ${list(properties.map(quote))} in ${owner}.`,
      hints: [`The type is not known: ${[...why].join('; ')}. If it is a service, nothing injects it.`],
      fix: `if nothing there needs injecting, say so before the selector reads the key, as in p => ${narrow} && p.key === …. Otherwise select it by its name.`,
      location: at,
    };
  },

  'unknown-fields': ({ owner, heir, binding }) => ({
    message: `${owner}${heir === owner ? '' : `, which ${heir} extends,`} has no metadata, so the propertySelector is not asked about its fields.`,
    hints: ['Only its marked properties and its accessors are offered. A field that is a service stays unset.'],
    fix: `${COMPILER_SETUP}; or, if it has no such field, add .suppress('unjudged-property', reason).`,
    location: binding.location,
  }),

  'unset-properties': wordUnset,
};
