// npm run pack [-- FOLDER]: builds the packages, and writes a tarball of each.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installPackages } from './lib/install.mjs';
import { runOrExit } from './lib/process.mjs';
import { packages, root, tarballOf } from './lib/workspace.mjs';

const [given] = process.argv.slice(2);
const dir = given ? resolve(process.env.INIT_CWD ?? '.', given) : join(root, 'tarballs');

await installPackages();
await runOrExit('node', ['scripts/build.mjs']);
mkdirSync(dir, { recursive: true });
await runOrExit('npm', ['pack', '--workspace', 'packages', '--pack-destination', dir], { quiet: true });

const tarballs = (...names) =>
  packages()
    .filter(({ name }) => names.includes(name))
    .map((pkg) => join(dir, tarballOf(pkg)))
    .map((file) => (/^[\w/.:\\-]+$/.test(file) ? file : `"${file}"`))
    .join(' ');
console.log(`Packed ${packages().length} packages into ${dir}. In your project, run:

  npm install ${tarballs('core', 'decorators')}
  npm install -D ${tarballs('compiler', 'cli')}
  npx tenon init`);
