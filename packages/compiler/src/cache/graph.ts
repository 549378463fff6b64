/** Walks over the graph of imports. Chains of imports can be thousands long, so none of them recurses. */
import { digest } from './digest';

export interface FileNode {
  readonly file: string;
  /** A digest of its text. */
  readonly digest: string;
  /** While the file has this stamp, it need not be read to know its digest. */
  stamp?: string;
  /** A digest of the part of it that other files can learn types from. */
  readonly shape: string;
  /** The files that it brings into a program. */
  readonly imports: readonly string[];
  /** It can change types in files that do not import it. */
  readonly ambient: boolean;
}

/** These files and all that they lead to, each after its imports, which is the order that a program has them in. */
export function withImports(roots: Iterable<string>, importsOf: (file: string) => readonly string[]): string[] {
  const seen = new Set<string>();
  const order: string[] = [];
  const path = [{ file: '', rest: roots[Symbol.iterator]() }];
  while (path.length > 0) {
    const { value: file, done } = path.at(-1)!.rest.next();
    if (done) order.push(path.pop()!.file);
    else if (!seen.has(file)) {
      seen.add(file);
      path.push({ file, rest: importsOf(file)[Symbol.iterator]() });
    }
  }
  return order.slice(0, -1);
}

/** For each file, a digest of its shape and of the shapes of all that it imports, directly or not. */
export class DeepDigests {
  private readonly known = new Map<string, string>();

  constructor(private readonly nodeOf: (file: string) => FileNode) {}

  /** The files of a cycle share one digest. Cycles are found by Gabow's path-based algorithm. */
  of(root: string): string {
    /** The files that have been entered and have no digest yet, and the index of each. */
    const unfinished: string[] = [];
    const indexes = new Map<string, number>();
    /** The indexes in `unfinished` at which a cycle may begin. */
    const cycleStarts: number[] = [];
    const path: { file: string; rest: Iterator<string> }[] = [];
    const enter = (file: string): void => {
      if (this.known.has(file)) return;
      const index = indexes.get(file);
      if (index !== undefined) {
        // The import leads back, so all the files from there on are in one cycle.
        while (cycleStarts.at(-1)! > index) cycleStarts.pop();
        return;
      }
      indexes.set(file, unfinished.length);
      cycleStarts.push(unfinished.length);
      unfinished.push(file);
      path.push({ file, rest: this.nodeOf(file).imports[Symbol.iterator]() });
    };
    enter(root);
    while (path.length > 0) {
      const { file, rest } = path.at(-1)!;
      const next = rest.next();
      if (!next.done) enter(next.value);
      else {
        path.pop();
        if (cycleStarts.at(-1) === indexes.get(file)) this.finish(unfinished.splice(cycleStarts.pop()!));
      }
    }
    return this.known.get(root)!;
  }

  private finish(cycle: string[]): void {
    const parts = cycle.sort().map((file) => {
      const { shape, imports } = this.nodeOf(file);
      return [file, shape, ...imports.map((each) => this.known.get(each) ?? each)];
    });
    const shared = digest(parts);
    for (const file of cycle) this.known.set(file, shared);
  }
}
