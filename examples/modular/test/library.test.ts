import { createTestingApp, type App } from '@tenon/modules';
import AppModule from '../src/app.module';
import type { Config } from '../src/config/config.module';
import type { Clock } from '../src/loans/loans';
import { serve } from '../src/server';

let app: App;
let url: string;

beforeEach(async () => {
  app = await createTestingApp(AppModule, (container) => {
    container.override<Config>().toValue({ port: 0, file: ':memory:' });
    container.override<Clock>().toValue({ now: () => Date.UTC(2030, 0, 1) });
  });
  url = await serve(app);
});

afterEach(() => app.close());

async function call(path: string, member = '', body?: unknown) {
  const headers = { 'content-type': 'application/json', 'x-member': member };
  const response = await fetch(url + path, { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) });
  return { status: response.status, body: (await response.json()) as any };
}

const copies = async () => (await call('/books')).body.map((book: any) => book.copies);

test("a loan takes a copy, and is its member's alone", async () => {
  const loan = { book: 'emma', due: '2030-01-22' };
  expect(await call('/loans', 'Ada', { book: 'emma' })).toEqual({ status: 201, body: loan });
  expect(await copies()).toEqual([2, 1]);
  const [ada, bob] = await Promise.all([call('/loans', 'Ada'), call('/loans', 'Bob')]);
  expect([ada.body, bob.body]).toEqual([[loan], []]);
});

test('when the second change of a request fails, the first is undone', async () => {
  await call('/loans', 'Ada', { book: 'emma' });
  expect(await call('/loans', 'Ada', { book: 'emma' })).toEqual({
    status: 409,
    body: { error: 'You have that book already.' },
  });
  expect(await copies()).toEqual([2, 1]);
});

test('of ten members who want the last copy at once, one gets it', async () => {
  const members = [...'abcdefghij'];
  const answers = await Promise.all(members.map((member) => call('/loans', member, { book: 'walden' })));
  const lists = await Promise.all(members.map((member) => call('/loans', member)));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, ...Array(9).fill(409)]);
  expect(lists.map(({ body }) => body.length)).toEqual(answers.map(({ status }) => +(status === 201)));
});

test('a stranger, a bad body and an unknown path are refused', async () => {
  const answers = [call('/loans', '', { book: 'emma' }), call('/loans', 'Ada', { book: 1 }), call('/nowhere')];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([401, 400, 404]);
});
