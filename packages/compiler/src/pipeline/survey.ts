/**
 * The graph of a project's imports, kept in the cache. It tells without TypeScript what a file's types can come from:
 * what the file imports, and the ambient files that any file of the project brings in. A program is made from just
 * those, so a result is the same whichever files were compiled before it.
 */
import { digest } from '../cache/digest';
import { split, type Disk, type Observations, type Question } from '../cache/disk';
import { DeepDigests, reach, type FileNode } from '../cache/graph';
import { holds, Results, type Result } from '../cache/results';
import type { Store } from '../cache/store';
import { memo } from '../facts/memo';
import type { EmitOptions } from '../emit/rewrite';
import type { Config } from './config';
import { engine } from './lazy';
import type { Compiled } from './output';
import type { Project, Setting } from './project';

interface Saved {
  /** All that was asked of the disk in finding the imports. If one answer changes, they are all found again. */
  readonly lookups: Observations;
  /** The files that every program has, such as the automatic `@types`. Unknown before the first scan. */
  readonly implicit?: readonly string[];
  readonly nodes: readonly FileNode[];
}

/** What is worked out for one version of the disk. */
interface View {
  readonly version: number;
  readonly nodes: Map<string, FileNode | undefined>;
  readonly deep: DeepDigests;
  readonly results: Results;
  whole?: { readonly files: ReadonlySet<string>; readonly ambient: readonly string[]; readonly digest: string };
}

/** A file can have one text on disk and another from a tool. */
const TEXTS_KEPT = 2;

export class Survey {
  private lookups: Observations = {};
  private implicit?: readonly string[];
  private readonly nodes = new Map<string, FileNode[]>();
  /** With no tsconfig, a project is the files that have been asked for. */
  private readonly asked = new Set<string>();
  private project?: Project;
  private view?: View;
  private unsaved = false;

  constructor(
    /** It is replaced when the list of files changes. Other options call for another survey. */
    public config: Config,
    private readonly setting: Setting,
    private readonly store: Store,
  ) {}

  private get disk(): Disk {
    return this.setting.disk;
  }

  rewrite(file: string, options: EmitOptions): Result<Compiled> {
    const { ambient, key } = this.surround(file);
    return this.look().results.remember([key, options, this.setting.key, process.cwd()], (questions) =>
      this.withProject((project) => project.rewrite({ file, ambient, config: this.config, options }, questions)),
    );
  }

  /** Changes whenever a type that the file can see may have. */
  keyOf(file: string): string {
    return this.surround(file).key;
  }

  /** The files that these can get types from, themselves included. */
  reach(files: readonly string[]): string[] {
    return this.complete([...files, ...files.flatMap((file) => this.surround(file).ambient)]);
  }

  private surround(file: string): { ambient: readonly string[]; key: string } {
    const view = this.look();
    if (!this.config.path && !this.asked.has(file)) {
      this.asked.add(file);
      if (!view.whole?.files.has(file)) view.whole = undefined;
    }
    if (!view.whole) {
      const files = this.complete([...this.config.fileNames, ...this.asked]);
      const ambient = files.filter((each) => this.nodeOf(each)!.ambient);
      view.whole = { files: new Set(files), ambient, digest: digest(ambient.map((each) => view.deep.of(each))) };
    }
    const { whole } = view;
    // A file outside the tsconfig, as tests often are, can bring in more.
    const beyond = whole.files.has(file) ? [] : this.complete([file]).filter((each) => !whole.files.has(each));
    const ambient = [...whole.ambient, ...beyond.filter((each) => this.nodeOf(each)!.ambient)];
    const key = digest([settingsOf(this.config), whole.digest, view.deep.of(file), file, this.nodeOf(file)!.digest]);
    return { ambient, key };
  }

