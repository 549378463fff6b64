// The hooks for `import` that bring in the stand-ins. Old versions of Node run them in a thread, where `next` gives a promise.
import { readFileSync } from 'node:fs';
import type { LoadFnOutput, ResolveFnOutput } from 'node:module';
import { needsStandIn, STAND_INS } from './root/platform/specifiers';

type Next<Context, Output> = (name: string, context: Context) => Output | Promise<Output>;

const SCHEME = 'tenon-stand-in:';
const STAND_INS_GLOBAL = `globalThis[Symbol.for('${STAND_INS}')]`;

export function resolve<Context extends { parentURL?: string }>(
  specifier: string,
  context: Context,
  next: Next<Context, ResolveFnOutput>,
): ResolveFnOutput | Promise<ResolveFnOutput> {
  const { parentURL } = context;
  if (!needsStandIn(specifier) || !parentURL?.startsWith('file:')) return next(specifier, context);
  return { url: SCHEME + encodeURIComponent(JSON.stringify([specifier, parentURL])), shortCircuit: true };
}

/** An ES module has to list its exports. Whatever a file imports is among the words of that file. */
function standInSource(specifier: string, importer: string): string {
  const words = new Set(['default', ...(readFileSync(new URL(importer), 'utf8').match(/[A-Za-z_$][\w$]*/g) ?? [])]);
  const exports = [...words].map((word, i) => `const e${i} = all.${word}; export { e${i} as ${word} };`);
  return [`const all = ${STAND_INS_GLOBAL}.moduleFor(${JSON.stringify(specifier)});`, ...exports].join('\n');
}

function withImportMeta(loaded: LoadFnOutput): LoadFnOutput {
  if (loaded.format !== 'module' || !loaded.source) return loaded;
  const text =
    typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source as Uint8Array);
  if (!/\bimport\.meta\b/.test(text)) return loaded;
  // On the first line of code, so that every line stays where the source map has it.
  return { ...loaded, source: text.replace(/^(#!.*\r?\n)?/, `$1${STAND_INS_GLOBAL}.extendImportMeta(import.meta);`) };
}

export function load<Context>(
  url: string,
  context: Context,
  next: Next<Context, LoadFnOutput>,
): LoadFnOutput | Promise<LoadFnOutput> {
  if (url.startsWith(SCHEME)) {
    const [specifier, importer] = JSON.parse(decodeURIComponent(url.slice(SCHEME.length)));
    return { format: 'module', source: standInSource(specifier, importer), shortCircuit: true };
  }
  const loaded = next(url, context);
  if (url.includes('/node_modules/')) return loaded;
  return loaded instanceof Promise ? loaded.then(withImportMeta) : withImportMeta(loaded);
}
