import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from './errors';

const versionAt = (dir: string): string => JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8')).version;

export const ownVersion = (): string => versionAt(join(__dirname, '..'));

/** The version of each of Tenon's packages that code in this folder would load. */
function installedAt(dir: string): Record<string, string> {
  const scope = join(dir, 'node_modules/@tenon');
  const here = (existsSync(scope) ? readdirSync(scope) : [])
    .filter((name) => !name.startsWith('.') && existsSync(join(scope, name, 'package.json')))
    .map((name) => [`@tenon/${name}`, versionAt(join(scope, name))]);
  return { ...(dirname(dir) !== dir && installedAt(dirname(dir))), ...Object.fromEntries(here) };
}

/**
 * Refuses a project whose Tenon packages are of another version. Packages also check each other as they load, but
 * those of the first release do not, and a package manager may leave a peer dependency out.
 */
export function checkVersions(): void {
  const version = ownVersion();
  try {
    require.resolve('@tenon/compiler/package.json');
  } catch {
    throw new UsageError(`@tenon/cli needs @tenon/compiler ${version}. Install it as a development dependency.`);
  }
  const others = Object.entries(installedAt(process.cwd())).filter(([, installed]) => installed !== version);
  if (others.length === 0) return;
  const found = others.map((each) => each.join(' ')).join(', ');
  throw new UsageError(
    `version-mismatch: this is @tenon/cli ${version}, and the project has ${found}.\n\n` +
      '  Fix: install the same version of every @tenon package.',
  );
}
