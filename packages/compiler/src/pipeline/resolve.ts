/** Finds source files as TypeScript does. */
import ts from 'typescript';
import { memo } from '../facts/memo';
import type { Config } from './config';

const caches = new WeakMap<Config, ts.CompilerOptions>();

/** The most lenient resolution: with or without an extension, through `paths`, and whatever the module format. */
export function lenientOptions(config: Config): ts.CompilerOptions {
  return memo(caches, config, () => ({
    ...config.options,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    resolveJsonModule: true,
    traceResolution: false,
  }));
}

export function resolveModule(specifier: string, from: string, config: Config): ts.ResolvedModuleFull | undefined {
  return ts.resolveModuleName(specifier, from, lenientOptions(config), ts.sys).resolvedModule;
}

/** The project's own file that an import runs. Undefined for a package, which is Node's to find. */
export function resolveSource(specifier: string, from: string, config: Config): string | undefined {
  const { paths, baseUrl } = config.options;
  if (!/^[.#/]/.test(specifier) && !paths && !baseUrl) return undefined;
  const found = resolveModule(specifier, from, config);
  if (!found || found.isExternalLibraryImport) return undefined;
  const file = found.resolvedFileName.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return ts.sys.fileExists(file) && !/\.d\.[^./]+\.ts$/.test(file) ? ts.sys.realpath!(file) : undefined;
}
