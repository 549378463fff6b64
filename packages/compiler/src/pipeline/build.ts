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
import { Imports } from './imports';
import { createHost, surroundingsOf } from './project';
import { staleFiles } from './stale';

const ONLY_JAVASCRIPT = { declaration: false, declarationMap: false, composite: false, incremental: false };

export class Build {
  private readonly host: ts.CompilerHost;
  private previous?: Reader;
  private readonly faults = new Map<string, readonly ts.Diagnostic[]>();
  private readonly emitFaults = new Map<string, readonly ts.Diagnostic[]>();
  /** The files that call `discover()`. An edit of any other file can change what they find. */
  private readonly searchers = new Set<string>();

  constructor(
    readonly config: Config,
    private readonly files: Files,
    /** If not, the project's own TypeScript does, and only what keeps Tenon from its work is reported. */
    private readonly checks = true,
  ) {
    this.host = createHost(config, files);
  }

  /** `hasErrors` says that another check has found some. */
  run(hasErrors = false): readonly ts.Diagnostic[] {
    const { config, faults, emitFaults, checks } = this;
    const program = this.createProgram();
    const reader = this.readerOf(program);
    const imports = new Imports(program);
    const stale = this.previous && staleFiles(this.previous, reader, imports);
    for (const cache of [faults, emitFaults]) {
      for (const file of cache.keys()) if (!stale || stale.has(file)) cache.delete(file);
    }
    for (const file of this.searchers) emitFaults.delete(file);
    this.previous = reader;

    const broken = [...config.errors, ...(checks ? program.getOptionsDiagnostics() : [])];
    if (broken.length > 0) {
      this.previous = undefined;
      throw invalidConfig(config.path!, broken);
    }
    // Metadata that was read from half a declaration would be wrong, so nothing is written.
    const syntax = program.getSyntacticDiagnostics();
    if (syntax.length > 0) return syntax;

    const sources = program.getSourceFiles();
    const { noEmit, noEmitOnError, declaration, composite } = config.options;
    const checksDeclarations = (declaration || composite) && (noEmit || noEmitOnError);
    const check = (source: ts.SourceFile): ts.Diagnostic[] => [
      ...program.getSemanticDiagnostics(source),
      ...(checksDeclarations ? program.getDeclarationDiagnostics(source) : []),
    ];
    const facts = new Map<ts.SourceFile, FileFacts | undefined>();
    const factsOf = (source: ts.SourceFile): FileFacts | undefined =>
      memo(facts, source, () => this.read(reader, source));
    const searchFaults = (source: ts.SourceFile): ts.Diagnostic[] =>
      diagnosticsOf(factsOf(source)?.discovery, this.files);
    const found = [
      ...(checks ? program.getGlobalDiagnostics() : []),
      ...(checks ? sources : []).flatMap((source) => memo(faults, source.fileName, () => check(source))),
      ...sources.filter(({ text }) => text.includes('discover')).flatMap(searchFaults),
    ];
    if (noEmit || (noEmitOnError && (hasErrors || found.length > 0))) return ts.sortAndDeduplicateDiagnostics(found);

    const before = [transformer(reader.checker, factsOf), discoveryTransformer((file) => factsOf(file)?.discovery)];
    const emit = (source: ts.SourceFile): readonly ts.Diagnostic[] => {
      // A file whose search failed would run, and lack some classes.
      const failed = searchFaults(source);
      return failed.length > 0 ? failed : program.emit(source, undefined, undefined, false, { before }).diagnostics;
    };
    const own = sources.filter(({ isDeclarationFile }) => !isDeclarationFile);
    // With `outFile`, any one file stands for all.
    const unwritten = config.options.outFile
      ? emit(own[0])
      : own.flatMap((source) => memo(emitFaults, source.fileName, () => emit(source)));
    return ts.sortAndDeduplicateDiagnostics([...found, ...unwritten]);
  }

