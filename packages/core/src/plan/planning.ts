/** What the parts of the planner have in common. */
import type { Catalog } from '../catalog/catalog';
import type { Candidate } from '../catalog/matching';
import type { Binding, Class, Draft, Module } from '../model/binding';
import type { Fault } from '../model/faults';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import type { BoundStep, Home, Plan, ServiceStep, Step } from '../model/plan';
import { NONE } from '../model/types';
import type { Definition } from '../read/definition';
import type { Observations } from './observations';

/** A service whose own dependencies are being planned. */
export interface Consumer {
  readonly step: Draft<ServiceStep>;
  /** Where it was first asked for. */
  readonly site: Site;
  /** The `whenWithin` classes above its dependencies: its own class, if one is named, and its consumers. */
  readonly within: readonly Class[];
  readonly planner: Planning;
}

/** Where a dependency is asked for. */
export interface Site {
  /** Absent for a direct resolve. */
  readonly consumer: Consumer | undefined;
  readonly member: string | undefined;
  /** The classes named by a `whenWithin` that are among the consumers, up to the nearest shared one. */
  readonly within: readonly Class[];
  readonly module: Module | undefined;
  /** What is noticed here is reported with this step or list. A query has neither, and so leaves nothing behind. */
  readonly reportTo: ServiceStep | Fault[] | undefined;
}

export const DIRECT: Site = {
  consumer: undefined,
  member: undefined,
  within: NONE,
  module: undefined,
  reportTo: undefined,
};

/** What the markers further out have said of a dependency. */
export interface Modifiers {
  readonly name?: Name;
  readonly optional?: boolean;
  /** The nearest marker resolves later, so a `Promise` here is a marker too, and not a key. */
  readonly deferred?: boolean;
  /** The element of a collection, in place of a choice. */
  readonly element?: Candidate;
  /** A Family may leave arguments open. */
  readonly open?: boolean;
}

export const PLAIN: Modifiers = {};

/** The planner of one container, as its parts see it. */
export interface Planning {
  readonly catalog: Catalog;
  readonly plan: Plan;
  readonly observations: Observations;
  /** By the binding or its group; or by the id of a variant. */
  readonly steps: ReadonlyMap<object | string, BoundStep>;
  /** Adds a step to the plan, and to `steps`. */
  keep(id: object | string, step: BoundStep): void;
  /** Gives a shared service its place. */
  homeOf(step: ServiceStep): Home;
  /** Gives the step of a key that leaves nothing to decide. Any other has to be planned as a `dependency`. */
  readonly plainSteps: { ofKey(key: TypeData, module: Module | undefined): Step | undefined };
  /** Gives the step for a dependency. Its own inputs are planned before the request ends. */
  dependency(type: TypeData, site: Site, modifiers: Modifiers): Step;
  /** Gives the outermost step that a consumer gets for a binding. */
  serve(candidate: Candidate, site: Site): Step;
  /** Gives the step of a binding that is in no container. */
  adopt(binding: Binding): Step;
  /** The binding of a key that is registered nowhere: one that scopes supply, or that `fillMissing` gives. */
  implicitBinding(key: TypeData, name: Name | undefined, mayFill: boolean): Binding | undefined;
  definitionOf(binding: Binding, typeArguments: Candidate['typeArguments']): Definition;
}

/** Thrown through the planning of one dependency, when a function of the user's throws. */
export class PlanningFailure {
  constructor(readonly fault: Fault) {}
}
