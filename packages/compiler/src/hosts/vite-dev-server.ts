import { isSourceOrJson } from '../cache/paths';
import { InputWatcher } from '../cache/watch';
import type { Compiler } from '../pipeline/compiler';
import { ServedFiles } from './served';

/** The part of Vite's dev server that Tenon uses. */
export interface ViteServer {
  readonly config: { readonly server: { readonly watch?: object | null } };
  readonly watcher: {
    emit(event: 'change', file: string): void;
    prependListener(event: string, listener: (file: string) => void): void;
  };
}

/** How long no file has to be served before the watcher is brought up to date. */
const QUIET_MS = 50;

/** Reports to the dev server the files whose metadata an edit elsewhere has changed, as if they had been edited too. */
export class DevServer {
  private readonly served: ServedFiles;
  /** The server's own watcher keeps to its root, and can drop the second of two quick writes to a file. */
  private readonly inputs?: InputWatcher;
  private isReporting = false;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly compiler: Compiler,
    private readonly server: ViteServer,
  ) {
    this.served = new ServedFiles(compiler);
    if (server.config.server.watch === null) return;
    this.inputs = new InputWatcher(() => this.reportStale(), false);
    // This comes before the server acts on an edit, so that it reloads once.
    for (const event of ['add', 'change', 'unlink']) {
      server.watcher.prependListener(event, (file) => isSourceOrJson(file) && this.reportStale());
    }
  }

  serve(file: string, text?: string): void {
    this.served.add(file, text);
    this.watchSoon();
  }

  close(): void {
    clearTimeout(this.timer);
    this.inputs?.close();
  }

  private reportStale(): void {
    // The events below come back to this method.
    if (this.isReporting) return;
    const { version } = this.compiler.disk;
    const stale = this.served.takeStale();
    if (this.compiler.disk.version !== version) this.watchSoon();
    this.isReporting = true;
    for (const file of stale) this.server.watcher.emit('change', file);
    this.isReporting = false;
  }

  /** Files are served in bursts. What has changed before its folder is watched is found by looking again. */
  private watchSoon(): void {
    const { inputs } = this;
    if (!inputs) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      inputs.watch(this.compiler.inputs());
      this.reportStale();
    }, QUIET_MS).unref();
  }
}