  /**
   * For a project that `tsc` builds: emits the JavaScript of the files that have metadata, and of those whose output
   * has some left from an earlier build. `write` puts it in the place of what `tsc` wrote.
   */
  amend(): { diagnostics: readonly ts.Diagnostic[]; write(): void } {
    const { options } = this.config;
    const writes = !options.noEmit && !options.emitDeclarationOnly;
    const searches = (file: string): boolean => Boolean(this.files.textOf(file)?.includes('discover'));
    if (!writes && !this.config.fileNames.some(searches)) return { diagnostics: [], write: () => {} };

    const program = this.createProgram(ONLY_JAVASCRIPT);
    const syntax = program.getSyntacticDiagnostics();
    if (syntax.length > 0) return { diagnostics: syntax, write: () => {} };
    const reader = this.readerOf(program);
    const own = program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
    const facts = new Map(own.map((source) => [source, this.read(reader, source)]));
    const before = [
      transformer(reader.checker, (file) => facts.get(file)),
      discoveryTransformer((file) => facts.get(file)?.discovery),
    ];
    const outputs = new Map<string, string>();
    const keep: ts.WriteFileCallback = (name, text, marked) => outputs.set(name, marked ? `\uFEFF${text}` : text);
    const hadMetadata = ({ fileName }: ts.SourceFile): boolean => {
      const listed = { ...this.config, options: program.getCompilerOptions(), fileNames: [fileName] };
      const [script] = ts.getOutputFileNames(listed, fileName, false);
      return /(?<!@)tenon/.test((script && ts.sys.readFile(script)) ?? '');
    };
    const diagnostics = own.flatMap((source) => {
      const faults = diagnosticsOf(facts.get(source)?.discovery, this.files);
      const sites = facts.get(source)?.sites;
      const isDue = writes && sites && faults.length === 0 && (sites.length > 0 || hadMetadata(source));
      // With `outFile`, any one file stands for all.
      if (isDue && !(options.outFile && outputs.size > 0)) program.emit(source, keep, undefined, false, { before });
      return faults;
    });
    const write = (): void => {
      // What `tsc` did not write, as after an error in a project before this one, stays unwritten.
      const differs = (name: string, text: string): boolean => existsSync(name) && readFileSync(name, 'utf8') !== text;
      for (const [name, text] of outputs) if (differs(name, text)) writeFileSync(name, text);
    };
    return { diagnostics, write };
  }

  private readerOf(program: ts.Program): Reader {
    const compiles = (file: string): boolean => isTypeScript(file) && !file.includes('/node_modules/');
    return new Reader(program, surroundingsOf(this.config, this.files, compiles, sourcesOfReferences(program)));
  }

  private read(reader: Reader, source: ts.SourceFile): FileFacts | undefined {
    if (!reader.isCompiled(source)) return undefined;
    const facts = withDiscovery(readFile(reader, source), reader.checker, this.config, this.files);
    if (facts.discovery) this.searchers.add(source.fileName);
    return facts;
  }

  private createProgram(more?: ts.CompilerOptions): ts.Program {
    const { fileNames: rootNames, options, projectReferences, infersRoot } = this.config;
    const create = (oldProgram?: ts.Program): ts.Program =>
      // Tenon has checked for errors by the time it emits. TypeScript would check the whole program again.
      ts.createProgram({
        rootNames,
        options: { ...options, noEmitOnError: false, ...(!this.checks && { noCheck: true }), ...more },
        projectReferences,
        host: this.host,
        oldProgram,
      });
    // A program that is reused keeps its failed imports, even if their files have since appeared.
    const failed = !this.checks || [...this.faults.values()].flat().length > 0;
    const program = create(failed ? undefined : this.previous?.program);
    const root = infersRoot ? commonFolderOf(program) : undefined;
    if (!root || root === options.rootDir) return program;
    options.rootDir = root;
    this.previous = undefined;
    return create(program);
  }
}

/** What `rootDir` defaults to in TypeScript 5. */
function commonFolderOf(program: ts.Program): string | undefined {
  const files = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
  let dir = files[0] && posix.dirname(files[0].fileName);
  for (const { fileName } of files) while (!fileName.startsWith(posix.join(dir, '/'))) dir = posix.dirname(dir);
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
