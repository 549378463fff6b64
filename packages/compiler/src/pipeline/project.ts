/** One tsconfig, and the program that answers questions about its types. */
import ts from 'typescript';
import { rewrite, type EmitOptions, type Rewritten } from '../emit/rewrite';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import { readFile, readTypeOnlyNames } from '../read/file';
import { Packages } from '../read/packages';
import { Reader, type Surroundings } from '../read/reader';
import { describe, normalise, shown, type Config } from './config';
import { refuseProblems, withDiscovery } from './discovery';
import type { Files } from './files';
import { affectsAll, Imports, isOwn } from './imports';
import { lenientResolution, resolveModule } from './resolve';

/** How many times a program grows by one file before it takes in the whole project. */
const PATIENCE = 3;

/** A program, and what has been worked out from it. */
interface Snapshot {
  readonly reader: Reader;
  readonly imports: Imports;
  readonly version: number;
  readonly results: Map<string, Rewritten>;
  inputs?: readonly string[];
}

export class Project {
  private readonly host: ts.CompilerHost;
  private readonly roots = new Set<string>();
  private current?: Snapshot;
  private readonly globals: readonly string[];
  private growths = 0;

  constructor(
    readonly config: Config,
    private readonly files: Files,
    private readonly compiles: (file: string) => boolean,
  ) {
    // Types come from the source of a referenced project, so that it need not be built first.
    this.host = Object.assign(createHost(config, files), { useSourceOfProjectReferenceRedirect: () => true });
    this.globals = config.fileNames.filter((file) => affectsAll(files.textOf(file) ?? ''));
    for (const file of this.globals) this.roots.add(file);
  }

  rewrite(file: string, options?: EmitOptions): Rewritten {
    const { reader, results } = this.snapshotWith(file);
    return memo(results, `${file} ${JSON.stringify(options)}`, () => {
      const source = reader.program.getSourceFile(file)!;
      refuseSyntaxErrors(reader, source);
      const { misses } = reader.terms;
      const facts = withDiscovery(readFile(reader, source), reader.checker, this.config, this.files);
      // The name may be a global that a file outside this program brings in.
      if (reader.terms.misses > misses && this.takeAll()) return this.rewrite(file, options);
      if (facts.discovery) refuseProblems(facts.discovery);
      const sites = [...facts.sites, ...readTypeOnlyNames(reader, source)];
      return rewrite(file, source.text, { ...facts, sites }, options);
    });
  }

  /** All that the rewritten files depend on. It is the same array for as long as the program is the same. */
  inputs(): readonly string[] {
    const { current, config } = this;
    return current ? (current.inputs ??= [...config.sources, ...current.imports.files]) : config.sources;
  }

  /** What one rewritten file depends on. */
  inputsOf(path: string): string[] {
    const file = normalise(path);
    const { imports, reader } = this.snapshotWith(file);
    const reached = this.rewrite(file).map ? imports.from([file, ...this.globals]) : [];
    return [...this.config.sources, ...reached, ...reader.publicNames.files().filter(isOwn)];
  }

  /**
   * A program that has this file. It starts with what the file can see, since one test or script is often a small
   * part of its project.
   */
  private snapshotWith(file: string): Snapshot {
    const { current } = this;
    const fresh = current?.version === this.files.version;
    const known = current?.reader.program.getSourceFile(file) !== undefined;
    if (current && fresh && known) return current;
    if (!known && ++this.growths > PATIENCE) this.takeAll();
    this.roots.add(file);
    const { options, projectReferences } = this.config;
    const program = ts.createProgram({
      rootNames: [...this.roots],
      options,
      projectReferences,
      host: { ...this.host, ...lenientResolution(this.config) },
      oldProgram: current?.reader.program,
    });
    const reader = new Reader(program, surroundingsOf(this.config, this.files, this.compiles));
    return (this.current = { reader, imports: new Imports(program), version: this.files.version, results: new Map() });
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
