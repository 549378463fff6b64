// `tenon check --watch`. The first and the last line of each report are what an editor's task waits for.
import { relative, resolve } from 'node:path';
import { CheckedProject, WatchedProgram, Watcher } from '@tenon/compiler/internal';
import { checkRootPaths, type RootOptions } from '../root/load';
import { visible } from '../text';
import { placePrefix, type Style } from './report';

/** A root that does not load is one more problem, at the first place that its message names. */
function formatFailure(error: unknown, options: Style): string {
  const message = error instanceof Error ? error.message : String(error);
  const [, file, line, column] = /([^\s(]+\.(?:[cm]?[jt]sx?|json)):(\d+):(\d+)/.exec(message) ?? [];
  const at = file ? { file: relative('.', resolve(file)), line: Number(line), column: Number(column) } : undefined;
  const [first, second = '', ...rest] = message.split('\n');
  return [`${placePrefix(at, options)}: error: not-loaded: ${visible(`${first} ${second}`.trim())}`, ...rest].join(
    '\n',
  );
}

export async function checkAfterEachChange<Options extends RootOptions & Style>(
  options: Options,
  checkOnce: (options: Options, project: CheckedProject) => Promise<number>,
): Promise<never> {
  checkRootPaths(options);
  const project = new CheckedProject(options.file, options.project);
  // It also knows the JavaScript that the root imports, and compiles the root's files for the process that loads them.
  const program = new WatchedProgram(options.file, options.project);
  const watcher = new Watcher();
  for (;;) {
    console.log(`Checking ${options.file}.\n`);
    try {
      program.prepare();
      await checkOnce(options, project);
    } catch (error) {
      console.log(formatFailure(error, options));
    }
    console.log('Watching for changes.\n');
    await watcher.next({
      inputs() {
        const [a, b] = [project.inputs(), program.inputs()];
        return {
          files: [...a.files, ...b.files],
          folders: [...a.folders, ...b.folders],
          missing: [...a.missing, ...b.missing],
        };
      },
      // Both have to look at the disk again.
      hasChanged: () => [project.hasChanged(), program.hasChanged()].includes(true),
    });
  }
}
