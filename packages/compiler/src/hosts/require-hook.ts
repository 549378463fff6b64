/** Teaches `require` to load TypeScript. Node 20 has no public hook for that. */
import Module, { isBuiltin } from 'node:module';
import { findSource, loader } from './lazy-loader';

interface Internals {
  _extensions: Record<string, (module: { _compile(code: string, file: string): void }, file: string) => void>;
  _resolveFilename(specifier: string, parent?: { filename?: string }, ...rest: unknown[]): string;
}

export function hookRequire(): void {
  const internals = Module as unknown as Internals;
  for (const extension of ['.ts', '.tsx', '.cts', '.mts']) {
    internals._extensions[extension] = (module, file) => module._compile(loader().compile(file, 'commonjs'), file);
  }
  const { _resolveFilename: original } = internals;
  internals._resolveFilename = function (specifier, parent, ...rest) {
    const source = parent?.filename && !isBuiltin(specifier) && findSource(specifier, parent.filename);
    return original.call(this, source || specifier, parent, ...rest);
  };
}
