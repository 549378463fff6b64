import type { Catalog } from '../catalog/catalog';
import { onlyFormOf, standAlone, type Candidate } from '../catalog/matching';
import type { Binding, Class, Draft } from '../model/binding';
import type { Fault } from '../model/faults';
import { fillAny, substitute } from '../model/generics';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import type { BoundStep, FamilyStep, Home, Plan, ServiceStep, Step, Variant } from '../model/plan';
import { TypeTexts } from '../model/spellings';
import { coreOf } from '../model/steps';
import { FOLLOWS_INPUTS } from '../model/traits';
import { ANY, NONE, first, wrap } from '../model/types';
import { withClassOptions } from '../read/class-options';
import { declaredType, isSubclass } from '../read/classes';
import type { Definition } from '../read/definition';
import { analyse } from './analysis';
import { aliasStep, serviceStep } from './bound-steps';
import { Definitions } from './definitions';
import { planDependency } from './dependencies';
import { Growth } from './growth';
import { ScopeValues, filledBinding } from './implicit-bindings';
import { layerOf, layersOf, type Layer } from './layers';
import { planOrFault, planMembers } from './members';
import { constant } from './new-steps';
import { Observations } from './observations';
import { PlainSteps } from './plain-steps';
import { DIRECT, PLAIN, type Consumer, type Planning, type Site, type Modifiers } from './planning';
import { familyRequests } from './run-time-choices';
import { variantOf } from './variants';

/** What a container's planner has in common with those of its parents and children. */
class Shared {
  readonly observations = new Observations();
  readonly scopeValues = new ScopeValues();
  /** The services whose dependencies are still to plan. It is a list, so that no chain is too deep for the stack. */
  readonly waiting: Consumer[] = [];
  growth: Growth | undefined = undefined;
}

interface GrowingPlan extends Plan {
  readonly steps: BoundStep[];
  readonly slots: Draft<Plan['slots']>;
  /** This is a field, since the table of a `WeakMap` would stay large after many child containers were collected. */
  readonly planner: Planner;
}

export function plannerOf(plan: Plan): Planner {
  return (plan as GrowingPlan).planner;
}

/** Turns a container's bindings into steps, on demand. A service is planned once, and shared by all who need it. */
export class Planner implements Planning {
  readonly plan: GrowingPlan;
  readonly observations: Observations;
  readonly steps = new Map<object | string, BoundStep>();
  readonly plainSteps: PlainSteps = new PlainSteps(this);
  /** Its container keeps here what it has to find again from a plan. The planner never reads it. */
  container: object | undefined = undefined;

  private readonly shared: Shared;
  private readonly homes = new Map<object | string, Home>();
  private readonly definitions: Definitions;
  private readonly adopted = new Map<Binding, Binding>();
  private readonly texts = new TypeTexts();

  constructor(
    readonly catalog: Catalog,
    readonly parent?: Planner,
  ) {
    this.plan = {
      parent: parent?.plan,
      depth: catalog.depth,
      steps: [],
      slots: { singleton: 0, scoped: 0 },
      planner: this,
    };
    this.shared = parent?.shared ?? new Shared();
    this.observations = this.shared.observations;
    this.definitions = new Definitions(catalog);
  }

  /** Plans all that a request needs. */
  request(type: TypeData, site: Site = DIRECT, modifiers: Modifiers = PLAIN): Step {
    return this.finish(planOrFault(this, type, site, modifiers));
  }

  /** Plans bindings, whether or not anyone could ask for them. What is noticed on the way to them goes to `notes`. */
  roots(bindings: readonly Binding[], notes: Fault[]): Step[] {
    const site = { ...DIRECT, reportTo: notes };
    const roots: Step[] = [];
    for (let i = 0; i < bindings.length; i++) {
      const binding = bindings[i];
      roots.push(this.plainSteps.of(binding) ?? planOrFault(this, binding.key, site, { element: standAlone(binding) }));
      this.planWaiting();
    }
    analyse(roots, this);
    return roots;
  }

  /** Plans a decorator that wraps nothing, so that its faults are found all the same. */
  unusedDecorator(binding: Binding): Step {
    const layer = layerOf(this.catalog, standAlone(binding), undefined);
    return this.finish(this.stepFor({ ...layer, lifetime: 'transient' }, constant(binding.key), DIRECT, NONE));
  }

