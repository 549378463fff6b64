/** The users' side of a program: what its constructors, hooks and disposers do, and the record of it. */
import type { Binding, Marker, Need, Tag } from './programs';

export interface Instance {
  label: string;
  binding: Binding;
  inputs: unknown[];
}

export class Fault extends Error {}

export class Stage {
  /** Such as `build 3.1`, for the first instance of binding 3. */
  readonly events: string[] = [];
  readonly instances = new Map<string, Instance>();
  private readonly counts = new Map<Binding, number>();

  constructor(
    /** Whether the step with this text throws. */
    private readonly fails: (event: string) => boolean = () => false,
    /** What an asynchronous step waits for. */
    readonly pause: (event: string) => Promise<unknown> = () => Promise.resolve(),
  ) {}

  step(verb: 'build' | 'activate' | 'dispose', label: string) {
    const event = `${verb} ${label}`;
    this.events.push(event);
    if (this.fails(event)) throw new Fault(event);
  }

  async slowStep(verb: 'activate' | 'dispose', label: string) {
    this.events.push(`begin to ${verb} ${label}`);
    await this.pause(`${verb} ${label}`);
    this.step(verb, label);
  }

  build(binding: Binding, inputs: unknown[], target = {}): Instance {
    this.counts.set(binding, (this.counts.get(binding) ?? 0) + 1);
    const label = `${binding.id}.${this.counts.get(binding)}`;
    if (binding.provider !== 'value' && binding.provider !== 'scope value') this.step('build', label);
    const instance = Object.assign(target, { label, binding, inputs });
    this.instances.set(label, instance);
    return instance;
  }
}

/** What was delivered, as text. A handle shows only its kind, since looking inside would resolve it. */
export function show(value: any): string {
  if (Array.isArray(value)) return `[${value.map(show).join(' ')}]`;
  if (value === undefined || value.label) return value?.label ?? 'nothing';
  return typeof value === 'function' ? 'a factory' : value.dispose ? `owned ${show(value.value)}` : 'a lazy';
}

/** A `Lazy`, `Factory` or `Owned` that some instance or caller was given. */
export interface Handle {
  marker: Marker;
  value: any;
}

/** What a script drives: Tenon, or the reference. `P` is a container or a scope. */
export interface System<P = any> {
  readonly containers: P[];
  open(parent: P, tag: Tag, supply: boolean): P;
  get(place: P, need: Need): unknown;
  getAsync(place: P, need: Need): unknown;
  /** Calls `fn` with the place as the ambient scope. */
  run<R>(place: P, fn: () => R): R;
  dispose(place: P): unknown;
}
