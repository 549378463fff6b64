/** The hooks for `import`, whether Node runs them in the program's thread or in one of their own. */
import { isBuiltin, type LoadFnOutput, type ResolveFnOutput, type ResolveHookContext } from 'node:module';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isTypeScript } from '../facts/paths';
import { mainFacade } from './facade';
import type { Format, Loader } from './loader';

/** The TypeScript file at a URL, if there is one. */
export function sourceAt(url: string): string | undefined {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  return isTypeScript(file) ? file : undefined;
}

export class ImportHooks {
  private entry?: string;

  constructor(readonly loader: Loader) {}

  /** The specifier that Node has to resolve in place of this one. */
  redirect(specifier: string, { parentURL, conditions }: ResolveHookContext): string {
    const [, path, suffix] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [specifier, specifier, ''];
    if (!parentURL?.startsWith('file:') || isBuiltin(path)) return specifier;
    const source = this.loader.findSource(unescape(path), fileURLToPath(parentURL), [...conditions]);
    return source ? pathToFileURL(source).href + suffix : specifier;
  }

  /** Takes what Node has resolved a specifier to. */
  resolved(resolved: ResolveFnOutput, context: ResolveHookContext, wasRedirected: boolean): ResolveFnOutput {
    if (!context.parentURL) this.entry = resolved.url;
    // TypeScript lets a file import JSON with no attribute.
    const isData = wasRedirected && /\.json($|[?#])/.test(resolved.url) && !context.importAttributes?.type;
    return isData ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
  }

  load(url: string, file: string, format = this.loader.formatOf(file)): LoadFnOutput {
    return { format: 'module', source: this.sourceOf(url, file, format), shortCircuit: true };
  }

  /** A CommonJS file is left to `require`, and `import` gets an ES module that stands for it. */
  private sourceOf(url: string, file: string, format: Format): string {
    if (format === 'module') return this.loader.compile(file, format);
    return url === this.entry ? mainFacade(file) : this.loader.facadeOf(file);
  }
}
