/** Reads tsconfig files. */
import { dirname } from 'node:path';
import ts from 'typescript';
import { normalise, shown } from '../cache/paths';
import { compilerError } from '../facts/error';
import { typeScriptAt } from './installed-typescript';

export interface Config extends ts.ParsedCommandLine {
  /** Absent in a folder that has no tsconfig. */
  readonly path?: string;
  readonly dir: string;
  /** The tsconfig and those that it extends. */
  readonly sources: readonly string[];
  /** The project is on TypeScript 5 and sets no `rootDir`, so that is the folder which holds all its sources. */
  readonly infersRoot?: boolean;
  /** Changes when the options or the list of files do. */
  readonly fingerprint?: string;
}

/** "No inputs were found", and "the files list is empty": faults only for a build. */
const NO_INPUTS = new Set([18002, 18003]);

/** An unknown option, or an unknown value of one. A later TypeScript may well know it. */
const UNKNOWN_OPTION = new Set([5023, 5025, 6046]);

/** `flags` are options from the command line. */
export function readConfig(path: string, flags?: ts.CompilerOptions): Config {
  const dir = dirname(path);
  // Without a TypeScript of its own, a project has the compiler's.
  const major = parseInt(typeScriptAt(dir)?.version ?? ts.version);
  const matters = ({ code }: ts.Diagnostic): boolean => major <= 6 || !UNKNOWN_OPTION.has(code);
  const errors: ts.Diagnostic[] = [];
  const extended = new Map<string, ts.ExtendedConfigCacheEntry>();
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (error: ts.Diagnostic) => errors.push(error) };
  const parsed = ts.getParsedCommandLineOfConfigFile(path, flags, host, extended);
  if (parsed)
    errors.push(
      ...ts.getConfigFileParsingDiagnostics(parsed).filter((each) => matters(each) && !NO_INPUTS.has(each.code)),
    );
  if (!parsed || errors.length > 0) throw invalidConfig(path, errors);
  const bases = [...extended.values()].map(({ extendedResult }) => extendedResult.fileName);
  const { options, fileNames, projectReferences } = parsed;
  const isTypeScript5 = major < 6;
  if (isTypeScript5) addTypeScript5Defaults(options);
  return {
    ...parsed,
    errors: parsed.errors.filter(matters),
    path,
    dir,
    sources: [path, ...bases],
    infersRoot: isTypeScript5 && !options.rootDir && !options.composite,
    fingerprint: JSON.stringify([options, fileNames, projectReferences]),
  };
}

const MOST_ERRORS = 5;

export function invalidConfig(path: string, errors: readonly ts.Diagnostic[]): Error {
  // One slip in the syntax can bring dozens of errors after it.
  const lines = errors.slice(0, MOST_ERRORS).map(describeDiagnostic);
  if (errors.length > MOST_ERRORS) lines.push(`and ${errors.length - MOST_ERRORS} more`);
  const message = `${shown(path)} cannot be used.\n\n  ${lines.join('\n  ')}`;
  return compilerError('invalid-tsconfig', message, 'correct it, or name another tsconfig.');
}

/** One of TypeScript's diagnostics, on one line. */
export function describeDiagnostic({ file, start, messageText }: ts.Diagnostic): string {
  const text = ts.flattenDiagnosticMessageText(messageText, ' ').replaceAll(`${normalise('.')}/`, '');
  if (!file || start === undefined) return text;
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return `${shown(file.fileName)}:${line + 1}:${character + 1}  ${text}`;
}

/** What a lone file is compiled with. */
export function defaultConfig(dir: string): Config {
  const options: ts.CompilerOptions = {
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.esnext.d.ts'],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: ['*'],
    strict: true,
    allowJs: true,
    jsx: ts.JsxEmit.ReactJSX,
  };
  return { options, fileNames: [], errors: [], dir: normalise(dir), sources: [] };
}

/** TypeScript 6 changed defaults and deprecated options. A project on 5 keeps the meaning that its own `tsc` gives it. */
function addTypeScript5Defaults(options: ts.CompilerOptions): void {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const isNode =
    options.module !== undefined && options.module >= ModuleKind.Node16 && options.module <= ModuleKind.NodeNext;
  const targets: Record<number, ts.ScriptTarget | undefined> = {
    [ModuleKind.Node20]: ScriptTarget.ES2023,
    [ModuleKind.NodeNext]: ScriptTarget.ESNext,
  };
  const old: ts.CompilerOptions = {
    strict: false,
    alwaysStrict: options.strict ?? false,
    target: targets[options.module ?? -1] ?? (isNode ? ScriptTarget.ES2022 : ScriptTarget.ES5),
    types: ['*'],
    noUncheckedSideEffectImports: false,
    esModuleInterop: isNode || options.module === ModuleKind.Preserve,
    module: (options.target ?? ScriptTarget.ES5) > ScriptTarget.ES5 ? ModuleKind.ES2015 : ModuleKind.CommonJS,
  };
  if ((options.module ?? old.module) === ModuleKind.CommonJS) old.moduleResolution = ModuleResolutionKind.Node10;
  if (options.moduleResolution === ModuleResolutionKind.Bundler) old.allowSyntheticDefaultImports = true;
  // The original has hidden properties, which a spread would lose.
  Object.assign(options, { ...old, ...options, ignoreDeprecations: '6.0' });
}
