/**
 * Loads a large CommonJS module with V8's compiled code from the cache. Node's own compile cache would do it for every
 * module of the user's program, and is not in Node 20.
 */
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import type { Store } from './store';

/** After this, `require` finds the module loaded. It does nothing where `require` is not Node's own. */
export function preload(file: string, store: Store): void {
  const { _cache: modules } = Module as unknown as { _cache?: Record<string, Module> };
  if (!modules || modules !== require.cache || modules[file] || process.versions.bun || process.versions.deno) return;

  const key = ['compiled code', file, process.version, cachedDataVersionTag()];
  const cachedData = store.getBytes(key);
  const script = new Script(Module.wrap(`${readFileSync(file, 'utf8')}\n`), { filename: file, cachedData });
  const module = Object.assign(new Module(file), { filename: file, loaded: true });
  script.runInThisContext()(module.exports, createRequire(file), module, file, dirname(file));
  modules[file] = module;
  if (cachedData && !script.cachedDataRejected) return;

  // V8 compiles a function at its first call, so the code is taken once the work at hand is done.
  const save = (): void => {
    clearTimeout(timer);
    process.off('exit', save);
    store.setBytes(key, () => script.createCachedData());
  };
  const timer = setTimeout(save).unref();
  process.on('exit', save);
}
