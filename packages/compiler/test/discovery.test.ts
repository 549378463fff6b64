import { join } from 'node:path';
import { createRewriter } from '@tenon/compiler';
import { createBuilder } from '@tenon/compiler/internal';
import { compilers, sources } from './compile';
import { GLOBALS, tsconfig, write } from './support';

const IMPORTS = `import { Container } from '@tenon/core';\nimport { Injectable } from '@tenon/decorators';\n`;
const marked = (name: string, before = '') =>
  `import { Injectable } from '@tenon/decorators';\n${before}\n@Injectable() export class ${name} {}`;
const caller = (args = '', before = '') =>
  `${IMPORTS}${before}\nexport default () => new Container().discover(${args});`;
const OPTIONS = { lib: ['es2022', 'esnext.disposable'] };

const namesIn = (module: any): string[] =>
  module
    .default()
    .inspect()
    .nodes.filter(({ kind }: any) => kind === 'class')
    .map(({ name }: any) => name)
    .sort();

const logs = (name: string) => `import { loaded } from '../log.js'; loaded.push('${name}');`;

const FILES = {
  'src/log.ts': 'export const loaded: string[] = [];',

  'src/app/all.ts': caller('', '@Injectable() class Own {}'),
  'src/app/folder.ts': caller("'./orders'"),
  'src/app/mixed.ts': caller(
    "'./mail.js', `./orders/deep/audit.service`, [Hidden]",
    "import { Hidden } from '../shared/hidden.js';",
  ),
  'src/app/glob.ts': caller("'../shared/**/*.service.ts', './*/deep'"),
  'src/app/named-tests.ts': caller("'./test', './orders/orders.spec.ts', './[id]'"),
  'src/app/mail.ts': marked('Mail'),
  'src/app/[id]/page.ts': marked('Page'),
  'src/app/orders/orders.ts': marked('Orders', '@Injectable() abstract class Base {}'),
  'src/app/orders/deep/audit.service.ts': marked('Audit'),
  'src/app/orders/orders.spec.ts': marked('Spec'),
  'src/app/orders/orders.test.ts': marked('Test'),
  'src/app/orders/orders.e2e-spec.ts': marked('E2e'),
  'src/app/orders/__tests__/a.ts': marked('InTests'),
  'src/app/orders/__mocks__/a.ts': marked('Mock'),
  'src/app/test/fake.ts': marked('Fake'),
  'src/app/test/fake.test.ts': marked('FakeTest'),
  'src/app/plugin/package.json': { name: 'plugin' },
  'src/app/plugin/index.ts': marked('Plugin'),
  'src/app/excluded/old.ts': marked('Old'),
  'src/shared/hidden.ts': marked('Hidden'),
  'src/shared/clock.service.ts': marked('Clock'),
  'src/shared/a/b/ids.service.ts': marked('Ids'),

  'src/order/root.ts': `import './z.js';\n${IMPORTS}import './y.js';\n${logs('root')}\nexport const container = new Container().discover();`,
  'src/order/z.ts': logs('z'),
  'src/order/y.ts': logs('y'),
  'src/order/b.ts': `${marked('B', `import type { Rule } from './a.js';${logs('b')}`)}\n@Injectable() export class Third implements Rule {}`,
  'src/order/a.ts': `${marked('A', logs('a'))}
    export interface Rule {}
    @Injectable() export class Z1 implements Rule {}
    @Injectable() export class A2 implements Rule {}`,
  'src/order/plain.ts': `${logs('plain')}\n/** Not @Injectable() at all. */ export class Plain {}`,
  'src/rules.ts': `import { container } from './order/root.js'; import type { Rule } from './order/a.js';
    export const rules = () => container.getAll<Rule>().map((rule) => rule.constructor.name);`,

  'src/di.ts': `import { Injectable } from '@tenon/decorators';
    export * from '@tenon/decorators';
    export * as tenon from '@tenon/decorators';
    export { Injectable as Component };
    export const Service = Injectable;
    export const Singleton = () => Injectable({ lifetime: 'singleton' });
    export function Scoped() { return Injectable({ lifetime: 'scoped' }); }`,
  'src/names/root.ts': caller(),
  'src/names/imports.ts': `import { Injectable as Renamed } from '@tenon/decorators';
    import * as all from '@tenon/decorators';
    import { Component, Injectable, Scoped, Service, Singleton, tenon } from '../di.js';
    import { Managed } from 'company';
    const { Injectable: Taken } = all;
    @Renamed() export class ByAlias {}
    @all.Injectable() export class ByNamespace {}
    @Injectable() export class ByStar {}
    @Component() export class ByExport {}
    @tenon.Injectable() export class ByExportedNamespace {}
    @Service() export class ByConstant {}
    @Singleton() export class ByArrow {}
    @Scoped() export class ByFunction {}
    @Taken() export class ByPattern {}
    @Managed() export class ByPackage {}`,
  'src/names/impostor.ts': `const Injectable = () => (..._: unknown[]) => {};
    @Injectable() export class Impostor {}
    throw new Error('This file has no mark, and must not be loaded.');`,
  'src/names/exports.ts': `${IMPORTS}@Injectable() class Listed {}\nexport { Listed as "odd name" };\n@Injectable() export default class Default {}`,
  'src/names/assigned.cts': `${IMPORTS}@Injectable() class Assigned {}\nexport = Assigned;`,
  'node_modules/company/package.json': { name: 'company' },
  'node_modules/company/index.d.ts': `export { Injectable as Managed } from '@tenon/decorators';`,
  'node_modules/company/index.js': `exports.Managed = require('@tenon/decorators').Injectable;`,

  'src/typed/root.ts': caller('', 'export interface Settings {}\nexport class Shape {}'),
  'src/typed/index.ts': `export { Settings } from './root.js';\nexport const one = 1;`,
  'src/typed/user.ts': `import { Shape } from './root.js';\nimport { one, Settings } from './index.js';
    ${marked('User')}\nexport const shape: (Shape & Settings) | number = one;
    export const later = () => import('./root.js');`,

  'src/both/root.ts': caller(),
  'src/both/services.ts': `import { Decorates, Injectable, Named, OnActivate, Provides } from '@tenon/decorators';
    import type { Named as Called } from '@tenon/core';
    export interface Greeter { greet(): string }
    @Injectable({ lifetime: 'singleton' })
    export class Plain implements Greeter {
      private word = '';
      constructor(private readonly deps: { name: Called<string, 'name'> }) {}
      @OnActivate() private async learn() { this.word = await Promise.resolve('hello'); }
      greet() { return this.word + ' ' + this.deps.name; }
    }
    @Decorates() export class Loud implements Greeter {
      constructor(private readonly inner: Greeter) {}
      greet() { return this.inner.greet() + '!'; }
    }
    @Injectable() export class Names {
      @Provides({ lifetime: 'singleton' }) @Named('name') async find(): Promise<string> { return 'Ada'; }
    }`,
  'src/greet.ts': `import make from './both/root.js'; import type { Greeter } from './both/services.js';
    export const greet = async () => (await make().getAsync<Greeter>()).greet();`,
};

