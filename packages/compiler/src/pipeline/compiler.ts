/** What every host talks to: it finds each file's project, and rewrites the file. */
import { dirname } from 'node:path';
import ts from 'typescript';
import type { EmitOptions, Rewritten } from '../emit/rewrite';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import { configPathOf, defaultConfig, findConfig, normalise, readConfig, type Config } from './config';
import { Files } from './files';
import { Project } from './project';

/** The options of every Tenon plugin. */
export interface Options {
  /** The tsconfig for all files. By default, each file gets the nearest one, or the referenced project that has it. */
  readonly tsconfig?: string;
  /** Files to leave without metadata: regular expressions, tested against absolute paths with forward slashes. */
  readonly exclude?: readonly (string | RegExp)[];
}

export class Compiler {
  readonly files = new Files();
  private readonly excluded: readonly RegExp[];
  private readonly configs = new Map<string, Config>();
  private readonly nearest = new Map<string, string | undefined>();
  private readonly projects = new Map<Config, Project>();
  private readonly members = new WeakMap<Config, Set<string>>();

  constructor(private readonly options: Options = {}) {
    const { exclude = [] } = options;
    if (!Array.isArray(exclude)) {
      throw compilerError(
        'invalid-setup',
        'the option "exclude" is not an array.',
        "list patterns, as in ['/generated/'].",
      );
    }
    this.excluded = exclude.map((pattern) => new RegExp(pattern));
  }

  readonly compiles = (file: string): boolean =>
    isTypeScript(file) && !file.includes('/node_modules/') && !this.excluded.some((each) => file.search(each) >= 0);

  /** `text` is the file as the tool has it. By default it is read from disk. */
  rewrite(path: string, text?: string, options?: EmitOptions): Rewritten {
    const file = normalise(path);
    if (text !== undefined) this.files.set(file, text.replace(/^\uFEFF/, ''));
    if (this.compiles(file)) return this.projectOf(file).rewrite(file, options);
    return { code: this.files.textOf(file) ?? '', hasDecorators: false };
  }

  projectOf(file: string): Project {
    const config = this.configOf(file);
    return memo(this.projects, config, () => new Project(config, this.files, this.compiles));
  }

  configOf(path: string): Config {
    const file = normalise(path);
    const { tsconfig } = this.options;
    const dir = dirname(file);
    const found = memo(this.nearest, dir, () => (tsconfig ? configPathOf(tsconfig) : findConfig(dir)));
    if (!found) return memo(this.configs, '', () => defaultConfig(process.cwd()));
    const config = this.load(found);
    return this.ownerOf(file, config, new Set()) ?? config;
  }

  /** Looks at the disk again. Hosts call it when a watcher reports a change. */
  refresh(): void {
    const configs = [...this.configs.values()];
    const changed = this.files.refresh();
    const reshaped = (config: Config): boolean => config.sources.some((source) => changed.includes(source));
    if (configs.some(reshaped)) for (const cache of [this.configs, this.nearest, this.projects]) cache.clear();
  }

  private load(path: string): Config {
    return memo(this.configs, path, () => {
      const config = readConfig(path);
      // Read through the cache, so that `refresh` sees them change.
      for (const source of config.sources) this.files.textOf(source);
      return config;
    });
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
