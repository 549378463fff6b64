/** What every host talks to: it finds each file's project, and rewrites the file. */
import { dirname } from 'node:path';
import ts from 'typescript';
import type { EmitOptions, Rewritten } from '../emit/rewrite';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import { configPathOf, defaultConfig, findConfig, normalise, readConfig, shown, type Config } from './config';
import { Files } from './files';
import { checkOptions, type Options } from './options';
import { Project } from './project';

export class Compiler {
  readonly files = new Files();
  private readonly tsconfig?: string;
  private readonly excluded: readonly RegExp[];
  private readonly configs = new Map<string, Config>();
  private readonly nearest = new Map<string, string | undefined>();
  private readonly projects = new Map<string | undefined, Project>();
  private readonly members = new WeakMap<Config, Set<string>>();

  /** `fallback` is the tsconfig that the tool itself was told to use. */
  constructor(options: Options = {}, fallback?: string) {
    checkOptions(options);
    this.tsconfig = options.tsconfig ?? fallback;
    this.excluded = (options.exclude ?? []).map((pattern) => new RegExp(pattern));
  }

  readonly compiles = (path: string): boolean => {
    const file = path.replaceAll('\\', '/');
    return (
      isTypeScript(file) && !file.includes('/node_modules/') && !this.excluded.some((each) => file.search(each) >= 0)
    );
  };

  /** `text` is the file as the tool has it. By default it is read from disk. */
  rewrite(path: string, text?: string, options?: EmitOptions): Rewritten {
    const file = normalise(path);
    if (text === undefined && this.files.textOf(file) === undefined) {
      throw compilerError('invalid-source', `${shown(file)} cannot be read.`, 'check that the file exists.');
    }
    if (text !== undefined) this.files.set(file, text.replace(/^\uFEFF/, ''));
    if (this.compiles(file)) return this.projectOf(file).rewrite(file, options);
    return { code: this.files.textOf(file) ?? '', hasDecorators: false };
  }

  projectOf(file: string): Project {
    const config = this.configOf(file);
    if (this.projects.get(config.path)?.config.fingerprint !== config.fingerprint) this.projects.delete(config.path);
    return memo(this.projects, config.path, () => new Project(config, this.files, this.compiles));
  }

  configOf(path: string): Config {
    const file = normalise(path);
    const { tsconfig } = this;
    const dir = dirname(file);
    const found = memo(this.nearest, dir, () => (tsconfig ? configPathOf(tsconfig) : findConfig(dir)));
    if (!found) return memo(this.configs, '', () => defaultConfig(process.cwd()));
    const config = this.load(found);
    return this.ownerOf(file, config, new Set()) ?? config;
  }

  /** Looks at the disk again. Hosts call it when a watcher reports a change. */
  refresh(): void {
    this.files.refresh();
    this.configs.clear();
    this.nearest.clear();
    // With no tsconfig, nothing tells of new files.
    this.projects.delete(undefined);
  }

  private load(path: string): Config {
    return memo(this.configs, path, () => readConfig(path));
  }

  /** A tsconfig that only lists references, as Vite's templates have, leaves its files to them. */
  private ownerOf(file: string, config: Config, seen: Set<Config>): Config | undefined {
    if (seen.has(config)) return undefined;
    seen.add(config);
    if (memo(this.members, config, () => new Set(config.fileNames)).has(file)) return config;
    for (const reference of config.projectReferences ?? []) {
      const owner = this.ownerOf(file, this.load(configPathOf(ts.resolveProjectReferencePath(reference))), seen);
      if (owner) return owner;
    }
    return undefined;
  }
}
