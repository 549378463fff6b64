import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './pages';

const read = (path: string) => readFileSync(join(root, path), 'utf8');

/** The members of the file's `…Code` types. */
function codesIn(path: string) {
  const unions = read(path).match(/^export type \w*Code =[^;]*/gm) ?? [];
  return unions.flatMap((union) => union.match(/(?<=')[a-z-]+(?=')/g) ?? []);
}

const codes = codesIn('packages/core/src/diagnostics/diagnostic.ts');

test('errors.md has one section for each code, and no other', () => {
  const sections = read('docs/errors.md').match(/(?<=^### ).*/gm)!;
  expect(sections.sort()).toEqual(codes.toSorted());
});

test("the core's ErrorCode has each code of the compiler", () => {
  expect(codes).toEqual(expect.arrayContaining(codesIn('packages/compiler/src/facts/error.ts')));
});
