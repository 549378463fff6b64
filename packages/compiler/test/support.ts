import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export { bin, project, repository } from '../../cli/test/support';

/** A small library and no global types, which keeps a program quick to make. */
export function tsconfig(options: object = {}, rest: object = {}) {
  const base = { target: 'es2022', lib: ['es2022'], module: 'node20', types: [], strict: true, skipLibCheck: true };
  return { compilerOptions: { ...base, rootDir: 'src', outDir: 'dist', ...options }, include: ['src'], ...rest };
}

/** What the programs of these tests use of Node, and `needs(Class)`, which prints the ids of its parameters. */
export const GLOBALS = `declare const console: any, process: any, require: any, module: any, setInterval: any, setTimeout: any;`;
export const NEEDS = `const needs = (cls: any) => console.log((cls[Symbol.for('tenon.class')] ?? cls[Symbol.unscopables]).call(cls)[0].split('|').filter((_: string, i: number, all: string[]) => i > 3 && i % 3 === 0 && i < 4 + Number(all[3]) * 3).join());`;

/** `Service` takes a type that comes through three files, the last of which says which. */
export const pointedAt = (name: string) =>
  `export interface A { a: 1 }\nexport interface B { b: 1 }\nexport type Chosen = ${name};`;
export const CHAIN = {
  'src/globals.d.ts': GLOBALS,
  'src/three.ts': pointedAt('A'),
  'src/two.ts': `export type { Chosen } from './three.js';`,
  'src/one.ts': `import type { Chosen } from './two.js';\nexport type Wanted = Chosen;`,
  'src/service.ts': `import type { Wanted } from './one.js';\nexport class Service { constructor(wanted: Wanted) {} }`,
  'src/main.ts': `import { Service } from './service.js';\n${NEEDS}\nneeds(Service);`,
};

export function write(dir: string, name: string, content: string | object) {
  mkdirSync(dirname(join(dir, name)), { recursive: true });
  writeFileSync(join(dir, name), typeof content === 'string' ? content : JSON.stringify(content));
}

const running: (() => Promise<unknown>)[] = [];
afterEach(() => Promise.all(running.splice(0).map((stop) => stop())));

/** Starts Node, and stops it when the test ends. */
export function start(cwd: string, args: string[], env: object = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  const ended = once(child, 'exit');
  running.push(() => (child.kill(), ended));
  let unread = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (unread += chunk));

  /** Waits for the next output that matches, and gives all up to its end. */
  async function until(pattern: RegExp) {
    for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(20)) {
      const match = pattern.exec(unread);
      if (!match) continue;
      const read = unread.slice(0, match.index + match[0].length);
      unread = unread.slice(read.length);
      return read;
    }
    throw new Error(`Nothing matched ${pattern} in:\n${unread}`);
  }
  return { child, ended, until };
}

/** Settings for fast-check. TENON_RUNS and TENON_SEED give a longer or another run. */
export const sampling = (runs: number) => ({
  numRuns: Number(process.env.TENON_RUNS ?? runs),
  seed: Number(process.env.TENON_SEED ?? 1),
});
