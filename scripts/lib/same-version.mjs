// An `internal` entry point can change in any release, so a package refuses to load beside another version of one that
// it imports. Peer ranges say the same, but pnpm, Bun and Yarn only warn about those. The build adds the code, so that
// no package can forget it.

const INTERNAL = /^(@tenon\/[^/]+)\/internal$/;

/** The code that throws if `found`, the version of the package `used`, is not that of the manifest. */
function check({ name, version }, used, found, TenonError) {
  const diagnostic = `{
    code: 'version-mismatch',
    severity: 'error',
    message: \`${name} ${version} needs ${used} ${version}, and found \${${found} ?? 'an earlier release'}.\`,
    path: [],
    hints: ["Tenon's packages share code that can change in any release."],
    fix: 'install the same version of every @tenon package.',
  }`;
  return `if (${found} !== '${version}') {\n  throw new ${TenonError}([${diagnostic}]);\n}`;
}

/** A Rollup output plugin: an `internal` entry exports its version, and each chunk that imports one compares it. */
export function sameVersion(manifest, format) {
  return {
    name: 'same-version',
    outro({ isEntry, name }) {
      if (!isEntry || name !== 'internal') return '';
      return `${format === 'es' ? 'export const ' : 'exports.'}PACKAGE_VERSION = '${manifest.version}';`;
    },
    intro({ imports }) {
      const used = imports.flatMap((id) => INTERNAL.exec(id)?.[1] ?? []);
      if (used.length === 0) return '';
      if (format !== 'es') {
        const versionOf = (name) => `require('${name}/internal').PACKAGE_VERSION`;
        return used
          .map((name) => check(manifest, name, versionOf(name), "(require('@tenon/core').TenonError)"))
          .join('\n');
      }
      const checks = used.flatMap((name, i) => [
        `import * as $internal${i} from '${name}/internal';`,
        check(manifest, name, `$internal${i}.PACKAGE_VERSION`, '$TenonError'),
      ]);
      return ["import { TenonError as $TenonError } from '@tenon/core';", ...checks].join('\n');
    },
  };
}
