const { Readable } = require('node:stream');
const { inject, requestScope, scopeOf } = require('@tenon/fastify');
const Fastify = require('fastify');
const { container, Witness } = require('../bank.cjs');
const work = require('../work.cjs');

const { confirm } = work;
const withWitness = (handler) =>
  inject(
    (witness) =>
      ({ query }) => (witness.confirm(query), handler(query)),
    [Witness],
  );

module.exports = async () => {
  const app = Fastify();
  app.addHook('onRequest', ({ query }, _reply, done) => work.arrive(query, done));
  await app.register(requestScope, { ...work.options, container });
  app.addHook('onRequest', async ({ query }) => void confirm(query));
  app.addContentTypeParser('multipart/form-data', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.setErrorHandler((error, request, reply) => {
    const { query, socket, routeOptions } = request;
    reply
      .code(500)
      .send(
        work.noteError(error, { scope: scopeOf(request), route: routeOptions.url, query, hasLeft: socket.destroyed }),
      );
  });

  app.post('/transfer', withWitness(work.transfer));
  app.post('/plain', async ({ query }, reply) => reply.send(await work.transfer(query)));
  app.post('/slow', withWitness(work.slow));
  app.post(
    '/stream',
    withWitness((query) => Readable.from(work.chunks(query))),
  );
  app.post('/upload', ({ query }) => confirm(query));
  app.post('/pool', { preHandler: (_request, _reply, done) => work.acquire(done) }, ({ query }) => confirm(query));
  app.post('/background', (request) => work.inBackground(scopeOf(request), request.query));
  await app.ready();
  return { server: app.server, drain: app.requestScope.drain };
};
