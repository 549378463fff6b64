/** Programs that other containers get wrong. A warm jest cache is among the cases in tests/toolchains/. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Container } from '@tenon/core';
import { transformSync } from 'esbuild';
import { compilers, sources } from './compile';
import { GLOBALS, project, repository, tsconfig } from './support';

test.each(['commonjs', 'module'])(
  'classes that name each other through a barrel resolve in any order, as %s',
  async (type) => {
    const main = (first: string) => `import './${first}.js';
    import { Container } from '@tenon/core';
    import { A, B } from './index.js';
    const container = new Container();
    container.register(A);
    container.register(B);
    console.log(container.get(A).b instanceof B);`;
    const orders = ['a', 'b', 'index'];
    const app = project({
      'package.json': { name: 'app', type },
      'tsconfig.json': tsconfig({ experimentalDecorators: type === 'commonjs', lib: ['esnext'] }),
      'src/globals.d.ts': GLOBALS,
      'src/index.ts': `export * from './a.js';\nexport * from './b.js';`,
      'src/a.ts': `import { Injectable } from '@tenon/decorators';
      import { B } from './index.js';
      @Injectable() export class A { constructor(readonly b: B) {} isB = (x: unknown) => x instanceof B; }`,
      'src/b.ts': `import { A } from './index.js';\nexport class B { owner?: A; isA = (x: unknown) => x instanceof A; }`,
      ...Object.fromEntries(orders.map((first) => [`src/from-${first}.ts`, main(first)])),
    });
    compilers['tenon build'](app.dir);
    for (const first of orders)
      expect(await app.node([`dist/from-${first}.js`])).toEqual({ code: 0, stdout: 'true\n', stderr: '' });
  },
);

const FILES = {
  'src/repo.ts': `export class Repo {}`,
  'src/effect.ts': `export class Unloaded {}\nthrow new Error('An import was added.');`,
  'src/main.ts': `import { keyOf } from '@tenon/core';
    import { Injectable, PropertyInject } from '@tenon/decorators';
    import type { Repo } from './repo.js';
    import type { Unloaded } from './effect.js';
    import { Unloaded as AlsoUnloaded } from './effect.js';
    interface Logger { name: string }
    interface Store<T> { item: T }
    export const LOGGER = keyOf<Logger>(), DATES = keyOf<Store<Date>>(), REPOS = keyOf<Store<Repo>>();
    @Injectable() export class Early { constructor(readonly late: Late) {} }
    @Injectable() export class Late {}
    @Injectable() export class Typed { constructor(readonly repo: Repo, a?: Unloaded, b?: AlsoUnloaded) {} }
    @Injectable() export class Quiet { constructor(readonly log: Logger | null) {} }
    @Injectable() export class Both { constructor(readonly dates: Store<Date>, readonly repos: Store<Repo>) {} }
    @Injectable() export class Page { @PropertyInject() log!: Logger }`,
};

describe.each([
  ['a plugin', { experimentalDecorators: true, useDefineForClassFields: true }],
  ['a plugin', { useDefineForClassFields: false }],
  ['tenon build', { experimentalDecorators: true, useDefineForClassFields: false }],
  ['tenon build', { useDefineForClassFields: true }],
] as const)('compiled by %s under %j', (name, options) => {
  const logger = { name: 'log' };
  let app: any;
  let container: Container;
  beforeAll(() => {
    const load = compilers[name](sources(FILES, options), options);
    app = { ...load('main'), ...load('repo') };
  });
  beforeEach(() => {
    container = new Container();
  });
  const get = (name: string, ...others: string[]): any => {
    for (const each of [name, ...others]) container.register(app[each]);
    return container.get(app[name]);
  };

  test('a constructor can name a class that is declared further down', () => {
    expect(get('Early', 'Late').late).toBeInstanceOf(app.Late);
  });

  test('a class that is imported as a type resolves, and no import is added', () => {
    expect(get('Typed', 'Repo').repo).toBeInstanceOf(app.Repo);
  });

  test('Logger | null gets the logger', () => {
    container.register(app.LOGGER).toValue(logger);
    expect(get('Quiet').log).toBe(logger);
  });

  test('Logger | null gets null if there is none', () => {
    expect(get('Quiet').log).toBeNull();
  });

  test('two forms of one generic are two services', () => {
    container.register(app.DATES).toValue('dates');
    container.register(app.REPOS).toValue('repos');
    expect(get('Both')).toEqual({ dates: 'dates', repos: 'repos' });
  });

  test('a marked property is set', () => {
    container.register(app.LOGGER).toValue(logger);
    expect(get('Page').log).toBe(logger);
  });
});

test.each([true, false])(
  'a class that esbuild compiles with no plugin says what to add, with experimentalDecorators %s',
  (experimentalDecorators) => {
    const { code } = transformSync(
      `import { Injectable } from '@tenon/decorators';
    class Db {}
    @Injectable() export class Orders { constructor(db: Db) {} }`,
      { loader: 'ts', format: 'cjs', target: 'es2022', tsconfigRaw: { compilerOptions: { experimentalDecorators } } },
    );
    const module = { exports: {} as any };
    new Function('require', 'module', code)(require, module);
    const container = new Container();
    container.register(module.exports.Orders);
    expect(() => container.get(module.exports.Orders)).toThrow(
      /^missing-metadata: .*Orders.*@tenon\/compiler\/vite, \/esbuild/s,
    );
  },
);

test('a class that one installed copy of Tenon marks resolves in another', async () => {
  const app = project({
    'package.json': { name: 'app' },
    'tsconfig.json': tsconfig(),
    'src/globals.d.ts': GLOBALS,
    'src/plugin/greeter.ts': `import { Container, type Lazy } from '@tenon/core';
      import { Injectable, Named, PropertyInject } from '@tenon/decorators';
      export const OtherContainer: unknown = Container;
      export interface Clock { now: string }
      @Injectable({ lifetime: 'singleton' })
      export class Greeter {
        @PropertyInject() @Named('word') word!: string;
        constructor(readonly clock: Lazy<Clock>) {}
      }`,
    'src/main.ts': `import { Container } from '@tenon/core';
      import { Greeter, OtherContainer, type Clock } from './plugin/greeter.js';
      const container = new Container();
      container.register<Clock>().toValue({ now: 'noon' });
      container.register<string>().toValue('hello').named('word');
      container.register(Greeter);
      const greeter = container.get(Greeter);
      console.log(OtherContainer === Container, greeter.word, greeter.clock.value.now, greeter === container.get(Greeter));`,
  });
  for (const folder of ['src', 'dist']) {
    for (const part of ['core/dist', 'core/package.json', 'decorators/dist', 'decorators/package.json']) {
      cpSync(join(repository, 'packages', part), join(app.dir, folder, 'plugin/node_modules/@tenon', part), {
        recursive: true,
      });
    }
  }
  compilers['tenon build'](app.dir);
  expect(await app.node(['dist/main.js'])).toEqual({ code: 0, stdout: 'false hello noon true\n', stderr: '' });
});
