/** Compiles and runs small projects inside the test's own process, against the source of the core. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createRewriter } from '@tenon/compiler';
import { createBuilder } from '@tenon/compiler/internal';
import ts from 'typescript';
import { dataOf as unpacked } from '../../core/src/read/classes';
import { project, tsconfig } from './support';

type Files = Record<string, string | object>;

export function sources(files: Files, options: object = {}) {
  return project({ 'package.json': { name: 'app' }, 'tsconfig.json': tsconfig(options), ...files }).dir;
}

/** A `require` for the files under `src`, named without their extension. */
function loader(dir: string, codeOf: (stem: string) => string) {
  const modules = new Map<string, { exports: any }>();
  const load = (stem: string): any => {
    if (modules.has(stem)) return modules.get(stem)!.exports;
    const module = { exports: {} };
    modules.set(stem, module);
    const local = (name: string) => {
      if (name.startsWith('.')) return load(join(dirname(stem), name.replace(/\.js$/, '')));
      const installed = resolve(dir, 'node_modules', name);
      return require(existsSync(installed) ? installed : name);
    };
    // The function has to see the test's globals, as the core does.
    new Function('require', 'exports', 'module', codeOf(stem).replace(/^#!/, '//'))(local, module.exports, module);
    return module.exports;
  };
  return load;
}

export function toJavaScript(code: string, options: object = {}) {
  const json = { target: 'es2022', ...options, module: 'commonjs' };
  const { options: compilerOptions } = ts.convertCompilerOptionsFromJson(json, '.');
  const { outputText, diagnostics } = ts.transpileModule(code, { compilerOptions, reportDiagnostics: true });
  expect(diagnostics!.map(({ messageText }) => messageText)).toEqual([]);
  return outputText;
}

/** The compiler's two ways of writing metadata. Each takes a project, and gives a `require` for it. */
export const compilers = {
  'a plugin': (dir: string, options: object = {}) => {
    const rewriter = createRewriter();
    return loader(dir, (stem) => toJavaScript(rewriter.rewrite(join(dir, `src/${stem}.ts`)).code, options));
  },
  'tenon build': (dir: string) => {
    expect(createBuilder(dir).run(false).report).toBe('');
    return loader(dir, (stem) => readFileSync(join(dir, `dist/${stem}.js`), 'utf8'));
  },
};

export const uncompiled = (dir: string, options: object = {}) =>
  loader(dir, (stem) => toJavaScript(readFileSync(join(dir, `src/${stem}.ts`), 'utf8'), options));

/** The record of a class, as the core unpacks it. */
export const dataOf = (cls: any): any => unpacked(cls);
