/** Which package a file belongs to, and how its built files correspond to its sources. */
import { posix } from 'node:path';
import ts from 'typescript';
import { memo } from '../facts/memo';

const { dirname, join, relative } = posix;

export interface Package {
  /** Empty outside any named package. */
  readonly name: string;
  readonly dir: string;
  /** It is made to be installed, so a program can have several copies of it. */
  readonly isLibrary?: boolean;
  /** Its manifest says that it is never published. */
  readonly isPrivate?: boolean;
  /** What can be imported, the main entry first, with every file that the manifest gives for it. */
  readonly entries: readonly (readonly [subpath: string, targets: readonly string[]])[];
}

interface Manifest {
  readonly name?: unknown;
  readonly exports?: unknown;
  readonly [field: string]: unknown;
}

const EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;
const OUTPUT_FOLDERS = /^((dist|lib|build|out|types|esm|cjs)([-.]\w+)?\/)+/;
const SOURCE_FOLDERS = ['src', 'source', 'lib', ''];
const SOURCE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts'];
const DECLARATION_EXTENSIONS = ['.d.ts', '.d.mts', '.d.cts'];

export class Packages {
  private readonly byFolder = new Map<string, Package | undefined>();
  private readonly paths = new Map<string, string>();

  /** `sourceOf` gives the source of a declaration file that a referenced project builds. */
  constructor(private readonly sourceOf: (file: string) => string | undefined) {}

  of(file: string): Package {
    const dir = dirname(file);
    return this.around(dir) ?? { name: '', dir: posix.normalize(process.cwd().replaceAll('\\', '/')), entries: [] };
  }

  /** The nearest named package, or else the outermost folder that looks like a project. */
  private around(dir: string): Package | undefined {
    return memo(this.byFolder, dir, () => {
      const manifest = readManifest(dir);
      if (typeof manifest?.name === 'string' && manifest.name) {
        const isPrivate = Boolean(manifest.private);
        const isLibrary = !isPrivate && Boolean(manifest.exports ?? manifest.types ?? manifest.typings);
        return { name: withoutTypesScope(manifest.name), dir, entries: entriesOf(manifest), isLibrary, isPrivate };
      }
      const outer = dirname(dir) === dir ? undefined : this.around(dirname(dir));
      const isProject = manifest !== undefined || ts.sys.fileExists(join(dir, 'tsconfig.json'));
      return outer ?? (isProject ? { name: '', dir, entries: [] } : undefined);
    });
  }

  /** The file's path in its package. A built declaration file gets the path of its source, so that the two agree. */
  pathOf(file: ts.SourceFile): string {
    return memo(this.paths, file.fileName, () => {
      const pkg = this.of(file.fileName);
      const source = file.isDeclarationFile ? this.sourceOf(file.fileName) : file.fileName;
      const path = relative(pkg.dir, source ?? file.fileName);
      const stem = path.replace(EXTENSION, '');
      if (source) return stem + '.ts' === path || !ts.sys.fileExists(join(pkg.dir, `${stem}.ts`)) ? stem : path;
      if (!OUTPUT_FOLDERS.test(stem)) return stem;
      const inner = stem.replace(OUTPUT_FOLDERS, '');
      const found = sourceAmong(pkg, [inner]);
      return found ? relative(pkg.dir, found).replace(EXTENSION, '') : inner.replace(/^(src\/)?/, 'src/');
    });
  }
}

/** The extension of a source file, if another that differs only in its extension has the same path in ids. */
export function tellingExtension(file: string): string | undefined {
  const extension = /(?<!\.d)\.(tsx|[cm]ts)$/.exec(file)?.[0];
  return extension && existing(file.slice(0, -extension.length), ['.tsx', '.mts', '.cts']).length > 1
    ? extension
    : undefined;
}

/** The declaration files of an entry's target, or else the source that it is built from. */
export function filesOfTarget(pkg: Package, target: string, declarations: boolean): string[] {
  const stem = posix.normalize(target).replace(EXTENSION, '');
  const stems = EXTENSION.test(target) ? [stem] : [stem, join(stem, 'index')];
  if (declarations) return stems.flatMap((each) => existing(join(pkg.dir, each), DECLARATION_EXTENSIONS));
  const direct = stems.flatMap((each) => existing(join(pkg.dir, each), SOURCE_EXTENSIONS));
  const tails = stems.flatMap((each) => each.split('/').map((_, i, parts) => parts.slice(i).join('/')));
  const source = direct[0] ?? sourceAmong(pkg, tails);
  return source ? [source] : [];
}

function sourceAmong(pkg: Package, stems: readonly string[]): string | undefined {
  for (const stem of stems) {
    for (const folder of SOURCE_FOLDERS) {
      const [found] = existing(join(pkg.dir, folder, stem), SOURCE_EXTENSIONS);
      if (found) return found;
    }
  }
  return undefined;
}

function existing(stem: string, extensions: readonly string[]): string[] {
  return extensions.map((extension) => stem + extension).filter((file) => ts.sys.fileExists(file));
}

export function readManifest(dir: string): Manifest | undefined {
  const text = ts.sys.readFile(join(dir, 'package.json'));
  // TypeScript's parser, since it is the one that forgives what TypeScript forgives.
  return text === undefined ? undefined : (ts.parseConfigFileTextToJson('package.json', text).config ?? {});
}

function withoutTypesScope(name: string): string {
  return name.replace(/^@types\/(.+)__(.+)/, '@$1/$2').replace(/^@types\//, '');
}

function entriesOf(manifest: Manifest): Package['entries'] {
  const targets = (value: unknown): string[] =>
    typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(targets);
  const { exports } = manifest;
  const paths = Object.keys(typeof exports === 'object' ? (exports ?? {}) : {}).filter((key) => key.startsWith('./'));
  const table = exports as Record<string, unknown> | undefined;
  const main = targets([paths.length ? table!['.'] : exports, manifest.types, manifest.typings, manifest.main]);
  const others = paths.filter((path) => !path.includes('*')).sort();
  return [
    ['', main.length || exports ? main : ['index']],
    ...others.map((path) => [path.slice(1), targets(table![path])] as const),
  ];
}
