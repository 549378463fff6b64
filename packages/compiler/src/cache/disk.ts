/**
 * The compiler's one view of the disk. It gives the same answer to a question until it is refreshed, and it can record
 * the questions that a piece of work asks, which are then all that the work's result depends on.
 */
import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { digest } from './digest';
import { isSourceOrJson } from './paths';

/**
 * What can be asked about a path: whether it is a file or a folder, its stamp, its text, its listing, and its real path.
 * A stamp is a file's times, size and inode, which tell without reading it that it has not changed.
 */
type Topic = 'kind' | 'stamp' | 'text' | 'list' | 'real';

/** A topic, a colon and a path, as in `text:/app/package.json`. */
export type Question = string;

/** Questions, each with the answer that it had. */
export type Observations = Record<Question, string>;

/** What a result depends on. The paths are absolute. */
export interface FileDependencies {
  /** Files whose content matters. */
  readonly files: readonly string[];
  /** Folders in which a source file that comes, goes or changes can matter. Each subfolder is listed by itself. */
  readonly folders: readonly string[];
  /** Files and folders that were looked for and not found. */
  readonly missing: readonly string[];
}

/** What the disk answered to one question. */
interface Reading {
  readonly topic: Topic;
  readonly path: string;
  readonly value: string | undefined;
  /** While the path has this stamp, the value holds. Without one, it has to be read again to tell. */
  readonly stamp?: string;
  /** The text came from a tool, and not from the disk. */
  readonly isOverridden?: true;
  digest?: string;
}

/** File systems round times by up to two seconds, so a file this new can change again and keep its times. */
const SETTLED_MS = 2000;

export function splitQuestion(question: Question): [topic: string, path: string] {
  const colon = question.indexOf(':');
  return [question.slice(0, colon), question.slice(colon + 1)];
}

export class Disk {
  /** Counts changes, so that what was worked out from the disk can tell whether it is current. */
  version = 0;
  /** A file has changed between two looks at it, so the answers contradict each other until the next refresh. */
  isInconsistent = false;
  private readonly known = new Map<Question, Reading>();
  private recording?: Set<Question>;

  kind(path: string): 'file' | 'folder' | undefined {
    return this.ask('kind', path).value as 'file' | 'folder' | undefined;
  }

  text(path: string): string | undefined {
    return this.ask('text', path).value;
  }

  realPath(path: string): string {
    return this.ask('real', path).value ?? path;
  }

  /** The names of a folder's source files and subfolders. */
  list(dir: string): { files: string[]; directories: string[] } {
    const [files, directories] = JSON.parse(this.ask('list', dir).value ?? '[[],[]]') as string[][];
    return { files, directories };
  }

  /** If a file has the stamp that it had before, it has the same text. Undefined if only reading it can tell. */
  stamp(path: string): string | undefined {
    const text = this.known.get(`text:${path}`);
    if (text) return text.isOverridden ? undefined : text.stamp;
    return this.ask('stamp', path).value;
  }

  /** The answer to a question as it is stored in the cache, where a text or a listing is only a digest. */
  answer(question: Question): string {
    const [topic, path] = splitQuestion(question);
    const known = this.ask(topic as Topic, path);
    if (known.value === undefined) return '';
    return topic === 'text' || topic === 'list' ? (known.digest ??= digest(known.value)) : known.value;
  }

  /** Takes a file's text from a tool, which may have changed it, or have seen a newer one. */
  overrideText(path: string, text: string): void {
    if (this.text(path) === text) return;
    this.known.set(`text:${path}`, {
      topic: 'text',
      path,
      value: text,
      stamp: rawStamp(stat(path)),
      isOverridden: true,
    });
    this.version++;
  }

  /** Runs `work`, and adds its questions to `into`. With no set, they are left out of any recording around it. */
  record<T>(into: Set<Question> | undefined, work: () => T): T {
    const outer = this.recording;
    this.recording = into;
    try {
      return work();
    } finally {
      this.recording = outer;
    }
  }

