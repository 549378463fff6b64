import { join, normalize } from 'node:path';
import { compilerError } from '../facts/error';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { toJavaScript, toTypeScript } from './bundling';

interface Hook<Arguments extends unknown[]> {
  tap(name: string, callback: (...args: Arguments) => void): void;
}

interface LoaderItem {
  readonly loader: string;
  readonly options?: { readonly transpileOnly?: boolean; readonly happyPackMode?: boolean };
}

interface Resolved {
  readonly createData: { readonly resource?: string; readonly type?: string; readonly loaders?: LoaderItem[] };
}

interface Webpack {
  readonly hooks: {
    readonly thisCompilation: Hook<[]>;
    readonly normalModuleFactory: Hook<[{ hooks: { afterResolve: Hook<[Resolved]> } }]>;
  };
}

interface LoaderContext {
  readonly resourcePath: string;
  readonly loaders: readonly unknown[];
  readonly loaderIndex: number;
  readonly _compiler?: { readonly root: object };
  readonly _module?: { readonly type: string };
  addDependency(file: string): void;
  callback(error: null, code: string, map?: object): void;
}

/** A plugin for webpack. */
export interface WebpackPlugin {
  apply(webpack: object): void;
}

const compilers = new WeakMap<object, Compiler>();

/** ts-loader checks the text that it is given, and the arguments that Tenon adds are in no signature. */
function checksTypes({ loader, options }: LoaderItem): boolean {
  return /[\\/]ts-loader[\\/]/.test(loader) && !options?.transpileOnly && !options?.happyPackMode;
}

/**
 * The webpack plugin. It works beside the project's TypeScript loader, or without one.
 *
 * @example
 * module.exports = { entry: './src/main.ts', plugins: [tenon()] };
 */
export function tenon(options?: Options): WebpackPlugin {
  const compiler = new Compiler(options);
  return {
    apply(webpack: Webpack) {
      compilers.set(webpack, compiler);
      webpack.hooks.thisCompilation.tap('tenon', () => void compiler.refresh());
      webpack.hooks.normalModuleFactory.tap('tenon', ({ hooks }) =>
        hooks.afterResolve.tap('tenon', ({ createData: { resource = '', type, loaders } }) => {
          if (!isTypeScript(resource.replace(/\?.*/s, '')) || type?.startsWith('asset')) return;
          // Loaders run from the last to the first.
          const checker = loaders!.findIndex(checksTypes);
          loaders!.splice(checker < 0 ? loaders!.length : checker, 0, { loader: join(__dirname, 'webpack-loader.js') });
        }),
      );
    },
  };
}

export function loader(this: LoaderContext, text: string, map?: object): void {
  const { resourcePath: file, loaders, loaderIndex } = this;
  const compiler = this._compiler && compilers.get(this._compiler.root);
  if (!compiler) {
    const message = "Tenon's webpack plugin cannot run in another thread.";
    throw compilerError('invalid-setup', message, 'take thread-loader out of the rule for TypeScript files.');
  }
  const feedsAnother = loaderIndex > 0 && loaderIndex === loaders.length - 1;
  // In a package of the type "commonjs", and in a .cts file, webpack refuses `import`.
  const format = this._module?.type === 'javascript/dynamic' ? 'commonjs' : 'preserve';
  const output = feedsAnother ? toTypeScript(compiler, file, text) : toJavaScript(compiler, file, format);
  for (const input of compiler.dependenciesOf(file).files) this.addDependency(normalize(input));
  this.callback(null, output?.code ?? text, output ? JSON.parse(output.map) : map);
}
