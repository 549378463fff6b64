/** The values of the markers that resolve later. */
import { checkForErrors } from '../checks/report';
import { createError } from '../diagnostics/error';
import { MAX_OBJECTS, overLimit } from '../diagnostics/limits';
import { adviseOnNames } from '../graph/advice';
import type { Node } from '../graph/node';
import type { Class } from '../model/binding';
import { fillAny, substitute } from '../model/generics';
import type { Name } from '../model/keys';
import type { Family, Keyed, Lazy } from '../model/markers';
import { ANY, NONE, first, labelOf, nameOf } from '../model/types';
import { declaredType, isClass } from '../read/classes';
import { kindOf } from '../read/requests';
import { runOutside } from '../scope/ambient';
import { assertOpen } from '../scope/disposal';
import type { ScopeState } from '../scope/state';
import { unlessLooping } from '../scope/waiting';
import { Entry } from './entry';
import { refusal, reentered } from './failure';
import { Attempt } from './interpreter';

/** The node must have been checked. */
export function entryFor(node: Node): Entry {
  if (node.entry) return node.entry as Entry;
  if (node.size > MAX_OBJECTS) {
    const fix = 'a transient is built anew for each way to it. Make those that many share scoped or singletons.';
    throw refusal(overLimit(`resolving ${node.name} would build`, MAX_OBJECTS, 'objects', fix), [node]);
  }
  return (node.entry = new Entry(node, defer));
}

/** Resolves in the holder's scope; or, if that is no scope, in the ambient one. */
function resolve(node: Node, holder: ScopeState, args: readonly unknown[] = NONE): unknown {
  if (node.kind === 'Promise') return entryFor(node.inputs[0]).getAsync(holder, args);
  assertOpen(holder);
  return entryFor(node).call(holder, args);
}

function defer(node: Node, holder: ScopeState): unknown {
  if (node.kind === 'Lazy') return new LazyValue(node.inputs[0], holder);
  if (node.kind === 'Meta') return Object.assign(new LazyValue(node.inputs[0], holder), { metadata: metadataOf(node) });
  if (node.kind === 'Factory') return factory(node, holder);
  if (node.kind === 'Keyed') return keyed(node, holder);
  return node.kind === 'Family' ? family(node, holder) : stream(node, holder);
}

class LazyValue implements Lazy<unknown> {
  readonly #node: Node;
  readonly #holder: ScopeState;
  #state: 'empty' | 'building' | 'made' = 'empty';
  #value: unknown;
  /** Of a promised value, until that has settled. */
  #attempt: Attempt | undefined;

  constructor(node: Node, holder: ScopeState) {
    this.#node = node;
    this.#holder = holder;
  }

  get value(): unknown {
    if (this.#state === 'made')
      return this.#attempt ? unlessLooping(this.#value as Promise<unknown>, this.#attempt) : this.#value;
    const [node, holder] = [this.#node, this.#holder];
    if (this.#state === 'building') throw refusal(reentered(node), [node]);
    this.#state = 'building';
    try {
      this.#value = holder.kind === 'root' ? runOutside(() => this.#make()) : this.#make();
    } catch (error) {
      this.#state = 'empty';
      throw error;
    }
    this.#state = 'made';
    return this.#value;
  }

  /** A singleton keeps what its `Lazy` makes, so the container owns that. */
  #make(): unknown {
    const [node, holder] = [this.#node, this.#holder];
    const isSingletons = holder.kind === 'root';
    if (node.kind !== 'Promise') {
      assertOpen(holder);
      return isSingletons ? entryFor(node).getFor(holder) : resolve(node, holder);
    }
    return entryFor(node.inputs[0])
      .getAsync(holder, NONE, isSingletons, (this.#attempt = new Attempt()))
      .finally(() => (this.#attempt = undefined))
      .catch((error: unknown) => {
        this.#state = 'empty';
        throw error;
      });
  }
}

function metadataOf(marker: Node): object {
  for (let node: Node | undefined = marker; node; node = node.binding ? node.inner : node.inputs[0]) {
    if (node.binding?.metadata) return node.binding.metadata;
  }
  return {};
}

function factory({ key, inputs: [made] }: Node, holder: ScopeState): (...args: unknown[]) => unknown {
  const entry = entryFor(made);
  if (made.kind !== 'Promise' && !made.assisted.length) {
    return () => {
      assertOpen(holder);
      return entry.get(holder);
    };
  }
  return (...args) => {
    // Surplus arguments are ignored, as in `ids.map(factory)`.
    if (key.value === 'unchecked' && args.length < made.assisted.length) entry.expect(args.length, 'the call');
    return resolve(made, holder, args);
  };
}

function stream({ inputs, value }: Node, holder: ScopeState): Iterable<unknown> {
  return {
    *[Symbol.iterator](): Iterator<unknown> {
      if (value === 'whole') yield* resolve(inputs[0], holder) as Iterable<unknown>;
      else for (const input of inputs) yield resolve(input, holder);
    },
  };
}

const namedInputs = new WeakMap<Node, Map<Name, Node>>();

function keyed(node: Node, holder: ScopeState): Keyed<unknown> {
  const names = node.value as readonly Name[];
  if (!namedInputs.has(node)) namedInputs.set(node, new Map(names.map((name, i) => [name, node.inputs[i]])));
  const inputs = namedInputs.get(node)!;
  return {
    names,
    has: (name) => inputs.has(name),
    get(name): unknown {
      const input = inputs.get(name);
      if (input) return resolve(input, holder);
      const message = `nothing is registered for ${labelOf(first(node.key), name)}.`;
      const hints = [names.length ? adviseOnNames(name, names) : 'It has no named bindings.'];
      const fix = 'ask has(name) first if the name comes from outside; or register a binding with that name.';
      throw refusal({ code: 'missing-binding', message, hints, fix }, NONE);
    },
  };
}

const relatives = new WeakMap<Node, WeakMap<Class, Node>>();

function family(node: Node, holder: ScopeState): Family<unknown> {
  if (!relatives.has(node)) relatives.set(node, new WeakMap());
  const planned = relatives.get(node)!;
  return {
    for(cls: unknown): unknown {
      if (!isClass(cls)) {
        const message = `${nameOf(node.key)}.for() needs a class, and got ${kindOf(cls)}.`;
        throw createError('invalid-key', message, 'pass the class of an instance, as in for(command.constructor).');
      }
      if (!planned.has(cls)) planned.set(cls, planRelative(node, cls));
      return resolve(planned.get(cls)!, holder);
    },
  };
}

function planRelative({ planner, key, site, value }: Node, cls: Class): Node {
  const type = declaredType(cls);
  // An instance does not carry its type arguments.
  const erased = type.args
    ? substitute(
        type,
        type.args.map(() => ANY),
      )
    : type;
  const node = planner.request(fillAny(first(key), [erased]), site, {
    name: value as Name | undefined,
    deferred: true,
    open: true,
  });
  checkForErrors(node, planner);
  entryFor(node).expect(0, 'a Family');
  return node;
}
