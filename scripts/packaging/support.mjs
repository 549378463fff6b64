import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { outsideEnvironment } from '../lib/environment.js';
import { installTools } from '../lib/tools.mjs';
import { root } from '../lib/workspace.mjs';

export const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-packaging-')));
process.on('exit', () => rmSync(scratch, { recursive: true }));

export const tools = await installTools('packaging', [
  'verdaccio@6',
  'pnpm@12',
  'bun@1',
  'yarn@1',
  'yarn4@npm:@yarnpkg/cli-dist@4',
]);

/** A new folder in which commands are run. `bins` come first on their PATH. */
export function folder(name, { bins = [], env } = {}) {
  const dir = join(scratch, name);
  mkdirSync(dir);
  const options = {
    cwd: dir,
    env: { ...outsideEnvironment(...bins, join(tools, 'node_modules/.bin')), ...env },
    timeout: 900_000,
  };
  /** Runs a line of the shell, however it ends. */
  const attempt = (line) =>
    new Promise((done) =>
      execFile('bash', ['-ec', line], options, (error, stdout, stderr) => done({ ok: !error, stdout, stderr })),
    );
  return {
    dir,
    attempt,
    async run(line) {
      const { ok, stdout, stderr } = await attempt(line);
      assert.ok(ok, `${line} failed:\n${stdout}${stderr}`);
      return stdout;
    },
    write(file, text) {
      mkdirSync(dirname(join(dir, file)), { recursive: true });
      writeFileSync(join(dir, file), text);
    },
  };
}

/** The README's first program, and a pattern for what the README says it prints. */
export function firstProgram() {
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  const [, source, rest] = /^```ts.*\n([^]*?)^```$([^]*?)(?=^```ts|$(?![^]))/m.exec(readme);
  const output = /^```text output\n([^]*?)^```$/m.exec(rest)?.[1] ?? '…\n';
  const pattern = output.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replaceAll('…', '.+');
  return { source, prints: new RegExp(`^${pattern}`, 'm') };
}
