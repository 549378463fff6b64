// npm run test:nestjs [-- PATTERN]: packs Tenon, and installs it outside the checkout beside the lowest and the newest
// versions of NestJS that the bridge admits. There it runs the bridge's tests, and cases.js under NestJS's command line.
// It needs the registry, a POSIX system, and some minutes. NestJS 12's command line needs Node 22.12.
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { runOrExit } from '../../../scripts/lib/process.mjs';
import { packages, root, tarballOf } from '../../../scripts/lib/workspace.mjs';
import { Project } from '../project.js';
import { cases } from './cases.js';

const peers = packages().find(({ name }) => name === 'nestjs').manifest.peerDependencies;
const lowestOf = (name) => /\d+\.\d+\.\d+/.exec(peers[name])[0];
const nest = (version, names) => names.split(' ').map((name) => `@nestjs/${name}@${version}`);

const FRAMEWORK = 'common core testing microservices platform-express platform-fastify';
const COMMON = `@apollo/server@5 @as-integrations/express5@1 @as-integrations/fastify@3 graphql@16 reflect-metadata@0.2
  @types/node@20 @types/express@5 ts-loader@9 @swc/cli @swc/core@1`.split(/\s+/);
const JEST = 'jest --runInBand --forceExit --testTimeout 60000 --testPathIgnorePatterns nestjs12';
/** Jest cannot require NestJS 12, which is made of ES modules. `npm test` runs the rest of the tests on it. */
const VITEST = 'vitest run --globals --no-file-parallelism --testTimeout 60000 --exclude **/nestjs1*';

const SETS = {
  'the lowest versions': {
    tests: JEST,
    install: [
      ...nest(lowestOf('@nestjs/core'), FRAMEWORK),
      ...nest(13, 'graphql apollo'),
      ...nest(11, 'jwt swagger'),
      ...`rxjs@${lowestOf('rxjs')} @nestjs/config@4 @nestjs/cli@11.0.0 typescript@5.7 jest@30 ts-jest@29`.split(' '),
    ],
  },
  'the newest versions': {
    tests: VITEST,
    install: [
      ...nest(12, `${FRAMEWORK} cli jwt swagger config`),
      ...nest(14, 'graphql apollo'),
      ...'rxjs@7 typescript@6.0 vitest@4 webpack@5 webpack-node-externals@3'.split(' '),
      ...'tsconfig-paths-webpack-plugin@4 fork-ts-checker-webpack-plugin@9'.split(' '),
    ],
  },
};

function bridgeTests(command) {
  return {
    name: "the bridge's tests",
    async run(project) {
      cpSync(join(root, 'packages/nestjs/test'), join(project.dir, 'test'), { recursive: true });
      rmSync(join(project.dir, 'test/tsconfig.json'));
      const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
      project.write({
        'package.json': { name: 'app', jest: { transform: { '\\.ts$': '@tenon/compiler/jest' } } },
        'tsconfig.json': { compilerOptions: { module: 'nodenext', target: 'ES2022', strict: true, ...decorators } },
        'vitest.config.mjs': `import tenon from '@tenon/compiler/vite';\nexport default { plugins: [tenon()] };`,
      });
      await project.run(command);
    },
  };
}

const pattern = new RegExp(process.argv[2] ?? '');
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-nestjs-')));
process.on('exit', () => rmSync(scratch, { recursive: true }));
await runOrExit('node', ['scripts/pack.mjs', scratch], { quiet: true });
const tarballs = packages().map((pkg) => join(scratch, tarballOf(pkg)));

for (const [title, { install, tests }] of Object.entries(SETS)) {
  const chosen = [bridgeTests(tests), ...cases].filter(({ name }) => pattern.test(`${title} ${name}`));
  if (chosen.length === 0) continue;
  describe(title, () => {
    const home = join(scratch, title.split(' ')[1]);
    before(async () => {
      mkdirSync(home);
      writeFileSync(join(home, 'package.json'), '{}');
      // Some of NestJS's libraries ask for a later rxjs or NestJS than the bridge does, and work with these.
      const flags = ['--prefix', home, '--legacy-peer-deps', '--ignore-scripts', '--no-audit', '--no-fund'];
      await runOrExit('npm', ['install', ...flags, ...tarballs, ...COMMON, ...install], { cwd: home, quiet: true });
    });
    after(() => rmSync(home, { recursive: true }));
    for (const { name, run } of chosen) {
      test(name, async (context) => {
        const project = new Project(home);
        context.after(() => project.stop());
        await run(project);
      });
    }
  });
}
