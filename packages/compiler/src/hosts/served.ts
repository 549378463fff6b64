/**
 * A tool compiles a file again when the file itself changes. It knows nothing of the types in other files, or of the
 * folders that `discover()` searches, which can change the file's result too.
 */
import { mkdtempSync, realpathSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { normalise } from '../cache/paths';
import { InputWatcher } from '../cache/watch';
import type { Compiler } from '../pipeline/compiler';

/** The results that a tool holds. */
export class Served {
  private readonly held = new Map<string, { readonly text: string; readonly version: string }>();

  constructor(private readonly compiler: Compiler) {}

  /** Call it before compiling the file, so that a file which fails is tried again too. It gives the result's version. */
  add(file: string, text?: string): string {
    const version = this.compiler.versionOf(file, text);
    this.held.set(file, { text: this.textOf(file), version });
    return version;
  }

  /** Looks at the disk again, and gives up the files whose results have changed while their own text has not. */
  takeStale(): string[] {
    const { compiler, held } = this;
    compiler.refresh();
    const stale: string[] = [];
    for (const [file, { text, version }] of held) {
      const isEdited = this.textOf(file) !== text;
      if (!isEdited && compiler.versionOf(file) === version) continue;
      held.delete(file);
      if (!isEdited) stale.push(file);
    }
    return stale;
  }

  private textOf(file: string): string {
    return this.compiler.disk.answer(`text:${normalise(file)}`);
  }
}

/**
 * Makes a bundler in watch mode build again when a result goes stale, by changing a file that the bundler watches.
 * Given the folders themselves, a bundler would watch all that is below them, which can be its own output.
 */
export class Rebuilds {
  readonly served: Served;
  private readonly watcher = new InputWatcher(() => this.watch(), false);
  private signal?: string;
  private count = 0;

  constructor(private readonly compiler: Compiler) {
    this.served = new Served(compiler);
  }

  /** The file for the bundler to watch. */
  file(): string {
    if (!this.signal) {
      this.signal = join(realpathSync(mkdtempSync(join(tmpdir(), 'tenon-'))), 'rebuild');
      writeFileSync(this.signal, '');
      // webpack takes a file as changed if it is not clearly older than the build.
      utimesSync(this.signal, 0, Date.now() / 1000 - 60);
      process.once('exit', this.close);
    }
    return this.signal;
  }

  /** Call it at the end of each build. */
  watch(): void {
    // What changes before a new folder is watched is found by looking again.
    do {
      if (this.served.takeStale().length > 0) writeFileSync(this.file(), String(++this.count));
      this.watcher.watch(this.compiler.inputs());
    } while (this.compiler.refresh());
  }

  readonly close = (): void => {
    this.watcher.close();
    process.off('exit', this.close);
    if (this.signal) rmSync(dirname(this.signal), { recursive: true, force: true });
    this.signal = undefined;
  };
}
