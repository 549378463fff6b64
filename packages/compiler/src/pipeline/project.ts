/** One tsconfig, and the program that answers questions about its types. */
import ts from 'typescript';
import { split, type Disk, type Question } from '../cache/disk';
import type { FileNode } from '../cache/graph';
import { rewrite, type EmitOptions } from '../emit/rewrite';
import { compilerError } from '../facts/error';
import type { LocationFact } from '../facts/metadata';
import { readFile, readTypeOnlyNames } from '../read/file';
import { Packages } from '../read/packages';
import { Reader, type Surroundings } from '../read/reader';
import { describe, shown, type Config } from './config';
import { refuseProblems, withDiscovery } from './discovery';
import { filesOn, type Files } from './files';
import { markInsertions } from './generated-code';
import { isLibrary } from './imports';
import { observing } from './observing';
import type { Compiled } from './output';
import { readProgramFacts } from './program-facts';
import { lenientResolution, resolveModule } from './resolve';
import { edgesOf, nodeOf } from './scan';

/** How many times a program grows by one file before it takes in the whole project. */
const PATIENCE = 3;

/** One for the project's files, and one for those outside its tsconfig, which can bring in more ambient files. */
const PROGRAMS_KEPT = 2;

/** What all the projects of one compiler share. */
export interface Setting {
  readonly disk: Disk;
  /** Whether the classes in this file get metadata. */
  compiles(file: string): boolean;
  /** Changes when `compiles` does. */
  readonly key: string;
}

export interface Request {
  readonly file: string;
  /** The files that can change its types without its importing them. */
  readonly ambient: readonly string[];
  readonly config: Config;
  readonly options: EmitOptions;
}

class ObservedReader extends Reader {
  /** A reader keeps what it learns, so all that it has asked so far counts for each of its later results. */
  readonly questions = new Set<Question>();
  /** For the result at hand: the furthest place in each file that it names. */
  readonly places = new Map<string, number>();

  override locate(node: ts.Node): LocationFact {
    const { fileName } = node.getSourceFile();
    this.places.set(fileName, Math.max(node.getStart(), this.places.get(fileName) ?? 0));
    return super.locate(node);
  }
}

export class Project {
  /** What making programs has asked of the disk, for the survey to take. */
  readonly lookups = new Set<Question>();
  private readonly files: Files;
  private readonly host: ts.CompilerHost;
  /** By the version of the disk and the ambient files. */
  private readonly readers = new Map<string, ObservedReader>();
  private growths = 0;

  constructor(
    private readonly config: Config,
    private readonly setting: Setting,
  ) {
    const { disk } = setting;
    this.files = filesOn(disk);
    this.host = observing(disk, () => {
      const host = { ...createHost(config, this.files), ...lenientResolution(config) };
      const getSourceFile: typeof host.getSourceFile = (file, ...rest) => {
        // The survey has each file's text in its node, and has to know here only of one that is missing.
        const source = disk.record(undefined, () => host.getSourceFile(file, ...rest));
        if (!source) disk.kind(file);
        return source;
      };
      // Types come from the source of a referenced project, so that it need not be built first.
      return { ...host, getSourceFile, useSourceOfProjectReferenceRedirect: () => true };
    });
  }

  /** Finds the imports of these files, and of the files that they lead to. One that is known is not parsed. */
  scan(roots: readonly string[], isKnown: (file: string) => boolean): { nodes: FileNode[]; implicit: string[] } {
    const { disk } = this.setting;
    const parsed = new Set<ts.SourceFile | undefined>();
    // A program with no roots would not bring in the automatic types.
    const rootNames = roots.length > 0 ? roots : [`${this.config.dir}/__none__.ts`];
    const program = this.createProgram(rootNames, (file, target, ...rest) => {
      if (isLibrary(file) || disk.record(undefined, () => isKnown(file))) return ts.createSourceFile(file, '', target);
      const source = this.host.getSourceFile(file, target, ...rest);
      parsed.add(source);
      return source;
    });
    const { imports, implicit } = edgesOf(program);
    const sources = program.getSourceFiles().filter((source) => parsed.has(source));
    const nodes = new Map(sources.map((source) => [source.fileName, nodeOf(source, imports.get(source.fileName))]));
    // A program leaves out a root that is missing, or is of a kind that its options do not allow.
    for (const file of roots.filter((each) => !nodes.has(each) && !isKnown(each))) {
      const digest = disk.answer(`text:${file}`);
      nodes.set(file, { file, digest, shape: digest, imports: [], ambient: false });
    }
    return { nodes: [...nodes.values()], implicit: [...implicit] };
  }

  /** What the result depends on, beyond the files that it can get types from, is added to `questions`. */
  rewrite(request: Request, questions: Set<Question>): Compiled {
    const { file, config, options } = request;
    const { disk, compiles } = this.setting;
    const reader = this.readerFor(request);
    const source = reader.program.getSourceFile(file)!;
    reader.places.clear();
    refuseSyntaxErrors(reader, source);
    const program = readProgramFacts(reader.program, source);
    if (!compiles(file)) return { code: source.text, hasDecorators: false, program };

    const read = observing(disk, () => disk.record(reader.questions, () => readFile(reader, source)));
    const facts = observing(disk, () => withDiscovery(read, reader.checker, config, this.files));
    if (facts.discovery) {
      refuseProblems(facts.discovery);
      questions.add('members:');
    }
    // A line moves with any edit above it, and not only with one that changes the file's shape.
    for (const [path, offset] of reader.places) if (path !== file) questions.add(`start:${offset}:${path}`);
    const exporting = new Set(reader.publicNames.files());
    for (const question of reader.questions) {
      const [topic, path] = split(question);
      questions.add(topic === 'text' && exporting.has(path) ? `shape:${path}` : question);
    }
    const sites = [...facts.sites, ...readTypeOnlyNames(reader, source)];
    const rewritten = rewrite(file, source.text, { ...facts, sites }, options);
    const map = rewritten.map && markInsertions(rewritten.map(), rewritten.code, source.text);
    return { ...rewritten, map, program };
  }

  /** A program starts with what the file can see, since one test or script is often a small part of its project. */
  private readerFor({ file, ambient, config }: Request): ObservedReader {
    const { readers, setting } = this;
    const { disk } = setting;
    const key = `${disk.version} ${ambient.join()}`;
    let reader = readers.get(key);
    if (!reader?.program.getSourceFile(file)) {
      const earlier = reader?.program.getRootFileNames() ?? [];
      const wide = reader && ++this.growths >= PATIENCE;
      const program = this.createProgram([
        ...new Set([...ambient, ...earlier, ...(wide ? config.fileNames : []), file]),
      ]);
      const surroundings = surroundingsOf(config, this.files, setting.compiles);
      const atFirst = new Set<Question>();
      reader = observing(disk, () => disk.record(atFirst, () => new ObservedReader(program, surroundings)));
      for (const question of atFirst) reader.questions.add(question);
    }
    readers.delete(key);
    readers.set(key, reader);
    for (const old of [...readers.keys()].slice(0, -PROGRAMS_KEPT)) readers.delete(old);
    return reader;
  }

  private createProgram(rootNames: readonly string[], getSourceFile = this.host.getSourceFile): ts.Program {
    const { disk } = this.setting;
    const { options, projectReferences } = this.config;
    const host = { ...this.host, getSourceFile };
    return observing(disk, () =>
      disk.record(this.lookups, () => ts.createProgram({ rootNames, options, projectReferences, host })),
    );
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
