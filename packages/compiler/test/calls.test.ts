import { Container } from '@tenon/core';
import { compilers, sources, uncompiled } from './compile';

const FILES = {
  'node_modules/vendor/package.json': { name: 'vendor' },
  'node_modules/vendor/index.d.ts': `export interface Options { url: string }
    export declare class Client { constructor(options: Options); options: Options }
    export declare class Pool<T> { constructor(item: T); item: T }
    export declare class Sealed { private constructor() }`,
  'node_modules/vendor/index.js': `exports.Client = class { constructor(options) { this.options = options } };
    exports.Pool = class { constructor(item) { this.item = item } };
    exports.Sealed = class {};`,
  'src/own.ts': `import { type Container, type Key, type Stated } from '@tenon/core';
    /** @tenonKey */
    export function fake<T = never>(this: Stated<T>, container: Container, value: NoInfer<T>): void;
    export function fake<T>(key: Key<T>, container: Container, value: T): void;
    export function fake(...args: any[]) { args[1].register(args[0]).toValue(args[2]); }
    export const cache = { get: <T>(...args: unknown[]) => args, register: <T>(...args: unknown[]) => args };`,
  'src/main.ts': `import { keyOf as key, token, type Container, type Inject } from '@tenon/core';
    import * as core from '@tenon/core';
    import { Client, Pool, Sealed, type Options } from 'vendor';
    import { cache, fake } from './own.js';
    interface Clock { now: string }
    type Port = number;
    const URL = token<string>('url');
    class Local extends Client {}

    export const untouched = () => [cache.get<Clock>(), cache.register<Clock>(Client)];
    export const renamed = () => key<Clock>() === core.keyOf<Clock>();
    export function own(c: Container) {
      fake<Clock>(c, { now: 'noon' });
      fake(URL, c, 'shop.db');
      return [c.get<Clock>().now, c.get(URL)];
    }
    export function indirect(c: Container, maybe: Container | undefined = c) {
      c['register']<Port>().toValue(80);
      const narrow: Pick<Container, 'get'> = c;
      return [maybe?.get<Port>(), narrow.get<Port>(), (c.get<Port>)()];
    }
    export function factory(c: Container) {
      c.register(URL).toValue('shop.db');
      c.register<Port>().toValue(80);
      const make = (url: Inject<typeof URL>, port: Port) => ({ url: url + port });
      c.register<Options>().toFactory(make);
      return c.get<Options>();
    }
    export function vendor(c: Container) {
      c.register<Options>().toValue({ url: 'x' });
      c.register(Client);
      c.register(Local);
      c.register(Pool<Options>);
      return [c.get(Client).options.url, c.get(Local).options.url, c.get(Pool<Options>).item.url];
    }
    export function sealed(c: Container) {
      c.register(Sealed as never);
      c.verify();
    }
    export const erased = <T extends Clock>(c: Container) => c.get<T[]>();`,
};

const dir = sources(FILES);

describe.each(Object.entries(compilers))('compiled by %s', (_, compile) => {
  let app: any;
  beforeAll(() => {
    app = compile(dir)('main');
  });

  test.each<[string, string, unknown]>([
    [
      'a method that only shares a name with one of the container is left alone',
      'untouched',
      [[], [expect.any(Function)]],
    ],
    ['a function is recognised under any name', 'renamed', true],
    ["a user's own function gets its key, and its overload with a key gets none", 'own', ['noon', 'shop.db']],
    ['a method is recognised however it is reached', 'indirect', [80, 80, 80]],
    ['a factory gets its parameters, a token and an alias among them', 'factory', { url: 'shop.db80' }],
    ["a third party's classes resolve with no decorator: plain, as a base, and generic", 'vendor', ['x', 'x', 'x']],
  ])('%s', (_, name, expected) => {
    expect(app[name](new Container())).toEqual(expected);
  });

  test("a third party's private constructor is refused", () => {
    expect(() => app.sealed(new Container())).toThrow(/^inaccessible-constructor: .*Sealed/);
  });

  test('a key with an erased type parameter is refused', () => {
    expect(() => app.erased(new Container())).toThrow(/^unresolved-type: .*erased/s);
  });
});

test('a call with no key that was not compiled says how to set the compiler up', () => {
  expect(() => uncompiled(dir)('main').indirect(new Container())).toThrow(
    /^compiler-not-applied: register<T>.*tenon build/s,
  );
});
