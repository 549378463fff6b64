/** Teaches `require` to load TypeScript. Node's public hooks leave out `require.resolve` and `require.extensions`. */
import Module, { isBuiltin } from 'node:module';
import { conditionsOf } from './conditions';
import type { Loader } from './loader';
import { reportToNodeWatch } from './node-watch';

interface Compilable {
  _compile(code: string, file: string, format?: 'module'): void;
}

interface Internals {
  _extensions: Record<string, (module: Compilable, file: string) => void>;
  _resolveFilename(specifier: string, parent?: { filename?: string }, ...rest: unknown[]): string;
}

/** `staysModule` says whether Node can take an ES module as it is. If not, the file is compiled to CommonJS. */
export function hookRequire(loader: Loader, staysModule: (file: string) => boolean): void {
  const internals = Module as unknown as Internals;
  const load = (module: Compilable, file: string): void => {
    loader.beforeLoad(file);
    const isModule = loader.formatOf(file) === 'module' && staysModule(file);
    let code: string;
    try {
      code = loader.compile(file, isModule ? 'module' : 'commonjs');
    } finally {
      reportToNodeWatch(loader.compiler);
    }
    return isModule ? module._compile(code, file, 'module') : module._compile(code, file);
  };
  for (const extension of ['.ts', '.tsx', '.cts', '.mts']) internals._extensions[extension] = load;

  const conditions = conditionsOf('require');
  const { _resolveFilename: original } = internals;
  internals._resolveFilename = function (specifier, parent, ...rest) {
    const source =
      parent?.filename && !isBuiltin(specifier) && loader.findSource(specifier, parent.filename, conditions);
    return original.call(this, source || specifier, parent, ...rest);
  };
}
