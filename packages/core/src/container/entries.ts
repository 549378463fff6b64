/** Finds the entry for what a caller asks for. */
import { checkForErrors } from '../checks/report';
import type { Node } from '../graph/node';
import type { Planner } from '../graph/planner';
import type { TypeData } from '../model/metadata';
import { findPart, isObject, textOf, wrap } from '../model/types';
import { settle } from '../read/dependencies';
import { leadingKey } from '../read/requests';
import { entryFor } from '../resolve/deferred';
import type { Entry } from '../resolve/entry';
import { BUILDING, type RootState } from '../scope/state';

/**
 * What `get` needs for the keys that it is asked for again. Such a key carries a slot, from which on this holds the
 * key, its entry, and its instance if that is a built singleton. An array is faster than a `Map`, and
 * a flat one than one of records.
 */
export type Shortcuts = unknown[];

export const SLOT: unique symbol = Symbol('tenon.slot');
export type Slotted = { readonly [SLOT]?: number } | undefined;

/** Slot 0 is that of a key which has none. */
export const noShortcuts = (): Shortcuts => [{}];
let slots = 1;

const WRAPPERS: Partial<Record<string, string>> = { tryGet: 'Optional', getAll: 'Array' };

export function requestedType(args: ArrayLike<unknown>, method: string, count = 1): TypeData {
  return settle(leadingKey(args, count, method));
}

export function checkedEntry(planner: Planner, node: Node): Entry {
  checkForErrors(node, planner);
  return entryFor(node);
}

export class Entries {
  readonly shortcuts = noShortcuts();
  private readonly byText = new Map<string, Entry>();
  private readonly byRequest = new Map<string, WeakMap<object, Entry>>();

  constructor(private readonly planner: Planner) {}

  /** `args` are those of `method`, with the request first. */
  find(args: ArrayLike<unknown>, method: string, count = 1): Entry {
    const request = args[0];
    const wrapper = WRAPPERS[method] ?? '';
    let known = this.byRequest.get(wrapper);
    if (!known) this.byRequest.set(wrapper, (known = new WeakMap()));
    let entry = isObject(request) && args.length >= count ? known.get(request) : undefined;
    if (!entry) {
      const type = requestedType(args, method, count);
      known.set(request as object, (entry = this.plan(wrapper ? wrap(wrapper, type) : type, method)));
    } else if (method === 'get') this.remember(request as object, entry);
    return entry;
  }

  private plan(type: TypeData, method: string): Entry {
    // A class has one node however it is asked for. A marker would get a new one each time.
    const text = type.args && textOf(type, true);
    let entry = text === undefined ? undefined : this.byText.get(text);
    if (entry) return entry;
    entry = checkedEntry(this.planner, this.planner.request(type)).expect(0, `${method}()`);
    // Names and values can come from outside, and must not pile up.
    const isArbitrary = findPart(type, 'value') ?? (findPart(type, 'Keyed') && findPart(type, 'Named'));
    if (text !== undefined && !isAbsent(entry.node) && !isArbitrary) this.byText.set(text, entry);
    return entry;
  }

  private remember(request: object, entry: Entry): void {
    const { node } = entry;
    const service = node.kind === 'alias' && node.inner!.lifetime ? node.inner! : node;
    const instance = service.lifetime === 'singleton' ? service.cell!.value : undefined;
    if (service.lifetime === 'singleton' && (service.cell!.planner.home as RootState).inUse) return;
    if (service.lifetime === 'singleton' && (instance === undefined || instance === BUILDING)) return;
    // The container would keep a dependency that was made on the spot.
    if (typeof request !== 'function' && !('$tenon' in request) && !('description' in request)) return;
    if (!Object.hasOwn(request, SLOT)) {
      if (!Reflect.defineProperty(request, SLOT, { value: slots })) return;
      slots += 3;
    }
    const slot = (request as Slotted)![SLOT]!;
    [this.shortcuts[slot], this.shortcuts[slot + 1], this.shortcuts[slot + 2]] = [request, entry, instance];
  }
}

function isAbsent(node: Node): boolean {
  return (
    node.kind === 'absent' ||
    (!node.isService && (node.inputs.length ? node.inputs.some(isAbsent) : node.kind !== 'Array'))
  );
}
