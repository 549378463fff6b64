import type { Fault } from '../diagnostics/fault';
import { MAX_CONTEXTS, overLimit } from '../diagnostics/limits';
import { Binding, type Class } from '../model/binding';
import { substitute } from '../model/generics';
import type { TypeData } from '../model/metadata';
import { NONE, isOpen, nameOf, serialOf, textOf } from '../model/types';
import { isSubclass } from '../read/classes';
import { readDefinition, type Definition } from '../read/definition';
import type { Catalog } from './catalog';
import { endlessExpansion } from './expansion';
import { hooksOf } from './initializers';
import { layerOf, layersOf, type Layer } from './layers';
import { planType, type Ask } from './markers';
import { closedAsOpen, standAlone, type Candidate } from './matching';
import { DIRECT, Node, type Cell, type Site } from './node';
import { ConditionFailure, missing } from './selection';
import { analyse } from './traits';

/** Turns a container's bindings into nodes, on demand. A node is planned once, and shared by all who need it. */
export class Planner {
  /** Warnings that came up while choosing, by their message. */
  readonly notes = new Map<string, Fault>();
  /** How many slots a scope needs for the scoped services planned so far. */
  slots = 0;
  /** The scope that keeps its singletons, once its container is locked. */
  home: unknown = undefined;

  private readonly nodes = new Map<object | string, Node>();
  private readonly definitions = new Map<Binding, Definition>();
  private readonly cells = new Map<object | string, Cell>();
  private readonly extras = new Map<Binding | string, Binding>();
  private readonly contexts = new Map<Binding, number>();
  private readonly expanding = new Set<Binding>();
  /** Once a request has too many contexts, it plans no more of them. */
  private excess: Fault | undefined;
  /** Nodes whose members are still to plan: a list, so that no chain is too deep. Parents work from the same one. */
  private readonly unfinished: Node[];

  constructor(
    readonly catalog: Catalog,
    readonly parent?: Planner,
  ) {
    this.unfinished = parent?.unfinished ?? [];
  }

  /** Plans all that a request needs. */
  request(type: TypeData, site: Site = DIRECT, ask?: Ask): Node {
    return this.finish(this.attempt(type, () => planType(this, type, site, ask)));
  }

  /** Plans a binding, whether or not anyone could ask for it. */
  root(binding: Binding): Node {
    return this.finish(this.attempt(binding.key, () => this.serve(standAlone(binding), DIRECT)));
  }

  /** Plans a decorator that wraps nothing, so that its faults are found all the same. */
  unusedDecorator(binding: Binding): Node {
    const layer = { ...layerOf(this, standAlone(binding), undefined), lifetime: 'transient' as const };
    return this.finish(this.nodeFor(layer, new Node(this, 'constant', binding.key), DIRECT, NONE));
  }

  /** Plans a binding that is in no container, such as the class given to `create`. */
  adopt(binding: Binding): Node {
    if (!this.extras.has(binding)) this.extras.set(binding, binding.with({ depth: this.catalog.depth }));
    const own = this.extras.get(binding)!;
    const alone = standAlone(own);
    const candidate = alone.template ? { ...alone, template: false, env: alone.env.map(() => undefined) } : alone;
    return this.nodeFor(layerOf(this, candidate, undefined), undefined, DIRECT, NONE);
  }

  /** The binding of a type that scopes supply with no registration. */
  scopeValueFor(key: TypeData): Binding {
    if (this.parent) return this.parent.scopeValueFor(key);
    const binding =
      this.extras.get(key.id) ?? new Binding('service', key, undefined).with({ provider: { kind: 'scope-value' } });
    this.extras.set(key.id, binding);
    return binding;
  }

  note(fault: Fault): void {
    this.notes.set(fault.message, fault);
  }

  /** This planner, or that of a parent. */
  at(depth: number): Planner {
    return this.parent && depth < this.catalog.depth ? this.parent.at(depth) : this;
  }

  /** A child's own services are kept in a map, or each tenant would lengthen every scope's slots. */
  cellFor({ identity, lifetime }: Node): Cell {
    let cell = this.cells.get(identity);
    if (!cell) {
      cell = { planner: this, slot: lifetime === 'scoped' && !this.parent ? this.slots++ : -1, value: undefined };
      this.cells.set(identity, cell);
    }
    return cell;
  }

  /** The outermost node that a consumer gets for a binding. */
  serve(candidate: Candidate, site: Site): Node {
    const { borrowed } = candidate.binding;
    if (borrowed) return (borrowed.planner as Planner).serve({ ...candidate, binding: borrowed.binding }, site);
    const { layers, end } = layersOf(this, candidate, site);
    // A shared layer cuts off the consumers above it, and a singleton is planned where its bindings are.
    const contexts: [Planner, readonly Class[]][] = [];
    let [planner, within] = [this as Planner, site.within];
    for (let i = layers.length - 1; i >= 0; i--) {
      const { lifetime, depth, candidate: each } = layers[i];
      if (lifetime === 'singleton') planner = planner.at(depth);
      if (lifetime !== 'transient') within = NONE;
      contexts[i] = [planner, within];
      within = planner.enter(within, each.binding.cls);
    }
    let node = end;
    for (const [i, layer] of layers.entries()) node = contexts[i][0].nodeFor(layer, node, site, contexts[i][1]);
    return node!;
  }

