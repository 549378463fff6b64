// The files in fixtures/format-1 never change: programs that read version 1 of the JSON rely on all that is in them.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { project } from './support';

const app = project({});
cpSync(join(__dirname, 'fixtures/format-1'), app.dir, { recursive: true });

/** Sentences for people can be reworded. */
function withAnyWording(json: string) {
  return JSON.parse(json, (key, value) => {
    if (key === 'hints') return expect.any(Array);
    return ['message', 'fix', 'note'].includes(key) ? expect.any(String) : value;
  });
}

test.each(['check', 'graph'])('tenon %s still gives every field of version 1', async (command) => {
  const { stdout } = await app.tenon(command, 'root.ts', '--format', 'json');
  expect(JSON.parse(stdout)).toMatchObject(withAnyWording(app.read(`${command}.json`)));
});
