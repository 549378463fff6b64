/** What stands between a consumer and the service that it gets: decorators and aliases. */
import { MAX_NESTING, overLimit } from '../diagnostics/limits';
import type { Binding } from '../model/binding';
import { fillAny } from '../model/generics';
import type { Lifetime } from '../model/keys';
import { first, nameIn, nameOf, textOf } from '../model/types';
import { ownLifetime } from '../read/definition';
import type { Candidate } from './matching';
import { Node, type Site } from './node';
import type { Planner } from './planner';
import { applicable, choose, missing } from './selection';

export interface Layer {
  readonly candidate: Candidate;
  /** For an alias, that of its target. */
  readonly lifetime: Lifetime;
  readonly tag: string | undefined;
  readonly longestSafeLifetime: boolean;
  /** That of the deepest container with a binding in this layer or under it. */
  readonly depth: number;
}

/** Innermost first. `end` takes the place of the service, if an alias leads nowhere or to a borrowed binding. */
export function layersOf(planner: Planner, candidate: Candidate, site: Site): { layers: Layer[]; end?: Node } {
  const chain = [candidate];
  const end = candidate.binding.provider?.kind === 'alias' ? followAliases(planner, chain, site) : undefined;
  const layers: Layer[] = [];
  const lent = end && lentLayer(end, candidate);
  for (const link of chain.reverse()) {
    layers.push(layerOf(planner, link, layers.at(-1) ?? lent));
    if (!planner.catalog.hasDecorators || link.template || (end && !lent)) continue;
    const { key, binding } = link;
    const isNew = (decorator: Binding): boolean =>
      !layers.some(({ candidate: done }) => done.binding === decorator && textOf(done.key) === textOf(key));
    const decorators = planner.catalog
      .near(key, binding.name)
      .filter((each) => each.role === 'decorator' && (each.name ?? binding.name) === binding.name && isNew(each));
    const metadata = binding.metadata ?? chain[0].binding.metadata ?? {};
    const decorated = { implementation: chain[0].binding.cls, metadata: metadata as Record<string, unknown> };
    for (const decorator of applicable(planner, decorators, key, site, decorated)) {
      layers.push(layerOf(planner, decorator, layers.at(-1)));
    }
  }
  return { layers, end };
}

/** What an alias and its decorators inherit from a service that a sibling container has planned. */
function lentLayer(end: Node, candidate: Candidate): Layer | undefined {
  let service: Node | undefined = end;
  while (service && !service.lifetime) service = service.inner;
  return service && { candidate, lifetime: service.lifetime!, tag: service.tag, longestSafeLifetime: false, depth: 0 };
}

export function layerOf(planner: Planner, candidate: Candidate, inner: Layer | undefined): Layer {
  const { binding } = candidate;
  const depth = Math.max(binding.depth, inner?.depth ?? 0);
  if (inner && !ownLifetime(binding)) return { ...inner, candidate, depth };
  const longestSafeLifetime = binding.longestSafeLifetime && !ownLifetime(binding);
  return { candidate, lifetime: planner.catalog.lifetimeOf(binding), tag: binding.tag, longestSafeLifetime, depth };
}

function followAliases(planner: Planner, chain: Candidate[], site: Site): Node | undefined {
  const seen = new Set<Binding>();
  for (;;) {
    const { binding, env, template } = chain.at(-1)!;
    if (binding.provider?.kind !== 'alias') return undefined;
    seen.add(binding);
    const target = fillAny(binding.provider.target, env as []);
    if (template) return new Node(planner, 'constant', target);
    const [key, name] = target.id === 'Named' ? [first(target), nameIn(target)] : [target, undefined];
    const next = choose(planner, key, name, { ...site, module: binding.module });
    if (next instanceof Node) return next;
    if (next.binding.borrowed) return planner.serve(next, site);
    if (seen.has(next.binding)) {
      const loop = [...seen].slice([...seen].indexOf(next.binding)).sort((a, b) => a.order - b.order);
      return missing(planner, loop[0].key, 'broken', {
        code: 'cycle',
        message: `the alias ${nameOf(loop[0].key)} leads back to itself.`,
        fix: 'point one of the aliases at a key that has a class, a factory or a value.',
        location: loop[0].location,
      });
    }
    if (chain.length > MAX_NESTING) {
      const { key: alias, location } = chain[0].binding;
      chain.length = 1;
      const fix = 'point it straight at the service.';
      const fault = overLimit(`${nameOf(alias)} leads through`, MAX_NESTING, 'aliases', fix);
      return missing(planner, alias, 'broken', { ...fault, location });
    }
    chain.push(next);
  }
}
