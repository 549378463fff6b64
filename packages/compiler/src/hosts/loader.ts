/** What Node's two module systems need in order to run TypeScript files. */
import { existsSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { digest } from '../cache/digest';
import { foldersAround, isInstalled, normalise } from '../cache/paths';
import { memo } from '../facts/memo';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import { engine } from '../pipeline/lazy';
import { withInlineMap, type Output } from '../pipeline/output';
import { settingsDigest } from '../pipeline/settings-digest';
import { facade } from './facade';

export type Format = 'commonjs' | 'module';

/** `ts.ModuleKind.CommonJS`. */
const COMMON_JS = 1;

export class Loader {
  readonly compiler: Compiler;
  private readonly loaded = new Set<string>();
  /** By folder, the "type" in the nearest package.json. */
  private readonly packageTypes = new Map<string, unknown>();

  constructor(tsconfig = process.env.TENON_PROJECT || undefined) {
    this.compiler = new Compiler({ tsconfig });
  }

  /** The source file that an import means, where Node may not find it by itself. */
  findSource(specifier: string, from: string, conditions: readonly string[]): string | undefined {
    if (isInstalled(from) || /^[a-z]{2,}:/.test(specifier)) return undefined;
    const isRelative = specifier.startsWith('.');
    if (isTypeScript(from)) {
      const find = (): string | undefined => this.compiler.resolve(specifier, from, conditions);
      // The program may have written the file since it started.
      return find() ?? (isRelative && this.refresh() ? find() : undefined);
    }
    // A JavaScript file of the project can import `./clock.js` where there is only `clock.ts`.
    if (!isRelative) return undefined;
    const path = resolve(dirname(from), specifier);
    const source = path.replace(/\.([cm]?)js$/, '.$1ts');
    return !existsSync(path) && existsSync(source) ? source : undefined;
  }

  /** A file that Node loads again, as under `mocha --watch`, may have changed. */
  beforeLoad(file: string): void {
    if (this.loaded.has(file)) this.refresh();
    this.loaded.add(file);
  }

  /** Looks at the disk again, and says whether anything has changed. */
  refresh(): boolean {
    if (!this.compiler.refresh()) return false;
    this.loaded.clear();
    this.packageTypes.clear();
    return true;
  }

  output(file: string, format: Format): Output {
    const { compiler } = this;
    const keepImportCalls = compiler.configOf(file).options.module !== COMMON_JS;
    return compiler.transpile(file, compiler.rewrite(file), { format, keepImportCalls });
  }

  compile(file: string, format: Format): string {
    const { code, map } = this.output(file, format);
    // Node reads the source as a URL, in which `#` and `%` would mean something else.
    return withInlineMap({ code, map: JSON.stringify({ ...JSON.parse(map), sources: [pathToFileURL(file).href] }) });
  }

  /** As Node decides, except that with no "type", only a file which cannot be CommonJS is an ES module. */
  formatOf(file: string): Format {
    if (this.declaredFormatOf(file) === 'module') return 'module';
    const { disk, store } = this.compiler;
    const text = disk.text(normalise(file)) ?? '';
    if (file.endsWith('.cts') || !/\bawait\b|\.\s*meta\b/.test(text)) return 'commonjs';
    const key = ['format', file, digest(text)];
    const { needsModule } = store.memo(key, () => ({ needsModule: engine(store).needsModule(file, text) }));
    return needsModule ? 'module' : 'commonjs';
  }

  /** An ES module that stands for a file which `require` loads. */
  facadeOf(path: string): string {
    const file = normalise(path);
    const config = this.compiler.configOf(file);
    const key = ['exports', file, settingsDigest(config)];
    const exports = this.compiler.remember(key, ({ exportsOf }) => exportsOf(file, config));
    // Node would take the file for an ES module, whose default export is not all of its exports.
    const isModule = this.declaredFormatOf(file) !== 'commonjs';
    return facade(path, exports, isModule && exports.some(({ name }) => name === 'default'));
  }

  private declaredFormatOf(file: string): unknown {
    if (/\.[cm]ts$/.test(file)) return file.endsWith('.mts') ? 'module' : 'commonjs';
    return memo(this.packageTypes, dirname(file), () => {
      for (const dir of foldersAround(dirname(file))) {
        const text = this.compiler.disk.text(posix.join(dir, 'package.json'));
        if (text !== undefined) return typeIn(text);
      }
      return undefined;
    });
  }
}

function typeIn(manifest: string): unknown {
  try {
    return (JSON.parse(manifest) as { type?: unknown }).type;
  } catch {
    // TypeScript forgives comments and trailing commas.
    return /"type"\s*:\s*"(module|commonjs)"/.exec(manifest)?.[1];
  }
}
