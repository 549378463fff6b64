/** `tenon build`: a project, after those that it references. */
import { rmSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { Disk, type FileDependencies } from '../cache/disk';
import { foldersAround } from '../cache/paths';
import type { Watched } from '../cache/watch';
import { compilerError, isTenonError } from '../facts/error';
import { Build } from '../pipeline/build';
import { configPathOf, findConfig, invalidConfig, readConfig, shown, type Config } from '../pipeline/config';
import { Files } from '../pipeline/files';
import { observing } from '../pipeline/observing';
import { Checker, combine, otherTypeScript, runTsc, verdictOf, type Verdict } from './tsc';
import { readFlags, type Flags } from './tsc-flags';

export interface BuildResult extends Verdict {
  /** Every project has `noEmit` in its tsconfig. */
  readonly onlyChecked: boolean;
}

/** What is kept of a project between runs, for as long as its fingerprint stays the same. */
interface Kept {
  readonly fingerprint: string;
  readonly build: Build;
  readonly checker?: Checker;
}

export class Builder implements Watched {
  private readonly roots: readonly string[];
  private readonly flags: Flags;
  private readonly files = new Files();
  /** For reading tsconfigs, which lists folders. The build's own output changes those, so it is kept apart. */
  private readonly listings = new Disk();
  private readonly kept = new Map<string, Kept>();
  private lastPlan?: string;
  private lastVersion = 0;

  /** `project` is a tsconfig or its folder. By default it is the nearest one. `flags` are those of `tsc`. */
  constructor(project?: string, flags: readonly string[] = []) {
    this.flags = readFlags(flags);
    const named = project ? [project] : (this.flags.projects ?? [findConfig('.') ?? '.']);
    this.roots =
      this.flags.options.init || this.flags.options.version ? ['.'] : named.map((each) => configPathOf(each));
  }

  /**
   * One build. The project's `tsc` does it where only that can: it is another version, or has flags, or keeps a
   * `.tsbuildinfo`. Tenon then writes the files that have metadata again.
   */
  async once(colour: boolean): Promise<BuildResult> {
    const { flags, roots } = this;
    const tsc = (args: readonly string[]): Promise<Verdict> => runTsc(posix.dirname(roots[0]), args, colour);
    const asGiven = flags.projects ? ['-b', ...roots] : roots[0] === '.' ? [] : ['-p', roots[0]];
    if (flags.buildsNothing) return { ...(await tsc([...asGiven, ...flags.words])), onlyChecked: false };

    const configs = this.plan();
    const needsTsc = ({ dir, options }: Config): unknown =>
      options.incremental || options.composite || otherTypeScript(dir);
    if (!flags.projects && flags.words.length === 0 && !configs.some(needsTsc)) return this.run(colour);
    for (const { path, errors } of configs) if (errors.length > 0) throw invalidConfig(path!, errors);

    const root = configs.find(({ path }) => path === roots[0]);
    const references = configs.filter((config) => config !== root).map(({ path }) => path!);
    // `tsc -p` builds no references, and `tsc -b` takes few flags.
    const isSolution = flags.projects || !root || (references.length > 0 && flags.words.length === 0);
    const verdicts = !isSolution && references.length > 0 ? [await tsc(['-b', ...references])] : [];
    const running = tsc([...(isSolution ? ['-b', ...roots] : asGiven), ...flags.words]);
    // With no declarations to wait for, Tenon works while `tsc` does.
    const early = configs.length === 1 ? this.amend(configs[0]) : undefined;
    verdicts.push(await running);
    const failed = combine(verdicts).errors > 0;
    for (const config of configs) {
      const { diagnostics, write } = early ?? this.amend(config);
      if (!failed || !config.options.noEmitOnError) write();
      // TypeScript has reported what is wrong with the syntax.
      verdicts.push(verdictOf(failed ? diagnostics.filter(({ code }) => code === 0) : diagnostics, colour));
    }
    return { ...combine(verdicts), onlyChecked: this.onlyChecks(configs) };
  }

  /** A build in this process. A later run does only what the changes since then call for. */
  run(colour: boolean): BuildResult {
    const verdicts: Verdict[] = [];
    this.files.refresh();
    this.lastPlan = this.describePlan();
    try {
      const configs = this.plan();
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
    return this.files.version !== this.lastVersion || this.describePlan() !== this.lastPlan;
  }

  private runProject(config: Config, colour: boolean): Verdict {
    const fingerprint = this.fingerprintOf(config);
    let kept = this.kept.get(config.path!);
    if (kept?.fingerprint !== fingerprint) {
      const other = otherTypeScript(config.dir);
      const checker = other && new Checker(other, config, this.flagsFor(config.path!));
      this.kept.set(config.path!, (kept = { fingerprint, checker, build: new Build(config, this.files, !checker) }));
    }
    const { build, checker } = kept;
    // `tsc` would take the record of its last build for that of the files which are written here.
    const record = !config.options.noEmit && ts.getTsBuildInfoEmitOutputFilePath(config.options);
    if (record) rmSync(record, { force: true });
    if (!checker) return verdictOf(build.run(), colour);
    const checked = checker.run(colour);
    const own = build.run(checked.errors > 0);
    return combine([checked, verdictOf(checked.errors > 0 ? own.filter(({ code }) => code === 0) : own, colour)]);
  }

  private amend(config: Config): ReturnType<Build['amend']> {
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

  private describePlan(): string {
    try {
      return JSON.stringify(this.plan().map(({ fingerprint }) => fingerprint));
    } catch (error) {
      if (!isTenonError(error)) throw error;
      return error.message;
    }
  }

  /** Each project after its references. */
  private plan(): Config[] {
    const { listings } = this;
    const done = new Set<string>();
    const inOrder = (path: string, users: readonly string[]): Config[] => {
      if (users.includes(path)) {
        const loop = [...users.slice(users.indexOf(path)), path].map(shown).join(' → ');
        const message = `projects reference each other: ${loop}.`;
        throw compilerError('invalid-tsconfig', message, 'remove one of these references.');
      }
      if (done.has(path)) return [];
      done.add(path);
      const config = readConfig(path, this.flagsFor(path)?.options);
      const references = (config.projectReferences ?? []).map(ts.resolveProjectReferencePath);
      const before = references.flatMap((each) => inOrder(configPathOf(each, listings), [...users, path]));
      return references.length > 0 && config.fileNames.length === 0 ? before : [...before, config];
    };
    listings.refresh();
    return observing(listings, () => this.roots.flatMap((root) => inOrder(root, [])));
  }
}
