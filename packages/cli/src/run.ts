import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants as modes, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { checkPaths, environmentFor, loaderArguments } from './child-process';
import { report } from './errors';
import { passSignals } from './run-signals';

export interface RunOptions {
  readonly file: string;
  readonly args: readonly string[];
  readonly project?: string;
  readonly watch: boolean;
}

type Ending = [code: number | null, signal: NodeJS.Signals | null];

/** How long a program has to stop before a restart. */
const GRACE_MS = 5000;

function start({ file, args, project }: RunOptions): ChildProcess {
  const command = [...process.execArgv, ...loaderArguments(), resolve(file), ...args];
  return spawn(process.execPath, command, { env: environmentFor(project), stdio: 'inherit' });
}

/** Ends this process as the program ended. */
function endAs([code, signal]: Ending): number {
  if (!signal) return code!;
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // Node ignores some signals, and so does the first process of a container.
  return 128 + constants.signals[signal];
}

async function runOnce(options: RunOptions): Promise<number> {
  const child = start(options);
  passSignals(() => child);
  return endAs((await once(child, 'exit')) as Ending);
}

function isWritable(dir: string | undefined): boolean {
  if (!dir) return false;
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, modes.W_OK);
    return true;
  } catch {
    return false;
  }
}

async function runAfterEachChange(options: RunOptions): Promise<number> {
  const { cacheFolder, WatchedProgram, Watcher } = await import('@tenon/compiler/internal');
  // The program reads what this process compiles from the cache, so there has to be one.
  const temporary = isWritable(cacheFolder()) ? undefined : mkdtempSync(join(tmpdir(), 'tenon-'));
  if (temporary) Object.assign(process.env, { TENON_CACHE: '1', TENON_CACHE_DIR: temporary });
  const program = new WatchedProgram(options.file, options.project);
  const watcher = new Watcher();
  let child: ChildProcess | undefined;
  let interrupt: NodeJS.Signals | undefined;
  const interrupted = new Promise<void>((stop) => {
    const onEnding = (signal: NodeJS.Signals): void => {
      interrupt = signal;
      stop();
    };
    passSignals(() => child, onEnding);
  });
  while (!interrupt) {
    let ended: Promise<unknown> | undefined;
    let stopping = false;
    try {
      program.prepare();
      child = start(options);
      ended = once(child, 'exit').then(([code, signal]) => {
        if (!stopping)
          console.error(`tenon: ${options.file} ended (${signal ?? `exit code ${code}`}). Watching for changes.`);
      });
    } catch (error) {
      report(error);
    }
    await Promise.race([watcher.next(program), interrupted]);
    stopping = true;
    if (!interrupt) {
      console.error(`tenon: Starting ${options.file} again.`);
      child?.kill('SIGTERM');
    }
    const timer = interrupt ? undefined : setTimeout(() => child?.kill('SIGKILL'), GRACE_MS);
    await ended;
    clearTimeout(timer);
  }
  watcher.close();
  if (temporary) rmSync(temporary, { recursive: true, force: true });
  return endAs([null, interrupt]);
}

export async function run(options: RunOptions): Promise<number> {
  checkPaths(options, 'the file to run');
  return options.watch ? runAfterEachChange(options) : runOnce(options);
}
