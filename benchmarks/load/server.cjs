// The bank's server. It sends its parent its port, and after SIGTERM its counts.
const { once } = require('node:events');
const { Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');

const express = require(process.env.EXPRESS_PACKAGE);
// @tenon/express has to find the same Express, which for version 4 is installed under another name.
const peer = require.resolve('express', { paths: [require.resolve('@tenon/express')] });
require.cache[peer] = require.cache[require.resolve(process.env.EXPRESS_PACKAGE)];

const { Controller, controllers, inject, Post, requestScope, scopeOf } = require('@tenon/express');
const multer = require('multer');
const { container, stats, fault, Witness, Transfer } = require('./bank.cjs');

class Planned extends Error {}

/** Asks the ambient scope, which is the way that could go wrong. */
const confirm = (req) => ({ id: container.get(Witness).confirm(req) });

async function transfer(req) {
  await container.get(Transfer).run(async () => {
    await turn();
    confirm(req);
    if (req.query.fail) throw new Planned();
  });
  return confirm(req);
}

class Transfers {
  constructor(witness) {
    this.witness = witness;
  }

  create(req) {
    this.witness.confirm(req);
    return transfer(req);
  }
}
Post()(Transfers.prototype, 'create', Object.getOwnPropertyDescriptor(Transfers.prototype, 'create'));
Controller('/transfer')(Transfers);

/** Calls back from a timer that belongs to whichever request found the pool idle. */
const waiting = [];
function acquire(callback) {
  if (waiting.push(callback) === 1) setTimeout(() => waiting.splice(0).forEach((each) => each()), 5);
}

async function* chunks(req) {
  for (let i = 0; i < 4; i++) yield (await sleep(2), ' '.repeat(8192));
  yield JSON.stringify(confirm(req));
}

const withWitness = (handler) =>
  inject((witness) => (req, res) => (witness.confirm(req), handler(req, res)), [Witness]);

async function main() {
  container.register(Transfers, [Witness]).scoped();
  await container.start();
  // On Express 4, only the grace period protects a plain handler whose client has left. On a busy machine, the queue
  // for the database gets longer than the default.
  const scopes = requestScope(container, { grace: 20_000, onError: (error) => fault(error.code) });
  let stopped = false;
  let arrived = 0;

  const app = express();
  // A request whose client has left can still be in here when the server has stopped.
  app.use((req, _res, next) => (req.query.delay ? setTimeout(() => stopped || next(), +req.query.delay) : next()));
  app.use((_req, _res, next) => (arrived++, next()));
  app.use(scopes);
  app.use((req, res, next) => (confirm(req), (res.locals.witness = container.get(Witness)), next()));
  app.use(controllers(container, [Transfers]));
  app.post('/plain', async (req, res, next) => {
    try {
      const reply = await transfer(req);
      await container.get(Witness).context.complete();
      res.json(reply);
    } catch (error) {
      next(error);
    }
  });
  app.post(
    '/slow',
    withWitness(async (req) => (await sleep(50), confirm(req))),
  );
  app.post(
    '/stream',
    withWitness((req, res) => pipeline(Readable.from(chunks(req)), res)),
  );
  app.post('/upload', multer().single('file'), (req, res) => res.json(confirm(req)));
  app.post('/pool', (req, res) => acquire(scopeOf(req).bind(() => res.json(confirm(req)))));
  app.post('/background', (req, res) => {
    const release = scopeOf(req).hold();
    res.json(confirm(req));
    setTimeout(() => (confirm(req), release()), 20);
  });
  app.use(scopes.trackErrors);
  app.use((error, req, res, _next) => {
    if (res.locals.witness.disposed) {
      // It may hold the database, and the run would hang.
      console.error(`FAIL  ${req.path} outlived its scope.`, error);
      process.exit(1);
    }
    // A pipelined response waits for those before it, and they may be waiting for this transaction.
    scopeOf(req).get(Transfer).end('ROLLBACK');
    const causedByAbort =
      req.socket.destroyed && ['/upload', '/stream'].includes(req.path) && error.name !== 'TenonError';
    if (!(error instanceof Planned) && !causedByAbort) fault(`${req.path}: ${error.message.split('\n')[0]}`);
    if (res.headersSent) res.destroy();
    else res.status(500).json(confirm(req));
  });

  const server = app.listen(0, '127.0.0.1', 1024);
  await once(server, 'listening');
  const signalled = once(process, 'SIGTERM');
  process.once('disconnect', () => stopped || process.exit(1));
  process.send({ port: server.address().port });

  await signalled;
  const inFlight = stats.opened - stats.disposed;
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  await once(server.close(), 'close');
  clearInterval(sweep);
  await scopes.drain();
  stopped = true;
  // Counted before the container's disposal, which would dispose a scope that had been missed.
  const counts = { ...stats, arrived, inFlight };
  await container.dispose();
  process.send(counts, () => process.disconnect());
}

main();
