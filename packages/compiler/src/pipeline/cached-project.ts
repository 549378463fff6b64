/**
 * Stands before a `Project`, and answers from the cache where it can. For that it keeps the graph of the project's
 * imports, which tells without TypeScript what a file's types can come from: what the file imports, and the ambient
 * files that any file of the project brings in. A program is made from just those, so a result is the same whichever
 * files were compiled before it.
 */
import { digest } from '../cache/digest';
import { splitQuestion, type Disk, type Observations, type Question } from '../cache/disk';
import { DeepDigests, withImports, type FileNode } from '../cache/graph';
import { Results, stillHold, type Result } from '../cache/results';
import type { Store } from '../cache/store';
import { memo } from '../facts/memo';
import type { EmitOptions } from '../emit/rewrite';
import type { Config } from './config';
import { engine } from './lazy';
import type { Compiled } from './output';
import type { Project, CompilerContext } from './project';
import { settingsDigest } from './settings-digest';

interface SavedGraph {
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
  whole?: WholeProject;
}

interface WholeProject {
  /** The files of the tsconfig, and all that they import. */
  readonly files: ReadonlySet<string>;
  readonly ambient: readonly string[];
  /** Changes when a type in an ambient file may. */
  readonly ambientDigest: string;
}

/** How many nodes a file has at most. It can have one text on disk and another from a tool. */
const TEXTS_KEPT = 2;

export class CachedProject {
  private lookups: Observations = {};
  private implicit?: readonly string[];
  private readonly nodes = new Map<string, FileNode[]>();
  /** With no tsconfig, a project is the files that have been asked for. */
  private readonly asked = new Set<string>();
  private project?: Project;
  private view?: View;
  private unsaved = false;

  constructor(
    /** It is replaced when the list of files changes. Other options call for another instance. */
    public config: Config,
    private readonly context: CompilerContext,
    private readonly store: Store,
  ) {}

  private get disk(): Disk {
    return this.context.disk;
  }

  rewrite(file: string, options: EmitOptions): Result<Compiled> {
    const { ambient, key } = this.typeSourcesOf(file);
    return this.currentView().results.remember([key, options, this.context.compilesKey, process.cwd()], (questions) =>
      this.withProject((project) => project.rewrite({ file, ambient, config: this.config, options }, questions)),
    );
  }

  /** Changes whenever a type that the file can see may have. */
  keyOf(file: string): string {
    return this.typeSourcesOf(file).key;
  }

  /** The files that a file can get types from, itself included. */
  typeSourceFiles(file: string): string[] {
    return this.programFilesOf([file, ...this.typeSourcesOf(file).ambient]);
  }

  /** The ambient files that a file sees, and a key that changes with those, with the file and with its imports. */
  private typeSourcesOf(file: string): { ambient: readonly string[]; key: string } {
    const view = this.currentView();
    if (!this.config.path && !this.asked.has(file)) {
      this.asked.add(file);
      if (!view.whole?.files.has(file)) view.whole = undefined;
    }
    const whole = (view.whole ??= this.wholeProject(view));
    // A file outside the tsconfig, as tests often are, can bring in more.
    const outside = whole.files.has(file) ? [] : this.programFilesOf([file]).filter((each) => !whole.files.has(each));
    const ambient = [...whole.ambient, ...outside.filter((each) => this.nodeOf(each)!.ambient)];
    const ownDigest = this.nodeOf(file)!.digest;
    return {
      ambient,
      key: digest([settingsDigest(this.config), whole.ambientDigest, view.deep.of(file), file, ownDigest]),
    };
  }

  private wholeProject({ deep }: View): WholeProject {
    const files = this.programFilesOf([...this.config.fileNames, ...this.asked]);
    const ambient = files.filter((file) => this.nodeOf(file)!.ambient);
    return { files: new Set(files), ambient, ambientDigest: digest(ambient.map((file) => deep.of(file))) };
  }

  /** The files that a program with these roots has. Those that are new or have changed are scanned. */
  private programFilesOf(roots: readonly string[]): string[] {
    let hasTriedCache = false;
    for (;;) {
      const files = withImports([...roots, ...(this.implicit ?? [])], (file) => this.nodeOf(file)?.imports ?? []);
      const unknown = files.filter((file) => !this.nodeOf(file));
      if (unknown.length === 0 && this.implicit) {
        if (this.unsaved) this.save();
        return files;
      }
      // The cache comes first, since another process may have scanned them.
      if (hasTriedCache) this.scan(unknown.length > 0 ? unknown : roots);
      else this.loadSaved();
      hasTriedCache = true;
    }
  }

  private scan(roots: readonly string[]): void {
    const isKnown = (file: string): boolean => this.nodeOf(file) !== undefined;
    const { nodes, implicit } = this.withProject((project) => project.scan(roots, isKnown));
    this.implicit = implicit;
    this.add(nodes);
    this.unsaved = true;
  }

  private loadSaved(): void {
    const saved = this.store.get<SavedGraph>(this.storeKey());
    if (!saved || !stillHold(saved.lookups, (question) => this.disk.answer(question))) return;
    Object.assign(this.lookups, saved.lookups);
    this.implicit = saved.implicit;
    this.add(saved.nodes);
  }

  private save(): void {
    const { lookups, implicit } = this;
    this.store.set(this.storeKey(), { lookups, implicit, nodes: [...this.nodes.values()].flat() } satisfies SavedGraph);
    this.unsaved = false;
  }

  private storeKey(): unknown {
    return ['imports graph', settingsDigest(this.config)];
  }

  private add(nodes: readonly FileNode[]): void {
    const current = this.currentView().nodes;
    for (const node of nodes) {
      const others = this.nodes.get(node.file)?.filter((each) => each.digest !== node.digest) ?? [];
      this.nodes.set(node.file, [...others, node].slice(-TEXTS_KEPT));
      if (!current.get(node.file)) current.delete(node.file);
    }
  }

  /** The node for the text that a file has now, if that text has been scanned. */
  private nodeOf(file: string): FileNode | undefined {
    return memo(this.currentView().nodes, file, () => {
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
    const [topic, path] = splitQuestion(question);
    if (topic === 'shape') return this.nodeOf(path)?.shape ?? this.disk.answer(`text:${path}`);
    if (topic === 'textUpTo') {
      const [offset, file] = splitQuestion(path);
      return digest(this.disk.text(file)?.slice(0, Number(offset)) ?? '');
    }
    return topic === 'projectFiles' ? digest(this.config.fileNames) : this.disk.answer(question);
  }

  private withProject<T>(work: (project: Project) => T): T {
    const project = (this.project ??= engine(this.store).createProject(this.config, this.context));
    try {
      return work(project);
    } finally {
      for (const question of project.lookups) this.lookups[question] ??= this.disk.answer(question);
      project.lookups.clear();
    }
  }

  private currentView(): View {
    const { disk, view } = this;
    if (view?.version === disk.version) return view;
    if (!stillHold(this.lookups, (question) => disk.answer(question))) {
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
