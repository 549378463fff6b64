/** What `tenon check` asks of the compiler. */
import type { Dependencies } from '../cache/disk';
import { normalise } from '../cache/paths';
import type { Uses } from '../facts/uses';
import { Compiler } from '../pipeline/compiler';

/** The project around a composition root. */
export class CheckedProject {
  private readonly compiler: Compiler;

  constructor(
    private readonly root: string,
    tsconfig?: string,
  ) {
    this.compiler = new Compiler({ tsconfig });
  }

  /** The calls that use a container. */
  uses(): Uses {
    const { compiler } = this;
    const { disk, compiles } = compiler;
    const root = disk.realPath(normalise(this.root));
    const config = compiler.configOf(root);
    const key = ['uses', root, config.options, config.fileNames];
    return compiler.remember(key, ({ readUses }) => readUses(config, root, disk, compiles));
  }

  inputs(): Dependencies {
    return this.compiler.inputs();
  }

  hasChanged(): boolean {
    return this.compiler.refresh();
  }
}
