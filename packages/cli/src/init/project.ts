import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { UsageError } from '../errors';
import { Unsafe } from './settings';
import { Source } from './source';

/** One thing that `tenon init` found, and what became of it. */
export interface Step {
  readonly state: 'changed' | 'done' | 'manual';
  readonly file: string;
  readonly what: string;
  /** For the user to add. */
  readonly lines?: readonly string[];
}

/** What an edit brings about, and what to tell the user if it cannot be made. */
interface Outcome {
  /** Completes "FILE …", such as `has the plugin`. */
  readonly result: string;
  readonly lines: readonly string[];
}

/** An edit to one file. */
export interface Edit extends Outcome {
  isDone(source: Source): boolean;
  /** Throws {@link Unsafe} to give up. */
  apply(source: Source): void;
}

interface Manifest {
  readonly type?: string;
  readonly scripts?: Readonly<Record<string, unknown>>;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly peerDependencies?: object;
  readonly jest?: unknown;
  readonly babel?: unknown;
  readonly mocha?: unknown;
  readonly nodemonConfig?: unknown;
  readonly tsdown?: unknown;
  readonly workspaces?: unknown;
}

function parseManifest(text: string): Manifest {
  try {
    const manifest = JSON.parse(text.replace(/^\ufeff/, ''));
    if (manifest?.constructor !== Object) throw new Error('It has to hold an object.');
    return manifest;
  } catch (error) {
    throw new UsageError(`package.json cannot be read, so nothing was changed.\n${(error as Error).message}`);
  }
}

/** The project in the working folder. Changes stay in memory until {@link save}. */
export class Project {
  readonly steps: Step[] = [];
  readonly manifest: Manifest;
  readonly scripts: readonly (readonly [name: string, command: string])[];
  private readonly changed = new Map<string, string>();

  constructor() {
    if (!this.has('package.json')) {
      throw new UsageError('There is no package.json here. Go to the folder of a project, or start one: npm init -y');
    }
    this.manifest = parseManifest(this.read('package.json'));
    this.scripts = Object.entries(this.manifest.scripts ?? {}).flatMap(([name, command]) =>
      typeof command === 'string' ? [[name, command] as const] : [],
    );
  }

  has(file: string): boolean {
    return this.changed.has(file) || (existsSync(file) && statSync(file).isFile());
  }

  read(file: string): string {
    return this.changed.get(file) ?? readFileSync(file, 'utf8');
  }

  rangeOf(name: string): string | undefined {
    const { dependencies, devDependencies, peerDependencies } = this.manifest;
    const ranges: Record<string, unknown> = { ...peerDependencies, ...devDependencies, ...dependencies };
    return name in ranges ? String(ranges[name]) : undefined;
  }

  dependsOn(name: string): boolean {
    return this.rangeOf(name) !== undefined;
  }

  hasScript(name: string): boolean {
    return this.scripts.some(([other]) => other === name);
  }

  /** Whether a script runs this program. */
  runs(program: string): boolean {
    const word = new RegExp(`(^|[\\s"'/&;(])${program}(\\.js)?($|[\\s"'&;)])`);
    return this.scripts.some(([, script]) => word.test(script));
  }

  /** The files that the first group of a pattern finds in the scripts. */
  filesInScripts(pattern: RegExp): string[] {
    const names = this.scripts.flatMap(([, command]) => [...command.matchAll(pattern)].map((match) => match[1]));
    const files = names.map((name) => posix.normalize(name.replace(/^["']|["']$/g, '')));
    return [...new Set(files)].filter((file) => !/^(\.\.\/|\/|node_modules\/)/.test(file) && this.has(file));
  }

  /** A tool's configuration files: those with the usual name, and those that a script gives it. */
  configsOf(tool: string): string[] {
    const usual = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts', 'json'].map((ending) => `${tool}.config.${ending}`);
    const given = this.filesInScripts(new RegExp(`\\b${tool}(?:\\.js)? (?:[^&|;]* )?(?:--config|-c)[ =](\\S+)`, 'g'));
    return [...new Set([...usual.filter((file) => this.has(file)), ...given])];
  }

  create(file: string, text: string, what: string): void {
    this.changed.set(file, text);
    this.steps.push({ state: 'changed', file, what: `is new: ${what}` });
  }

  /** Reports something that the user has to do. `what` completes "FILE …". */
  leaveToUser(file: string, what: string, lines?: readonly string[]): void {
    this.steps.push({ state: 'manual', file, what, lines });
  }

  /** Makes all of an edit to a script or a JSON file, or none of it. */
  edit(file: string, { isDone, apply, ...outcome }: Edit): void {
    this.editText(file, outcome, (text) => {
      const source = new Source(file, text);
      if (source.fault) throw new Unsafe(`it has a syntax error (${source.fault})`);
      if (!isDone(source)) apply(source);
      return source.text;
    });
  }

  /** `change` gives the text back as it is if nothing is needed, and throws {@link Unsafe} to give up. */
  editText(file: string, { result, lines }: Outcome, change: (text: string) => string): void {
    const before = this.read(file);
    try {
      // Writing it back would lose the bytes that could not be decoded.
      if (/[\ufffd\0]/.test(before)) throw new Unsafe('it is not UTF-8');
      const after = change(before);
      if (after !== before) this.changed.set(file, after);
      this.steps.push({ state: after === before ? 'done' : 'changed', file, what: result });
    } catch (error) {
      if (!(error instanceof Unsafe)) throw error;
      this.leaveToUser(file, `cannot be edited safely, since ${error.message}. Add:`, lines);
    }
  }

  save(): void {
    for (const [file, text] of this.changed) writeFileSync(file, text);
  }
}
