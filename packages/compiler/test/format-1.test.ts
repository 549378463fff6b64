/**
 * fixtures/format-1/compiled stands for a library that was published with the first release. Every later release has
 * to pass this test. Never change that folder, and never build it again.
 */
import { Container } from '@tenon/core';
import type { Clock, Port, Repository, Signature, User } from './fixtures/format-1/src/types';

const library = require('./fixtures/format-1/compiled');

test('code that was compiled to format 1 resolves', async () => {
  expect(await library.shop(new Container())()).toEqual({
    values: ['shop.db', 80, 3, null, undefined, undefined, 7, true],
    clocks: ['noon 80', 'north', 'spare', 'north', 'noon 80', 'noon 80'],
    rules: [[{ name: 'stock' }], { rank: 1 }, [{ name: 'stock' }]],
    made: ['User', { id: 'a', seat: 2 }, 'bye', 'logger'],
    handled: ['pong', 'shaped'],
  });
});

test('its faults are found, at their places', () => {
  const found = (library.faults() as Container).diagnose();
  expect(found.map(({ code, location }) => `${code} ${location?.file}:${location?.line}`).sort()).toEqual([
    'ambiguous-constructor src/services.ts:73',
    'disposable-transient src/wiring.ts:40',
    'inaccessible-constructor src/services.ts:70',
    ...[79, 80, 81, 82].map((line) => `inaccessible-property src/services.ts:${line}`),
    'unresolved-type src/services.ts:67',
  ]);
});

test("today's compiler gives its types the keys that they had then", async () => {
  const container = new Container();
  library.shop(container);
  expect(container.get<Clock>().now()).toBe('noon 80');
  expect(container.get<Port>()).toBe(80);
  expect(container.get<Repository<User>>().name).toBe('User');
  expect(await container.getAsync<Signature>()).toEqual({ text: 'bye' });
});
