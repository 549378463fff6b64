import { project } from './support';

const PLUGIN = '@tenon/compiler/nest';
const manifest = (scripts: object) => ({ name: 'app', scripts, dependencies: { tenon: '*' } });
const SCRIPTS = { build: 'nest build', dev: 'nest start --watch' };

test('the plugin is added wherever a list of plugins is in force, once, and the scripts stay', async () => {
  const projects = { api: { compilerOptions: { plugins: ['@nestjs/swagger'] } }, jobs: { compilerOptions: {} } };
  const app = project({
    'package.json': manifest({ ...SCRIPTS, ci: 'nest build -c ci.json' }),
    'tsconfig.json': {},
    'nest-cli.json': { compilerOptions: { deleteOutDir: true }, projects },
    'ci.json': { sourceRoot: 'src' },
  });
  const before = app.read('package.json');
  expect((await app.tenon('init')).stdout).not.toContain('Left for you');
  expect(JSON.parse(app.read('nest-cli.json'))).toEqual({
    compilerOptions: { deleteOutDir: true, plugins: [PLUGIN] },
    projects: { ...projects, api: { compilerOptions: { plugins: [PLUGIN, '@nestjs/swagger'] } } },
  });
  expect(JSON.parse(app.read('ci.json'))).toEqual({ sourceRoot: 'src', compilerOptions: { plugins: [PLUGIN] } });
  expect(app.read('package.json')).toBe(before);
  expect((await app.tenon('init')).stdout).toContain('Nothing to change.');
});

test('a project with no nest-cli.json gets one', async () => {
  const app = project({ 'package.json': manifest(SCRIPTS), 'tsconfig.json': {} });
  await app.tenon('init');
  expect(JSON.parse(app.read('nest-cli.json'))).toEqual({ compilerOptions: { plugins: [PLUGIN] } });
});

test('a builder that runs no plugin is refused, with the way out', async () => {
  const app = project({
    'package.json': manifest({ dev: 'nest start -b swc --watch' }),
    'tsconfig.json': {},
    'nest-cli.json': { compilerOptions: { builder: { type: 'rspack' } } },
  });
  expect((await app.tenon('init')).stdout).toContain(`Left for you:
  nest-cli.json has the builder "rspack", which runs no plugin, so the app would get no metadata. To build with Tenon:
    set "builder": "tsc"
    or, for a bundle, use the builder "webpack"
  package.json has the script "dev" with the builder "swc", which runs no plugin, so the app would get no metadata. To build with Tenon:
    remove -b swc
`);
});