  /** Looks at the disk again, and says whether any answer has changed. `paths` limits the look to those that match. */
  refresh(paths?: RegExp): boolean {
    let changed = this.isInconsistent;
    this.isInconsistent = false;
    for (const [question, known] of this.known) {
      if (paths && !paths.test(known.path)) continue;
      if (known.stamp !== undefined && known.stamp === rawStamp(stat(known.path))) continue;
      const now = read(known.topic, known.path);
      this.known.set(question, now);
      // A file that was too new to have a stamp has been read instead, so getting one now is no change.
      const hadNoStamp = known.topic === 'stamp' && known.value === undefined;
      if (!hadNoStamp && now.value !== known.value) changed = true;
    }
    if (changed) this.version++;
    return changed;
  }

  /** Changes whenever the result of `dependencies` may. */
  get dependenciesVersion(): string {
    return `${this.version} ${this.known.size}`;
  }

  /** All that has been looked at. */
  dependencies(): FileDependencies {
    const [files, folders, missing] = [new Set<string>(), new Set<string>(), new Set<string>()];
    for (const { topic, path, value } of this.known.values()) {
      if (topic === 'real' || (topic === 'stamp' && value === undefined)) continue;
      if (value === undefined) missing.add(path);
      else if (topic === 'list') folders.add(path);
      else if (value !== 'folder') files.add(path);
    }
    return { files: [...files], folders: [...folders], missing: [...missing] };
  }

  private ask(topic: Topic, path: string): Reading {
    const question = `${topic}:${path}`;
    this.recording?.add(question);
    const known = this.known.get(question);
    if (known) return known;
    const reading = read(topic, path);
    this.known.set(question, reading);
    const earlierStamp = topic === 'text' ? this.known.get(`stamp:${path}`)?.value : undefined;
    if (earlierStamp !== undefined && earlierStamp !== reading.stamp) this.isInconsistent = true;
    return reading;
  }
}

function read(topic: Topic, path: string): Reading {
  if (topic === 'real') return { topic, path, value: attempt(() => realpathSync.native(path)) };
  // The stamp is taken first, so that a write during the read leaves it out of date.
  const stats = stat(path);
  if (topic === 'kind') return { topic, path, value: kindOf(stats) };
  const isSettled = stats && Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) > SETTLED_MS;
  const stamp = isSettled ? rawStamp(stats) : undefined;
  if (topic === 'stamp') return { topic, path, value: stamp };
  if (topic === 'text') return { topic, path, stamp, value: stats && attempt(() => decode(readFileSync(path))) };
  // A listing has no stamp, since the target of a link in it can come and go.
  return { topic, path, value: stats && attempt(() => listingOf(path)) };
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function stat(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

function rawStamp(stats: Stats | undefined): string {
  return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}` : '';
}

function kindOf(entry: Pick<Stats, 'isFile' | 'isDirectory'> | undefined): 'file' | 'folder' | undefined {
  if (entry?.isFile()) return 'file';
  return entry?.isDirectory() ? 'folder' : undefined;
}

function listingOf(dir: string): string {
  const [files, folders]: string[][] = [[], []];
  for (const entry of readdirSync(dir, { withFileTypes: true })) {
    const kind = kindOf(entry.isSymbolicLink() ? stat(`${dir}/${entry.name}`) : entry);
    if (kind === 'folder') folders.push(entry.name);
    else if (kind === 'file' && isSourceOrJson(entry.name)) files.push(entry.name);
  }
  return JSON.stringify([files.sort(), folders.sort()]);
}

/** As TypeScript does: UTF-8, unless a byte-order mark says UTF-16. */
function decode(bytes: Buffer): string {
  const even = bytes.subarray(0, bytes.length & ~1);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return even.swap16().toString('utf16le', 2);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return even.toString('utf16le', 2);
  return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}
