/** `tenon build`: a project, after those that it references. */
import ts from 'typescript';
import { compilerError } from '../facts/error';
import { Build } from '../pipeline/build';
import { configPathOf, findConfig, readConfig, shown, type Config } from '../pipeline/config';
import { Files } from '../pipeline/files';
import type { Watcher } from '../pipeline/watch';

export interface BuildResult {
  readonly errors: number;
  /** TypeScript's diagnostics, as `tsc` prints them. */
  readonly report: string;
  /** Every project has `noEmit`. */
  readonly onlyChecked: boolean;
}

export class Builder {
  private readonly path: string;
  private readonly files = new Files();
  private readonly builds = new Map<string, Build>();

  /** `project` is a tsconfig or its folder. By default it is the nearest one. */
  constructor(project?: string) {
    this.path = configPathOf(project ?? findConfig('.') ?? '.');
  }

  /** A later run does only what the changes since then call for. The watcher is given all that was read. */
  run(colour: boolean, watcher?: Watcher): BuildResult {
    const diagnostics: ts.Diagnostic[] = [];
    const configs = inOrder(this.path, [], new Map(), watcher);
    for (const config of configs) {
      // A project reads the declarations that the one before it has just written.
      this.files.refresh();
      let build = this.builds.get(config.path!);
      if (build?.config.fingerprint !== config.fingerprint)
        this.builds.set(config.path!, (build = new Build(config, this.files)));
      try {
        diagnostics.push(...build!.run());
      } finally {
        watcher?.add(build!.inputs);
      }
      if (diagnostics.length > 0) break;
    }
    const format = colour ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics;
    const host = { getCurrentDirectory: process.cwd, getCanonicalFileName: String, getNewLine: () => '\n' };
    return {
      errors: diagnostics.filter(({ category }) => category === ts.DiagnosticCategory.Error).length,
      report: format(diagnostics, host),
      onlyChecked: configs.every(({ options }) => options.noEmit),
    };
  }
}

/** Each project after its references. */
function inOrder(path: string, users: readonly string[], done: Map<string, Config>, watcher?: Watcher): Config[] {
  if (users.includes(path)) {
    const loop = [...users.slice(users.indexOf(path)), path].map(shown).join(' → ');
    throw compilerError(
      'invalid-tsconfig',
      `projects reference each other: ${loop}.`,
      'remove one of these references.',
    );
  }
  if (done.has(path)) return [];
  watcher?.add([path]);
  const config = readConfig(path);
  watcher?.add(config.fileNames, [config]);
  done.set(path, config);
  const references = (config.projectReferences ?? []).map((each) => configPathOf(ts.resolveProjectReferencePath(each)));
  const before = references.flatMap((reference) => inOrder(reference, [...users, path], done, watcher));
  return references.length > 0 && config.fileNames.length === 0 ? before : [...before, config];
}