  private enter(within: readonly Class[], cls: Class | undefined): readonly Class[] {
    const named = this.catalog.within;
    return named.length ? named.filter((each) => within.includes(each) || isSubclass(cls, each)) : NONE;
  }

  private definitionOf(binding: Binding): Definition {
    const { definitions, catalog } = this.at(binding.depth);
    let definition = definitions.get(binding);
    if (!definition) {
      definition = readDefinition(binding, catalog.settings.propertySelector, (type) => catalog.keyOf(type));
      definitions.set(binding, definition);
    }
    return definition;
  }

  private nodeFor(layer: Layer, inner: Node | undefined, site: Site, within: readonly Class[]): Node {
    const { binding, key, env, template } = layer.candidate;
    const definition = this.definitionOf(binding);
    const bySite = definition.takesSite && layer.lifetime === 'transient' && site.holder !== undefined;
    let variant = '';
    if (template) variant += '*';
    else if (key.args && !binding.group && isOpen(binding.key)) variant += textOf(key);
    else for (const arg of env) variant += arg ? `${textOf(arg)},` : '';
    for (const cls of within) variant += serialOf(cls);
    if (bySite) variant += `@${serialOf(site.holder!.cls)}${serialOf(site.member)}${textOf(key)}`;
    if (inner) variant += `>${typeof inner.identity === 'string' ? inner.identity : serialOf(inner.identity)}`;
    const owner = binding.group ?? binding;
    const identity = variant ? `${serialOf(owner)}:${variant}` : owner;
    const known = this.nodes.get(identity);
    if (known) return known;

    const node = new Node(this, binding.provider?.kind ?? 'missing', key);
    // What stands on a missing node is not kept: requests for unknown names must not pile up.
    if (inner?.core.kind !== 'missing' || inner.core.binding) this.nodes.set(identity, node);
    node.binding = binding;
    node.identity = identity;
    node.env = env;
    node.inner = inner;
    // A parent keeps nothing of a child.
    node.site = (site.holder?.planner ?? this) === this ? site : DIRECT;
    node.within = this.enter(within, binding.cls);
    node.contextual = bySite || within.length > 0;
    node.template = template ?? false;
    node.depth = layer.depth;
    if (node.kind === 'alias') {
      node.inputs = [inner!];
      return node;
    }
    node.lifetime = layer.lifetime;
    node.tag = layer.tag;
    node.longestSafeLifetime = layer.longestSafeLifetime;
    node.members = definition.members;
    if (definition.faults.length) node.faults = definition.faults;
    if (definition.takesSite && node.isShared) node.addFault(sharedSite(node));
    const refusal = key.args && (closedAsOpen(binding) ?? endlessExpansion(node, this.expanding));
    if (refusal) node.addFault(refusal).members = NONE;
    else if (within.length) this.countContext(node);
    this.unfinished.push(node);
    return node;
  }

  /** Each `whenWithin` can double the plans of what is under it. */
  private countContext(node: Node): void {
    const binding = node.binding!;
    const count = (this.contexts.get(binding) ?? 0) + 1;
    const limit = MAX_CONTEXTS + this.catalog.within.length;
    this.contexts.set(binding, count);
    if (count <= limit && !this.excess) return;
    const fix =
      'replace some whenWithin() by whenInjectedInto() or a name; or make a service on the way scoped or a singleton.';
    const fault = overLimit(`${node.name} is needed within`, limit, 'different sets of classes', fix);
    node.addFault((this.excess ??= { ...fault, location: binding.location })).members = NONE;
  }

  private attempt(type: TypeData, plan: () => Node): Node {
    try {
      return plan();
    } catch (error) {
      if (error instanceof ConditionFailure) return missing(this, type, 'broken', error.fault);
      throw error;
    }
  }

  private finish(root: Node): Node {
    for (let node; (node = this.unfinished.pop());) node.planner.planMembers(node);
    this.excess = undefined;
    analyse(root);
    return root;
  }

  private planMembers(node: Node): void {
    const { within, env, inner } = node;
    const { module } = node.binding!;
    let assisted = 0;
    node.hooks = hooksOf(node);
    node.inputs = node.members.map((member) => {
      const type = member.type.args || member.type.id === 'param' ? substitute(member.type, env) : member.type;
      const input = this.attempt(type, () =>
        planType(this, type, { holder: node, member: member.name, within, module }),
      );
      if (input.kind === 'Assisted') input.value = assisted++;
      return input;
    });
    const leadsToInner = (input: Node): boolean =>
      input === inner || (!input.isService && input.inputs.some(leadsToInner));
    if (inner && !node.faults.length && !node.inputs.some(leadsToInner)) node.addFault(noInner(node));
  }
}

function sharedSite(node: Node): Fault {
  return {
    code: 'invalid-registration',
    message: `${node.name} is ${node.lifetime} and takes an InjectionSite, which only a transient can.`,
    hints: ['A shared instance has many consumers, and would keep the site of whichever came first.'],
    fix: 'make it .transient().',
    location: node.binding!.location,
  };
}

function noInner({ binding, name, cls }: Node): Fault {
  const key = nameOf(binding!.key);
  return {
    code: 'invalid-registration',
    message: `${cls ? name : 'a factory'} decorates ${key}, but takes no ${key} to wrap.`,
    fix: 'give it a parameter with that key, or a Factory of it. To replace the service, use override().',
    location: binding!.location,
  };
}
