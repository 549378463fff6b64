/**
 * A watcher or an incremental build of TypeScript's leaves out the files whose own JavaScript cannot have changed. A
 * file's metadata can change all the same, since it depends on types in other files. Such files are emitted here.
 */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import type ts from 'typescript';
import type { TypeScript } from '../emit/transformer';
import { compilerError } from '../facts/error';
import { packText } from '../facts/format';
import type { RefFact } from '../facts/metadata';
import type { FileFacts } from '../facts/sites';

/** A hash of the facts of each file that has any. */
type Hashes = Readonly<Record<string, string | undefined>>;

function hashOf(facts: FileFacts | undefined): string | undefined {
  if (!facts?.sites.length) return undefined;
  const sites = facts.sites.map(({ node, ...site }) => ({ ...site, from: node.pos }));
  const found = facts.discovery?.calls.map(({ classes }) => classes);
  const refs: RefFact[] = [];
  const hash = createHash('sha256');
  const add = (data: object): unknown => hash.update(packText(data, (ref: RefFact) => refs.push(ref)));
  add({ sites, found, problems: facts.discovery?.problems });
  // A ref can describe its class, which adds further refs to the list while it is gone through.
  for (const ref of refs) add(ref);
  return hash.digest('base64');
}

function readHashes(path: string): Hashes {
  try {
    return Object(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    // Every file with facts then counts as stale.
    return {};
  }
}

/** What the files in the output folder were emitted with. */
export class EmittedFacts {
  private hashes: Hashes | undefined;

  /** Makes the program's next `emit` also write the files whose facts have changed. */
  keepCurrent(program: ts.Program, emitter: TypeScript, factsOf: (file: ts.SourceFile) => FileFacts | undefined): void {
    const buildInfo = emitter.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
    const hashesFile = `${buildInfo}.tenon`;
    const earlier = this.hashes ?? (buildInfo && existsSync(buildInfo) ? readHashes(hashesFile) : undefined);
    const sources = program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
    const hashes: Hashes = Object.fromEntries(sources.map((file) => [file.fileName, hashOf(factsOf(file))]));
    const stale = earlier ? sources.filter(({ fileName }) => earlier[fileName] !== hashes[fileName]) : [];

    // The stale files need NestJS's other transformers too, such as the one for aliases. Only its call of `emit` has them.
    const { emit } = program;
    let wasCalled = false;
    program.emit = (file, write, cancellation, onlyDeclarations, transformers, ...more) => {
      if (transformers && !onlyDeclarations) {
        program.emit = emit;
        wasCalled = true;
        const results = stale.map((each) => emit(each, undefined, cancellation, false, transformers));
        // With `noEmitOnError`, they stay stale until a build that has no error.
        if (results.every(({ emitSkipped }) => !emitSkipped)) this.hashes = hashes;
        if (buildInfo && this.hashes === hashes) emitter.sys.writeFile(hashesFile, JSON.stringify(hashes));
      }
      return emit(file, write, cancellation, onlyDeclarations, transformers, ...more);
    };

    // NestJS emits as soon as it has the transformers. If no source has changed, TypeScript emits nothing at all.
    if (this.hashes || stale.length === 0) return;
    process.nextTick(() => {
      if (wasCalled) return;
      rmSync(buildInfo!, { force: true });
      const message =
        "the output is from a build with other metadata, or without Tenon's plugin, and TypeScript kept it.";
      console.error(compilerError('invalid-setup', message, 'build again. The next build will be a full one.').message);
      process.exitCode = 1;
    });
  }
}
