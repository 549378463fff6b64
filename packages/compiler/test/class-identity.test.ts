/** A class stays what it is when something takes its place, and two classes from one declaration stay two. */
import { Container } from '@tenon/core';
import { faults } from '../../core/test/support';
import { compilers, sources } from './compile';

const REPLACEMENTS = [
  ['a subclass', 'subclass'],
  ['a Proxy', 'proxy'],
  ['a function', 'wrapper'],
  ['a function with its statics', 'copier'],
  ['a class that delegates to it', 'delegate'],
  ["a library's subclass", 'wrapping'],
  ['four things in turn', 'subclass @wrapper @proxy @subclass'],
];

const FILES = {
  'node_modules/vendor/package.json': { name: 'vendor' },
  'node_modules/vendor/index.d.ts': `export declare function storeOf<T>(): new (item: T) => { item: T };
    export declare const wrapping: (cls: any, context?: any) => any;`,
  'node_modules/vendor/index.js': `exports.storeOf = () => class { constructor(item) { this.item = item } };
    exports.wrapping = (cls) => class extends cls { constructor(...args) { super(...args) } };`,
  'src/ports.ts': `export interface Rates { rate: number }
    export interface Rule { check(): string }
    export interface Store<T> { item: T }
    export class Users { users = 1 }
    export class Orders { orders = 1 }`,
  'src/replaced.ts': `import { Container, type Any } from '@tenon/core';
    import { Injectable, PropertyInject } from '@tenon/decorators';
    import { wrapping } from 'vendor';
    import { Users, type Rates, type Rule, type Store } from './ports.js';
    type Class = new (...args: any[]) => any;
    const subclass = (cls: Class, _?: unknown): any => class extends cls {};
    const proxy = (cls: Class, _?: unknown): any => new Proxy(cls, {});
    const wrapper = (cls: Class, _?: unknown): any => function (...args: unknown[]) { return new cls(...args); };
    const copier = (cls: Class, _?: unknown): any => {
      const { prototype, ...statics } = Object.getOwnPropertyDescriptors(cls) as any;
      return Object.defineProperties(function (...args: unknown[]) { return new cls(...args); }, statics);
    };
    const delegate = (cls: Class, _?: unknown): any => class { constructor(...args: any[]) { return new cls(...args); } };
    class Base { constructor(readonly rates: Rates) {} }
    ${REPLACEMENTS.map(
      ([, decorators], i) => `
      @${decorators} @Injectable({ lifetime: 'singleton' })
      class Quote${i} extends Base implements Rule { @PropertyInject() users!: Users; check() { return 'checked'; } }
      @${decorators} class Box${i}<T> implements Store<T> { constructor(readonly item: T) {} }
      class Page${i} { constructor(readonly quote: import('./replaced.js').Quote${i}, readonly store: Store<Users>) {} }
      export { Quote${i} };
      export function case${i}() {
        const c = new Container({ strict: true });
        c.register<Rates>().toValue({ rate: 2 });
        c.register(Users);
        c.register(Page${i});
        c.register<Store<Any>>().to(Box${i});
        c.scan([Quote${i}]).implementing<Rule>().asSelf().asCollection();
        c.verify();
        const { quote, store } = c.get(Page${i});
        const names = c.inspect().nodes.map((node) => node.name);
        return [quote.rates, quote.users, store.item, quote === c.get(Quote${i}), c.getAll<Rule>()[0].check(), names.includes('Quote${i}')];
      }`,
    ).join('')}`,
  'src/cart.ts': `import type { Rates } from './ports.js';
    export class Cart { constructor(readonly rates?: Rates) {} }
    export class Till { constructor(readonly cart: Cart) {} }
    export const make = () => class Made {};`,
  'src/products.ts': `import { storeOf } from 'vendor';
    import { Orders, Users, type Store } from './ports.js';
    const limitTo = (max: number) => class Limit { max = max; };
    export const Strict = limitTo(1), Loose = limitTo(10);
    function repositoryOf<T>() { return class Repository implements Store<T> { constructor(readonly item: T) {} }; }
    export const UserRepository = repositoryOf<Users>(), OrderRepository = repositoryOf<Orders>();
    export class Accounts extends repositoryOf<Users>() {}
    export class Deeper extends Accounts {}
    export class Vendors extends storeOf<Orders>() {}
    export const VendorStore = storeOf<Users>();`,
  'src/consumers.ts': `import type { Inject } from '@tenon/core';
    import type { Loose, OrderRepository, Strict, VendorStore } from './products.js';
    export class Gate { constructor(readonly strict: Inject<typeof Strict>, readonly loose: Inject<typeof Loose>) {} }
    export class Report { constructor(readonly orders: InstanceType<typeof OrderRepository>) {} }
    export class Shelf { constructor(readonly store: Inject<typeof VendorStore>) {} }`,
  'src/main.ts': `import { Container } from '@tenon/core';
    import { Gate, Report, Shelf } from './consumers.js';
    import { Orders, Users, type Rates, type Store } from './ports.js';
    import * as made from './products.js';
    const start = () => { const c = new Container(); c.register(Users); c.register(Orders); return c; };
    export function products(both: boolean) {
      const c = start();
      c.register(made.Strict); c.register(made.UserRepository); c.register(Gate); c.register(Report);
      if (both) { c.register(made.Loose); c.register(made.OrderRepository); }
      return both ? [c.get(Gate).strict.max, c.get(Gate).loose.max, c.get(Report).orders.item] : c.diagnose().map((each) => each.code);
    }
    export function bases() {
      const c = start();
      c.register(made.Deeper); c.register(made.Vendors); c.register(made.VendorStore); c.register(Shelf);
      c.scan([made.Accounts, made.OrderRepository]).implementing<Store<Users>>().asCollection();
      return [c.get(made.Deeper).item, c.get(made.Vendors).item, c.get(Shelf).store.item, c.getAll<Store<Users>>().length];
    }
    export class Soft { static table() { return 'soft'; } constructor(readonly users: Users) {} }
    export class Model { constructor(readonly rates: Rates = { rate: 0 }) {} }
    const { prototype, name, length, ...statics } = Object.getOwnPropertyDescriptors(Soft) as any;
    Object.defineProperties(Model, statics);
    export { statics };
    export const provideRates = (c: Container) => c.register<Rates>().toValue({ rate: 3 });
    export class Heir extends Soft { constructor() { super(new Users()); } }`,
};

