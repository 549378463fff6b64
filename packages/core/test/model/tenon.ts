/** A program on Tenon, through the public API. */
import { Container, all, factory, keyOf, lazy, named, optional, owned, promised, token } from '@tenon/core';
import type { Any, Scope } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { GENERIC_KEYS, hasClass, isBuilt, type Binding, type Need, type Program, type Tag } from './programs';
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

interface Approved {
  approved: true;
}
interface A extends Approved {
  a: true;
}
interface B {
  b: true;
}
interface K1<T> {
  one: T;
}
interface K2<T> {
  two: T;
}
interface K4<T> {
  four: T;
}

/** In the order of `GENERIC_KEYS`. */
const FORMS = [
  { A: keyOf<K1<A>>(), B: keyOf<K1<B>>(), Any: keyOf<K1<Any>>() },
  { A: keyOf<K2<A>>(), B: keyOf<K2<B>>(), Any: keyOf<K2<Any>>() },
  { A: keyOf<K4<A>>(), B: keyOf<K4<B>>(), Any: keyOf<K4<Any>>() },
];

type Base = new (...inputs: any[]) => { pass(value: unknown): void };

/** Generic classes, without and with the constraint, by the key that they pass their argument on to: none, 1 or 2. */
// prettier-ignore
const OPEN = [
  [
    (base: Base) => class Open<_T> extends base {},
    (base: Base) => class OpenOn1<T> extends base { @PropertyInject() set passed(value: K1<T>) { this.pass(value); } },
    (base: Base) => class OpenOn2<T> extends base { @PropertyInject() set passed(value: K2<T>) { this.pass(value); } },
  ],
  [
    (base: Base) => class Narrow<_T extends Approved> extends base {},
    (base: Base) => class NarrowOn1<T extends Approved> extends base { @PropertyInject() set passed(value: K1<T>) { this.pass(value); } },
    (base: Base) => class NarrowOn2<T extends Approved> extends base { @PropertyInject() set passed(value: K2<T>) { this.pass(value); } },
  ],
];

function plainClass(init: Init, arity: number) {
  const names = ['a', 'b', 'c', 'd'].slice(0, arity).join();
  return new Function('init', `return class Plain { constructor(${names}) { init([${names}], this) } }`)(init);
}

export class Tenon implements System<Scope> {
  readonly containers: Container[] = [];
  private readonly tokens;
  private readonly classes = new Map<number, any>();
  private readonly requests = new Map<string, any>();

  constructor(
    private readonly program: Program,
    private readonly stage: Stage,
    concurrent = false,
  ) {
    this.tokens = Array.from({ length: program.keys }, (_, key) => token<any>(`K${key}`));
    for (const binding of program.bindings.filter(hasClass)) this.classes.set(binding.id, this.classFor(binding));
    for (let depth = 0; depth < program.containers; depth++) {
      const container = this.containers.at(-1)?.createChild() ?? new Container({ concurrent });
      if (!depth) this.declareCollections(container);
      for (const binding of program.bindings) if (binding.container === depth) this.register(container, binding);
      this.containers.push(container);
    }
  }

  private keyOf({ key, form }: Pick<Need, 'key' | 'form'>): any {
    return form ? FORMS[GENERIC_KEYS.indexOf(key)][form] : this.tokens[key];
  }

  private declareCollections(container: Container) {
    for (const key of this.tokens.keys()) {
      const every = this.keyOf({ key, form: this.program.generic.includes(key) ? 'Any' : undefined });
      container.collection(every, []);
      for (const name of ['x', 'y']) container.collection(every, []).named(name);
    }
  }

  /** The same object each time, since a request that is repeated takes a shorter way. */
  private request(need: Need) {
    const { key, form, name, marker } = need;
    const wrap: any = { optional, all, owned, lazy, factory, promised: (each: any) => factory(promised(each)) };
    const id = [marker, key, form, name].join();
    if (!this.requests.has(id)) {
      const plain = name ? named(this.keyOf(need), name) : this.keyOf(need);
      this.requests.set(id, wrap[marker]?.(plain) ?? plain);
    }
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
    const properties = binding.needs.filter(({ member }) => member);
    const arity = binding.needs.length - properties.length + +(binding.role === 'decorator');
    const init: Init = (inputs, target) =>
      void this.stage.build(binding, [...inputs, ...properties.map(() => undefined)], target);
    const cls = binding.provider === 'compiled class' ? COMPILED[arity](init) : plainClass(init, arity);
    Object.assign(cls.prototype, this.disposers(binding));
    for (const [index, need] of properties.entries()) {
      function set(this: Instance, value: unknown) {
        this.inputs[arity + index] = value;
      }
      if (need.form === 'Any') cls.prototype.pass = set;
      else {
        Object.defineProperty(cls.prototype, `p${index}`, need.member === 'getter' ? { get: () => 0 } : { set });
        PropertyInject(this.request(need))(cls.prototype, `p${index}`);
      }
    }
    if (binding.form !== 'Any' || binding.provider !== 'compiled class') return cls;
    const passedTo = properties.find(({ form }) => form === 'Any')?.key ?? 0;
    return OPEN[Number(!!binding.constrained)][passedTo](cls);
  }

  private provide(container: any, binding: Binding) {
    const { role, provider, id } = binding;
    const key = this.keyOf(binding);
    const deps = binding.needs.filter(({ member }) => !member).map((need) => this.request(need));
    const make = (inputs: unknown[]) => this.stage.build(binding, inputs, this.disposers(binding));
    // Bound, or Tenon would see the rest parameter and spread the last dependency.
    const taking = (fn: (inputs: unknown[]) => unknown) => ((...inputs: unknown[]) => fn(inputs)).bind(undefined);

    if (role === 'decorator') {
      const builder = container.decorate(key);
      return hasClass(binding)
        ? builder.with(this.classes.get(id), [key, ...deps])
        : builder.withFactory(taking(make), deps);
    }
    const builder = container[binding.overrides ? 'override' : role === 'element' ? 'append' : 'register'](key);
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
    if (binding.name) builder.named(binding.name);
    if (binding.fallback) builder.asFallback();
    if (condition) {
      // The binding that it names may have been left out.
      const consumer = this.classes.get(condition.consumer) ?? class Absent {};
      builder[condition.kind](condition.kind === 'when' ? (site: any) => site.consumer === consumer : consumer);
    }
    for (const code of ['disposable-transient', 'shadowed-binding']) builder.suppress(code, 'the program is random');
    if (!isBuilt(binding)) return;
    if (lifetime) builder[lifetime](tag);
    const filled = ({ label, inputs }: Instance) => {
      const unset = binding.needs.filter(({ marker }, i, all) => marker !== 'optional' && !inputs.at(i - all.length));
      return unset.length ? `${label}, whose properties are not set yet,` : label;
    };
    if (hook === 'sync') builder.onActivate((instance: Instance) => stage.step('activate', filled(instance)));
    if (hook === 'async') builder.onActivateAsync((instance: Instance) => stage.slowStep('activate', filled(instance)));
    if (disposal === 'onDispose') builder.onDispose(({ label }: Instance) => stage.slowStep('dispose', label));
    if (disposal === 'external') builder.externallyOwned();
  }

  open(parent: Scope, tag: Tag, supply: boolean) {
    const scope = parent.createScope({ tag });
    for (const binding of this.program.bindings) {
      if (!supply || binding.provider !== 'scope value') continue;
      const value = this.stage.build(binding, [], this.disposers(binding));
      scope.set(this.keyOf(binding), value);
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
