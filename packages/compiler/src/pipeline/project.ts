/** One tsconfig, and the program that answers questions about its types. */
import ts from 'typescript';
import { splitQuestion, type Disk, type Question } from '../cache/disk';
import type { FileNode } from '../cache/graph';
import { shown } from '../cache/paths';
import { rewrite, type EmitOptions } from '../emit/rewrite';
import { compilerError } from '../facts/error';
import type { LocationFact } from '../facts/metadata';
import { readFile, readTypeOnlyNames } from '../read/file';
import { Reader } from '../read/reader';
import { describeDiagnostic, type Config } from './config';
import { refuseProblems, withDiscovery } from './discovery';
import { filesOn, type Files } from './files';
import { markInsertions } from './generated-code';
import { isDefaultLibrary } from './imports';
import { observing } from './observing';
import type { Compiled } from './output';
import { createSourceHost, surroundingsOf } from './program';
import { readProgramFacts } from './program-facts';
import { lenientResolution } from './resolve';
import { edgesOf, nodeOf } from './scan';

/** How many times a program grows by one file before it takes in the whole project. */
const MOST_GROWTHS = 3;

/** One for the project's files, and one for those outside its tsconfig, which can bring in more ambient files. */
const PROGRAMS_KEPT = 2;

/** What all the projects of one compiler share. */
export interface CompilerContext {
  readonly disk: Disk;
  /** Whether the classes in this file get metadata. */
  compiles(file: string): boolean;
  /** Changes when `compiles` does. */
  readonly compilesKey: string;
}

export interface RewriteRequest {
  readonly file: string;
  /** The files that can change its types without its importing them. */
  readonly ambient: readonly string[];
  readonly config: Config;
  readonly options: EmitOptions;
}

class ObservedReader extends Reader {
  /** A reader keeps what it learns, so all that it has asked so far counts for each of its later results. */
  readonly questions = new Set<Question>();
  /** For the file being rewritten: the offset of the last location that its metadata names in each file. */
  readonly places = new Map<string, number>();

  override locate(node: ts.Node): LocationFact {
    const { fileName } = node.getSourceFile();
    this.places.set(fileName, Math.max(node.getStart(), this.places.get(fileName) ?? 0));
    return super.locate(node);
  }

  /** What the metadata of the file that has just been read depends on. */
  questionsBehind(file: string): Question[] {
    const questions: Question[] = [];
    // A line moves with any edit above it, and not only with one that changes the file's shape.
    for (const [path, offset] of this.places) if (path !== file) questions.push(`textUpTo:${offset}:${path}`);
    // A file that was read only for the names that it exports matters only by its shape.
    const exporting = new Set(this.publicNames.files());
    for (const question of this.questions) {
      const [topic, path] = splitQuestion(question);
      questions.push(topic === 'text' && exporting.has(path) ? `shape:${path}` : question);
    }
    return questions;
  }
}

export class Project {
  /** What making programs has asked of the disk, which `CachedProject` takes and saves. */
  readonly lookups = new Set<Question>();
  private readonly files: Files;
  private readonly host: ts.CompilerHost;
  /** By the version of the disk and the ambient files. */
  private readonly readers = new Map<string, ObservedReader>();
  private growths = 0;

  constructor(
    private readonly config: Config,
    private readonly context: CompilerContext,
  ) {
    const { disk } = context;
    this.files = filesOn(disk);
    this.host = observing(disk, () => {
      const host = { ...createSourceHost(config, this.files), ...lenientResolution(config) };
      const getSourceFile: typeof host.getSourceFile = (file, ...rest) => {
        // A file's node has the digest of its text already, so only a file that is missing is recorded.
        const source = disk.record(undefined, () => host.getSourceFile(file, ...rest));
        if (!source) disk.kind(file);
        return source;
      };
      return { ...host, getSourceFile };
    });
  }

  /** Finds the imports of these files, and of the files that they lead to. One that is known is not parsed. */
  scan(roots: readonly string[], isKnown: (file: string) => boolean): { nodes: FileNode[]; implicit: string[] } {
    const { disk } = this.context;
    const parsed = new Set<ts.SourceFile | undefined>();
    // A program with no roots would not bring in the automatic types.
    const rootNames = roots.length > 0 ? roots : [`${this.config.dir}/__none__.ts`];
    const program = this.createProgram(rootNames, (file, target, ...rest) => {
      if (isDefaultLibrary(file) || disk.record(undefined, () => isKnown(file)))
        return ts.createSourceFile(file, '', target);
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
  rewrite(request: RewriteRequest, questions: Set<Question>): Compiled {
    const { file, config, options } = request;
    const { disk, compiles } = this.context;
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
      questions.add('projectFiles:');
    }
    for (const question of reader.questionsBehind(file)) questions.add(question);
    const sites = [...facts.sites, ...readTypeOnlyNames(reader, source)];
    const rewritten = rewrite(file, source.text, { ...facts, sites }, options);
    const map = rewritten.map && markInsertions(rewritten.map(), rewritten.code, source.text);
    return { ...rewritten, map, program };
  }

  /** A program starts with what the file can see, since one test or script is often a small part of its project. */
  private readerFor({ file, ambient, config }: RewriteRequest): ObservedReader {
    const { readers, context } = this;
    const { disk } = context;
    const key = `${disk.version} ${ambient.join()}`;
    let reader = readers.get(key);
    if (!reader?.program.getSourceFile(file)) {
      const earlier = reader?.program.getRootFileNames() ?? [];
      const takesAll = reader && ++this.growths >= MOST_GROWTHS;
      const program = this.createProgram([
        ...new Set([...ambient, ...earlier, ...(takesAll ? config.fileNames : []), file]),
      ]);
      const surroundings = surroundingsOf(config, this.files, context.compiles);
      const askedByConstructor = new Set<Question>();
      reader = observing(disk, () => disk.record(askedByConstructor, () => new ObservedReader(program, surroundings)));
      for (const question of askedByConstructor) reader.questions.add(question);
    }
    // A map keeps the order of insertion, so this moves the reader to the end, and the least recently used go.
    readers.delete(key);
    readers.set(key, reader);
    for (const old of [...readers.keys()].slice(0, -PROGRAMS_KEPT)) readers.delete(old);
    return reader;
  }

  private createProgram(rootNames: readonly string[], getSourceFile = this.host.getSourceFile): ts.Program {
    const { disk } = this.context;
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
  throw compilerError('invalid-source', describeDiagnostic(error), 'correct the syntax.', location);
}
