/** Finds source files as TypeScript does. */
import ts from 'typescript';
import { memo } from '../facts/memo';
import type { Config } from './config';

const lenientByConfig = new WeakMap<Config, ts.CompilerOptions>();

/** The most lenient resolution: with or without an extension, through `paths`, and whatever the module format. */
export function lenientOptions(config: Config): ts.CompilerOptions {
  return memo(lenientByConfig, config, () => ({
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

/**
 * The project's own file that an import runs. Undefined for a package, which is Node's to find. `conditions` are those
 * that the runtime applies to the `imports` and `exports` of a package.json.
 */
export function resolveSource(
  specifier: string,
  from: string,
  config: Config,
  conditions?: readonly string[],
): string | undefined {
  const running = conditions && resolveAtRunTime(specifier, from, config, conditions);
  const found = running ?? resolveModule(specifier, from, config);
  if (!found || found.isExternalLibraryImport) return undefined;
  const file = found.resolvedFileName.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return ts.sys.fileExists(file) && !/\.d\.[^./]+\.ts$/.test(file) ? ts.sys.realpath!(file) : undefined;
}

function resolveAtRunTime(
  specifier: string,
  from: string,
  config: Config,
  conditions: readonly string[],
): ts.ResolvedModuleFull | undefined {
  // With `noDtsResolution`, the condition "types" does not apply.
  const options = { ...lenientOptions(config), customConditions: [...conditions], noDtsResolution: true };
  const mode = conditions.includes('require') ? ts.ModuleKind.CommonJS : ts.ModuleKind.ESNext;
  return ts.resolveModuleName(specifier, from, options, ts.sys, undefined, undefined, mode).resolvedModule;
}

/**
 * For one program: it finds an import as `tsc` does, or else leniently. The tool that runs the file finds `./clock`
 * even where the tsconfig demands `./clock.js`, so the types have to be found there too.
 */
export function lenientResolution(config: Config): Partial<ts.CompilerHost> {
  const canonical = (file: string): string => (ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase());
  const cache = ts.createModuleResolutionCache(config.dir, canonical, config.options);
  return {
    getModuleResolutionCache: () => cache,
    resolveModuleNameLiterals: (literals, from, reference, options, source) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(source, literal, reference?.commandLine.options ?? options);
        const found = ts.resolveModuleName(literal.text, from, options, ts.sys, cache, reference, mode);
        return found.resolvedModule ? found : { resolvedModule: resolveModule(literal.text, from, config) };
      }),
  };
}
