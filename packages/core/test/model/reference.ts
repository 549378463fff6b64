/** The rules of lifetimes and ownership, written the slow and obvious way. It never waits, and shares no code with Tenon. */
import { alwaysAwaits, faultsOf, isAsync, isDeferred, planFor, signature, type Plan } from './plans';
import type { Need, Program, Tag } from './programs';
import { Fault, type Instance, type Stage, type System } from './stage';

export class Refusal extends Error {
  constructor(
    readonly codes: string[],
    readonly errors?: unknown[],
    options?: ErrorOptions,
  ) {
    super(codes.join(), options);
  }
}

export class Place {
  readonly cache = new Map<string, Instance>();
  /** Each gives the errors that it ran into. */
  readonly disposers: (() => unknown[])[] = [];
  readonly nested: Place[] = [];
  closed = false;

  constructor(
    /** The `caller` owns what is resolved outside any scope. */
    readonly kind: 'container' | 'scope' | 'caller',
    readonly container: number,
    readonly parent?: Place,
    readonly tag?: Tag,
  ) {}

  /** Itself, and the places around it. */
  get chain(): Place[] {
    return [this, ...(this.parent?.chain ?? [])];
  }

  get isCallers() {
    return this.chain.some(({ kind }) => kind === 'caller');
  }

  assertOpen() {
    if (this.chain.some(({ closed }) => closed)) throw new Refusal(['scope-disposed']);
  }

  end(): unknown[] {
    this.closed = this.kind !== 'caller';
    const errors = this.nested.splice(0).flatMap((place) => place.end());
    while (this.disposers.length) errors.push(...this.disposers.pop()!());
    return errors;
  }
}

export class Reference implements System<Place> {
  readonly containers: Place[] = [];
  /** By the label of the instance. */
  readonly owners = new Map<string, Place>();
  private ambient: Place | undefined;
  private readonly values = new Map<number, Instance>();

  constructor(
    private readonly program: Program,
    private readonly stage: Stage,
    /** Lets every resolve reach what is asynchronous, as if an earlier one had built it. */
    private readonly alwaysWaits = false,
  ) {
    for (let depth = 0; depth < program.containers; depth++) {
      this.containers.push(new Place('container', depth, this.containers.at(-1)));
      this.containers.at(-2)?.nested.push(this.containers[depth]);
    }
    for (const each of program.bindings) if (each.provider === 'value') this.values.set(each.id, stage.build(each, []));
  }

  open(parent: Place, tag: Tag, supply: boolean) {
    parent.assertOpen();
    const scope = new Place('scope', parent.container, parent, tag);
    parent.nested.push(scope);
    for (const each of this.program.bindings)
      if (supply && each.provider === 'scope value') scope.cache.set(`${each.id}`, this.stage.build(each, []));
    return scope;
  }

  get(place: Place, need: Need, canWait = false) {
    place.assertOpen();
    const plan = planFor(this.program, need, place.container);
    if (faultsOf(plan).length) throw new Refusal(faultsOf(plan));
    return this.resolve(plan, place, canWait);
  }

  getAsync(place: Place, need: Need) {
    return this.get(place, need, true);
  }

  run<R>(place: Place, fn: () => R) {
    place.assertOpen();
    this.ambient = place.kind === 'scope' ? place : undefined;
    try {
      return fn();
    } finally {
      this.ambient = undefined;
    }
  }

  dispose(place: Place) {
    const errors = place.end();
    if (errors.length) throw new Refusal(['disposal-failed'], errors);
  }

  /** In `from` if that is a scope, else in the ambient scope, else for the caller. */
  private resolve(plan: Plan, from: Place, canWait: boolean, keeper?: Place) {
    from.assertOpen();
    if (!canWait && alwaysAwaits(plan)) throw new Refusal(['async-required']);
    const outside = () => new Place('caller', from.container, this.containers[from.container]);
    const place = keeper ?? (from.kind === 'scope' ? from : (this.ambient ?? outside()));
    try {
      return this.build(plan, place, canWait || this.alwaysWaits);
    } catch (error) {
      if (place.kind === 'caller') this.discard(place);
      throw error instanceof Fault ? new Refusal(['construction-failed'], undefined, { cause: error }) : error;
    }
  }

  /** Nobody got what it holds. The errors are kept for the disposal of the place around it. */
  private discard(place: Place) {
    const errors = place.end();
    place.parent!.disposers.push(() => errors);
  }

  private build(plan: Plan, place: Place, canWait: boolean): unknown {
    const { kind, binding, inputs } = plan;
    if (kind === 'absent') return undefined;
    if (kind === 'alias') return this.build(inputs[0], place, canWait);
    if (kind === 'all') return inputs.map((input) => this.build(input, place, canWait));
    if (kind === 'owned') return this.owned(inputs[0], place, canWait);
    if (isDeferred(plan)) return this.defer(plan, place);
    if (binding!.provider === 'value') return this.values.get(binding!.id);
    if (plan.lifetime === 'transient') return this.create(plan, place, canWait);

    const home = this.homeOf(plan, place);
    if (binding!.provider === 'scope value') {
      const value = home.chain.map(({ cache }) => cache.get(`${binding!.id}`)).find(Boolean);
      if (value) return value;
      throw new Refusal(['missing-scope-value']);
    }
    if (!home.cache.has(signature(plan))) {
      home.assertOpen();
      home.cache.set(signature(plan), this.create(plan, home, canWait));
    }
    return home.cache.get(signature(plan));
  }

  private homeOf(plan: Plan, place: Place) {
    if (plan.lifetime === 'singleton') return this.containers[plan.container!];
    const home = plan.tag ? place.chain.find(({ tag }) => tag === plan.tag) : place;
    if (home?.kind !== 'scope') throw new Refusal(['no-active-scope']);
    if (home.container > plan.container! && plan.differsIn!(home.container)) throw new Refusal(['scope-mismatch']);
    return home;
  }

  private create(plan: Plan, owner: Place, canWait: boolean) {
    const { stage } = this;
    const binding = plan.binding!;
    if (isAsync(plan) && !canWait) throw new Refusal(['async-required']);
    const inputs = plan.inputs.map((input) => this.build(input, owner, canWait));
    const instance = stage.build(binding, inputs);
    this.owners.set(instance.label, owner);
    if (binding.disposal !== 'none' && binding.disposal !== 'external') {
      owner.disposers.push(() => {
        try {
          stage.step('dispose', instance.label);
          return [];
        } catch (error) {
          return [error];
        }
      });
    }
    if (binding.hook !== 'none') stage.step('activate', instance.label);
    return instance;
  }

  private owned(plan: Plan, holder: Place, canWait: boolean) {
    const scope = new Place('scope', holder.container, holder);
    try {
      const value = this.build(plan, scope, canWait);
      holder.disposers.push(() => scope.end());
      return { value, scope, dispose: () => this.dispose(scope) };
    } catch (error) {
      this.discard(scope);
      throw error;
    }
  }

  private defer({ kind, inputs: [plan] }: Plan, holder: Place) {
    if (kind !== 'lazy') return () => this.resolve(plan, holder, kind === 'promised');
    // A singleton keeps what its Lazy makes.
    const make = () => this.resolve(plan, holder, false, holder.kind === 'container' ? holder : undefined);
    let made: [unknown] | undefined;
    return {
      get value() {
        return (made ??= [make()])[0];
      },
    };
  }
}
