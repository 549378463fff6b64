/** The reference's planning: a tree for each request, worked out anew each time, by plain recursion. */
import { covers, inForce, type Entry } from './in-force';
import { hasClass, type Binding, type Form, type Lifetime, type Need, type Program, type Tag } from './programs';

export interface Plan {
  kind: 'service' | 'alias' | 'absent' | 'broken' | Exclude<Need['marker'], 'plain' | 'optional'>;
  inputs: Plan[];
  /** Why it cannot be used. */
  faults: string[];
  binding?: Binding;
  form?: Form;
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

interface Layer extends Pick<Plan, 'form' | 'lifetime' | 'tag'> {
  entry: Entry;
  /** The deepest container that has a binding in this layer or under it. */
  depth: number;
}

const leaf = (kind: Plan['kind'], ...faults: string[]): Plan => ({ kind, inputs: [], faults });

export const isDeferred = ({ kind }: Plan) => kind === 'lazy' || kind === 'factory' || kind === 'promised';
export const isAsync = ({ binding }: Plan) => binding?.provider === 'async factory' || binding?.hook === 'async';
export const faultsOf = (plan: Plan): string[] => [...plan.faults, ...plan.inputs.flatMap(faultsOf)];

/** Equal for two plans that build the same thing in the same way. */
export const signature = ({ binding, kind, form, lifetime, tag, inputs }: Plan): string =>
  `${[binding?.id ?? kind, form, lifetime, tag]}(${inputs.map(signature)})`;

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

/** A key, closed if it is generic, and a name. */
type Want = Pick<Need, 'key' | 'form' | 'name'>;

/** The first of these that tells two services apart decides. */
const PREFERENCES: ((entry: Entry) => unknown)[] = [
  ({ fallback }) => !fallback,
  ({ binding }) => binding.name !== undefined,
  ({ binding }) => binding.form !== 'Any',
  ({ condition }) => condition !== undefined,
  ({ binding }) => binding.container,
];

/** Passes the holder's type argument on, if the need asks for that. */
const close = (need: Need, form: Form | undefined): Need => (need.form === 'Any' ? { ...need, form } : need);

export function planFor({ bindings }: Program, request: Need, container: number): Plan {
  function registered(role: Binding['role'], { key, form }: Want, site: Site) {
    return inForce(bindings, site.container).filter(
      ({ binding }) => binding.role === role && binding.key === key && covers(binding, form),
    );
  }

  /** `faults` gets a condition that only a shared service keeps from being met. */
  function applicable(entries: Entry[], { form }: Want, site: Site, faults: string[]) {
    return entries.filter(({ binding, condition }) => {
      if (binding.constrained && form !== 'A') return false;
      if (!condition) return true;
      const { kind, consumer } = condition;
      if (kind !== 'whenWithin') return site.consumer?.id === consumer;
      if (site.above.includes(consumer) && !site.within.includes(consumer)) faults.push('unreachable-condition');
      return site.within.includes(consumer);
    });
  }

  /** Gives a code if there is no single winner. */
  function choose(want: Want, site: Site, faults: string[]): Entry | string {
    const services = registered('service', want, site);
    // A fallback with no name stands in for a name that is known, and never for an unknown one.
    const isKnown = services.some(({ binding }) => binding.name === want.name);
    const named = services.filter(
      ({ binding, fallback }) => binding.name === want.name || (isKnown && fallback && binding.name === undefined),
    );
    let best = applicable(named, want, site, faults);
    for (const merit of PREFERENCES) {
      const most = Math.max(...best.map((each) => Number(merit(each))));
      best = best.filter((each) => Number(merit(each)) === most);
    }
    return best.length === 1 ? best[0] : best.length ? 'ambiguous-binding' : 'missing-binding';
  }

  /** A binding with all that it stands for and all that wraps it, innermost first. */
  function layersOf(entry: Entry, form: Form | undefined, site: Site, faults: string[]): Layer[] | string {
    const { provider, needs, key, name } = entry.binding;
    const aliased = provider === 'alias' ? close(needs[0], form) : undefined;
    const target = aliased && choose(aliased, site, faults);
    const layers = typeof target === 'object' ? layersOf(target, aliased!.form, site, faults) : (target ?? []);
    if (typeof layers === 'string') return layers;
    const decorators = registered('decorator', { key, form }, site).filter(
      ({ binding }) => binding.name === undefined || binding.name === name,
    );
    for (const each of [entry, ...applicable(decorators, { key, form }, site, faults)]) {
      const { lifetime, tag } = each.lifetime ? each : layers.at(-1)!;
      const depth = Math.max(each.binding.container, layers.at(-1)?.depth ?? 0);
      layers.push({ entry: each, form, lifetime, tag, depth });
    }
    return layers;
  }

  function planLayers(layers: Layer[], outer: Site, asked = outer): Plan {
    const { entry, form, lifetime, tag, depth } = layers.at(-1)!;
    const { binding } = entry;
    const self = hasClass(binding) ? [binding.id] : [];
    const site: Site = {
      container: lifetime === 'singleton' ? Math.min(depth, outer.container) : outer.container,
      consumer: binding,
      within: [...(lifetime === 'transient' ? outer.within : []), ...self],
      above: [...outer.above, ...self],
    };
    const inner = layers.length > 1 ? [planLayers(layers.slice(0, -1), site, asked)] : [];
    if (binding.provider === 'alias') return { kind: 'alias', binding, form, inputs: inner, faults: [] };
    const settable = binding.needs.filter(({ member }) => member !== 'getter');
    const inputs = [...inner, ...settable.map((need) => planNeed(close(need, form), site))];
    const faults = [
      ...(lifetime === 'singleton' && inputs.some((input) => keepsScoped(input)) ? ['captive-dependency'] : []),
      ...(settable.length < binding.needs.length ? ['inaccessible-property'] : []),
    ];
    const differsIn = (child: number) => {
      const [core, there] = [layers[0], { ...asked, container: child }];
      const { role, key, name } = core.entry.binding;
      const choice = role === 'service' ? choose({ key, name, form: core.form }, there, []) : core.entry;
      return usesChild(serve(choice, core.form, there, []), site.container);
    };
    return { kind: 'service', binding, form, lifetime, tag, container: site.container, inputs, faults, differsIn };
  }

  function serve(entry: Entry | string, form: Form | undefined, site: Site, faults: string[]): Plan {
    const layers = typeof entry === 'string' ? entry : layersOf(entry, form, site, faults);
    return typeof layers === 'string' ? leaf('broken', layers) : planLayers(layers, site);
  }

  function planNeed(need: Need, site: Site): Plan {
    const { marker, form, name } = need;
    const faults: string[] = [];
    if (marker === 'all') {
      const named = registered('element', need, site).filter(({ binding }) => binding.name === name);
      const matching = applicable(named, need, site, faults);
      const regular = matching.filter(({ fallback }) => !fallback);
      const elements = regular.length ? regular : matching;
      return { kind: 'all', inputs: elements.map((element) => serve(element, form, site, faults)), faults };
    }
    const choice = choose(need, site, faults);
    if (marker === 'optional' && choice === 'missing-binding') return leaf('absent', ...faults);
    const plan = serve(choice, form, site, faults);
    plan.faults.push(...faults);
    return marker === 'plain' || marker === 'optional' ? plan : { kind: marker, inputs: [plan], faults: [] };
  }

  return planNeed(request, { container, within: [], above: [] });
}
