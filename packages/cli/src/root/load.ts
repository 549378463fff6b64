import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Uses } from '@tenon/compiler/internal';
import { checkPaths, environmentFor, loaderArguments } from '../child-process';
import { UsageError } from '../errors';
import type { Answer, Question } from './protocol';

export interface RootOptions {
  readonly file: string;
  readonly project?: string;
  /** In seconds, as the user wrote it. */
  readonly timeout?: string;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function secondsOf(timeout = '120'): number {
  const seconds = Number(timeout);
  if (seconds > 0 && seconds <= 86_400) return seconds;
  throw new UsageError(`--timeout is a number of seconds, up to 86400, not "${timeout}".`);
}

/** Whether the root is loaded through the compiler. */
export function isCompiled({ file, project }: RootOptions): boolean {
  return project !== undefined || /\.[cm]?tsx?$/.test(file);
}

export function checkRootPaths(options: RootOptions): void {
  checkPaths(options, 'the file that exports the container');
}

/** Runs `probe.ts` to its end, and says how it ended. What it prints goes to stderr, where it spoils no report. */
async function runProbe(question: Question, { project, timeout }: RootOptions): Promise<string> {
  const seconds = secondsOf(timeout);
  const hooks = isCompiled({ file: question.file, project }) ? loaderArguments() : [];
  const child = spawn(process.execPath, [...hooks, join(__dirname, 'probe.js'), JSON.stringify(question)], {
    env: environmentFor(project),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.on('data', (chunk) => process.stderr.write(chunk));

  let reason: string | undefined;
  let interrupt: NodeJS.Signals | undefined;
  const onSignal = (signal: NodeJS.Signals): void => {
    interrupt = signal;
    child.kill('SIGKILL');
  };
  const timer = setTimeout(() => {
    reason = `was still loading after ${seconds} s. If it needs longer, raise --timeout.`;
    child.kill('SIGKILL');
  }, seconds * 1000);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    const closed = new Promise((done) => child.on('close', done));
    const [code, signal] = await once(child, 'exit');
    // A process that the root started can hold the pipes open for ever.
    await Promise.race([closed, sleep(200, undefined, { ref: false })]);
    return reason ?? `ended the process (${signal ?? `exit code ${code}`}), or waits for something that never happens.`;
  } finally {
    clearTimeout(timer);
    for (const stream of streams) stream.destroy();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    // Raised again, once the caller has tidied up.
    if (interrupt) setImmediate(() => process.kill(process.pid, interrupt));
  }
}

/** Loads a composition root in a process of its own, so that nothing that it starts or prints reaches the command. */
export async function loadRoot(
  options: RootOptions,
  wants: Question['wants'],
  profiles?: Question['profiles'],
  uses?: Uses,
): Promise<Answer> {
  checkRootPaths(options);
  const dir = mkdtempSync(join(tmpdir(), 'tenon-'));
  const answerFile = join(dir, 'answer.json');
  const usesFile = uses && join(dir, 'uses.json');
  try {
    if (usesFile) writeFileSync(usesFile, JSON.stringify(uses));
    const ending = await runProbe({ file: options.file, wants, profiles, usesFile, answerFile }, options);
    if (existsSync(answerFile)) return JSON.parse(readFileSync(answerFile, 'utf8'));
    return { failure: `${options.file} ${ending}\nA composition root only registers. Start the app in another file.` };
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}