describe.each([
  ['a plugin', false],
  ['tenon build', true],
] as const)('under %s (legacy decorators: %s), discover()', (host, experimentalDecorators) => {
  let load: (stem: string) => any;
  beforeAll(() => {
    const options = { ...OPTIONS, experimentalDecorators };
    const { 'src/names/assigned.cts': assigned, ...files } = FILES;
    const config = tsconfig(options, { exclude: ['src/app/excluded'] });
    const dir = sources({ ...files, 'src/names/assigned.ts': assigned, 'tsconfig.json': config });
    load = compilers[host](dir, options);
  });

  it('finds the calling file and its folder, less tests, other packages and what the tsconfig excludes', () => {
    expect(namesIn(load('app/all'))).toEqual(['Audit', 'Mail', 'Orders', 'Own', 'Page']);
  });

  it('takes folders, files and globs, beside values', () => {
    expect(namesIn(load('app/folder'))).toEqual(['Audit', 'Orders']);
    expect(namesIn(load('app/mixed'))).toEqual(['Audit', 'Hidden', 'Mail']);
    expect(namesIn(load('app/glob'))).toEqual(['Audit', 'Clock', 'Ids']);
  });

  it('finds a test that a path names with no wildcard, and a folder whose name looks like one', () => {
    expect(namesIn(load('app/named-tests'))).toEqual(['Fake', 'Page', 'Spec']);
  });

  it("imports only the files with a marked class, after the file's own imports and in the order of their paths", () => {
    load('order/root');
    expect(load('log').loaded).toEqual(['z', 'y', 'a', 'b', 'root']);
  });

  it('orders a collection by path and then by line', () => {
    expect(load('rules').rules()).toEqual(['Z1', 'A2', 'Third']);
  });

  it('knows a decorator by its declaration, and a class under any export', () => {
    const ways = 'Alias Arrow Constant Export ExportedNamespace Function Namespace Package Pattern Star'.split(' ');
    expect(namesIn(load('names/root'))).toEqual(['Assigned', ...ways.map((way) => `By${way}`), 'Default', 'Listed']);
  });

  it('lets a found file take types from the caller, or import it later', () => {
    expect(namesIn(load('typed/root'))).toEqual(['User']);
  });

  it('wires @Provides, @Decorates, @OnActivate and an object of dependencies', async () => {
    expect(await load('greet').greet()).toBe('hello Ada!');
  });
});

