import ts from 'typescript';

/**
 * Whether classes need a `new` expression of their own to be built quickly. On Node the core generates one, and loading
 * them would add a quarter to the start. A tsconfig can say so with `"tenon": { "wire": true }`. Otherwise the answer
 * is yes if its libraries or types are those of a browser or a worker.
 */
export function needsWires({ configFilePath, lib = [], types = [] }: ts.CompilerOptions): boolean {
  const config = typeof configFilePath === 'string' ? ts.readConfigFile(configFilePath, ts.sys.readFile).config : {};
  const stated = (config as { tenon?: { wire?: unknown } } | undefined)?.tenon?.wire;
  if (typeof stated === 'boolean') return stated;
  return [...lib, ...types].some((name) => /\bdom\b|worker|^vite\/client$/i.test(name));
}
