/** The values of the markers that resolve later. */
import type { Name } from '../model/keys';
import type { Family, Keyed, Lazy } from '../model/markers';
import type { DeferredStep, FamilyStep, IterableStep, KeyedStep, Step } from '../model/plan';
import { isBound, takesArguments } from '../model/steps';
import { NONE } from '../model/types';
import { runOutside } from './ambient';
import { Attempt } from './attempt';
import { Entry } from './entry';
import { assertOpen, refusal } from './failure';
import { unlessLooping } from './self-waits';
import type { ScopeState } from './state';

/** The step must have been checked. */
export function entryFor(step: Step, { runtime }: ScopeState): Entry {
  let entry = runtime.entries.get(step) as Entry | undefined;
  if (entry === undefined) runtime.entries.set(step, (entry = new Entry(step, runtime.root, defer)));
  return entry;
}

/** Resolves in the holder's scope; or, if that is no scope, in the ambient one. */
function resolve(step: Step, holder: ScopeState, args: readonly unknown[] = NONE): unknown {
  if (step.kind === 'Promise') return entryFor(step.inputs[0], holder).getAsync(holder, args);
  assertOpen(holder);
  return entryFor(step, holder).call(holder, args);
}

export function defer(step: DeferredStep, holder: ScopeState): unknown {
  switch (step.kind) {
    case 'Lazy':
      return new LazyValue(step.inputs[0], holder);
    case 'Meta':
      return Object.assign(new LazyValue(step.inputs[0], holder), { metadata: metadataOf(step) });
    case 'Factory':
      return factory(step, holder);
    case 'Promise':
      return resolve(step, holder);
    case 'Keyed':
      return keyed(step, holder);
    case 'Family':
      return family(step, holder);
    case 'Iterable':
      return stream(step, holder);
  }
}

class LazyValue implements Lazy<unknown> {
  readonly #step: Step;
  readonly #holder: ScopeState;
  #state: 'empty' | 'building' | 'made' = 'empty';
  #value: unknown;
  /** The resolve behind a `Lazy<Promise<T>>`, while it is pending. */
  #attempt: Attempt | undefined;

  constructor(step: Step, holder: ScopeState) {
    this.#step = step;
    this.#holder = holder;
  }

  get value(): unknown {
    if (this.#state === 'made')
      return this.#attempt ? unlessLooping(this.#value as Promise<unknown>, this.#attempt) : this.#value;
    const [step, holder] = [this.#step, this.#holder];
    if (this.#state === 'building') throw refusal(holder, { kind: 'reentered', step }, [step]);
    this.#state = 'building';
    try {
      this.#value = holder.kind === 'root' ? runOutside(() => this.#make(true)) : this.#make(false);
    } catch (error) {
      this.#state = 'empty';
      throw error;
    }
    this.#state = 'made';
    return this.#value;
  }

  /** A singleton keeps what its `Lazy` makes, so the container owns that. */
  #make(isForSingleton: boolean): unknown {
    const [step, holder] = [this.#step, this.#holder];
    if (step.kind === 'Promise') return this.#promise(entryFor(step.inputs[0], holder), isForSingleton);
    assertOpen(holder);
    return isForSingleton ? entryFor(step, holder).getFor(holder) : resolve(step, holder);
  }

  /**
   * This uses `await`, and not `.catch()` or `.finally()`. Bun's async stack traces end at those, and `self-waits.ts`
   * reads the traces.
   */
  async #promise(entry: Entry, isForSingleton: boolean): Promise<unknown> {
    try {
      return await entry.getAsync(this.#holder, NONE, isForSingleton, (this.#attempt = new Attempt(this.#holder)));
    } catch (error) {
      this.#state = 'empty';
      throw error;
    } finally {
      this.#attempt = undefined;
    }
  }
}

function metadataOf(marker: Step): object {
  for (let step: Step | undefined = marker; step; step = isBound(step) ? step.inner : step.inputs[0]) {
    if (isBound(step) && step.binding.metadata) return step.binding.metadata;
  }
  return {};
}

function factory({ key, inputs: [made] }: Step, holder: ScopeState): (...args: unknown[]) => unknown {
  const entry = entryFor(made, holder);
  if (made.kind !== 'Promise' && !made.assisted.length) {
    return () => {
      assertOpen(holder);
      return entry.get(holder);
    };
  }
  return (...args) => {
    // Surplus arguments are ignored, as in `ids.map(factory)`.
    const count = args.length;
    if (key.value === 'unchecked' && count < made.assisted.length && !takesArguments(made, count))
      throw refusal(holder, { kind: 'too-few-arguments', step: made, count }, [made]);
    return resolve(made, holder, args);
  };
}

function stream({ inputs, whole }: IterableStep, holder: ScopeState): Iterable<unknown> {
  return {
    *[Symbol.iterator](): Iterator<unknown> {
      if (whole) yield* resolve(inputs[0], holder) as Iterable<unknown>;
      else for (const input of inputs) yield resolve(input, holder);
    },
  };
}

const namedInputs = new WeakMap<KeyedStep, Map<Name, Step>>();

function keyed(step: KeyedStep, holder: ScopeState): Keyed<unknown> {
  const { names } = step;
  if (!namedInputs.has(step)) namedInputs.set(step, new Map(names.map((name, i) => [name, step.inputs[i]])));
  const inputs = namedInputs.get(step)!;
  return {
    names,
    has: (name) => inputs.has(name),
    get(name): unknown {
      const input = inputs.get(name);
      if (input) return resolve(input, holder);
      throw refusal(holder, { kind: 'unknown-name', keyed: step, name });
    },
  };
}

const forms = new WeakMap<FamilyStep, WeakMap<object, Step>>();

function family(step: FamilyStep, holder: ScopeState): Family<unknown> {
  if (!forms.has(step)) forms.set(step, new WeakMap());
  const planned = forms.get(step)!;
  return {
    for(cls: object): unknown {
      if (!planned.has(cls)) planned.set(cls, holder.runtime.host.formOf(step, cls));
      return resolve(planned.get(cls)!, holder);
    },
  };
}
