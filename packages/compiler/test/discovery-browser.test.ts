import { launchChromium } from '../../../scripts/lib/chromium';
import { project, tsconfig } from './support';

const SERVICES = `import { Decorates, Injectable, OnActivate, Provides } from '@tenon/decorators';
  import type { Greeter, Name } from '../ports';
  @Injectable() export class Plain implements Greeter {
    #word = '';
    constructor(private readonly deps: { name: Name }) {}
    @OnActivate() #learn() { this.#word = 'hello'; }
    greet = () => this.#word + ' ' + this.deps.name;
  }
  @Decorates() export class Loud implements Greeter {
    constructor(private readonly inner: Greeter) {}
    greet = () => this.inner.greet() + '!';
  }
  @Injectable() export class Names { @Provides({ lifetime: 'singleton' }) static find(): Name { return 'Ada'; } }
  export function unused() { return 'dropped from the bundle'; }`;

test('discovery works in a minified bundle, in a page and in a worker', async () => {
  const app = project({
    'package.json': { name: 'app', type: 'module' },
    'tsconfig.json': tsconfig({ module: 'preserve', lib: ['es2022', 'esnext.disposable', 'dom'] }),
    'src/ports.ts': 'export interface Greeter { greet(): string }\nexport type Name = string;',
    'src/services/all.ts': SERVICES,
    'src/main.ts': `import { Container } from '@tenon/core';
      import type { Greeter } from './ports';
      postMessage(new Container({ strict: true }).discover().get<Greeter>().greet());`,
    'build.mjs': `import { build } from 'esbuild';
      import { tenon } from '@tenon/compiler/esbuild';
      await build({ entryPoints: ['src/main.ts'], outfile: 'bundle.js', tsconfig: 'tsconfig.json',
        bundle: true, minify: true, plugins: [tenon()] });`,
  });
  expect(await app.node(['build.mjs'])).toMatchObject({ code: 0, stderr: '' });
  const bundle = app.read('bundle.js');
  expect(bundle).not.toContain('dropped from the bundle');

  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const messages = await page.evaluate(`{
      const source = ${JSON.stringify(bundle)};
      const heardFrom = (target) =>
        new Promise((resolve, reject) => Object.assign(target, { onmessage: ({ data }) => resolve(data), onerror: reject }));
      const heard = [heardFrom(window), heardFrom(new Worker(URL.createObjectURL(new Blob([source]))))];
      document.head.append(Object.assign(document.createElement('script'), { textContent: source }));
      Promise.all(heard);
    }`);
    expect(messages).toEqual(['hello Ada!', 'hello Ada!']);
  } finally {
    await browser.close();
  }
});