describe('a search that cannot be turned into imports', () => {
  const BROKEN = {
    'src/globals.d.ts': GLOBALS,
    'src/paths/root.ts': `${IMPORTS}const folder = './a';
const container = new Container();
container.discover(folder);
container.discover(...['./a']);
container.discover('./missing');
container.discover('billing');
container.discover('/src');
container.discover('./unmarked');
container.discover('./tested/**');
container.discover('./plugin');`,
    'src/paths/unmarked/a.ts': 'export class A {}',
    'src/paths/tested/a.test.ts': marked('A'),
    'src/paths/plugin/package.json': { name: 'plugin' },
    'src/paths/plugin/a.ts': marked('A'),
    'src/classes/root.ts': `${IMPORTS}new Container().discover();\n@Injectable() class Late {}`,
    'src/classes/private.ts': `${IMPORTS}@Injectable() class Private {}`,
    'src/classes/nested.ts': `${IMPORTS}export function make() {\n  @Injectable() class Nested {}\n}`,
    'src/classes/values.ts': `import { Provides } from '@tenon/decorators';
export class Values { @Provides({ lifetime: 'singleton' }) static now() { return new Date(); } }`,
    'src/cycle/root.ts': caller('', 'export class Config {}'),
    'src/cycle/index.ts': `export * from './root.js';`,
    'src/cycle/main.ts': marked('App', "import { Config } from './index.js';\nnew Config();"),
    'src/cycle/reflected.ts': `import { Config } from './root.js';\n${IMPORTS}@Injectable() export class Reflected { constructor(config: Config) {} }`,
  };
  let dir: string;
  beforeAll(() => {
    dir = sources(BROKEN, { ...OPTIONS, experimentalDecorators: true, emitDecoratorMetadata: true, noEmit: true });
  });
  const tidy = (text: string) => text.replace(/[^\s(]*my café\//g, '');

  it('fails a build, even one that emits nothing, with a file, a line and a fix for each problem', () => {
    const { errors, report } = createBuilder(dir).run(false);
    expect(tidy(report)).toMatchSnapshot();
    expect(errors).toBe(14);
  });

  it('is one TenonError under a plugin, with all the problems of the file', () => {
    let error: any;
    try {
      createRewriter().rewrite(join(dir, 'src/classes/root.ts'));
    } catch (thrown) {
      error = thrown;
    }
    expect([error.name, error.code]).toEqual(['TenonError', 'invalid-discovery']);
    const places = error.diagnostics.map(({ location }: any) => tidy(`${location.file}:${location.line}`));
    expect(places).toEqual(
      ['nested.ts:4', 'private.ts:3', 'root.ts:4', 'values.ts:2'].map((at) => `src/classes/${at}`),
    );
    for (const place of places) expect(error.message).toContain(place);
  });
});

it('keeps every line where it was, and writes its imports as the file writes its own', () => {
  const styles = { js: './a.js', bare: './a', ts: './a.ts' };
  const files = Object.entries(styles).map(([name, path]) => [`src/${name}.ts`, caller("'./b'", `import '${path}';`)]);
  const dir = sources({ ...Object.fromEntries(files), 'src/a.ts': 'export {};', 'src/b.ts': marked('B') }, OPTIONS);
  const rewriter = createRewriter();
  for (const [name, text] of files) {
    const { code } = rewriter.rewrite(join(dir, name));
    expect(code.split('\n')).toHaveLength(text.split('\n').length);
    expect(code).toContain(`"${/'(\.\/a.*)'/.exec(text)![1].replace('a', 'b')}"`);
  }

  write(dir, 'src/b/c.ts', marked('C'));
  rewriter.refresh();
  expect(rewriter.rewrite(join(dir, 'src/js.ts')).code).toMatch(/"\.\/b\.js".*"\.\/b\/c\.js"/);
});
