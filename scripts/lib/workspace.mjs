import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** The workspaces in `packages` or `examples`. */
export function workspaces(folder) {
  const parent = join(root, folder);
  return (existsSync(parent) ? readdirSync(parent).sort() : [])
    .map((name) => ({ name, dir: join(parent, name) }))
    .filter(({ dir }) => existsSync(join(dir, 'package.json')))
    .map((workspace) => ({ ...workspace, manifest: readJson(join(workspace.dir, 'package.json')) }));
}

/**
 * The packages, each with its entry points. `./x` in `exports` is built from `src/x.ts`, and so is each name in
 * `privateEntries`: files that the package itself loads by path.
 */
export function packages() {
  return workspaces('packages').map((workspace) => {
    const { exports = {}, privateEntries = [] } = workspace.manifest;
    const exported = Object.keys(exports)
      .filter((path) => path !== './package.json')
      .map((path) => (path === '.' ? 'index' : path.slice(2)));
    const entries = [...exported, ...privateEntries]
      .map((name) => [name, join(workspace.dir, 'src', `${name}.ts`)])
      .filter(([, file]) => existsSync(file));
    return { ...workspace, exported, entries: Object.fromEntries(entries), bundled: Boolean(exports['.']?.module) };
  });
}

/** Every file under a folder, as absolute paths in a fixed order. */
export function filesIn(dir) {
  if (!existsSync(dir)) return [];
  return readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** The name that `npm pack` gives a package's tarball. */
export const tarballOf = ({ name, manifest }) => `tenon-${name}-${manifest.version}.tgz`;
