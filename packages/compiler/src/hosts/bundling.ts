/** What the plugins for bundlers share. */
import type { EmitOptions } from '../emit/rewrite';
import type { Compiler } from '../pipeline/compiler';
import { engine } from '../pipeline/lazy';
import type { Output, Target } from '../pipeline/output';

/** For a tool that compiles TypeScript itself. Undefined if the file needs nothing. */
export function toTypeScript(
  compiler: Compiler,
  file: string,
  text?: string,
  options?: EmitOptions,
): Output | undefined {
  const compiled = compiler.rewrite(file, text, options);
  // Vite and esbuild leave standard decorators as they are, and no engine runs them.
  if (compiled.hasDecorators) return compiler.transpile(file, compiled, { format: 'preserve', keepJsx: true });
  return compiled.map === undefined ? undefined : { code: compiled.code, map: compiled.map };
}

export function toJavaScript(
  compiler: Compiler,
  file: string,
  format: Target['format'] = 'preserve',
  text?: string,
): Output {
  return compiler.transpile(file, compiler.rewrite(file, text), { format, keepImportCalls: true });
}

/** In a package of the type "commonjs", and in a .cts file, webpack refuses `import`. */
export function formatForWebpack(moduleType: string | undefined): Target['format'] {
  return moduleType === 'javascript/dynamic' ? 'commonjs' : 'preserve';
}

/** The source map that a webpack loader passes on. `earlier` is the map that it was given by the loader before it. */
export function mapForWebpack(compiler: Compiler, { map }: Output, earlier: object | undefined): object {
  return JSON.parse(earlier ? engine(compiler.store).chainMaps(map, earlier) : map);
}
