/**
 * Most dependencies leave nothing to decide: the key has one binding, which is not generic, not decorated, and the same
 * for every consumer. Such a binding goes straight to its usual step, and its members are planned at once.
 */
import { CLOSED } from '../catalog/matching';
import type { AliasProvider, Binding, Module } from '../model/binding';
import type { TypeData } from '../model/metadata';
import type { BoundStep, Step } from '../model/plan';
import { NONE } from '../model/types';
import { isSubclass } from '../read/classes';
import { typeParametersOf } from '../read/definition';
import { finishIfSound } from './analysis';
import { aliasStep, serviceStep } from './bound-steps';
import { layerOf } from './layers';
import { planMembers } from './members';
import { DIRECT, type Planning } from './planning';

/** This recurses on the engine's stack. Further down, a step waits in the planner's list like any other. */
const MAX_RECURSION = 100;

/** Each method gives `undefined` if there is something to decide after all. */
export class PlainSteps {
  private depth = 0;

  constructor(private readonly planner: Planning) {}

  /** For a consumer that is no decorator, and is not under a `whenWithin` class. */
  ofKey(key: TypeData, module: Module | undefined): Step | undefined {
    const binding = this.planner.catalog.soleService(key, module);
    return binding === undefined ? undefined : this.of(binding);
  }

  of(binding: Binding): Step | undefined {
    const { catalog } = this.planner;
    const { key, provider } = binding;
    const isOwn = binding.depth === catalog.depth && binding.borrowed === undefined && binding.group === undefined;
    if (!isOwn || provider === undefined || key.args !== undefined) return undefined;
    if (catalog.hasDecorators && catalog.decoratorsOf(key, binding.name).length > 0) return undefined;

    const known = this.planner.steps.get(binding);
    if (provider.kind === 'alias') return this.ofAlias(binding, provider, known);
    if (known === undefined) return this.newService(binding);
    return known.typeArguments.length === 0 ? known : undefined;
  }

  /** Only the aliases that discovery makes for a class are common enough to matter. */
  private ofAlias(binding: Binding, { of, target }: AliasProvider, known: BoundStep | undefined): Step | undefined {
    const { planner } = this;
    const isOfFoundClass = of?.found !== undefined && planner.catalog.soleService(target, binding.module) === of;
    const inner = isOfFoundClass ? this.of(of) : undefined;
    if (inner === undefined) return undefined;
    // In a loop, planning the class has come back to this alias.
    const existing = known ?? planner.steps.get(binding);
    if (existing !== undefined) return existing.inner === inner ? existing : undefined;

    const candidate = { binding, key: binding.key, typeArguments: NONE, openness: CLOSED };
    const step = aliasStep(planner, candidate, binding.depth, undefined, inner);
    planner.keep(binding, step);
    finishIfSound(step, planner);
    return step;
  }

  private newService(binding: Binding): Step | undefined {
    const { planner } = this;
    const { catalog } = planner;
    if (this.depth >= MAX_RECURSION || typeParametersOf(binding).length > 0) return undefined;
    if (catalog.within.length > 0 && catalog.within.some((cls) => isSubclass(binding.cls, cls))) return undefined;
    const layer = layerOf(catalog, { binding, key: binding.key, typeArguments: NONE, openness: CLOSED }, undefined);
    const definition = planner.definitionOf(binding, NONE);
    if (definition.takesSite) return undefined;

    const step = serviceStep(planner, layer, undefined, undefined);
    planner.keep(binding, step);
    this.depth++;
    try {
      const isPlain = planMembers({ step, site: DIRECT, within: NONE, planner }, definition);
      if (isPlain) finishIfSound(step, planner);
    } finally {
      this.depth--;
    }
    return step;
  }
}
