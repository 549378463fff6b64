/** The compiler that `tenon run --watch` keeps alive. It fills the cache, from which each start of the program reads. */
import { digest } from '../cache/digest';
import type { FileDependencies } from '../cache/disk';
import { isInstalled, normalise } from '../cache/paths';
import type { Watched } from '../cache/watch';
import { Loader } from './loader';
import { precompile } from './precompile';

export class WatchedProgram implements Watched {
  private readonly loader: Loader;
  private readonly entry: string;
  private inputsDigest?: string;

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
      this.inputsDigest = this.compileAll();
    }
  }

  inputs(): FileDependencies {
    return this.loader.compiler.inputs();
  }

  hasChanged(): boolean {
    return this.loader.refresh() && this.compileAll() !== this.inputsDigest;
  }

  /** Compiles the program, and gives a digest of all the files that this has read. */
  private compileAll(): string {
    const { compiler } = this.loader;
    precompile(this.loader, this.entry);
    const files = compiler.inputs().files.filter((file) => !isInstalled(file));
    return digest(files.sort().map((file) => [file, compiler.disk.answer(`text:${file}`)]));
  }
}