describe.each([
  ['a plugin', {}],
  ['a plugin', { experimentalDecorators: true }],
  ['tenon build', {}],
  ['tenon build', { experimentalDecorators: true }],
] as const)('compiled by %s under %j', (name, options) => {
  let load: (file: string) => any;
  beforeAll(() => {
    load = compilers[name](sources(FILES, options), options);
  });

  test.each(REPLACEMENTS.map(([what], index) => [what, index] as const))(
    'a class that a decorator replaces with %s keeps its key, needs, lifetime, interfaces and name',
    (_, index) => {
      expect(load('replaced')[`case${index}`]()).toEqual([
        { rate: 2 },
        { users: 1 },
        { users: 1 },
        true,
        'checked',
        true,
      ]);
    },
  );

  test('two classes from one function are two keys, also where they are imported as types', () => {
    expect(load('main').products(true)).toEqual([1, 10, { orders: 1 }]);
  });

  test('one class from a function does not stand in for another', () => {
    expect(load('main').products(false)).toEqual(['missing-binding', 'missing-binding']);
  });

  test('the type arguments of a function reach the constructor and the interfaces of its class', () => {
    expect(load('main').bases()).toEqual([{ users: 1 }, { orders: 1 }, { users: 1 }, 1]);
  });

  test('statics can be copied, and the class that gets them keeps its own metadata', () => {
    const [{ Model }, { Users }] = [load('main'), load('ports')];
    expect(Model.table()).toBe('soft');
    const Plain = Object.defineProperties(new Function('return class Plain {}')(), load('main').statics);
    const container = new Container({ strict: true });
    for (const cls of [Users, Model, Plain]) container.register(cls);
    load('main').provideRates(container);
    expect([container.get(Model), container.get(Plain)]).toEqual([{ rates: { rate: 3 } }, {}]);
    expect([container.diagnose(), container.has(load('main').Soft)]).toEqual([[], false]);
  });

  test('a subclass that was not compiled is not taken for its base', () => {
    const { Soft } = load('main');
    const Plain = new Function('Soft', 'return class Plain extends Soft { constructor() { super(1) } }')(Soft);
    const container = new Container();
    container.register(Plain);
    expect(container.get(Plain)).toEqual({ users: 1 });
    expect(container.has(Soft)).toBe(false);
  });

  test('a Proxy that is made by hand has the needs of its class, and is a key of its own', () => {
    const [{ Soft }, { Users }] = [load('main'), load('ports')];
    const Watched = new Proxy(Soft, {});
    const container = new Container();
    for (const cls of [Users, Soft, Watched]) container.register(cls);
    expect(faults(container)).toEqual([]);
    expect(container.get(Watched)).toEqual({ users: { users: 1 } });
  });
});

test('a wrapper that hides what it wraps is a suspicion', () => {
  const Wrapper = new Function('Target', 'return function Wrapper(...args) { return new Target(...args) }')(Map);
  const container = new Container({ strict: true });
  container.register(Wrapper);
  expect(() => container.verify()).toThrow(/cannot tell whether Wrapper needs anything/);
});

describe('a module that is loaded again', () => {
  const twice = (manifest: object) => {
    const dir = sources({
      'package.json': manifest,
      'src/ports.ts': FILES['src/ports.ts'],
      'src/cart.ts': FILES['src/cart.ts'],
    });
    return [0, 1].map(() => compilers['a plugin'](dir)('cart'));
  };

  test('has the same top-level classes, and other classes from its functions', () => {
    const [first, second] = twice({ name: 'app' });
    const container = new Container();
    const Made = first.make();
    container.register(first.Cart).singleton().whenInjectedInto(first.Till);
    container.register(second.Till);
    container.register(Made);
    expect(container.get<any>(first.Till).cart).toBe(container.get<any>(second.Till).cart);
    expect([container.has(Made), container.has(second.make())]).toEqual([true, false]);
  });

  test('is a second copy if it is of a library', () => {
    const [first, second] = twice({ name: 'library', exports: './dist/cart.js' });
    const container = new Container();
    container.register(first.Cart);
    expect([container.has(first.Cart), container.has(second.Cart)]).toEqual([true, false]);
  });
});
