/** A program on Tenon, through the public API. */
import { Container, all, factory, lazy, optional, owned, promised, token, type Scope } from '@tenon/core';
import { hasClass, isBuilt, type Binding, type Need, type Program, type Tag } from './programs';
import type { Instance, Stage, System } from './stage';

type Init = (inputs: unknown[], target: object) => void;
type Input = Instance;

/** Tenon has more ways to call a compiled class, and knows ahead whether it needs disposing. */
// prettier-ignore
const COMPILED = [
  (init: Init) => class Of0 { constructor() { init([], this); } },
  (init: Init) => class Of1 { constructor(a: Input) { init([a], this); } },
  (init: Init) => class Of2 { constructor(a: Input, b: Input) { init([a, b], this); } },
  (init: Init) => class Of3 { constructor(a: Input, b: Input, c: Input) { init([a, b, c], this); } },
  (init: Init) => class Of4 { constructor(a: Input, b: Input, c: Input, d: Input) { init([a, b, c, d], this); } },
];

function plainClass(init: Init, arity: number) {
  const names = ['a', 'b', 'c', 'd'].slice(0, arity).join();
  return new Function('init', `return class Plain { constructor(${names}) { init([${names}], this) } }`)(init);
}

export class Tenon implements System<Scope> {
  readonly containers: Container[] = [];
  private readonly keys;
  private readonly classes = new Map<number, any>();
  private readonly requests = new Map<string, any>();

  constructor(
    private readonly program: Program,
    private readonly stage: Stage,
  ) {
    this.keys = Array.from({ length: program.keys }, (_, key) => token<any>(`K${key}`));
    for (const binding of program.bindings.filter(hasClass)) this.classes.set(binding.id, this.classFor(binding));
    for (let depth = 0; depth < program.containers; depth++) {
      const container = this.containers.at(-1)?.createChild() ?? new Container();
      if (!depth) for (const key of this.keys) container.collection(key, []);
      for (const binding of program.bindings) if (binding.container === depth) this.register(container, binding);
      this.containers.push(container);
    }
  }

  /** The same object each time, since a request that is repeated takes a shorter way. */
  private request({ key, marker }: Need) {
    const wrap: any = { optional, all, owned, lazy, factory, promised: (each: any) => factory(promised(each)) };
    const id = marker + key;
    if (!this.requests.has(id)) this.requests.set(id, wrap[marker]?.(this.keys[key]) ?? this.keys[key]);
    return this.requests.get(id);
  }

  private disposers({ disposal }: Binding) {
    const { stage } = this;
    function now(this: Instance) {
      stage.step('dispose', this.label);
    }
    function later(this: Instance) {
      return stage.slowStep('dispose', this.label);
    }
    // With `onDispose` or `external`, a call of the method shows as one disposal too many.
    return disposal === 'none' ? {} : disposal === 'async' ? { [Symbol.asyncDispose]: later } : { dispose: now };
  }

  private classFor(binding: Binding) {
    const init: Init = (inputs, target) => void this.stage.build(binding, inputs, target);
    const arity = binding.needs.length + +(binding.role === 'decorator');
    const cls = binding.provider === 'compiled class' ? COMPILED[arity](init) : plainClass(init, arity);
    Object.assign(cls.prototype, this.disposers(binding));
    return cls;
  }

  private provide(container: any, binding: Binding) {
    const { role, provider, id } = binding;
    const key = this.keys[binding.key];
    const deps = binding.needs.map((need) => this.request(need));
    const make = (inputs: unknown[]) => this.stage.build(binding, inputs, this.disposers(binding));
    // Bound, or Tenon would see the rest parameter and spread the last dependency.
    const taking = (fn: (inputs: unknown[]) => unknown) => ((...inputs: unknown[]) => fn(inputs)).bind(undefined);

    if (role === 'decorator') {
      const builder = container.decorate(key);
      return hasClass(binding)
        ? builder.with(this.classes.get(id), [key, ...deps])
        : builder.withFactory(taking(make), deps);
    }
    const builder = role === 'element' ? container.append(key) : container.register(key);
    if (provider === 'value') return builder.toValue(make([]));
    if (provider === 'scope value') return builder.toScopeValue();
    if (provider === 'alias') return builder.toAlias(deps[0]);
    if (provider === 'factory') return builder.toFactory(taking(make), deps);
    if (hasClass(binding)) return builder.to(this.classes.get(id), deps);
    const slowly = (inputs: unknown[]) => this.stage.pause(`build ${id}`).then(() => make(inputs));
    return builder.toAsyncFactory(taking(slowly), deps);
  }

  private register(container: Container, binding: Binding) {
    const { lifetime, tag, hook, disposal, condition } = binding;
    const { stage } = this;
    const builder = this.provide(container, binding);
    if (condition) {
      // The binding that it names may have been left out.
      const consumer = this.classes.get(condition.consumer) ?? class Absent {};
      builder[condition.kind](condition.kind === 'when' ? (site: any) => site.consumer === consumer : consumer);
    }
    for (const code of ['disposable-transient', 'shadowed-binding']) builder.suppress(code, 'the program is random');
    if (!isBuilt(binding)) return;
    if (lifetime) builder[lifetime](tag);
    if (hook === 'sync') builder.onActivate(({ label }: Instance) => stage.step('activate', label));
    if (hook === 'async') builder.onActivateAsync(({ label }: Instance) => stage.slowStep('activate', label));
    if (disposal === 'onDispose') builder.onDispose(({ label }: Instance) => stage.slowStep('dispose', label));
    if (disposal === 'external') builder.externallyOwned();
  }

  open(parent: Scope, tag: Tag, supply: boolean) {
    const scope = parent.createScope({ tag });
    for (const binding of this.program.bindings) {
      if (!supply || binding.provider !== 'scope value') continue;
      const value = this.stage.build(binding, [], this.disposers(binding));
      scope.set(this.keys[binding.key], value);
    }
    return scope;
  }

  get(place: Scope, need: Need) {
    return place.get(this.request(need));
  }

  getAsync(place: Scope, need: Need) {
    return place.getAsync(this.request(need));
  }

  run<R>(place: Scope, fn: () => R) {
    return place.run(fn);
  }

  dispose(place: Scope) {
    return place.dispose();
  }
}
