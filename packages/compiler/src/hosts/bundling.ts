/** What the plugins for bundlers share. */
import type { Compiler } from '../pipeline/compiler';
import { transpile, type Output, type Target } from '../pipeline/transpile';

/** For a tool that compiles TypeScript itself. Undefined if the file needs nothing. */
export function toTypeScript(compiler: Compiler, file: string, text?: string): Output | undefined {
  const rewritten = compiler.rewrite(file, text);
  // Vite and esbuild leave standard decorators as they are, and no engine runs them.
  if (rewritten.hasDecorators) {
    return transpile(file, rewritten, compiler.configOf(file).options, { format: 'preserve', keepJsx: true });
  }
  return rewritten.map && { code: rewritten.code, map: rewritten.map() };
}

export function toJavaScript(compiler: Compiler, file: string, format: Target['format'] = 'preserve'): Output {
  return transpile(file, compiler.rewrite(file), compiler.configOf(file).options, { format, keepImportCalls: true });
}

/** A bundler never loads a file that is imported only for its types, and so would not watch it. */
export class Inputs {
  private readonly seen = new Set<string>();
  private readonly lists = new WeakSet<readonly string[]>();

  constructor(private readonly compiler: Compiler) {}

  /** The files that have been read for this file's project since the last call. */
  newFor(file: string): string[] {
    const list = this.compiler.compiles(file) ? this.compiler.projectOf(file).inputs() : [];
    if (this.lists.has(list)) return [];
    this.lists.add(list);
    return list.filter((each) => !this.seen.has(each) && this.seen.add(each));
  }
}
