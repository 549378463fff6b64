import { CHAIN, GLOBALS, NEEDS, pointedAt, start, tsconfig, write } from '../../compiler/test/support';
import { bin, project } from './support';

const base = { 'package.json': { name: 'app' }, 'tsconfig.json': tsconfig(), 'src/globals.d.ts': GLOBALS };

describe('tenon run', () => {
  test('passes on arguments and the exit code, and the file is the main module', async () => {
    const app = project({
      ...base,
      'src/main.ts': `console.log(process.argv.slice(2), require.main === module);\nprocess.exitCode = 7;`,
    });
    expect(await app.tenon('run', 'src/main.ts', '--watch', 'a b')).toEqual({
      code: 7,
      stdout: "[ '--watch', 'a b' ] true\n",
      stderr: '',
    });
  });

  test('runs a lone file with top-level await, where there is no tsconfig or package.json', async () => {
    const app = project({
      'main.ts': `interface Clock {}\n${NEEDS}\nawait 0;\nneeds(class { constructor(clock: Clock) {} });`,
    });
    expect(await app.tenon('run', 'main.ts')).toEqual({ code: 0, stdout: ':main#Clock\n', stderr: '' });
  });

  test.each(['commonjs', 'module'])(
    'finds files as TypeScript does, and traces to their lines, as %s',
    async (type) => {
      const app = project({
        ...base,
        'package.json': { name: 'app', type, imports: { '#five': './dist/five.js' } },
        'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] }, jsx: 'react', jsxFactory: 'h' }),
        'src/one.ts': `export const one = 1;\nexport interface Clock {}`,
        'src/one.js': `throw new Error('stale output');`,
        'src/two/index.ts': `export { Clock } from '../one';\nexport const two = 2;`,
        'src/three.cts': `export * from './four.cjs';\nexport const three = 3;`,
        'src/four.cts': `export const four = 4;`,
        'src/five.tsx': `const h = () => 5;\nexport const five = <p />;`,
        'src/six.json': { six: 6 },
        'src/100% #7.mts': `export const seven = await 7;\r\nexport class A { static fail() { throw new Error('here'); } }`,
        'src/main.ts': `import { one } from './one.js';
        import { two, Clock } from '@/two';
        import { three, four } from './three.cjs';
        import { five } from '#five';
        import data from './six.json';
        ${NEEDS}
        needs(class { constructor(clock: Clock) {} });
        import('./100%25 %237.mjs').then(({ seven, A }) => {
          console.log(one, two, three, four, five, data.six, seven);
          A.fail();
        });`,
      });
      const { code, stdout, stderr } = await app.tenon('run', 'src/main.ts');
      expect(stderr).toContain('7.mts:2:40');
      expect(stderr).toContain('src/main.ts:10:13');
      expect([code, stdout]).toEqual([1, 'app:src/one#Clock\n1 2 3 4 5 6 7\n']);
    },
  );

  test('lets the program handle a signal, and dies of one that it does not handle', async () => {
    const app = project({
      ...base,
      'src/main.ts': `process.once('SIGINT', () => console.log('interrupted'));\nsetInterval(() => {}, 1000);\nconsole.log('ready');`,
    });
    const { child, until, ended } = start(app.dir, [bin, 'run', 'src/main.ts']);
    await until(/ready/);
    child.kill('SIGINT');
    await until(/interrupted/);
    child.kill('SIGTERM');
    expect(await ended).toEqual([null, 'SIGTERM']);
  });

  test.each<[string, Record<string, string | object>]>([
    ['a missing file', {}],
    ['a broken tsconfig', { 'src/main.ts': '', 'tsconfig.json': '{ "compilerOptions": { "target": "es3000" ' }],
    ['a syntax error in an ES module', { 'src/main.ts': 'export const = 1;', 'package.json': { type: 'module' } }],
  ])('explains %s, with no stack trace', async (_, files) => {
    const { code, stderr } = await project({ ...base, ...files }).tenon('run', 'src/main.ts');
    expect(code).not.toBe(0);
    expect(stderr).toMatchSnapshot();
  });

  test('--watch stops the program and starts it again when a type in another file changes', async () => {
    const server = `\nprocess.on('SIGTERM', () => { console.log('stopping'); process.exit(); });\nsetInterval(() => {}, 1000);\nconsole.log('ready');`;
    const app = project({ ...base, ...CHAIN, 'src/main.ts': CHAIN['src/main.ts'] + server });
    const { child, until, ended } = start(app.dir, [bin, 'run', '--watch', 'src/main.ts']);
    expect(await until(/ready/)).toContain('three#A');
    write(app.dir, 'src/three.ts', pointedAt('B'));
    expect(await until(/ready/)).toMatch(/stopping\napp:src\/three#B/);
    child.kill('SIGTERM');
    await until(/stopping/);
    expect(await ended).toEqual([null, 'SIGTERM']);
  });
});
