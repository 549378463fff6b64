import { compilers } from './compile';
import { GLOBALS, project, tsconfig } from './support';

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
