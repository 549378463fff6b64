/** Checks and emits one project, and after a change only the files that it can affect. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { discoveryTransformer } from '../emit/discovery';
import { transformer } from '../emit/transformer';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import type { FileFacts } from '../facts/sites';
import { readFile } from '../read/file';
import { Reader } from '../read/reader';
import { invalidConfig, type Config } from './config';
import { diagnosticsOf, withDiscovery } from './discovery';
import type { Files } from './files';
import { isCompilable } from './options';
import { createHost, surroundingsOf } from './program';
import { staleFiles } from './stale';

const ONLY_JAVASCRIPT = { declaration: false, declarationMap: false, composite: false, incremental: false };

type FactsOf = (source: ts.SourceFile) => FileFacts | undefined;

/** What Tenon has to add to the work of `tsc`. */
export interface Amendment {
  readonly diagnostics: readonly ts.Diagnostic[];
  /** Puts the files that have metadata in the place of those that `tsc` wrote. */
  write(): void;
}

export class Build {
  private readonly host: ts.CompilerHost;
  /** The reader of the last run. Without one, the next run does every file again. */
  private previous?: Reader;
  /** The type errors of each file that has been checked, and has not gone stale since. */
  private readonly checked = new Map<string, readonly ts.Diagnostic[]>();
  /** The errors in emitting each file that has been emitted, and has not gone stale since. */
  private readonly emitted = new Map<string, readonly ts.Diagnostic[]>();
  /** The files that call `discover()`. An edit of any other file can change what they find. */
  private readonly discoverCallers = new Set<string>();

  constructor(
    readonly config: Config,
    private readonly files: Files,
    /** False if the project's own TypeScript checks the types. Only what stops Tenon's own work is then reported. */
    private readonly checksTypes = true,
  ) {
    this.host = createHost(config, files);
  }

  /** `hasErrors` says that the project's own TypeScript has found errors, which matters under `noEmitOnError`. */
  run(hasErrors = false): readonly ts.Diagnostic[] {
    const program = this.createProgram();
    const reader = this.readerOf(program);
    this.forgetStaleFiles(reader);
    this.refuseBrokenConfig(program);
    // Metadata that was read from half a declaration would be wrong, so nothing is written.
    const syntaxErrors = program.getSyntacticDiagnostics();
    if (syntaxErrors.length > 0) return syntaxErrors;

    const facts = new Map<ts.SourceFile, FileFacts | undefined>();
    const factsOf: FactsOf = (source) => memo(facts, source, () => this.read(reader, source));
    const mayDiscover = program.getSourceFiles().filter(({ text }) => text.includes('discover'));
    const errors = [
      ...(this.checksTypes ? this.typeErrorsOf(program) : []),
      ...mayDiscover.flatMap((source) => this.discoveryErrorsOf(factsOf(source))),
    ];
    const { noEmit, noEmitOnError } = this.config.options;
    const skipsEmit = noEmit || (noEmitOnError && (hasErrors || errors.length > 0));
    return ts.sortAndDeduplicateDiagnostics(skipsEmit ? errors : [...errors, ...this.emit(reader, factsOf)]);
  }

  /**
   * For a project that `tsc` builds: emits, in memory, the JavaScript of the files that have metadata, and of those
   * whose output has some left from an earlier build.
   */
  amend(): Amendment {
    const { options, fileNames } = this.config;
    const writes = !options.noEmit && !options.emitDeclarationOnly;
    const mayDiscover = (file: string): boolean => Boolean(this.files.textOf(file)?.includes('discover'));
    if (!writes && !fileNames.some(mayDiscover)) return { diagnostics: [], write: () => {} };

    const program = this.createProgram(ONLY_JAVASCRIPT);
    const syntaxErrors = program.getSyntacticDiagnostics();
    if (syntaxErrors.length > 0) return { diagnostics: syntaxErrors, write: () => {} };
    const reader = this.readerOf(program);
    const facts = new Map(emittableFilesOf(program).map((source) => [source, this.read(reader, source)]));
    const transformers = transformersFor(reader, (source) => facts.get(source));
    const outputs = new Map<string, string>();
    const keep: ts.WriteFileCallback = (name, text, hasBom) => outputs.set(name, hasBom ? `\uFEFF${text}` : text);
    const diagnostics: ts.Diagnostic[] = [];
    for (const [source, ownFacts] of facts) {
      const errors = this.discoveryErrorsOf(ownFacts);
      diagnostics.push(...errors);
      if (!writes || !ownFacts || errors.length > 0) continue;
      // With `outFile`, emitting any one file writes them all.
      if (options.outFile && outputs.size > 0) continue;
      if (ownFacts.sites.length > 0 || this.outputHasMetadata(program, source)) {
        program.emit(source, keep, undefined, false, transformers);
      }
    }
    return { diagnostics, write: () => replaceOutputs(outputs) };
  }

  private forgetStaleFiles(reader: Reader): void {
    const stale = this.previous && staleFiles(this.previous, reader);
    for (const done of [this.checked, this.emitted]) {
      for (const file of done.keys()) if (!stale || stale.has(file)) done.delete(file);
    }
    for (const file of this.discoverCallers) this.emitted.delete(file);
    this.previous = reader;
  }

