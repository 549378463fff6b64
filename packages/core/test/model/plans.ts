/** The reference's planning: a tree for each request, worked out anew each time, by plain recursion. */
import { hasClass, type Binding, type Lifetime, type Need, type Program, type Tag } from './programs';

export interface Plan {
  kind: 'service' | 'alias' | 'absent' | 'broken' | Exclude<Need['marker'], 'plain' | 'optional'>;
  inputs: Plan[];
  /** Why it cannot be used. */
  faults: string[];
  binding?: Binding;
  lifetime?: Lifetime;
  tag?: Tag;
  /** The container whose bindings it was planned with. */
  container?: number;
  /** Whether a child would build it in another way. */
  differsIn?: (child: number) => boolean;
}

interface Site {
  container: number;
  consumer?: Binding;
  /** The ids of the consumers up to the nearest shared one, and of all consumers. */
  within: number[];
  above: number[];
}

interface Layer extends Pick<Plan, 'lifetime' | 'tag'> {
  binding: Binding;
  /** The deepest container that has a binding in this layer or under it. */
  depth: number;
}

const leaf = (kind: Plan['kind'], ...faults: string[]): Plan => ({ kind, inputs: [], faults });

export const isDeferred = ({ kind }: Plan) => kind === 'lazy' || kind === 'factory' || kind === 'promised';
export const isAsync = ({ binding }: Plan) => binding?.provider === 'async factory' || binding?.hook === 'async';
export const faultsOf = (plan: Plan): string[] => [...plan.faults, ...plan.inputs.flatMap(faultsOf)];

/** Equal for two plans that build the same thing in the same way. */
export const signature = (plan: Plan): string => `${plan.binding?.id ?? plan.kind}(${plan.inputs.map(signature)})`;

/** Whether it awaits even once every singleton is built. */
export function alwaysAwaits(plan: Plan): boolean {
  return plan.lifetime !== 'singleton' && !isDeferred(plan) && (isAsync(plan) || plan.inputs.some(alwaysAwaits));
}

/** Whether it keeps a service of the scope around it. An `Owned` supplies a scope, but no tag or value. */
function keepsScoped(plan: Plan, inOwned = false): boolean {
  if (plan.lifetime === 'singleton' || plan.kind === 'factory' || plan.kind === 'promised') return false;
  if (plan.lifetime === 'scoped' && (!inOwned || plan.tag || plan.binding!.provider === 'scope value')) return true;
  return plan.inputs.some((input) => keepsScoped(input, inOwned || plan.kind === 'owned'));
}

const usesChild = (plan: Plan, parent: number): boolean =>
  (plan.binding?.container ?? 0) > parent || plan.inputs.some((input) => usesChild(input, parent));

export function planFor({ bindings }: Program, request: Need, container: number): Plan {
  /** `faults` gets a condition that only a shared service keeps from being met. */
  function matching(role: Binding['role'], key: number, site: Site, faults: string[]) {
    return bindings.filter((binding) => {
      if (binding.role !== role || binding.key !== key || binding.container > site.container) return false;
      if (!binding.condition) return true;
      const { kind, consumer } = binding.condition;
      if (kind !== 'whenWithin') return site.consumer?.id === consumer;
      if (site.above.includes(consumer) && !site.within.includes(consumer)) faults.push('unreachable-condition');
      return site.within.includes(consumer);
    });
  }

  /** A condition beats none, and then a child beats its parent. Gives a code if there is no single winner. */
  function choose(key: number, site: Site, faults: string[]): Binding | string {
    const rank = (binding: Binding) => (binding.condition ? 100 : 0) + binding.container;
    const [best, next] = matching('service', key, site, faults).sort((a, b) => rank(b) - rank(a));
    return !best ? 'missing-binding' : next && rank(next) === rank(best) ? 'ambiguous-binding' : best;
  }

  /** A binding with all that it stands for and all that wraps it, innermost first. */
  function layersOf(binding: Binding, site: Site, faults: string[]): Layer[] | string {
    const target = binding.provider === 'alias' ? choose(binding.needs[0].key, site, faults) : undefined;
    const layers = typeof target === 'object' ? layersOf(target, site, faults) : (target ?? []);
    if (typeof layers === 'string') return layers;
    const decorators = matching('decorator', binding.key, site, faults).sort((a, b) => a.container - b.container);
    for (const each of [binding, ...decorators]) {
      const { lifetime, tag } = each.lifetime ? each : layers.at(-1)!;
      layers.push({ binding: each, lifetime, tag, depth: Math.max(each.container, layers.at(-1)?.depth ?? 0) });
    }
    return layers;
  }

  function planLayers(layers: Layer[], outer: Site, asked = outer): Plan {
    const { binding, lifetime, tag, depth } = layers.at(-1)!;
    const self = hasClass(binding) ? [binding.id] : [];
    const site: Site = {
      container: lifetime === 'singleton' ? Math.min(depth, outer.container) : outer.container,
      consumer: binding,
      within: [...(lifetime === 'transient' ? outer.within : []), ...self],
      above: [...outer.above, ...self],
    };
    const inner = layers.length > 1 ? [planLayers(layers.slice(0, -1), site, asked)] : [];
    if (binding.provider === 'alias') return { kind: 'alias', binding, inputs: inner, faults: [] };
    const inputs = [...inner, ...binding.needs.map((need) => planNeed(need, site))];
    const faults = lifetime === 'singleton' && inputs.some((input) => keepsScoped(input)) ? ['captive-dependency'] : [];
    const differsIn = (child: number) => {
      const [core, there] = [layers[0].binding, { ...asked, container: child }];
      return usesChild(serve(core.role === 'service' ? choose(core.key, there, []) : core, there, []), site.container);
    };
    return { kind: 'service', binding, lifetime, tag, container: site.container, inputs, faults, differsIn };
  }

  function serve(binding: Binding | string, site: Site, faults: string[]): Plan {
    const layers = typeof binding === 'string' ? binding : layersOf(binding, site, faults);
    return typeof layers === 'string' ? leaf('broken', layers) : planLayers(layers, site);
  }

  function planNeed({ key, marker }: Need, site: Site): Plan {
    const faults: string[] = [];
    if (marker === 'all') {
      const elements = matching('element', key, site, faults).sort((a, b) => a.container - b.container);
      return { kind: 'all', inputs: elements.map((element) => serve(element, site, faults)), faults };
    }
    const choice = choose(key, site, faults);
    if (marker === 'optional' && choice === 'missing-binding') return leaf('absent', ...faults);
    const plan = serve(choice, site, faults);
    plan.faults.push(...faults);
    return marker === 'plain' || marker === 'optional' ? plan : { kind: marker, inputs: [plan], faults: [] };
  }

  return planNeed(request, { container, within: [], above: [] });
}
