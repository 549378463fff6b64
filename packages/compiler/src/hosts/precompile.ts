/** Fills the cache for a process that is about to run a program, which then need not load TypeScript. */
import { digest } from '../cache/digest';
import { normalise } from '../cache/paths';
import { isTenonError } from '../facts/error';
import { isTypeScript } from '../facts/paths';
import { engine } from '../pipeline/lazy';
import { conditionsOf } from './conditions';
import type { Loader } from './loader';

/** Compiles a file and all that it leads to by the imports that are left at run time. */
export function precompile(loader: Loader, entry: string): void {
  const found = new Set([entry]);
  for (const file of found) {
    try {
      for (const next of importsOf(loader, file)) found.add(next);
    } catch (error) {
      // The program reports it, if it comes to load that file.
      if (!isTenonError(error)) throw error;
    }
  }
}

function importsOf(loader: Loader, file: string): string[] {
  const { compiler } = loader;
  const format = loader.formatOf(file);
  const code = isTypeScript(file) ? loader.output(file, format).code : (compiler.disk.text(file) ?? '');
  const specifiers = compiler.store.memo(['imports', digest(code)], () => engine(compiler.store).specifiersOf(code));
  const conditions = conditionsOf(format === 'module' ? 'import' : 'require');
  return specifiers.flatMap((specifier) => {
    const found = /^[a-z]{2,}:/.test(specifier) ? undefined : compiler.resolve(specifier, file, conditions);
    return found ? [normalise(found)] : [];
  });
}
