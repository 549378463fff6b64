import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { GLOBALS, bin, project, start, tsconfig, write } from './support';

const plain = (name: string) => `import { Injectable } from '@tenon/decorators';\nexport class ${name} {}`;
const marked = (name: string) => plain(name).replace('export', '@Injectable() export');

function app() {
  return project({
    'package.json': { name: 'app' },
    'tsconfig.json': tsconfig({ lib: ['es2022', 'esnext.disposable'] }),
    'src/globals.d.ts': GLOBALS,
    'src/a.ts': marked('A'),
    'src/b.ts': plain('B'),
    'src/main.ts': `import { Container } from '@tenon/core';
      console.log('found ' + new Container().discover().inspect().nodes.map(({ name }) => name).sort() + '.');`,
  });
}

/** Each edit, and what is found after it. */
function editsOf(dir: string): [edit: () => void, found: string][] {
  return [
    [() => undefined, 'A'],
    [() => write(dir, 'src/b.ts', marked('B')), 'A,B'],
    [() => write(dir, 'src/new/c.ts', marked('C')), 'A,B,C'],
    [() => write(dir, 'src/a.ts', plain('A')), 'B,C'],
    [() => rmSync(join(dir, 'src/b.ts')), 'C'],
  ];
}

it('tenon build --watch sees a file or a mark that comes or goes, and recovers from finding nothing', async () => {
  const { dir, node } = app();
  const watcher = start(dir, [bin, 'build', '--watch']);
  const builds = async (found: string) => {
    // One edit can be noticed twice, so a build that ends may not be the one that saw it.
    do await watcher.until(/Built in/);
    while ((await node(['dist/main.js'])).stdout !== `found ${found}.\n`);
  };
  for (const [edit, found] of editsOf(dir)) {
    edit();
    await builds(found);
  }
  write(dir, 'src/new/c.ts', plain('C'));
  expect(await watcher.until(/Failed in/)).toContain('discover() finds nothing');
  write(dir, 'src/d.ts', marked('D'));
  await builds('D');
});

it('tenon run --watch sees a file or a mark that comes or goes', async () => {
  const { dir } = app();
  const watcher = start(dir, [bin, 'run', '--watch', 'src/main.ts']);
  for (const [edit, found] of editsOf(dir)) {
    edit();
    expect(await watcher.until(new RegExp(`found ${found}\\.`))).not.toContain('Error');
  }
});
