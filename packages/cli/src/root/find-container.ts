import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Container } from '@tenon/core';
import { UsageError } from '../errors';

const EXPECTED = 'It has to be a container, a function that returns one, or a root module.';

const has = (value: unknown, key: PropertyKey): boolean => Object(value) === value && key in (value as object);
const isContainer = (value: unknown): value is Container => has(value, Symbol.for('tenon.container'));
const isClass = (value: unknown): boolean =>
  typeof value === 'function' && /^class\b/.test(Function.prototype.toString.call(value));
const isModule = (value: unknown): boolean =>
  isClass(value) || (has(value, 'module') && isClass((value as { module: unknown }).module));

/** For a message, which never shows the value itself, since that may be a secret. */
function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** The exports of an ES module, or of a CommonJS one, which Node puts under `default`. */
async function exportsOf(path: string): Promise<Record<string, unknown>> {
  const namespace = await import(pathToFileURL(path).href);
  const inner = namespace.default;
  return has(inner, '__esModule') || (has(inner, 'default') && !isContainer(inner)) ? inner : namespace;
}

function containerOfModule(root: unknown, file: string): Container | Promise<Container> {
  const require = createRequire(resolve(file));
  try {
    require.resolve('@tenon/modules/internal');
  } catch {
    throw new UsageError(`The default export of ${file} is a class, and @tenon/modules is not installed.\n${EXPECTED}`);
  }
  return require('@tenon/modules/internal').containerOf(root);
}

/** Loads a composition root, and gives the container that its default export stands for. */
export async function findContainer(file: string): Promise<Container> {
  const exported = await exportsOf(resolve(file));
  let value = await exported.default;
  if (value === undefined) {
    const name = Object.keys(exported).find((key) => isContainer(exported[key]));
    throw new UsageError(`${file} has no default export.\n${name ? `Add: export default ${name};` : EXPECTED}`);
  }
  const called = typeof value === 'function' && !isClass(value);
  if (called) value = await (value as () => unknown)();
  if (isContainer(value)) return value;
  if (isModule(value)) return containerOfModule(value, file);
  throw new UsageError(`The default export of ${file} ${called ? 'returns' : 'is'} ${kindOf(value)}.\n${EXPECTED}`);
}
