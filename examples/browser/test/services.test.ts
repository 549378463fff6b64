import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import createContainer from '../src/container';
import { type Clock, ReadingList } from '../src/reading-list';
import type { TextStore } from '../src/repository';

function setUp() {
  const stored = new Map<string, string>();
  const container = createContainer();
  container.override<Clock>().toValue({ now: () => new Date('2030-01-02') });
  container.override<TextStore>().toValue({
    getItem: (key) => stored.get(key) ?? null,
    setItem: (key, value) => stored.set(key, value),
  });
  return { list: container.get(ReadingList), stored };
}

test("the page's services run in Node, and store a book with the day that it was finished", () => {
  const { list, stored } = setUp();
  list.add(' Emma ');
  list.setFinished('Emma', true);
  expect([...stored]).toEqual([['Book', '[{"title":"Emma","finished":"2030-01-02T00:00:00.000Z"}]']]);
});

test('an empty or repeated title is refused', () => {
  const { list } = setUp();
  list.add('Emma');
  expect(() => list.add(' ')).toThrow('A book needs a title.');
  expect(() => list.add('Emma')).toThrow('on the list already');
  expect(list.books).toEqual([{ title: 'Emma' }]);
});

test('tenon check finds no fault', () => {
  const tenon = join(__dirname, '../../../packages/cli/bin/tenon.js');
  const options = { cwd: join(__dirname, '..'), encoding: 'utf8' } as const;
  expect(execFileSync(process.execPath, [tenon, 'check', 'src/container.ts'], options)).toBe('No faults.\n');
});