  /** Plans the form of a Family that has this class in its open place. */
  formOf(family: FamilyStep, cls: Class): Step {
    const { site, name } = familyRequests.get(family)!;
    const type = declaredType(cls);
    // An instance does not carry its type arguments.
    const anyForm = type.args?.map(() => ANY);
    const erased = anyForm ? substitute(type, anyForm) : type;
    return this.request(fillAny(first(family.key), [erased]), site, { name, deferred: true, open: true });
  }

  /** Whether this container would build a scoped service of a parent in another way. */
  changes(step: ServiceStep): boolean {
    const { binding, key } = coreOf(step) as BoundStep;
    const { name, role, conditions, module } = binding;
    const again =
      role === 'service' && conditions.length === 0
        ? this.request(name === undefined ? key : wrap('Named', key, name), { ...DIRECT, module })
        : this.request(key, DIRECT, { element: standAlone(this.catalog.latest(binding)) });
    return again.depth > step.plan.depth;
  }

  dependency(type: TypeData, site: Site, modifiers: Modifiers): Step {
    return planDependency(this, type, site, modifiers);
  }

  serve(candidate: Candidate, site: Site): Step {
    const { binding } = candidate;
    const { borrowed, provider } = binding;
    if (borrowed) return (borrowed.planner as Planner).serve({ ...candidate, binding: borrowed.binding }, site);
    const { catalog } = this;
    const isWrapped = catalog.hasDecorators && catalog.decoratorsOf(candidate.key, binding.name).length > 0;
    if (isWrapped || provider?.kind === 'alias') return this.serveLayers(candidate, site);
    const layer = layerOf(catalog, candidate, undefined);
    return this.ownerOf(layer).stepFor(layer, undefined, site, layer.lifetime === 'transient' ? site.within : NONE);
  }

  private serveLayers(candidate: Candidate, site: Site): Step {
    const { layers, end } = layersOf(this, candidate, site);
    // A shared layer cuts off the consumers above it, so the contexts are worked out from the outside in.
    const contexts: { planner: Planner; within: readonly Class[] }[] = [];
    let outer = { planner: this as Planner, within: site.within };
    for (let i = layers.length - 1; i >= 0; i--) {
      const planner = outer.planner.ownerOf(layers[i]);
      const within = layers[i].lifetime === 'transient' ? outer.within : NONE;
      contexts[i] = { planner, within };
      outer = { planner, within: planner.enter(within, layers[i].candidate.binding.cls) };
    }
    let step = end;
    for (let i = 0; i < layers.length; i++)
      step = contexts[i].planner.stepFor(layers[i], step, site, contexts[i].within);
    return step!;
  }

  adopt(binding: Binding): Step {
    if (!this.adopted.has(binding))
      this.adopted.set(binding, withClassOptions(binding).with({ depth: this.catalog.depth }));
    let candidate = standAlone(this.adopted.get(binding)!);
    if (candidate.template) {
      candidate = { ...candidate, template: false, typeArguments: candidate.typeArguments.map(() => undefined) };
    }
    return this.stepFor(layerOf(this.catalog, candidate, undefined), undefined, DIRECT, NONE);
  }

  implicitBinding(key: TypeData, name: Name | undefined, mayFill: boolean): Binding | undefined {
    if (key.scopeValue && name === undefined) return this.shared.scopeValues.bindingOf(key);
    return mayFill ? filledBinding(this.catalog, key, name) : undefined;
  }

  definitionOf(binding: Binding, typeArguments: Candidate['typeArguments']): Definition {
    return this.at(binding.depth).definitions.of(binding, typeArguments);
  }

  /** This planner, or that of a parent. */
  private at(depth: number): Planner {
    return this.parent !== undefined && depth < this.catalog.depth ? this.parent.at(depth) : this;
  }

  /** A singleton is planned where its bindings are, since all children share it. */
  private ownerOf({ lifetime, depth }: Layer): Planner {
    return lifetime === 'singleton' ? this.at(depth) : this;
  }

  /** The `whenWithin` classes above the dependencies of `cls`. */
  private enter(within: readonly Class[], cls: Class | undefined): readonly Class[] {
    const named = this.catalog.within;
    return named.length === 0 ? NONE : named.filter((each) => within.includes(each) || isSubclass(cls, each));
  }

