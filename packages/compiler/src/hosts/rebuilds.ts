import { mkdtempSync, realpathSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputWatcher } from '../cache/watch';
import type { Compiler } from '../pipeline/compiler';
import { ServedFiles } from './served';

/**
 * Makes a bundler in watch mode build again when a result goes stale, by changing a file that the bundler watches.
 * Given the folders themselves, a bundler would watch all that is below them, which can be its own output.
 */
export class Rebuilds {
  readonly served: ServedFiles;
  private readonly watcher = new InputWatcher(() => this.watch(), false);
  private signal?: string;
  private count = 0;

  constructor(private readonly compiler: Compiler) {
    this.served = new ServedFiles(compiler);
  }

  /** The file for the bundler to watch. */
  signalFile(): string {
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
      if (this.served.takeStale().length > 0) writeFileSync(this.signalFile(), String(++this.count));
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
