/** The compiler that `tenon run --watch` keeps alive. It fills the cache, from which each start of the program reads. */
import { digest } from '../cache/digest';
import type { Dependencies } from '../cache/disk';
import { isInstalled, normalise } from '../cache/paths';
import type { Watched } from '../cache/watch';
import { isTenonError } from '../facts/error';
import { isTypeScript } from '../facts/paths';
import { engine } from '../pipeline/lazy';
import { conditionsOf } from './conditions';
import { Loader } from './loader';

export class WatchedProgram implements Watched {
  private readonly loader: Loader;
  private readonly entry: string;
  private state?: string;

  constructor(file: string, tsconfig?: string) {
    this.loader = new Loader(tsconfig);
    this.entry = this.loader.compiler.disk.realPath(normalise(file));
  }

  /** Compiles what the program may load. It throws if the entry cannot be compiled. */
  prepare(): void {
    const { loader, entry } = this;
    try {
      loader.compile(entry, loader.formatOf(entry));
    } finally {
      this.state = this.look();
    }
  }

  inputs(): Dependencies {
    return this.loader.compiler.inputs();
  }

  hasChanged(): boolean {
    return this.loader.refresh() && this.look() !== this.state;
  }

  /** Follows the imports that are left at run time, and gives a digest of all the files that this has read. */
  private look(): string {
    const { compiler } = this.loader;
    const found = new Set([this.entry]);
    for (const file of found) {
      try {
        for (const next of this.importsOf(file)) found.add(next);
      } catch (error) {
        // The program reports it, if it comes to load that file.
        if (!isTenonError(error)) throw error;
      }
    }
    const files = compiler.inputs().files.filter((file) => !isInstalled(file));
    return digest(files.sort().map((file) => [file, compiler.disk.answer(`text:${file}`)]));
  }

  private importsOf(file: string): string[] {
    const { loader } = this;
    const { compiler } = loader;
    const format = loader.formatOf(file);
    const code = isTypeScript(file) ? loader.output(file, format).code : (compiler.disk.text(file) ?? '');
    const specifiers = compiler.store.memo(['imports', digest(code)], () => engine(compiler.store).specifiersOf(code));
    const conditions = conditionsOf(format === 'module' ? 'import' : 'require');
    return specifiers.flatMap((specifier) => {
      const found = /^[a-z]{2,}:/.test(specifier) ? undefined : compiler.resolve(specifier, file, conditions);
      return found ? [normalise(found)] : [];
    });
  }
}