  /** All that a program of these files has. What is new or has changed is scanned. */
  private complete(roots: readonly string[]): string[] {
    for (let merged = false; ; merged = true) {
      const files = reach([...roots, ...(this.implicit ?? [])], (file) => this.nodeOf(file)?.imports ?? []);
      const unknown = files.filter((file) => !this.nodeOf(file));
      if (unknown.length === 0 && this.implicit) {
        if (this.unsaved) this.save();
        return files;
      }
      // Another process may have done the work.
      if (merged) this.scan(unknown.length > 0 ? unknown : roots);
      else this.merge();
    }
  }

  private scan(roots: readonly string[]): void {
    const isKnown = (file: string): boolean => this.nodeOf(file) !== undefined;
    const { nodes, implicit } = this.withProject((project) => project.scan(roots, isKnown));
    this.implicit = implicit;
    this.add(nodes);
    this.unsaved = true;
  }

  private merge(): void {
    const saved = this.store.get<Saved>(this.key());
    if (!saved || !holds(saved.lookups, (question) => this.disk.answer(question))) return;
    Object.assign(this.lookups, saved.lookups);
    this.implicit = saved.implicit;
    this.add(saved.nodes);
  }

  private save(): void {
    const { lookups, implicit } = this;
    this.store.set(this.key(), { lookups, implicit, nodes: [...this.nodes.values()].flat() } satisfies Saved);
    this.unsaved = false;
  }

  private key(): unknown {
    return ['survey', settingsOf(this.config)];
  }

  private add(nodes: readonly FileNode[]): void {
    const current = this.look().nodes;
    for (const node of nodes) {
      const others = this.nodes.get(node.file)?.filter((each) => each.digest !== node.digest) ?? [];
      this.nodes.set(node.file, [...others, node].slice(-TEXTS_KEPT));
      if (!current.get(node.file)) current.delete(node.file);
    }
  }

  /** The node for the text that a file has now, if that text has been scanned. */
  private nodeOf(file: string): FileNode | undefined {
    return memo(this.look().nodes, file, () => {
      const nodes = this.nodes.get(file);
      if (!nodes) return undefined;
      const stamp = this.disk.stamp(file);
      const found =
        (stamp ? nodes.find((node) => node.stamp === stamp) : undefined) ??
        nodes.find((node) => node.digest === this.disk.answer(`text:${file}`));
      if (found && stamp && found.stamp !== stamp) {
        found.stamp = stamp;
        this.unsaved = true;
      }
      return found;
    });
  }

  /** A result can also depend on the shape of a file, on its text up to some place, and on which files the project has. */
  private answer(question: Question): string {
    const [topic, path] = split(question);
    if (topic === 'shape') return this.nodeOf(path)?.shape ?? this.disk.answer(`text:${path}`);
    if (topic === 'start') {
      const [offset, file] = split(path);
      return digest(this.disk.text(file)?.slice(0, Number(offset)) ?? '');
    }
    return topic === 'members' ? digest(this.config.fileNames) : this.disk.answer(question);
  }

  private withProject<T>(work: (project: Project) => T): T {
    const project = (this.project ??= engine(this.store).createProject(this.config, this.setting));
    try {
      return work(project);
    } finally {
      for (const question of project.lookups) this.lookups[question] ??= this.disk.answer(question);
      project.lookups.clear();
    }
  }

  private look(): View {
    const { disk, view } = this;
    if (view?.version === disk.version) return view;
    if (!holds(this.lookups, (question) => disk.answer(question))) {
      this.lookups = {};
      this.implicit = this.project = undefined;
      this.nodes.clear();
    }
    return (this.view = {
      version: disk.version,
      nodes: new Map(),
      deep: new DeepDigests((file) => this.nodeOf(file)!),
      results: new Results(this.store, disk, (question) => this.answer(question)),
    });
  }
}

const settings = new WeakMap<Config, string>();

/** A digest of a configuration, apart from its list of files. */
export function settingsOf(config: Config): string {
  return memo(settings, config, () => digest([config.path, config.dir, config.options, config.projectReferences]));
}
