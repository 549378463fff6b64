import { Container } from '@tenon/core';
import { transformSync } from 'esbuild';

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