  /** The step of one layer, which is made if there is none yet. */
  private stepFor(layer: Layer, inner: Step | undefined, site: Site, within: readonly Class[]): Step {
    const { binding } = layer.candidate;
    const variant = this.variantFor(layer, inner, site, within);
    const id = variant === undefined ? (binding.group ?? binding) : variant.id;
    const known = this.steps.get(id);
    if (known !== undefined) return known;

    const isAlias = binding.provider?.kind === 'alias';
    const step = isAlias
      ? aliasStep(this, layer.candidate, layer.depth, variant, inner!)
      : serviceStep(this, layer, variant, inner);
    // What stands on a missing step is not kept, so that requests for unknown names do not pile up.
    if (inner === undefined || coreOf(inner).kind !== 'missing') this.keep(id, step);
    if (step.kind !== 'alias') this.enqueue(step, site, within);
    return step;
  }

  keep(id: object | string, step: BoundStep): void {
    this.steps.set(id, step);
    this.plan.steps.push(step);
  }

  /** Absent for the usual step, which serves every consumer of its binding. */
  private variantFor(layer: Layer, inner: Step | undefined, site: Site, within: readonly Class[]): Variant | undefined {
    const { candidate } = layer;
    const { binding, typeArguments } = candidate;
    const isAlias = binding.provider?.kind === 'alias';
    const takesSite = !isAlias && layer.lifetime === 'transient' && this.definitionOf(binding, typeArguments).takesSite;
    const isGeneric = typeArguments.length > 0 || binding.key.args !== undefined;
    // An alias nearly always has one target, so its usual step is the one for the first target that it gets.
    const isUsual = inner === undefined || (isAlias && (this.steps.get(binding)?.inner ?? inner) === inner);
    if (isUsual && !takesSite && !isGeneric && within.length === 0) return undefined;
    return variantOf({ candidate, inner, within, site: takesSite ? site : undefined }, this.texts);
  }

  /** Puts a new service in line to have its dependencies planned, unless that would never end. */
  private enqueue(step: ServiceStep, site: Site, within: readonly Class[]): void {
    const { shared } = this;
    // A parent's step must not refer to a child's consumer, or the child could not be collected.
    const ownSite = site.consumer === undefined || site.consumer.planner === this ? site : DIRECT;
    const consumer: Consumer = { step, site: ownSite, within: this.enter(within, step.cls), planner: this };
    const refusal = step.key.args || within.length > 0 ? this.refusalOf(consumer, within) : undefined;
    if (refusal) shared.observations.faults.add(step, refusal);
    else shared.waiting.push(consumer);
  }

  private refusalOf(consumer: Consumer, within: readonly Class[]): Fault | undefined {
    const { binding, key } = consumer.step;
    const growth = (this.shared.growth ??= new Growth());
    const form = key.args && onlyFormOf(binding);
    if (form) return { kind: 'closed-as-open', binding, form };
    const endless = key.args && growth.endlessExpansion(consumer);
    return endless ?? (within.length > 0 ? growth.tooManyContexts(consumer) : undefined);
  }

  private finish(root: Step): Step {
    this.planWaiting();
    analyse([root], this);
    return root;
  }

  private planWaiting(): void {
    const { shared } = this;
    for (let next = shared.waiting.pop(); next !== undefined; next = shared.waiting.pop()) {
      planMembers(next, next.planner.definitionOf(next.step.binding, next.step.typeArguments));
    }
    shared.growth = undefined;
  }

  homeOf(step: ServiceStep): Home {
    const plan = step.plan as GrowingPlan;
    // Only one planner ever has a step for a singleton, unless its inputs made it one.
    if (step.lifetime === 'singleton' && (step.traits & FOLLOWS_INPUTS) === 0)
      return { plan, slot: plan.slots.singleton++ };
    return plan.planner.commonHomeOf(step);
  }

  /** Containers that plan a service alike get the same home for it. */
  private commonHomeOf(step: ServiceStep): Home {
    const { plan, homes } = this.at(step.depth);
    const id = step.variant?.id ?? step.binding.group ?? step.binding;
    let home = homes.get(id);
    if (home === undefined) {
      home = { plan, slot: step.lifetime === 'singleton' ? plan.slots.singleton++ : plan.slots.scoped++ };
      homes.set(id, home);
    }
    return home;
  }
}
