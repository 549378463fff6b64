/** Loading TypeScript takes a good part of a second, so each of Node's threads does it only if it has to. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isTypeScript } from '../facts/paths';
import type * as Loader from './loader';

export function loader(): typeof Loader {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `require` hooks cannot wait for an import
  return require(join(__dirname, 'loader.js'));
}

/** The source file that an import means, where Node may not find it by itself. */
export function findSource(specifier: string, from: string): string | undefined {
  if (/[\\/]node_modules[\\/]/.test(from) || /^[a-z]{2,}:/.test(specifier)) return undefined;
  if (isTypeScript(from)) return loader().resolve(specifier, from);
  // A JavaScript file of the project can import `./clock.js` where there is only `clock.ts`.
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(from), specifier);
  const source = path.replace(/\.([cm]?)js$/, '.$1ts');
  return !existsSync(path) && existsSync(source) ? source : undefined;
}
