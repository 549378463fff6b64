/**
 * The cache on disk: one file for each key. Any number of processes may share it. An entry is renamed into place and
 * starts with its checksum, so a reader gets a whole entry or none. Nothing that goes wrong here is an error.
 */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { digest } from './digest';
import { foldersAround } from './paths';

const MOST_BYTES = 256 * 2 ** 20;
/** A file takes at least one block. */
const BLOCK = 4096;
/** The file in which writers tally their blocks, a byte for each, so that the folder is seldom listed. */
const TALLY = 'written';
/** Old entries are removed each time that this share of the limit has been written. */
const SLACK = 1 / 16;
/** An entry, or what a killed writer left of one. Nothing else in the folder is ever removed. */
const ENTRY = /^[0-9a-f]{32}(\.[0-9a-f]+\.tmp)?$/;
const CHECKSUM_LENGTH = 32;

/** Undefined if the cache is off, or there is no `node_modules` to keep it in. */
export function cacheFolder(): string | undefined {
  const { TENON_CACHE = '', TENON_CACHE_DIR } = process.env;
  if (/^(0|false|off|no)$/i.test(TENON_CACHE)) return undefined;
  if (TENON_CACHE_DIR) return resolve(TENON_CACHE_DIR);
  const candidates = [process.cwd(), __dirname].flatMap(foldersAround).map((dir) => join(dir, 'node_modules'));
  const found = candidates.find((dir) => fs.existsSync(dir));
  return found && join(found, '.cache/tenon');
}

let ownCode: string | undefined;

/** Changes with the compiler's own code, whether that is built or run from source, and with its libraries. */
export function compilerVersion(): string {
  if (ownCode) return ownCode;
  // The built compiler is one folder. Its source is the folder above, and some of the core's, which the build takes in.
  const isSource = fs.existsSync(join(__dirname, 'store.ts'));
  const folders = isSource ? ['..', '../../../core/src/model'].map((path) => join(__dirname, path)) : [__dirname];
  const code = folders.flatMap((dir) =>
    fs
      .readdirSync(dir, { recursive: true, encoding: 'utf8' })
      .filter((name) => /(?<!\.d)\.[jt]s$/.test(name))
      .map((name) => join(dir, name))
      .sort(),
  );
  const files = [...code, ...['typescript', 'magic-string'].map((name) => require.resolve(`${name}/package.json`))];
  return (ownCode = digest(Buffer.concat(files.map((file) => fs.readFileSync(file)))));
}

export class Store {
  constructor(
    private readonly dir = cacheFolder(),
    private readonly limit = MOST_BYTES,
  ) {}

  get isOn(): boolean {
    return this.dir !== undefined;
  }

  /** `key` is anything that JSON can hold. So is the value. */
  get<T>(key: unknown): T | undefined {
    const bytes = this.getBytes(key);
    return bytes && (JSON.parse(bytes.toString()) as T);
  }

  set(key: unknown, value: unknown): void {
    if (this.dir) this.setBytes(key, () => Buffer.from(JSON.stringify(value)));
  }

  /** For a value that depends on nothing but its key. */
  memo<T extends object>(key: unknown, compute: () => T): T {
    const stored = this.get<T>(key);
    if (stored) return stored;
    const value = compute();
    this.set(key, value);
    return value;
  }

  getBytes(key: unknown): Buffer | undefined {
    if (!this.dir) return undefined;
    const name = nameOf(key);
    try {
      const entry = fs.readFileSync(join(this.dir, name));
      const bytes = entry.subarray(CHECKSUM_LENGTH);
      return entry.toString('latin1', 0, CHECKSUM_LENGTH) === checksumOf(name, bytes) ? bytes : undefined;
    } catch {
      return undefined;
    }
  }

  /** `produce` is called only if the entry can be written. */
  setBytes(key: unknown, produce: () => Buffer): void {
    if (!this.dir) return;
    const name = nameOf(key);
    const draft = join(this.dir, `${name}.${randomBytes(6).toString('hex')}.tmp`);
    try {
      fs.mkdirSync(this.dir, { recursive: true });
      fs.accessSync(this.dir, fs.constants.W_OK);
      const bytes = produce();
      this.tally(this.dir, bytes.length);
      fs.writeFileSync(draft, Buffer.concat([Buffer.from(checksumOf(name, bytes)), bytes]));
      // Renaming over a file makes ext4 write to the disk first, which can take milliseconds.
      remove(join(this.dir, name));
      fs.renameSync(draft, join(this.dir, name));
    } catch {
      // The folder is read-only or full. The work is then done again next time.
      remove(draft);
    }
  }

  private tally(dir: string, bytes: number): void {
    const tally = join(dir, TALLY);
    fs.appendFileSync(tally, '.'.repeat(blocksOf(bytes)));
    if (fs.statSync(tally).size * BLOCK < this.limit * SLACK) return;
    fs.truncateSync(tally);
    this.removeLeastUsed(dir, bytes);
  }

  /** Leaves room for an entry of this size, and for what is written until the next time. */
  private removeLeastUsed(dir: string, bytes: number): void {
    const entries = fs.readdirSync(dir).flatMap((name) => {
      const stats = ENTRY.test(name) && fs.statSync(join(dir, name), { throwIfNoEntry: false });
      return stats ? [{ name, size: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
    });
    let room = this.limit * (1 - SLACK) - bytes;
    for (const { name, size } of entries.sort((a, b) => b.used - a.used)) {
      room -= blocksOf(size) * BLOCK;
      if (room < 0) remove(join(dir, name));
    }
  }
}

const nameOf = (key: unknown): string => digest([compilerVersion(), key]);
const checksumOf = (name: string, bytes: Buffer): string => digest(name + digest(bytes));
const blocksOf = (bytes: number): number => Math.floor(bytes / BLOCK) + 1;

function remove(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch {
    // Another process has removed it, or may do so later.
  }
}
