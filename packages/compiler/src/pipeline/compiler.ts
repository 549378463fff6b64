/**
 * What every host talks to: it finds each file's project, and compiles the file. It answers from the cache where it
 * can, and loads TypeScript only where it cannot.
 */
import { posix } from 'node:path';
import { digest } from '../cache/digest';
import { Disk, splitQuestion, type FileDependencies } from '../cache/disk';
import { foldersAround, isInstalled, normalise, shown } from '../cache/paths';
import { Results } from '../cache/results';
import { compilerVersion, Store } from '../cache/store';
import type { EmitOptions } from '../emit/rewrite';
import type { Searched } from '../facts/discovery';
import { compilerError, isTenonError } from '../facts/error';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import { CachedProject } from './cached-project';
import type { Config } from './config';
import { configPathOf, findConfig } from './find-config';
import { engine, type Engine } from './lazy';
import { checkOptions, exclusionsOf, isCompilable, type Options } from './options';
import type { Compiled, Output, Target } from './output';
import type { CompilerContext } from './project';
import { settingsDigest } from './settings-digest';

/** What is worked out for one version of the disk. */
interface View {
  readonly version: number;
  readonly results: Results;
  /** By folder, the nearest tsconfig. */
  readonly nearest: Map<string, Config>;
}

export class Compiler {
  readonly disk = new Disk();
  readonly store = new Store();
  private readonly tsconfig?: string;
  private readonly excluded: readonly RegExp[];
  private readonly context: CompilerContext;
  private readonly projects = new Map<string | undefined, CachedProject>();
  private readonly fileSets = new WeakMap<Config, Set<string>>();
  private readonly searchedFolders = new Set<string>();
  private view?: View;
  private lastInputs?: { readonly version: string; readonly inputs: FileDependencies };

  /** `fallback` is the tsconfig that the tool itself was told to use. */
  constructor(options: Options = {}, fallback?: string) {
    checkOptions(options);
    this.tsconfig = options.tsconfig ?? fallback;
    this.excluded = exclusionsOf(options);
    this.context = { disk: this.disk, compiles: this.compiles, compilesKey: JSON.stringify(this.excluded.map(String)) };
  }

  readonly compiles = (path: string): boolean => isCompilable(path.replaceAll('\\', '/'), this.excluded);

  /** `text` is the file as the tool has it. By default it is read from disk. */
  rewrite(path: string, text?: string, options: EmitOptions = {}): Compiled {
    const file = normalise(path);
    if (text !== undefined) this.disk.overrideText(file, text.replace(/^\uFEFF/, ''));
    return this.retryingOnChange(() => {
      const code = this.disk.text(file);
      if (code === undefined) {
        throw compilerError('invalid-source', `${shown(file)} cannot be read.`, 'check that the file exists.');
      }
      if (!this.needsTypes(file)) return { code, hasDecorators: false };
      try {
        const compiled = this.projectOf(file).rewrite(file, options).value;
        this.noteSearch(compiled.searched);
        return compiled;
      } catch (error) {
        // After a failed `discover()` too, a watcher has to know where it looked.
        this.noteSearch((error as { searched?: Searched } | undefined)?.searched);
        throw error;
      }
    });
  }

  private noteSearch(searched: Searched | undefined): void {
    for (const folder of searched?.folders ?? []) this.searchedFolders.add(folder);
  }

  /** Whether a call of `discover()` in a file that has been compiled searches this folder. */
  isSearched(folder: string): boolean {
    return foldersAround(folder).some((each) => this.searchedFolders.has(each));
  }

  /** Turns what `rewrite` gave into JavaScript. */
  transpile(file: string, compiled: Compiled, target: Target): Output {
    const { options } = this.configOf(file);
    const key = ['transpile', file, compiled, options, target];
    return this.store.memo(key, () => engine(this.store).transpile(file, compiled, options, target));
  }

