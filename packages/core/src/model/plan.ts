/** What planning makes of a container's bindings, and what the runtime runs. It is data, and holds no instance. */
import type { Binding, Class, Hook } from './binding';
import type { Member } from './definition';
import type { Lifetime, Name } from './keys';
import type { TypeData } from './metadata';

/** The services that one container has planned so far. It only grows, and a step in it never changes. */
export interface Plan {
  /** A child's steps can have those of its parents as inputs, and never the other way round. */
  readonly parent: Plan | undefined;
  /** How many parents it has. */
  readonly depth: number;
  /** By their `index`. */
  readonly steps: readonly BoundStep[];
  /** How many homes of each lifetime it has given out. */
  readonly slots: { readonly singleton: number; readonly scoped: number };
}

/** Where a shared instance is kept. Containers that plan a service alike have the very same object for it. */
export interface Home {
  /**
   * The plan of the outermost container whose bindings are enough to plan the service. That container owns a singleton.
   */
  readonly plan: Plan;
  /** Counted from 0 within that plan, for each lifetime. */
  readonly slot: number;
}

interface StepBase {
  /** What was asked for. */
  readonly key: TypeData;
  readonly inputs: readonly Step[];
  /** The flags in `traits.ts`: its own, and those that it takes on from its inputs. */
  readonly traits: number;
  /** How many values building it makes, counting each shared input as one. */
  readonly size: number;
  /** The longest chain of services that is built with it, not counting singletons. */
  readonly height: number;
  /** The parameters that its caller has to fill. */
  readonly assisted: readonly AssistedStep[];
  /** The steps that it needs, and that need it in turn. */
  readonly loop: readonly Step[] | undefined;
  /** The depth of the deepest container that has a binding in this step or under it. */
  readonly depth: number;
}

interface BoundBase extends StepBase {
  readonly plan: Plan;
  /** Its place in `plan.steps`, by which the runtime can keep tables. */
  readonly index: number;
  readonly binding: Binding;
  /** The type arguments of its class or factory. */
  readonly typeArguments: readonly (TypeData | undefined)[];
  /** Absent on the usual step, which serves every consumer of its binding. */
  readonly variant: Variant | undefined;
}

/** What sets a step apart from the others of its binding. */
export interface Variant {
  /** Equal for steps of the same binding, type and context in any container. */
  readonly id: string;
  /** It stands for every form of an open generic, so it is checked and never built. */
  readonly template: boolean;
  /** It is planned for some of the binding's consumers only. */
  readonly contextual: boolean;
}

/** A binding that makes or holds a value, for one closed type and context. */
export interface ServiceStep extends BoundBase {
  /** An `incomplete` registration has no provider, and the checks refuse it. */
  readonly kind: 'class' | 'factory' | 'value' | 'scope-value' | 'incomplete';
  /** The class that it builds. */
  readonly cls: Class | undefined;
  /** One for each input. */
  readonly members: readonly Member[];
  readonly hooks: readonly Hook[];
  /** What it wraps, if it is a decorator. */
  readonly inner: Step | undefined;
  readonly lifetime: Lifetime;
  readonly tag: string | undefined;
  /** Absent on a transient. */
  readonly home: Home | undefined;
}

export interface AliasStep extends BoundBase {
  readonly kind: 'alias';
  /** Its one input. */
  readonly inner: Step;
}

/** A dependency that no single binding answers. The checks refuse it. */
export interface MissingStep extends StepBase {
  readonly kind: 'missing';
  /** An `unbound` one can be optional, and so can a `bare` one such as `string`. A `hidden` one is in another module. */
  readonly reason: 'unbound' | 'bare' | 'hidden' | 'broken';
}

/** `absent` is an optional dependency that has no binding. */
export interface ConstantStep extends StepBase {
  readonly kind: 'constant' | 'absent';
  readonly value: unknown;
}

export interface AssistedStep extends StepBase {
  readonly kind: 'Assisted';
  /** Among the caller's arguments. */
  readonly position: number;
}

/** A marker that needs no more than its inputs. `Scope` has none, `Array` has any number, and the others have one. */
export interface MarkerStep extends StepBase {
  readonly kind: 'Scope' | 'Array' | 'Owned' | 'Lazy' | 'Meta' | 'Factory' | 'Promise';
}

export interface IterableStep extends StepBase {
  readonly kind: 'Iterable';
  /** Its one input gives all the elements, as an array. */
  readonly whole: boolean;
}

export interface KeyedStep extends StepBase {
  readonly kind: 'Keyed';
  /** One for each input. */
  readonly names: readonly Name[];
}

/** Its inputs are the closed forms, so that the checks see them. A form is planned again when it is asked for. */
export interface FamilyStep extends StepBase {
  readonly kind: 'Family';
  readonly plan: Plan;
}

/** A step that comes from a binding. All who need it share it, whereas any other step has one consumer. */
export type BoundStep = ServiceStep | AliasStep;

/** A marker that gives its holder a way to resolve later. */
export type DeferredStep =
  (MarkerStep & { readonly kind: 'Lazy' | 'Meta' | 'Factory' | 'Promise' }) | IterableStep | KeyedStep | FamilyStep;

/** A service, or a marker between two services. */
export type Step =
  BoundStep | MissingStep | ConstantStep | AssistedStep | MarkerStep | IterableStep | KeyedStep | FamilyStep;
