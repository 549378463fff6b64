const { requestScope, scopeOf } = require('@tenon/fetch/hono');
const { container, Witness } = require('../bank.cjs');
const work = require('../work.cjs');

const { confirm } = work;

module.exports = async () => {
  const [{ Hono }, { createAdaptorServer }] = await Promise.all([import('hono'), import('@hono/node-server')]);
  const scopes = requestScope(container, work.options);
  const withWitness = (handler) =>
    scopes.inject((witness) => (c) => (witness.confirm(c.req.query()), handler(c, c.req.query())), [Witness]);

  const app = new Hono();
  app.use((c, next) => new Promise((resolve) => work.arrive(c.req.query(), () => resolve(next()))));
  app.use(scopes);
  app.use((c, next) => (confirm(c.req.query()), next()));
  app.onError((error, c) => {
    const hasLeft = c.env.incoming.socket.destroyed;
    return c.json(work.noteError(error, { scope: scopeOf(c), route: c.req.path, query: c.req.query(), hasLeft }), 500);
  });

  app.post(
    '/transfer',
    withWitness(async (c, query) => c.json(await work.transfer(query))),
  );
  app.post('/plain', async (c) => c.json(await work.transfer(c.req.query())));
  app.post(
    '/slow',
    withWitness(async (c, query) => c.json(await work.slow(query))),
  );
  app.post(
    '/stream',
    withWitness((c, query) => c.body(ReadableStream.from(work.chunks(query)).pipeThrough(new TextEncoderStream()))),
  );
  app.post('/upload', async (c) => (await c.req.arrayBuffer(), c.json(confirm(c.req.query()))));
  app.post(
    '/pool',
    (c) => new Promise((resolve) => work.acquire(scopeOf(c).bind(() => resolve(c.json(confirm(c.req.query())))))),
  );
  app.post('/background', (c) => c.json(work.inBackground(scopeOf(c), c.req.query())));
  return { server: createAdaptorServer(app), drain: scopes.drain };
};
