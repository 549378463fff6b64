/**
 * What every host talks to: it finds each file's project, and compiles the file. It answers from the cache where it
 * can, and loads TypeScript only where it cannot.
 */
import { posix } from 'node:path';
import { digest } from '../cache/digest';
import { Disk, split, type FileDependencies } from '../cache/disk';
import { foldersAround, isInstalled, normalise, shown } from '../cache/paths';
import { Results } from '../cache/results';
import { compilerVersion, Store } from '../cache/store';
import type { EmitOptions } from '../emit/rewrite';
import type { Searched } from '../facts/discovery';
import { compilerError, isTenonError } from '../facts/error';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import type { Config } from './config';
import { configPathOf, findConfig } from './find-config';
import { engine, type Engine } from './lazy';
import { checkOptions, type Options } from './options';
import type { Compiled, Output, Target } from './output';
import type { Setting } from './project';
import { settingsOf, Survey } from './survey';

/** What is worked out for one version of the disk. */
interface View {
  readonly version: number;
  readonly results: Results;
  readonly nearest: Map<string, Config>;
}

export class Compiler {
  readonly disk = new Disk();
  readonly store = new Store();
  private readonly tsconfig?: string;
  private readonly excluded: readonly RegExp[];
  private readonly setting: Setting;
  private readonly surveys = new Map<string | undefined, Survey>();
  private readonly members = new WeakMap<Config, Set<string>>();
  private readonly searched = new Set<string>();
  private view?: View;
  private lastInputs?: { readonly extent: string; readonly inputs: FileDependencies };

  /** `fallback` is the tsconfig that the tool itself was told to use. */
  constructor(options: Options = {}, fallback?: string) {
    checkOptions(options);
    this.tsconfig = options.tsconfig ?? fallback;
    this.excluded = (options.exclude ?? []).map((pattern) => new RegExp(pattern));
    this.setting = { disk: this.disk, compiles: this.compiles, key: JSON.stringify(this.excluded.map(String)) };
  }

  readonly compiles = (path: string): boolean => {
    const file = path.replaceAll('\\', '/');
    return isTypeScript(file) && !isInstalled(file) && !this.excluded.some((each) => file.search(each) >= 0);
  };

  /** `text` is the file as the tool has it. By default it is read from disk. */
  rewrite(path: string, text?: string, options: EmitOptions = {}): Compiled {
    const file = normalise(path);
    if (text !== undefined) this.disk.give(file, text.replace(/^\uFEFF/, ''));
    return this.steadily(() => {
      const code = this.disk.text(file);
      if (code === undefined) {
        throw compilerError('invalid-source', `${shown(file)} cannot be read.`, 'check that the file exists.');
      }
      if (!this.needsTypes(file)) return { code, hasDecorators: false };
      let outcome: { readonly searched?: Searched } | undefined;
      try {
        return (outcome = this.surveyOf(file).rewrite(file, options).value);
      } catch (error) {
        throw (outcome = error as object);
      } finally {
        for (const folder of outcome?.searched?.folders ?? []) this.searched.add(folder);
      }
    });
  }

  /** Whether a call of `discover()` in a file that has been compiled searches this folder. */
  isSearched(folder: string): boolean {
    return foldersAround(folder).some((each) => this.searched.has(each));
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
    const applying = /^[./]/.test(specifier) ? undefined : conditions?.toSorted();
    const key = ['resolve', specifier, posix.dirname(from), settingsOf(config), applying];
    return this.remember(key, ({ resolveSource }) => resolveSource(specifier, from, config, applying));
  }

  /** The result of some work that needs TypeScript. It is kept for as long as what it read from the disk holds. */
  remember<T>(key: unknown, work: (tools: Engine) => T): T {
    const compute = (tools: Engine): T => tools.observing(this.disk, () => work(tools));
    return this.steadily(() => this.look().results.remember(key, () => compute(engine(this.store))).value);
  }

  configOf(path: string): Config {
    const file = normalise(path);
    const { tsconfig, disk } = this;
    const dir = posix.dirname(file);
    const nearest = memo(this.look().nearest, dir, () => {
      const found = tsconfig ? configPathOf(tsconfig, disk) : findConfig(dir, disk);
      const cwd = process.cwd();
      return found ? this.load(found) : this.remember(['no config', cwd], ({ defaultConfig }) => defaultConfig(cwd));
    });
    return this.ownerOf(file, nearest, new Set()) ?? nearest;
  }

  /** The project's files that these can get types from, themselves included. */
  reach(file: string, others: readonly string[] = []): string[] {
    return this.surveyOf(file).reach([file, ...others].map(normalise));
  }

  /** Changes whenever a type that the file can see may have, and with it the file's type errors. */
  typesOf(file: string): string {
    return this.steadily(() => this.surveyOf(file).keyOf(normalise(file)));
  }

  /** Changes when the file's result does, be that an error. It is for tools that have a cache of their own. */
  versionOf(file: string, text?: string): string {
    try {
      const { code, program, hasDecorators } = this.rewrite(file, text);
      return digest([compilerVersion(), code, program, hasDecorators, settingsOf(this.configOf(file))]);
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
      const survey = this.surveyOf(file);
      const asked = survey.rewrite(file, {}).questions.map((question) => split(question)[1]);
      unrelated = new Set(survey.config.fileNames);
      for (const each of [...survey.reach([file]), ...asked]) unrelated.delete(each);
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
    const { extent } = this.disk;
    if (this.lastInputs?.extent !== extent) this.lastInputs = { extent, inputs: this.listInputs() };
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
  private steadily<T>(work: () => T): T {
    for (;;) {
      const result = work();
      if (!this.disk.isTorn) return result;
      this.disk.refresh();
    }
  }

  private surveyOf(file: string): Survey {
    const config = this.configOf(file);
    let survey = this.surveys.get(config.path);
    if (!survey || settingsOf(survey.config) !== settingsOf(config)) {
      this.surveys.set(config.path, (survey = new Survey(config, this.setting, this.store)));
    }
    survey.config = config;
    return survey;
  }

  private look(): View {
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
    if (memo(this.members, config, () => new Set(config.fileNames)).has(file)) return config;
    for (const { path } of config.projectReferences ?? []) {
      const referenced = this.load(configPathOf(path.endsWith('.json') ? path : `${path}/tsconfig.json`, this.disk));
      const owner = this.ownerOf(file, referenced, seen);
      if (owner) return owner;
    }
    return undefined;
  }
}
