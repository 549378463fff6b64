import { createApp } from '../src/app';
import createContainer from '../src/container';

test('the notes of a request are stored together or not at all', async () => {
  const app = await createApp(createContainer());
  const url = `${await app.listen({ host: '127.0.0.1', port: 0 })}/notes`;
  const headers = { 'content-type': 'application/json', 'x-user': 'Ada' };
  const post = async (notes: string[]) =>
    (await fetch(url, { method: 'POST', headers, body: JSON.stringify(notes) })).status;

  expect([await post(['glue']), await post(['saw', ''])]).toEqual([201, 400]);
  expect(await (await fetch(url)).json()).toEqual([{ author: 'Ada', text: 'glue' }]);
  await app.close();
});
