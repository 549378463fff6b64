import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { chainRoot, largeRoot, moduleRoot, ODD_NAMES, oddRoot } from './roots';
import { project } from './support';

const app = project({
  'odd.mjs': oddRoot,
  'modules.mjs': moduleRoot,
  'large.mjs': largeRoot(2000),
  'long-names.mjs': chainRoot(400).replace('ServiceNumber', 'Long'.repeat(30)),
});
cpSync(join(__dirname, 'fixtures/store'), app.dir, { recursive: true });
// Compiled once, since each load of TypeScript takes seconds.
beforeAll(async () => expect(await app.tenon('build')).toMatchObject({ code: 0 }));

test.each(['mermaid', 'dot'])('%s shows lifetimes, decorators, lazy edges and the paths of faults', async (format) => {
  const { code, stdout } = await app.tenon('graph', 'dist/container.js', '--format', format);
  expect(stdout).toMatchSnapshot();
  expect(code).toBe(0);
});

test.each(['mermaid', 'dot'])('odd names stay text in %s', async (format) => {
  expect((await app.tenon('graph', 'odd.mjs', '--format', format)).stdout).toMatchSnapshot();
});

test.each(['mermaid', 'dot'])('%s puts the services of a root module in their modules', async (format) => {
  expect((await app.tenon('graph', 'modules.mjs', '--format', format)).stdout).toMatchSnapshot();
});

test('odd names stay as they are in JSON', async () => {
  const { nodes } = JSON.parse((await app.tenon('graph', 'odd.mjs', '--format', 'json')).stdout);
  expect(nodes.map(({ name }) => name).sort()).toEqual(ODD_NAMES.toSorted());
});

test.each([
  ['html', '<!doctype html>'],
  ['mmd', 'flowchart LR'],
  ['dot', 'digraph tenon {'],
  ['json', '{'],
])('the ending .%s chooses the format, and the file holds no registered value', async (ending, firstLine) => {
  const out = `new/graph.${ending}`;
  const result = await app.tenon('graph', 'dist/container.js', '-o', out);
  expect(result).toEqual({
    code: 0,
    stdout: '',
    stderr: expect.stringContaining(`Wrote ${out}: 14 services. 2 errors`),
  });
  expect(app.read(out).split('\n')[0]).toBe(firstLine);
  expect(app.read(out)).toContain('Config');
  expect(app.read(out)).not.toContain('hunter2');
});

test('it says when Mermaid will refuse a flowchart, and is silent otherwise', async () => {
  const mermaid = (root: string) => app.tenon('graph', root, '--format', 'mermaid');
  const { code, stdout, stderr } = await mermaid('long-names.mjs');
  expect([code, stderr]).toEqual([
    0,
    `Mermaid will refuse this flowchart: it has ${stdout.length.toLocaleString('en')} characters, and Mermaid takes 50,000 at most. ` +
      'Use --format html or dot, or raise maxTextSize where you set Mermaid up.\n',
  ]);
  expect((await mermaid('large.mjs')).stderr).toMatch(/characters and [\d,]+ links.*maxTextSize and maxEdges/);
  expect((await mermaid('odd.mjs')).stderr).toBe('');
});

test('a pipe gets the whole of a large graph', async () => {
  const { stdout } = await app.tenon('graph', 'large.mjs', '--format', 'json');
  expect(JSON.parse(stdout).nodes).toHaveLength(2001);
});
