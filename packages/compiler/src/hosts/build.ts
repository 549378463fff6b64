/** `tenon build`: a project, after those that it references. */
import { rmSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { Disk, type FileDependencies } from '../cache/disk';
import { foldersAround, shown } from '../cache/paths';
import type { Watched } from '../cache/watch';
import { compilerError, isTenonError } from '../facts/error';
import { Build, type Amendment } from '../pipeline/build';
import { invalidConfig, readConfig, type Config } from '../pipeline/config';
import { isDiscoveryError } from '../pipeline/discovery';
import { Files } from '../pipeline/files';
import { configPathOf, findConfig } from '../pipeline/find-config';
import { observing } from '../pipeline/observing';
import { Checker, otherTypeScript, runTsc } from './tsc';
import { readFlags, type Flags } from './tsc-flags';
import { combine, verdictOf, type Verdict } from './verdict';

export interface BuildResult extends Verdict {
  /** Every project has `noEmit` in its tsconfig. */
  readonly onlyChecked: boolean;
}

/** What is kept of a project between runs, for as long as its fingerprint stays the same. */
interface ProjectState {
  readonly fingerprint: string;
  readonly build: Build;
  readonly checker?: Checker;
}

/** Stands in for the tsconfig under `--init` and `--version`, which need none. */
const NO_PROJECT = '.';

export class Builder implements Watched {
  private readonly roots: readonly string[];
  private readonly flags: Flags;
  private readonly files = new Files();
  /** For reading tsconfigs, which lists folders. The build's own output changes those, so it is kept apart. */
  private readonly listings = new Disk();
  private readonly states = new Map<string, ProjectState>();
  private lastProjects?: string;
  private lastVersion = 0;

  /** `project` is a tsconfig or its folder. By default it is the nearest one. `flags` are those of `tsc`. */
  constructor(project?: string, flags: readonly string[] = []) {
    this.flags = readFlags(flags);
    const named = project ? [project] : (this.flags.projects ?? [findConfig('.') ?? '.']);
    const { init, version } = this.flags.options;
    this.roots = init || version ? [NO_PROJECT] : named.map((each) => configPathOf(each));
  }

  /**
   * One build. It is left to the project's `tsc` if that is another version, is given flags, or keeps a `.tsbuildinfo`.
   * Tenon then writes the files that have metadata again.
   */
  async once(colour: boolean): Promise<BuildResult> {
    const { flags } = this;
    if (flags.buildsNothing) {
      return { ...(await this.tsc([...this.projectArguments(), ...flags.words], colour)), onlyChecked: false };
    }
    const configs = this.buildOrder();
    const hasFlags = flags.projects !== undefined || flags.words.length > 0;
    return hasFlags || configs.some(needsOwnTsc) ? this.buildWithTsc(configs, colour) : this.run(colour);
  }

  /** A build in this process. A later run does only what the changes since then call for. */
  run(colour: boolean): BuildResult {
    const verdicts: Verdict[] = [];
    this.files.refresh();
    this.lastProjects = this.describeProjects();
    try {
      const configs = this.buildOrder();
      for (const config of configs) {
        verdicts.push(this.runProject(config, colour));
        if (verdicts.at(-1)!.report || config === configs.at(-1)) break;
        // A project reads the declarations that the one before it has just written. An edit waits for the next run.
        this.files.disk.refresh(/\.d\.[cm]?ts$/);
      }
      return { ...combine(verdicts), onlyChecked: this.onlyChecks(configs) };
    } finally {
      this.lastVersion = this.files.version;
    }
  }

  inputs(): FileDependencies {
    const [read, listed] = [this.files.disk.dependencies(), this.listings.dependencies()];
    const missing = [...read.missing, ...listed.missing];
    return { files: [...read.files, ...listed.files], folders: listed.folders, missing };
  }

  hasChanged(): boolean {
    this.files.refresh();
    return this.files.version !== this.lastVersion || this.describeProjects() !== this.lastProjects;
  }

  private async buildWithTsc(configs: readonly Config[], colour: boolean): Promise<BuildResult> {
    for (const { path, errors } of configs) if (errors.length > 0) throw invalidConfig(path!, errors);
    const { references, main } = this.tscCommandsFor(configs);
    const verdicts = references ? [await this.tsc(references, colour)] : [];
    const running = this.tsc(main, colour);
    // A lone project needs no declarations from `tsc`, so Tenon works while `tsc` does.
    const early = configs.length === 1 ? this.amend(configs[0]) : undefined;
    verdicts.push(await running);
    const failed = combine(verdicts).errors > 0;
    for (const config of configs) {
      const { diagnostics, write } = early ?? this.amend(config);
      if (!failed || !config.options.noEmitOnError) write();
      verdicts.push(verdictBesideTsc(diagnostics, failed, colour));
    }
    return { ...combine(verdicts), onlyChecked: this.onlyChecks(configs) };
  }

  /** `tsc -p` builds no references and `tsc -b` takes few flags, so a project that has both takes two commands. */
  private tscCommandsFor(configs: readonly Config[]): { references?: string[]; main: string[] } {
    const { flags, roots } = this;
    const root = configs.find(({ path }) => path === roots[0]);
    const references = configs.filter((config) => config !== root).map(({ path }) => path!);
    const isSolution = flags.projects || !root || (references.length > 0 && flags.words.length === 0);
    if (isSolution) return { main: ['-b', ...roots, ...flags.words] };
    return {
      references: references.length > 0 ? ['-b', ...references] : undefined,
      main: [...this.projectArguments(), ...flags.words],
    };
  }

  /** The arguments of `tsc` that name the projects which the user named. */
  private projectArguments(): string[] {
    const { flags, roots } = this;
    if (flags.projects) return ['-b', ...roots];
    return roots[0] === NO_PROJECT ? [] : ['-p', roots[0]];
  }

  private tsc(args: readonly string[], colour: boolean): Promise<Verdict> {
    return runTsc(posix.dirname(this.roots[0]), args, colour);
  }

  private runProject(config: Config, colour: boolean): Verdict {
    const { build, checker } = this.stateOf(config);
    // `tsc` would take its `.tsbuildinfo` for a record of the files which are written here.
    const buildInfo = !config.options.noEmit && ts.getTsBuildInfoEmitOutputFilePath(config.options);
    if (buildInfo) rmSync(buildInfo, { force: true });
    if (!checker) return verdictOf(build.run(), colour);
    const checked = checker.run(colour);
    const failed = checked.errors > 0;
    return combine([checked, verdictBesideTsc(build.run(failed), failed, colour)]);
  }

  private stateOf(config: Config): ProjectState {
    const path = config.path!;
    const fingerprint = this.fingerprintOf(config);
    const known = this.states.get(path);
    if (known?.fingerprint === fingerprint) return known;
    const other = otherTypeScript(config.dir);
    const checker = other && new Checker(other, config, this.flagsFor(path));
    const state = { fingerprint, checker, build: new Build(config, this.files, !checker) };
    this.states.set(path, state);
    return state;
  }

  private amend(config: Config): Amendment {
    return new Build(config, this.files, false).amend();
  }

  private onlyChecks(configs: readonly Config[]): boolean {
    return !this.flags.options.noEmit && configs.every(({ options }) => options.noEmit);
  }

  /** Without `-b`, flags are for the named project alone, and not for those that it references. */
  private flagsFor(path: string): Flags | undefined {
    return this.flags.projects || this.roots.includes(path) ? this.flags : undefined;
  }

  /** The ids of types come from the manifests around them, and a tsconfig can have settings of Tenon's. */
  private fingerprintOf(config: Config): string {
    const folders = new Set([...new Set(config.fileNames.map(posix.dirname))].flatMap(foldersAround));
    const settings = [...config.sources, ...[...folders].map((dir) => posix.join(dir, 'package.json'))];
    return config.fingerprint + JSON.stringify(settings.map((file) => this.files.textOf(file)));
  }

  /** Changes when a tsconfig, its list of files, or the error in reading them does. */
  private describeProjects(): string {
    try {
      return JSON.stringify(this.buildOrder().map(({ fingerprint }) => fingerprint));
    } catch (error) {
      if (!isTenonError(error)) throw error;
      return error.message;
    }
  }

  /** Each project after its references. */
  private buildOrder(): Config[] {
    const { listings } = this;
    const done = new Set<string>();
    const inOrder = (path: string, dependents: readonly string[]): Config[] => {
      if (dependents.includes(path)) {
        const loop = [...dependents.slice(dependents.indexOf(path)), path].map(shown).join(' → ');
        const message = `projects reference each other: ${loop}.`;
        throw compilerError('invalid-tsconfig', message, 'remove one of these references.');
      }
      if (done.has(path)) return [];
      done.add(path);
      const config = readConfig(path, this.flagsFor(path)?.options);
      const references = (config.projectReferences ?? []).map(ts.resolveProjectReferencePath);
      const before = references.flatMap((each) => inOrder(configPathOf(each, listings), [...dependents, path]));
      return references.length > 0 && config.fileNames.length === 0 ? before : [...before, config];
    };
    listings.refresh();
    return observing(listings, () => this.roots.flatMap((root) => inOrder(root, [])));
  }
}

function needsOwnTsc({ dir, options }: Config): boolean {
  return Boolean(options.incremental || options.composite || otherTypeScript(dir));
}

/** If `tsc` has failed, it has reported all that TypeScript can find, and only the errors of `discover()` are new. */
function verdictBesideTsc(diagnostics: readonly ts.Diagnostic[], tscFailed: boolean, colour: boolean): Verdict {
  return verdictOf(tscFailed ? diagnostics.filter(isDiscoveryError) : diagnostics, colour);
}
