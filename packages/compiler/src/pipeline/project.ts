/** One tsconfig, and the program that answers questions about its types. */
import ts from 'typescript';
import { rewrite, type EmitOptions, type Rewritten } from '../emit/rewrite';
import { compilerError } from '../facts/error';
import { readFile, readTypeOnlyNames } from '../read/file';
import { Packages } from '../read/packages';
import { Reader, type Surroundings } from '../read/reader';
import { describe, shown, type Config } from './config';
import type { Files } from './files';
import { affectsAll } from './imports';
import { resolveModule } from './resolve';

/** How many times a program grows by one file before it takes in the whole project. */
const PATIENCE = 3;

export class Project {
  private readonly host: ts.CompilerHost;
  private readonly roots = new Set<string>();
  private current?: { readonly reader: Reader; readonly version: number };
  private growths = 0;

  constructor(
    readonly config: Config,
    private readonly files: Files,
    private readonly compiles: (file: string) => boolean,
  ) {
    // Types come from the source of a referenced project, so that it need not be built first.
    this.host = Object.assign(createHost(config, files), { useSourceOfProjectReferenceRedirect: () => true });
    for (const file of config.fileNames) if (affectsAll(files.textOf(file) ?? '')) this.roots.add(file);
  }

  rewrite(file: string, options?: EmitOptions): Rewritten {
    const reader = this.readerFor(file);
    const source = reader.program.getSourceFile(file);
    if (!source) throw compilerError('invalid-source', `${shown(file)} cannot be read.`, 'check that the file exists.');
    refuseSyntaxErrors(reader, source);
    const { misses } = reader.terms;
    const facts = readFile(reader, source);
    // The name may be a global that a file outside this program brings in.
    if (reader.terms.misses > misses && this.takeAll()) return this.rewrite(file, options);
    return rewrite(
      file,
      source.text,
      { ...facts, sites: [...facts.sites, ...readTypeOnlyNames(reader, source)] },
      options,
    );
  }

  /**
   * A program that has this file. It starts with what the file can see, since one test or script is often a small
   * part of its project.
   */
  readerFor(file: string): Reader {
    const { current } = this;
    const fresh = current?.version === this.files.version;
    const known = current?.reader.program.getSourceFile(file) !== undefined;
    if (current && fresh && known) return current.reader;
    if (!known && ++this.growths > PATIENCE) this.takeAll();
    this.roots.add(file);
    const { options, projectReferences } = this.config;
    const program = ts.createProgram({
      rootNames: [...this.roots],
      options,
      projectReferences,
      host: this.host,
      oldProgram: current?.reader.program,
    });
    const reader = new Reader(program, surroundingsOf(this.config, this.files, this.compiles));
    this.current = { reader, version: this.files.version };
    return reader;
  }

  private takeAll(): boolean {
    const { size } = this.roots;
    for (const file of this.config.fileNames) this.roots.add(file);
    if (this.roots.size > size && this.current) this.current = { ...this.current, version: -1 };
    return this.roots.size > size;
  }
}

function refuseSyntaxErrors(reader: Reader, source: ts.SourceFile): void {
  const [error] = reader.program.getSyntacticDiagnostics(source);
  if (!error) return;
  const { line, character } = source.getLineAndCharacterOfPosition(error.start);
  const location = { file: shown(source.fileName), line: line + 1, column: character + 1 };
  throw compilerError('invalid-source', describe(error), 'correct the syntax.', location);
}

/** The options that change how a file is parsed or bound. Programs that agree on them can share it. */
function variantOf(options: ts.CompilerOptions): string {
  const names = 'module moduleDetection moduleResolution jsx jsxImportSource strict alwaysStrict importHelpers';
  const checks = 'allowUnreachableCode allowUnusedLabels noFallthroughCasesInSwitch';
  return `${names} ${checks}`.replace(/\w+/g, (name) => String(options[name]));
}

export function createHost({ options, dir }: Config, files: Files): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const variant = variantOf(options);
  host.getCurrentDirectory = () => dir;
  host.getSourceFile = (file, target) =>
    files.parse(file, typeof target === 'object' ? target : { languageVersion: target }, variant);
  return host;
}

export function surroundingsOf(
  config: Config,
  files: Files,
  compiles: (file: string) => boolean,
  sourceOf: (file: string) => string | undefined = () => undefined,
): Surroundings {
  return {
    dir: config.dir,
    packages: new Packages(sourceOf),
    compiles,
    parse: (file) => files.syntaxOf(file),
    resolve: (specifier, from) =>
      specifier.startsWith('.') || specifier.startsWith('#') || !from.includes('/node_modules/')
        ? resolveModule(specifier, from, config)?.resolvedFileName
        : undefined,
  };
}
