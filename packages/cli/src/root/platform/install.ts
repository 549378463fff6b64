import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { load, resolve } from '../../platform-hooks';
import { needsStandIn, STAND_INS } from './specifiers';
import { extendImportMeta, moduleFor } from './stand-ins';

interface Internals {
  registerHooks?(hooks: object): void;
  _load(specifier: string, ...rest: unknown[]): unknown;
}

/** Lets Node load a root that was written for Vite, Next.js, Bun or Cloudflare Workers. `dist` has the hooks' file. */
export function installStandIns(dist: string): void {
  if (process.versions.bun) return;
  Object.assign(globalThis, { [Symbol.for(STAND_INS)]: { extendImportMeta, moduleFor } });
  const internals = Module as unknown as Internals;
  if (internals.registerHooks) internals.registerHooks({ resolve, load });
  else Module.register(pathToFileURL(join(dist, 'platform-hooks.mjs')));

  const { _load: original } = internals;
  internals._load = function (specifier, ...rest) {
    return needsStandIn(specifier) ? moduleFor(specifier) : original.call(this, specifier, ...rest);
  };
}
