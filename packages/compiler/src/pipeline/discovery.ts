/** Runs the searches of `discover()` in a project, and words their problems for a plugin and for a build. */
import { posix } from 'node:path';
import ts from 'typescript';
import { shown } from '../cache/paths';
import type { Discovery } from '../facts/discovery';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import type { FileFacts } from '../facts/sites';
import { searchFor } from '../read/discovery/search';
import type { Workspace } from '../read/discovery/workspace';
import { Packages } from '../read/packages';
import type { Config } from './config';
import type { Files } from './files';
import { lenientOptions } from './resolve';

const isSource = (file: string): boolean => /\.[cm]?[jt]sx?$/.test(file) && !/\.d(\.[^./]+)?\.[cm]?ts$/.test(file);

/** A workspace remembers what it has seen of the disk, so each search gets its own. */
function workspaceOf(config: Config, files: Files): Workspace {
  const packages = new Packages(() => undefined);
  const options = lenientOptions(config);
  const cache = ts.createModuleResolutionCache(config.dir, String, options);
  const listed = new Set(config.fileNames);
  const resolved = new Map<string, string | undefined>();
  const resolve = (specifier: string, from: string): string | undefined => {
    // Most imports name a file of the project, and a thousand files have too many of those to ask the disk about each.
    const plain = specifier.startsWith('.') && `${posix.join(from, '..', specifier).replace(/\.js$/, '')}.ts`;
    if (plain && listed.has(plain) && !options.moduleSuffixes) return plain;
    return ts.resolveModuleName(specifier, from, options, ts.sys, cache).resolvedModule?.resolvedFileName;
  };
  return {
    options: config.options,
    filesIn: (folder) =>
      config.path
        ? config.fileNames.filter((file) => file.startsWith(posix.join(folder, '/')) && isSource(file))
        : ts.sys.readDirectory(folder, ['.ts', '.tsx', '.mts', '.cts'], undefined, ['**/*']).filter(isSource),
    isFolder: (path) => ts.sys.directoryExists(path),
    textOf: (file) => files.textOf(file),
    parse: (file) => files.syntaxOf(file),
    resolve: (specifier, from) =>
      memo(resolved, `${posix.dirname(from)}\0${specifier}`, () => resolve(specifier, from)),
    packageOf: (file) => packages.of(file).dir,
    show: shown,
  };
}

/** The facts of a file, with what its calls of `discover()` find. */
export function withDiscovery(facts: FileFacts, checker: ts.TypeChecker, config: Config, files: Files): FileFacts {
  const calls = facts.sites.flatMap((site) => (site.kind === 'call' && site.discovers ? [site.node] : []));
  if (calls.length === 0) return facts;
  return { ...facts, discovery: searchFor(calls as ts.CallExpression[], checker, workspaceOf(config, files)) };
}

/** Throws one error for all the problems of a search. It has `searched`, so that a watcher knows when to try again. */
export function refuseProblems({ problems, searched }: Discovery): void {
  if (problems.length === 0) return;
  const code = 'invalid-discovery';
  const diagnostics = problems.map(({ message, fix, location }) => {
    const place = { ...location, file: shown(location.file) };
    return { code, severity: 'error', message, path: [], location: place, hints: [], fix };
  });
  const blocks = diagnostics.map(
    ({ message, fix, location: { file, line, column } }) =>
      `${code}: ${message}\n\n  at ${file}:${line}:${column}\n\n  Fix: ${fix}`,
  );
  const message = blocks.join('\n\n');
  throw Object.defineProperties(new Error(), {
    ...Object.getOwnPropertyDescriptors(compilerError(code, '', '')),
    message: { value: message, writable: true, configurable: true },
    stack: { value: `TenonError: ${message}`, writable: true, configurable: true },
    diagnostics: { value: diagnostics },
    searched: { value: searched },
  });
}

/** None of TypeScript's own diagnostics has this code. */
const DIAGNOSTIC_CODE = 0;

export function isDiscoveryError({ code }: ts.Diagnostic): boolean {
  return code === DIAGNOSTIC_CODE;
}

/** The problems of a search in the form of TypeScript's own errors, which editors and CI already read. */
export function diagnosticsOf(discovery: Discovery | undefined, files: Files): ts.Diagnostic[] {
  return (discovery?.problems ?? []).map(({ message, fix, location }) => {
    const file = files.syntaxOf(location.file)!;
    return {
      file,
      start: file.getPositionOfLineAndCharacter(location.line - 1, location.column - 1),
      length: 1,
      category: ts.DiagnosticCategory.Error,
      code: DIAGNOSTIC_CODE,
      messageText: `invalid-discovery: ${message}\n  Fix: ${fix}`,
    };
  });
}
