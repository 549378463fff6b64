import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import { checkOptions, type Options } from '../pipeline/options';
import type { Output } from '../pipeline/output';
import { formatForWebpack, mapForWebpack, toJavaScript, toTypeScript } from './bundling';
import { Rebuilds } from './rebuilds';
import { addLoaderRule, isRspack } from './rspack';
import { placeLoaders, stepAmong, type LoaderItem, type Step } from './webpack-chain';

interface Hook<Arguments extends unknown[]> {
  tap(name: string, callback: (...args: Arguments) => unknown): void;
}

interface Resolved {
  readonly createData: { readonly resource?: string; readonly type?: string; readonly loaders?: LoaderItem[] };
}

interface Module {
  readonly type: string;
  readonly resource: string;
  readonly loaders: readonly LoaderItem[];
  /** webpack keeps this in its caches. */
  readonly buildInfo: { tenon?: string };
}

interface Webpack {
  readonly context: string;
  readonly watchMode?: boolean;
  readonly webpack: { NormalModule: { getCompilationHooks(compilation: object): { needBuild: Hook<[Module]> } } };
  readonly hooks: {
    readonly thisCompilation: Hook<[]>;
    readonly compilation: Hook<[object]>;
    readonly normalModuleFactory: Hook<[{ hooks: { afterResolve: Hook<[Resolved]> } }]>;
    readonly afterCompile: Hook<[{ readonly fileDependencies: { add(file: string): void } }]>;
    readonly watchClose: Hook<[]>;
  };
}

interface LoaderContext {
  readonly resourcePath: string;
  readonly _compiler?: { readonly root: object };
  readonly _module: Module;
  getOptions(): Step;
  callback(error: null, code: string, map?: object): void;
}

/** A plugin for webpack. */
export interface WebpackPlugin {
  apply(webpack: object): void;
}

interface Tools {
  readonly compiler: Compiler;
  readonly rebuilds: Rebuilds;
}

/** For each of webpack's compilers, the tools for a step. */
const hosts = new WeakMap<object, (step: Step) => Tools>();

/** The TypeScript that ts-loader was given for a module, with its source map. */
const kept = new WeakMap<Module, readonly [text: string, map?: object]>();

const fileOf = (resource = ''): string => resource.replace(/\?.*/s, '');

/**
 * The webpack plugin. It works beside the project's TypeScript loader, or without one.
 *
 * @example
 * module.exports = { entry: './src/main.ts', plugins: [tenon()] };
 */
export function tenon(options: Options = {}): WebpackPlugin {
  checkOptions(options);
  return {
    apply(webpack: Webpack) {
      if (isRspack(webpack)) return addLoaderRule(webpack, options);
      const { hooks } = webpack;
      const all = new Map<string | undefined, Tools>();
      const toolsFor = ({ configFile }: Step): Tools =>
        memo(all, configFile, () => {
          const tsconfig = configFile && resolve(webpack.context, configFile);
          const compiler = new Compiler(options, tsconfig && existsSync(tsconfig) ? tsconfig : undefined);
          return { compiler, rebuilds: new Rebuilds(compiler) };
        });
      hosts.set(webpack, toolsFor);

      hooks.thisCompilation.tap('tenon', () => all.forEach(({ compiler }) => compiler.refresh()));
      hooks.normalModuleFactory.tap('tenon', (factory) =>
        factory.hooks.afterResolve.tap('tenon', ({ createData: { resource, type, loaders } }) => {
          if (isTypeScript(fileOf(resource)) && !type?.startsWith('asset')) placeLoaders(loaders!);
        }),
      );
      // webpack asks this of each module that it would take from a cache, in memory or on disk.
      const isStale = ({ loaders, resource, buildInfo }: Module): true | undefined => {
        const step = stepAmong(loaders);
        if (!step) return undefined;
        const version = toolsFor(step).rebuilds.served.add(fileOf(resource));
        // Only `undefined` leaves the decision to webpack.
        return version === buildInfo.tenon ? undefined : true;
      };
      hooks.compilation.tap('tenon', (compilation) =>
        webpack.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tap('tenon', isStale),
      );
      hooks.afterCompile.tap('tenon', ({ fileDependencies }) => {
        if (!webpack.watchMode) return;
        for (const { rebuilds } of all.values()) {
          fileDependencies.add(rebuilds.signalFile());
          rebuilds.watch();
        }
      });
      hooks.watchClose.tap('tenon', () => all.forEach(({ rebuilds }) => rebuilds.close()));
    },
  };
}

export function loader(this: LoaderContext, given: string, givenMap?: object): void {
  const { resourcePath: file, _module: module } = this;
  const step = this.getOptions();
  const tools = this._compiler && hosts.get(this._compiler.root)?.(step);
  if (!tools) {
    const message = "Tenon's webpack plugin cannot run in another thread.";
    throw compilerError('invalid-setup', message, 'take thread-loader out of the rule for TypeScript files.');
  }
  if (step.gives === 'keep') {
    kept.set(module, [given, givenMap]);
    return this.callback(null, given, givenMap);
  }
  const { compiler, rebuilds } = tools;
  const [text, map] = kept.get(module) ?? [given, givenMap];
  module.buildInfo.tenon = rebuilds.served.add(file, text);
  const output = compile(compiler, file, text, step, module);
  if (!output) return this.callback(null, text, map);
  this.callback(null, output.code, mapForWebpack(compiler, output, map));
}

function compile(compiler: Compiler, file: string, text: string, step: Step, { type }: Module): Output | undefined {
  if (step.gives === 'typescript') return toTypeScript(compiler, file, text);
  if (step.gives === 'javascript') return toJavaScript(compiler, file, formatForWebpack(type), text);
  const { code, map } = compiler.rewrite(file, text);
  return map === undefined ? undefined : { code, map };
}
