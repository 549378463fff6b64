/**
 * The plugin for `nest build` and `nest start`. NestJS emits with the project's TypeScript, which may be older than the
 * compiler's. So the facts come from a program of the compiler's own, and are written into NestJS's by position.
 */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import ts from 'typescript';
import { normalise } from '../cache/paths';
import { discoveryTransformer } from '../emit/discovery';
import { transformer, type TypeScript } from '../emit/transformer';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import type { FileFacts } from '../facts/sites';
import { readConfig, type Config } from '../pipeline/config';
import { diagnosticsOf, withDiscovery } from '../pipeline/discovery';
import { Files } from '../pipeline/files';
import { configPathOf } from '../pipeline/find-config';
import { checkOptions, exclusionsOf, isCompilable, type Options } from '../pipeline/options';
import { createSourceHost, surroundingsOf } from '../pipeline/program';
import { readFile } from '../read/file';
import { Reader } from '../read/reader';
import { EmittedFacts } from './nest-incremental';

/** Under webpack, nothing tells a plugin of a new build but a pause of this many milliseconds between two files. */
const PAUSE_MS = 100;

/** A program, and what has been read from it. */
interface Snapshot {
  readonly config: Config;
  readonly reader: Reader;
  readonly version: number;
  readonly facts: Map<string, FileFacts>;
}

/** The facts of one tsconfig's files, kept current through the builds of a watcher. */
class NestProject {
  readonly emitted = new EmittedFacts();
  private readonly files = new Files();
  private readonly roots = new Set<string>();
  private current?: Snapshot;
  private lastUse = 0;

  constructor(
    private readonly tsconfig: string,
    private readonly excluded: readonly RegExp[],
  ) {}

  private readonly compiles = (file: string): boolean => isCompilable(file, this.excluded);

  /** The program is made anew even if no file that it read has changed, since an import that failed may now resolve. */
  startBuild(rootNames: readonly string[]): void {
    this.files.refresh();
    this.roots.clear();
    for (const name of rootNames) this.roots.add(normalise(name));
    this.current = undefined;
    this.lastUse = Date.now();
  }

  factsOf({ fileName, text }: ts.SourceFile): FileFacts | undefined {
    const file = normalise(fileName);
    if (!this.compiles(file)) return undefined;
    if (Date.now() - this.lastUse > PAUSE_MS) this.files.refresh();
    this.files.set(file, text);
    if (this.current?.version !== this.files.version || !this.current.reader.program.getSourceFile(file)) {
      this.roots.add(file);
      this.current = this.takeSnapshot();
    }
    const { config, reader, facts } = this.current;
    const found = memo(facts, file, () =>
      withDiscovery(readFile(reader, reader.program.getSourceFile(file)!), reader.checker, config, this.files),
    );
    this.lastUse = Date.now();
    return found;
  }

  /** The problems of a file's `discover()` calls. */
  faultsOf(file: ts.SourceFile): ts.Diagnostic[] {
    return diagnosticsOf(this.factsOf(file)?.discovery, this.files);
  }

  private takeSnapshot(): Snapshot {
    const config = readConfig(this.tsconfig);
    const { options, projectReferences } = config;
    const host = createSourceHost(config, this.files);
    const program = ts.createProgram({ rootNames: [...this.roots], options, projectReferences, host });
    const reader = new Reader(program, surroundingsOf(config, this.files, this.compiles));
    return { config, reader, version: this.files.version, facts: new Map() };
  }
}

/** NestJS takes TypeScript from the project, or else the one that its command line brings. */
function typeScriptOf(program: ts.Program): TypeScript {
  // Each copy of TypeScript has its own prototype for source files.
  const prototype = Object.getPrototypeOf(program.getSourceFiles()[0]);
  const madeProgram = (candidate: TypeScript | undefined): boolean =>
    typeof candidate?.createSourceFile === 'function' &&
    Object.getPrototypeOf(candidate.createSourceFile('a.ts', '', candidate.ScriptTarget.Latest)) === prototype;
  const loaded = Object.entries(createRequire(resolve('package.json')).cache)
    .filter(([path]) => /[\\/]lib[\\/]typescript\.js$/.test(path))
    .map(([, module]) => module?.exports as TypeScript | undefined);
  const found = [ts, ...loaded].find(madeProgram);
  if (found && parseInt(found.version) >= 5) return found;
  const message = `NestJS compiles with ${found ? `TypeScript ${found.version}` : 'a TypeScript that is not loaded'}.`;
  throw compilerError('invalid-setup', message, "install TypeScript 5 or 6 in the project, for Tenon's plugin.");
}

/** The problems of `discover()` fail the build, among TypeScript's own errors. */
function reportFaults(program: ts.Program, project: NestProject): void {
  const faults = program.getSourceFiles().flatMap((file) => project.faultsOf(file));
  if (faults.length === 0) return;
  const { getGlobalDiagnostics } = program;
  program.getGlobalDiagnostics = (...args) => [...getGlobalDiagnostics(...args), ...faults];
}

/**
 * Makes a file whose `discover()` failed throw when it is loaded. Under webpack or a watcher the error does not stop the
 * build, and the file would run without some of its classes.
 */
function withThrow(file: ts.SourceFile, faults: readonly ts.Diagnostic[], { factory }: TypeScript): ts.SourceFile {
  const message = factory.createStringLiteral(faults.map(({ messageText }) => messageText).join('\n'));
  const error = factory.createNewExpression(factory.createIdentifier('Error'), undefined, [message]);
  return factory.updateSourceFile(file, [factory.createThrowStatement(error), ...file.statements]);
}

const projects = new Map<string, NestProject>();

/**
 * NestJS's command line calls this for each build, with the `options` of the plugin's entry in nest-cli.json. It gives
 * a transformer for TypeScript.
 */
export function before(options: Options, given: object): unknown {
  checkOptions(options);
  const program = given as ts.Program | undefined;
  if (!program) {
    const message = "Tenon's plugin for NestJS was given no program, as happens when ts-loader has transpileOnly.";
    throw compilerError('invalid-setup', message, 'turn transpileOnly off, or use @tenon/compiler/webpack instead.');
  }
  const emitter = typeScriptOf(program);
  const tsconfig = configPathOf(options.tsconfig ?? (program.getCompilerOptions().configFilePath as string) ?? '.');
  const excluded = exclusionsOf(options);
  const project = memo(projects, `${tsconfig} ${excluded}`, () => new NestProject(tsconfig, excluded));
  const factsOf = (file: ts.SourceFile): FileFacts | undefined => project.factsOf(file);

  project.startBuild(program.getRootFileNames());
  project.emitted.keepCurrent(program, emitter, factsOf);
  reportFaults(program, project);
  const steps = [
    transformer(program.getTypeChecker(), factsOf, emitter),
    discoveryTransformer((file) => factsOf(file)?.discovery, emitter),
  ];
  return (context: ts.TransformationContext) => (file: ts.SourceFile) => {
    const faults = project.faultsOf(file);
    const result = steps.reduce((written, step) => step(context)(written), file);
    return faults.length > 0 ? withThrow(result, faults, emitter) : result;
  };
}
