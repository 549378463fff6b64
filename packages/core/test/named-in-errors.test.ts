/** An error for a bad argument names the function that was given it. */
import { Container, all, named, optional, ref } from '@tenon/core';
import { append, decorate, provide } from '@tenon/modules';
import { thrown } from './support';

class Clock {}
class Page {
  constructor(readonly clock: Clock) {}
}
const none = undefined as never;

test.each<[string, (container: Container) => unknown]>([
  ['the key of named()', () => named(none, 'a')],
  ['named()', () => named(Clock, none)],
  ['named()', () => named(Clock, [1] as never)],
  ['the key of optional()', () => optional(none)],
  ['the key of all()', () => all(none)],
  ['the key of has()', (container) => container.has(none)],
  ['the key of provide()', () => provide(none)],
  ['the key of append()', () => append(none)],
  ['the key of decorate()', () => decorate(none)],
  ['fillMissing()', (container) => container.fillMissing(none)],
  ['use()', (container) => container.use(none)],
  ['dependency 2 of Page', (container) => container.register(Page, [Clock, none] as never)],
  ['the key of ref()', (container) => (container.register(Page, [ref(() => none)]), container.verify())],
  ['create()', (container) => (container.register(Clock), container.create(Page, 1 as never))],
  ['tag', (container) => container.createScope({ tag: 1 as never })],
])('%s', (words, misuse) => {
  expect(thrown(() => misuse(new Container())).message).toContain(words);
});

test('a lifetime may be stated twice if it is the same', () => {
  const container = new Container();
  container.register(Clock).singleton().singleton();
  expect(container.get(Clock)).toBe(container.get(Clock));
});

test('an async function is a plain factory of a key that is a promise', async () => {
  const container = new Container();
  container.register<Promise<Clock>>().toFactory(async () => new Clock());
  expect(await container.get<Promise<Clock>>()).toBeInstanceOf(Clock);
});
