import ts from 'typescript';
// eslint-disable-next-line tenon/one-way-imports -- it is built in, since the compiler runs where the core may not be
import { A_BOOLEAN, checkOptions } from '../../../core/src/diagnostics/options';
import { compilerError } from '../facts/error';

/** What the `"tenon"` of a tsconfig says. */
function settingsIn(tsconfig: string): { readonly wire?: boolean } {
  const { tenon = {} } = (ts.readConfigFile(tsconfig, ts.sys.readFile).config ?? {}) as { tenon?: object };
  checkOptions(tenon, {
    name: `"tenon" in ${tsconfig}`,
    rules: { wire: A_BOOLEAN },
    refuse(message, fix) {
      throw compilerError('invalid-setup', message, fix);
    },
  });
  return tenon;
}

/**
 * Whether classes need a `new` expression of their own to be built quickly. On Node the core generates one, and loading
 * them would add a quarter to the start. A tsconfig can say so with `"tenon": { "wire": true }`. Otherwise the answer
 * is yes if its libraries or types are those of a browser or a worker.
 */
export function needsWires({ configFilePath, lib = [], types = [] }: ts.CompilerOptions): boolean {
  const stated = typeof configFilePath === 'string' ? settingsIn(configFilePath).wire : undefined;
  return stated ?? [...lib, ...types].some((name) => /\bdom\b|worker|^vite\/client$/i.test(name));
}
