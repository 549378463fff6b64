/** What `tenon check` asks of the compiler. */
import type { FileDependencies } from '../cache/disk';
import { normalise } from '../cache/paths';
import type { Uses } from '../facts/uses';
import type { Compiler } from '../pipeline/compiler';
import { Loader } from './loader';
import { precompile } from './precompile';

/** The project around a composition root. */
export class CheckedProject {
  private readonly loader: Loader;
  private readonly compiler: Compiler;

  constructor(
    private readonly root: string,
    tsconfig?: string,
  ) {
    this.loader = new Loader(tsconfig);
    this.compiler = this.loader.compiler;
  }

  /** The calls that use a container. */
  uses(): Uses {
    const { compiler } = this;
    const { disk, compiles } = compiler;
    const root = disk.realPath(normalise(this.root));
    const config = compiler.configOf(root);
    const key = ['uses', root, config.options, config.fileNames];
    let wasRead = false;
    const uses = compiler.remember(key, ({ readUses }) => {
      wasRead = true;
      return readUses(config, root, disk, compiles);
    });
    // This process has parsed every file, which the one that loads the root would do again.
    if (wasRead && compiler.store.isOn) precompile(this.loader, root);
    return uses;
  }

  inputs(): FileDependencies {
    return this.compiler.inputs();
  }

  hasChanged(): boolean {
    return this.loader.refresh();
  }
}
