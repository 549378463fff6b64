/** Waits for a change in what a result depends on. It watches folders, since an editor saves by replacing a file. */
import { existsSync, watch, type FSWatcher } from 'node:fs';
import { posix } from 'node:path';
import type { FileDependencies } from './disk';
import { isInstalled, isSourceOrJson } from './paths';

/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 30;

export class InputWatcher {
  private open: FSWatcher[] = [];
  private timer?: NodeJS.Timeout;

  /** `onChange` can be called when nothing has changed. Only a persistent watcher keeps the process alive. */
  constructor(
    private readonly onChange: () => void,
    private readonly persistent: boolean,
  ) {}

  /** Replaces what is watched. The caller has to look for changes that were made before this call. */
  watch({ files, folders, missing }: FileDependencies): void {
    const listed = new Set(folders);
    const named = new Set([...files, ...folders, ...missing].filter((path) => !isInstalled(path)));
    const earlier = this.open;
    // They are all opened again, since a watcher reports nothing once its folder has been removed and made anew.
    this.open = [...new Set([...listed, ...[...named].map(posix.dirname)])].flatMap((dir) =>
      this.watchFolder(dir, (name) => {
        const path = posix.join(dir, name);
        return named.has(path) || (listed.has(dir) && (isSourceOrJson(name) || mayBeFolder(path)));
      }),
    );
    for (const watcher of earlier) watcher.close();
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.open.splice(0)) watcher.close();
  }

  private watchFolder(dir: string, matters: (name: string) => boolean): FSWatcher[] {
    try {
      const watcher = watch(dir, { persistent: this.persistent }, (_, name) => {
        if (name === null || matters(name)) this.notice();
      });
      return [watcher.on('error', () => this.notice())];
    } catch (error) {
      // If a missing folder appears, the watcher of its parent sees that.
      if (/^(ENOENT|ENOTDIR|EACCES|EPERM)$/.test((error as NodeJS.ErrnoException).code ?? '')) return [];
      throw error;
    }
  }

  private notice(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, QUIET_MS);
    if (!this.persistent) this.timer.unref();
  }
}

/** A folder that has just been removed can be told only by its name, which has no extension. */
function mayBeFolder(path: string): boolean {
  return !posix.basename(path).includes('.') || existsSync(`${path}/.`);
}

/** Something that is done again after each change. */
export interface Watched {
  inputs(): FileDependencies;
  /** Looks at the disk, and says whether the work has to be done again. */
  hasChanged(): boolean;
}

/** For a command's own watch mode. */
export class Watcher {
  private wake?: () => void;
  private readonly watcher = new InputWatcher(() => this.wake?.(), true);

  /** Settles at the next change, or at once if there has been one. */
  async next(work: Watched): Promise<void> {
    for (;;) {
      const woken = new Promise<void>((wake) => (this.wake = wake));
      const watched = work.inputs();
      this.watcher.watch(watched);
      if (work.hasChanged()) return;
      // Looking can turn up a new folder, which has to be watched before it is looked into again.
      if (work.inputs().folders.join() === watched.folders.join()) await woken;
    }
  }

  close(): void {
    this.watcher.close();
  }
}
