/**
 * A tool compiles a file again when the file itself changes. It knows nothing of the types in other files, or of the
 * folders that `discover()` searches, which can change the file's result too.
 */
import { normalise } from '../cache/paths';
import type { Compiler } from '../pipeline/compiler';

/** The files that a tool has been given, each with the version of its result. */
export class ServedFiles {
  private readonly held = new Map<string, { readonly text: string; readonly version: string }>();

  constructor(private readonly compiler: Compiler) {}

  /** Call it before compiling the file, so that a file which fails is tried again too. It gives the result's version. */
  add(file: string, text?: string): string {
    const version = this.compiler.versionOf(file, text);
    this.held.set(file, { text: this.textOf(file), version });
    return version;
  }

  /** Looks at the disk again, and forgets and returns the files whose results have changed while their own text has not. */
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
