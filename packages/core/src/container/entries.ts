/** Finds the entry for what a caller asks for. */
import { keyLost } from '../explain/misuse/setup';
import type { TypeData } from '../model/metadata';
import type { Step } from '../model/plan';
import { isShown, isSingleton } from '../model/steps';
import { findPart, isObject, textOf, wrap } from '../model/types';
import type { Planner } from '../plan/planner';
import { settle } from '../read/dependencies';
import { leadingKey } from '../read/requests';
import { entryFor } from '../runtime/deferred';
import type { Entry } from '../runtime/entry';
import type { Runtime } from '../runtime/state';
import type { Checker } from './checker';
import { expectArguments } from './host';

/**
 * A key that `get` is asked for again carries a slot. From there on, the runtime's `shortcuts` hold the key, its entry,
 * and its instance if that is a built singleton. An array is faster than a `Map`, and a flat one than one of records.
 */
export const SLOT: unique symbol = Symbol('tenon.slot');
export type Slotted = { readonly [SLOT]?: number } | undefined;

let slots = 1;

const WRAPPERS: Partial<Record<string, string>> = { tryGet: 'Optional', getAll: 'Array' };

export function requestedType(args: ArrayLike<unknown>, method: string, count = 1): TypeData {
  return settle(leadingKey(args, count, method));
}

export class Entries {
  /** The entries of `create` and `buildUp`. */
  readonly oneOffs = new Map<string, Entry>();
  private readonly byText = new Map<string, Entry>();
  private readonly byRequest = new Map<string, WeakMap<object, Entry>>();

  constructor(
    private readonly planner: Planner,
    private readonly checker: Checker,
    private readonly runtime: Runtime,
  ) {}

  /** Plans and checks a request anew. */
  of(type: TypeData): Entry {
    const step = this.planner.request(type);
    this.checker.check(step);
    return entryFor(step, this.runtime.root);
  }

  /** `args` are those of `method`, with the request first. */
  find(args: ArrayLike<unknown>, method: string, count = 1): Entry {
    const request = args[0];
    const wrapper = WRAPPERS[method] ?? '';
    let known = this.byRequest.get(wrapper);
    if (!known) this.byRequest.set(wrapper, (known = new WeakMap()));
    let entry = isObject(request) && args.length >= count ? known.get(request) : undefined;
    if (!entry) {
      if (args.length < count && this.planner.catalog.all().some(({ location }) => location)) throw keyLost(method);
      const type = requestedType(args, method, count);
      known.set(request as object, (entry = this.plan(wrapper ? wrap(wrapper, type) : type, method)));
    } else if (method === 'get') this.remember(request as object, entry);
    return entry;
  }

  private plan(type: TypeData, method: string): Entry {
    // A class has one step however it is asked for. A marker would get a new one each time.
    const text = type.args && textOf(type, true);
    let entry = text === undefined ? undefined : this.byText.get(text);
    if (entry) return entry;
    entry = this.of(type);
    expectArguments(entry.step, 0, `${method}()`);
    // Names and values can come from outside, and must not pile up.
    const isArbitrary = findPart(type, 'value') ?? (findPart(type, 'Keyed') && findPart(type, 'Named'));
    if (text !== undefined && !isAbsent(entry.step) && !isArbitrary) this.byText.set(text, entry);
    return entry;
  }

  private remember(request: object, entry: Entry): void {
    const { step } = entry;
    const service = step.kind === 'alias' ? step.inner : step;
    const instance = isSingleton(service) ? this.runtime.lastingSingletonAt(service.home!) : undefined;
    if (isSingleton(service) && instance === undefined) return;
    // A dependency such as `lazy(Db)` is a new object at each call, so a shortcut for it would only leak.
    if (typeof request !== 'function' && !('$tenon' in request) && !('description' in request)) return;
    if (!Object.hasOwn(request, SLOT)) {
      if (!Reflect.defineProperty(request, SLOT, { value: slots })) return;
      slots += 3;
    }
    const slot = (request as Slotted)![SLOT]!;
    const { shortcuts } = this.runtime;
    [shortcuts[slot], shortcuts[slot + 1], shortcuts[slot + 2]] = [request, entry, instance];
  }
}

function isAbsent(step: Step): boolean {
  if (isShown(step)) return false;
  return step.inputs.length ? step.inputs.some(isAbsent) : step.kind !== 'Array';
}
