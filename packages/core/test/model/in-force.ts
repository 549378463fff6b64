/** The reference's view of which bindings are in force in a container, once children and overrides have had their say. */
import type { Binding, Form } from './programs';

/** A binding in one place. An override takes the place of each binding that it replaces, and keeps what that stated. */
export interface Entry extends Pick<Binding, 'lifetime' | 'tag' | 'condition' | 'fallback'> {
  binding: Binding;
}

const isPlain = ({ binding, condition }: Entry) => binding.role === 'service' && !condition;

/** Whether nothing could ever choose between two services. */
export function areTwins(a: Entry, b: Entry) {
  const describe = ({ binding: { key, form, name, constrained }, fallback }: Entry) =>
    [key, form, name, constrained, fallback].join();
  return isPlain(a) && isPlain(b) && describe(a) === describe(b);
}

export function entryOf(binding: Binding): Entry {
  const { lifetime, tag, condition, fallback } = binding;
  return { binding, lifetime, tag, condition, fallback };
}

/** Whether a binding is registered for this form of its key. Its constraint may still refuse it. */
export const covers = ({ form }: Binding, wanted: Form | undefined) => form === wanted || form === 'Any';

/** The services of an override's key and name, which it replaces or, if they are open and it is not, outranks. */
export function targetsOf(override: Binding, entries: Entry[]) {
  const services = entries.filter(
    ({ binding }) =>
      binding.role === 'service' &&
      binding.key === override.key &&
      binding.name === override.name &&
      covers(binding, override.form),
  );
  const replaced = services.filter(({ binding }) => binding.form === override.form);
  return { replaced, outranked: replaced.length ? [] : services };
}

/** The parent's first, and then in order of registration. */
export function inForce(bindings: Binding[], container: number): Entry[] {
  if (container < 0) return [];
  const own = bindings.filter((each) => each.container === container);
  const added = own.filter(({ overrides }) => !overrides).map(entryOf);
  const inherited = inForce(bindings, container - 1).filter((each) => !added.some((twin) => areTwins(each, twin)));
  let entries = [...inherited, ...added];
  for (const override of own.filter(({ overrides }) => overrides)) {
    const { replaced, outranked } = targetsOf(override, entries);
    const inPlaceOf = (original: Entry): Entry => {
      const { lifetime, tag } = override.lifetime ? override : original;
      return { ...original, binding: override, lifetime, tag };
    };
    entries = [...entries.filter((each) => !replaced.includes(each)), ...[...replaced, ...outranked].map(inPlaceOf)];
  }
  return entries;
}
