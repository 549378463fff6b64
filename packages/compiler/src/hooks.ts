/** The hooks for `import`. Node runs them in a thread of their own. */
import { isBuiltin, type LoadHook, type ResolveHook } from 'node:module';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isTypeScript } from './facts/paths';
import { loader, findSource } from './hosts/lazy-loader';

let entry: string | undefined;

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  const [, path, suffix] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [specifier, specifier, ''];
  const source =
    parentURL?.startsWith('file:') && !isBuiltin(path) && findSource(unescape(path), fileURLToPath(parentURL));
  const resolved = await next(source ? pathToFileURL(source).href + suffix : specifier, context);
  if (!parentURL) entry = resolved.url;
  // TypeScript lets a file import JSON with no attribute.
  const isData = source && source.endsWith('.json') && !context.importAttributes.type;
  return isData ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
};

export const load: LoadHook = async (url, context, next) => {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (!isTypeScript(file)) return next(url, context);
  const { compile, facadeOf, formatOf } = loader();
  if (formatOf(file) === 'module') return { format: 'module', source: compile(file, 'module'), shortCircuit: true };
  // With no source, Node hands the file to `require`, which makes it `require.main`.
  if (url === entry) return { format: 'commonjs', shortCircuit: true };
  return { format: 'module', source: facadeOf(file), shortCircuit: true };
};
