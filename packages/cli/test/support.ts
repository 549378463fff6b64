import { execFile } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const repository = resolve(__dirname, '../../..');
export const bin = join(repository, 'packages/cli/bin/tenon.js');

const made: string[] = [];
afterAll(() => made.forEach((dir) => rmSync(dir, { recursive: true })));

/** A project outside the repository that sees its packages. An object is written as JSON. */
export function project(files: Record<string, string | Buffer | object>) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-cli-')));
  made.push(parent);
  symlinkSync(join(repository, 'node_modules'), join(parent, 'node_modules'), 'junction');
  const dir = join(parent, 'my café');
  mkdirSync(dir);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    const isText = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(dir, name), isText ? content : `${JSON.stringify(content, null, 2)}\n`);
  }

  const node = (args: string[], cwd = '.') =>
    new Promise<{ code: unknown; stdout: string; stderr: string }>((done) => {
      const options = { cwd: join(dir, cwd), maxBuffer: 1e8, timeout: 100_000 };
      execFile(process.execPath, args, options, (error, stdout, stderr) =>
        done({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      );
    });
  const read = (name: string) => readFileSync(join(dir, name), 'utf8');
  return {
    dir,
    node,
    read,
    tenon: (...args: string[]) => node([bin, ...args]),
    /** The files at its top, with their text. */
    files: () =>
      Object.fromEntries(
        readdirSync(dir, { withFileTypes: true }).flatMap((entry) =>
          entry.isFile() ? [[entry.name, read(entry.name)]] : [],
        ),
      ),
  };
}