  /**
   * The project's own file that an import runs. Undefined for a package, which is the tool's to find. `conditions` are
   * those that the runtime applies to a package.json.
   */
  resolve(specifier: string, importer: string, conditions?: readonly string[]): string | undefined {
    const from = normalise(importer);
    const config = this.configOf(from);
    const { paths, baseUrl, moduleSuffixes } = config.options;
    if (!/^[.#/]/.test(specifier) && !paths && !baseUrl) return undefined;
    // This is the first place that TypeScript would look, and it settles most imports.
    if (/^\.\.?\/.*[^./]$/.test(specifier) && !/\.(json|[cm][jt]s|[jt]sx)$/.test(specifier) && !moduleSuffixes) {
      const file = `${posix.join(from, '..', specifier).replace(/\.[jt]s$/, '')}.ts`;
      if (this.disk.kind(file) === 'file' && !isInstalled(file)) return this.disk.realPath(file);
    }
    // Only a package.json has conditions, and only its `imports` and its own name lead into the project.
    const relevant = /^[./]/.test(specifier) ? undefined : conditions?.toSorted();
    const key = ['resolve', specifier, posix.dirname(from), settingsDigest(config), relevant];
    return this.remember(key, ({ resolveSource }) => resolveSource(specifier, from, config, relevant));
  }

  /** The result of some work that needs TypeScript. It is kept for as long as what it read from the disk holds. */
  remember<T>(key: unknown, work: (tools: Engine) => T): T {
    const compute = (tools: Engine): T => tools.observing(this.disk, () => work(tools));
    return this.retryingOnChange(
      () => this.currentView().results.remember(key, () => compute(engine(this.store))).value,
    );
  }

  configOf(path: string): Config {
    const file = normalise(path);
    const { tsconfig, disk } = this;
    const dir = posix.dirname(file);
    const nearest = memo(this.currentView().nearest, dir, () => {
      const found = tsconfig ? configPathOf(tsconfig, disk) : findConfig(dir, disk);
      const cwd = process.cwd();
      return found ? this.load(found) : this.remember(['no config', cwd], ({ defaultConfig }) => defaultConfig(cwd));
    });
    return this.ownerOf(file, nearest, new Set()) ?? nearest;
  }

  /** Changes whenever a type that the file can see may have, and with it the file's type errors. */
  typesKeyOf(file: string): string {
    return this.retryingOnChange(() => this.projectOf(file).keyOf(normalise(file)));
  }

  /** Changes when the file's result or its error does. It is for tools that have a cache of their own. */
  versionOf(file: string, text?: string): string {
    try {
      const { code, program, hasDecorators } = this.rewrite(file, text);
      return digest([compilerVersion(), code, program, hasDecorators, settingsDigest(this.configOf(file))]);
    } catch (error) {
      if (!isTenonError(error)) throw error;
      return error.message;
    }
  }

  /** What one file's result depends on, or its error. A package's manifest stands for the files of the package. */
  dependenciesOf(path: string): FileDependencies {
    const file = normalise(path);
    let unrelated = new Set<string>();
    try {
      this.rewrite(file);
      if (!this.needsTypes(file)) return { files: [file], folders: [], missing: [] };
      const project = this.projectOf(file);
      const asked = project.rewrite(file, {}).questions.map((question) => splitQuestion(question)[1]);
      unrelated = new Set(project.config.fileNames);
      for (const each of [...project.typeSourceFiles(file), ...asked]) unrelated.delete(each);
    } catch (error) {
      if (!isTenonError(error)) throw error;
    }
    const { files, folders, missing } = this.inputs();
    // Any file of the project can come to declare a global. Where its folder is listed, that says so.
    const listed = new Set(folders);
    return {
      files: files.filter((each) => !unrelated.has(each) || !listed.has(posix.dirname(each))),
      folders,
      missing,
    };
  }

  /** What a watcher has to watch for all the results so far. The object stays the same until that changes. */
  inputs(): FileDependencies {
    const version = this.disk.dependenciesVersion;
    if (this.lastInputs?.version !== version) this.lastInputs = { version, inputs: this.listInputs() };
    return this.lastInputs.inputs;
  }

  private listInputs(): FileDependencies {
    const { files, folders, missing } = this.disk.dependencies();
    return {
      files: files.filter((file) => !isInstalled(file) || file.endsWith('.json')),
      folders: folders.filter((folder) => !isInstalled(folder)),
      missing: missing.filter((path) => !isInstalled(path) || /\/node_modules\/(@[^/]+\/)?[^/.]+$/.test(path)),
    };
  }

  /** Looks at the disk again, and says whether anything has changed. Hosts call it before each build. */
  refresh(): boolean {
    return this.disk.refresh();
  }

  /** An excluded file gets no metadata, and can still use a constant enum or a type from another file. */
  private needsTypes(file: string): boolean {
    if (this.compiles(file)) return true;
    if (!isTypeScript(file) || isInstalled(file)) return false;
    const { isolatedModules, verbatimModuleSyntax, emitDecoratorMetadata } = this.configOf(file).options;
    return Boolean(emitDecoratorMetadata) || !(isolatedModules || verbatimModuleSyntax);
  }

  /** Does the work again if a file changed in the middle of it. */
  private retryingOnChange<T>(work: () => T): T {
    for (;;) {
      const result = work();
      if (!this.disk.isInconsistent) return result;
      this.disk.refresh();
    }
  }

  private projectOf(file: string): CachedProject {
    const config = this.configOf(file);
    let project = this.projects.get(config.path);
    if (!project || settingsDigest(project.config) !== settingsDigest(config)) {
      project = new CachedProject(config, this.context, this.store);
      this.projects.set(config.path, project);
    }
    project.config = config;
    return project;
  }

  private currentView(): View {
    const { store, disk } = this;
    if (this.view?.version === disk.version) return this.view;
    return (this.view = { version: disk.version, results: new Results(store, disk), nearest: new Map() });
  }

  private load(path: string): Config {
    return this.remember(['config', path], ({ readConfig }) => {
      const { options, fileNames, projectReferences, wildcardDirectories, dir, sources } = readConfig(path);
      // The copy leaves out hidden properties, as the cache does.
      const plain = { options: { ...options }, fileNames, projectReferences, wildcardDirectories };
      return { ...plain, path, dir, sources, errors: [] };
    });
  }

  /** A tsconfig that only lists references, as Vite's templates have, leaves its files to them. */
  private ownerOf(file: string, config: Config, seen: Set<Config>): Config | undefined {
    if (seen.has(config)) return undefined;
    seen.add(config);
    if (memo(this.fileSets, config, () => new Set(config.fileNames)).has(file)) return config;
    for (const { path } of config.projectReferences ?? []) {
      const referenced = this.load(configPathOf(path.endsWith('.json') ? path : `${path}/tsconfig.json`, this.disk));
      const owner = this.ownerOf(file, referenced, seen);
      if (owner) return owner;
    }
    return undefined;
  }
}