  private refuseBrokenConfig(program: ts.Program): void {
    const errors = [...this.config.errors, ...(this.checksTypes ? program.getOptionsDiagnostics() : [])];
    if (errors.length === 0) return;
    this.previous = undefined;
    throw invalidConfig(this.config.path!, errors);
  }

  private typeErrorsOf(program: ts.Program): ts.Diagnostic[] {
    const { noEmit, noEmitOnError, declaration, composite } = this.config.options;
    // Errors in declarations come with the emit, unless there may be none.
    const checksDeclarations = (declaration || composite) && (noEmit || noEmitOnError);
    const check = (source: ts.SourceFile): ts.Diagnostic[] => [
      ...program.getSemanticDiagnostics(source),
      ...(checksDeclarations ? program.getDeclarationDiagnostics(source) : []),
    ];
    return [
      ...program.getGlobalDiagnostics(),
      ...program.getSourceFiles().flatMap((source) => memo(this.checked, source.fileName, () => check(source))),
    ];
  }

  private discoveryErrorsOf(facts: FileFacts | undefined): ts.Diagnostic[] {
    return diagnosticsOf(facts?.discovery, this.files);
  }

  private emit(reader: Reader, factsOf: FactsOf): readonly ts.Diagnostic[] {
    const { program } = reader;
    const transformers = transformersFor(reader, factsOf);
    const emitFile = (source: ts.SourceFile): readonly ts.Diagnostic[] => {
      // A file whose `discover()` failed is not written, since it would run and lack some classes.
      const errors = this.discoveryErrorsOf(factsOf(source));
      return errors.length > 0 ? errors : program.emit(source, undefined, undefined, false, transformers).diagnostics;
    };
    const sources = emittableFilesOf(program);
    // With `outFile`, emitting any one file writes them all.
    if (this.config.options.outFile) return emitFile(sources[0]);
    return sources.flatMap((source) => memo(this.emitted, source.fileName, () => emitFile(source)));
  }

  /** Metadata has the word "tenon" in it. So has an import of `@tenon/core`, which does not count. */
  private outputHasMetadata(program: ts.Program, { fileName }: ts.SourceFile): boolean {
    const commandLine = { ...this.config, options: program.getCompilerOptions(), fileNames: [fileName] };
    const [script] = ts.getOutputFileNames(commandLine, fileName, false);
    return /(?<!@)tenon/.test((script && ts.sys.readFile(script)) ?? '');
  }

  private readerOf(program: ts.Program): Reader {
    return new Reader(program, surroundingsOf(this.config, this.files, isCompilable, sourcesOfReferences(program)));
  }

  private read(reader: Reader, source: ts.SourceFile): FileFacts | undefined {
    if (!reader.isCompiled(source)) return undefined;
    const facts = withDiscovery(readFile(reader, source), reader.checker, this.config, this.files);
    if (facts.discovery) this.discoverCallers.add(source.fileName);
    return facts;
  }

  private createProgram(more?: ts.CompilerOptions): ts.Program {
    const { fileNames: rootNames, options, projectReferences, infersRoot } = this.config;
    const create = (oldProgram?: ts.Program): ts.Program =>
      // Tenon has checked for errors by the time it emits. TypeScript would check the whole program again.
      ts.createProgram({
        rootNames,
        options: { ...options, noEmitOnError: false, ...(!this.checksTypes && { noCheck: true }), ...more },
        projectReferences,
        host: this.host,
        oldProgram,
      });
    // A program that is reused keeps its failed imports, even if their files have since appeared.
    const mayHaveFailedImports = !this.checksTypes || [...this.checked.values()].some((errors) => errors.length > 0);
    const program = create(mayHaveFailedImports ? undefined : this.previous?.program);
    const root = infersRoot ? commonFolderOf(program) : undefined;
    if (!root || root === options.rootDir) return program;
    options.rootDir = root;
    this.previous = undefined;
    return create(program);
  }
}

function emittableFilesOf(program: ts.Program): ts.SourceFile[] {
  return program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
}

function transformersFor({ checker }: Reader, factsOf: FactsOf): ts.CustomTransformers {
  return { before: [transformer(checker, factsOf), discoveryTransformer((file) => factsOf(file)?.discovery)] };
}

/** A file that `tsc` did not write, as after an error in an earlier project, stays unwritten. */
function replaceOutputs(outputs: ReadonlyMap<string, string>): void {
  for (const [name, text] of outputs) {
    if (existsSync(name) && readFileSync(name, 'utf8') !== text) writeFileSync(name, text);
  }
}

/** What `rootDir` defaults to in TypeScript 5. */
function commonFolderOf(program: ts.Program): string | undefined {
  const files = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
  let dir = files[0] && posix.dirname(files[0].fileName);
  for (const { fileName } of files) {
    while (!fileName.startsWith(posix.join(dir, '/'))) dir = posix.dirname(dir);
  }
  return dir;
}

/** Leads from the declaration files of referenced projects to their sources. */
function sourcesOfReferences(program: ts.Program): (file: string) => string | undefined {
  const sources = new Map<string, string>();
  const seen = new Set(program.getResolvedProjectReferences());
  for (const reference of seen) {
    if (!reference) continue;
    const { commandLine, references = [] } = reference;
    for (const each of references) seen.add(each);
    for (const source of commandLine.fileNames.filter(isTypeScript)) {
      for (const output of ts.getOutputFileNames(commandLine, source, false)) sources.set(output, source);
    }
  }
  return (file) => sources.get(file);
}
