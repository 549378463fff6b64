/** A loader that needs no plugin beside it, for the tools that run webpack's loaders: Turbopack and rspack. */
import { dirname } from 'node:path';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { formatForWebpack, mapForWebpack, toJavaScript, toTypeScript } from './bundling';
import { addDependencies, type DependencyContext } from './loader-dependencies';

interface Context extends DependencyContext {
  readonly loaders: readonly { readonly path: string }[];
  readonly loaderIndex: number;
  readonly _module?: { readonly type?: string };
  getOptions(): Options;
  callback(error: null, code: string, map?: object): void;
}

const STRIPS_TYPES = /\b(ts|swc|babel|esbuild)-loader\b/;

const compilers = new Map<string, { readonly compiler: Compiler; readonly builds: WeakSet<object> }>();

/** A compiler that has seen the disk as it is now. Turbopack does not tell one build from the next. */
function compilerFor(options: Options, build: object | undefined): Compiler {
  const key = JSON.stringify(options, (_, value) => (value instanceof RegExp ? String(value) : value));
  const { compiler, builds } = memo(compilers, key, () => ({ compiler: new Compiler(options), builds: new WeakSet() }));
  if (!build || !builds.has(build)) compiler.refresh();
  if (build) builds.add(build);
  return compiler;
}

/**
 * The loader for Turbopack, rspack and webpack. It has to get the file first, so it comes last in a list of loaders.
 *
 * @example
 * export default { turbopack: { rules: { '*.{ts,tsx}': { loaders: ['@tenon/compiler/loader'] } } } };
 */
export function loader(this: object, text: string, map?: object): void {
  const context = this as Context;
  const file = context.resourcePath;
  // Loaders run from the last to the first.
  const earlier = context.loaders.slice(context.loaderIndex + 1).map(({ path }) => path);
  if (!isTypeScript(file) || earlier.some((path) => dirname(path) === __dirname))
    return context.callback(null, text, map);
  const [stripper] = STRIPS_TYPES.exec(earlier.join()) ?? [];
  if (stripper) {
    const message = `Tenon's loader runs after ${stripper}, which has removed the types.`;
    throw compilerError('invalid-setup', message, "put '@tenon/compiler/loader' last in the list of loaders.");
  }
  const build = context._compilation;
  const compiler = compilerFor(context.getOptions(), build);
  // Turbopack compiles TypeScript after the last loader, and the others do not.
  const needsJavaScript = build && context.loaderIndex === 0;
  const format = formatForWebpack(context._module?.type);
  let output;
  try {
    output = needsJavaScript ? toJavaScript(compiler, file, format, text) : toTypeScript(compiler, file, text);
  } finally {
    // After an error too, since the edit that mends it may be in another file.
    addDependencies(context, compiler);
  }
  if (!output) return context.callback(null, text, map);
  context.callback(null, output.code, mapForWebpack(compiler, output, map));
}
