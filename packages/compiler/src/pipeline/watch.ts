/** Waits for files to change. */
import ts from 'typescript';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import type { Config } from './config';
import { isOwn } from './imports';

/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 30;

/** TypeScript polls for a file that was deleted, and crashes if it has no interval. */
const POLL_MS = 250;

export class Watcher {
  private readonly open = new Map<string, ts.FileWatcher>();
  private timer?: NodeJS.Timeout;
  private changed = false;
  private wake?: () => void;

  /** Adds these files, and the source files that appear where these projects look for them. */
  add(files: Iterable<string>, configs: readonly Config[] = []): void {
    for (const file of [...files, ...configs.flatMap(({ sources }) => sources)].filter(isOwn)) {
      memo(this.open, file, () => ts.sys.watchFile!(file, () => this.notice(), POLL_MS));
    }
    for (const { wildcardDirectories = {}, options } of configs) {
      const { outDir, declarationDir } = options;
      for (const [dir, flags] of Object.entries(wildcardDirectories)) {
        if (this.open.has(dir)) continue;
        const outputs = [outDir, declarationDir].filter(
          (each): each is string => !!each && !`${dir}/`.startsWith(`${each}/`),
        );
        const excludeDirectories = [`${dir}/**/node_modules`, `${dir}/**/.*`, ...outputs];
        const onEntry = (path: string): void => {
          if (isTypeScript(path) || path.endsWith('.d.ts') || ts.sys.directoryExists(path)) this.notice();
        };
        const recursive = flags === ts.WatchDirectoryFlags.Recursive;
        this.open.set(dir, ts.sys.watchDirectory!(dir, onEntry, recursive, { excludeDirectories }));
      }
    }
  }

  /** Settles at the next change, or at once if there was one since the last call. */
  async next(): Promise<void> {
    if (!this.changed) await new Promise<void>((wake) => (this.wake = wake));
    this.changed = false;
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.open.values()) watcher.close();
  }

  private notice(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.changed = true;
      this.wake?.();
    }, QUIET_MS);
  }
}
