import { createBuilder, Watcher, type Builder } from '@tenon/compiler/internal';
import { report } from './errors';

export interface BuildOptions {
  readonly project?: string;
  readonly watch: boolean;
  /** Flags of `tsc`. */
  readonly flags: readonly string[];
  /** Runs after each build that found no error, and gives the exit code. */
  readonly afterBuild?: () => Promise<number>;
}

async function buildOnce(builder: Builder, { afterBuild, watch }: BuildOptions): Promise<number> {
  const colour = Boolean(process.stdout.isTTY) && process.stdout.hasColors();
  const result = watch ? builder.run(colour) : await builder.once(colour);
  process.stdout.write(result.report);
  if (result.errors > 0) {
    console.log(`\nFound ${result.errors} ${result.errors === 1 ? 'error' : 'errors'}.`);
    return 1;
  }
  if (result.onlyChecked) console.log('No type errors. Nothing was written, because the tsconfig sets "noEmit".');
  return afterBuild ? afterBuild() : 0;
}

export async function build(options: BuildOptions): Promise<number> {
  const builder = createBuilder(options.project, options.flags);
  if (!options.watch) return buildOnce(builder, options);
  const watcher = new Watcher();
  for (;;) {
    const start = performance.now();
    const code = await buildOnce(builder, options).catch(report);
    console.log(
      `${code === 0 ? 'Built' : 'Failed'} in ${Math.round(performance.now() - start)} ms. Watching for changes.`,
    );
    await watcher.next(builder);
  }
}
