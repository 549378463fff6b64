import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './pages';

const read = (path: string) => readFileSync(join(root, path), 'utf8');

/** The members of the file's `…Code` types. */
function codesIn(path: string) {
  const unions = read(path).match(/^export type \w*Code =[^;]*/gm) ?? [];
  return unions.flatMap((union) => union.match(/(?<=')[a-z-]+(?=')/g) ?? []);
}

test('errors.md has one section for each code, and no other', () => {
  const codes = ['packages/core/src/diagnostics/diagnostic.ts', 'packages/compiler/src/facts/error.ts'].flatMap(
    codesIn,
  );
  const sections = read('docs/errors.md').match(/(?<=^### ).*/gm)!;
  expect(sections.sort()).toEqual(codes.sort());
});
