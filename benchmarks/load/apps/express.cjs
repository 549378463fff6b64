const { createServer } = require('node:http');
const { Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const multer = require('multer');
const { container, Witness } = require('../bank.cjs');
const work = require('../work.cjs');

const { confirm } = work;

class Transfers {
  constructor(witness) {
    this.witness = witness;
  }

  create(req) {
    this.witness.confirm(req.query);
    return work.transfer(req.query);
  }
}

module.exports = (name) => {
  const express = require(name);
  // @tenon/express has to find the same Express, which for version 4 is installed under another name.
  const peer = require.resolve('express', { paths: [require.resolve('@tenon/express')] });
  require.cache[peer] = require.cache[require.resolve(name)];
  const { Controller, controllers, inject, Post, requestScope, scopeOf } = require('@tenon/express');

  Post()(Transfers.prototype, 'create', Object.getOwnPropertyDescriptor(Transfers.prototype, 'create'));
  Controller('/transfer')(Transfers);
  container.register(Transfers, [Witness]).scoped();
  const withWitness = (handler) =>
    inject((witness) => (req, res) => (witness.confirm(req.query), handler(req, res)), [Witness]);

  const scopes = requestScope(container, work.options);
  const app = express();
  app.use((req, _res, next) => work.arrive(req.query, next));
  app.use(scopes);
  app.use((req, _res, next) => (confirm(req.query), next()));
  app.use(controllers(container, [Transfers]));
  app.post('/plain', async (req, res) => {
    const reply = await work.transfer(req.query);
    await container.get(Witness).context.complete();
    res.json(reply);
  });
  app.post(
    '/slow',
    withWitness((req) => work.slow(req.query)),
  );
  app.post(
    '/stream',
    withWitness((req, res) => pipeline(Readable.from(work.chunks(req.query)), res)),
  );
  app.post('/upload', multer().single('file'), (req, res) => res.json(confirm(req.query)));
  app.post(
    '/pool',
    (_req, _res, next) => work.acquire(next),
    (req, res) => res.json(confirm(req.query)),
  );
  app.post('/background', (req, res) => res.json(work.inBackground(scopeOf(req), req.query)));
  app.use((error, req, res, _next) => {
    const body = work.noteError(error, {
      scope: scopeOf(req),
      route: req.path,
      query: req.query,
      hasLeft: req.socket.destroyed,
    });
    if (res.headersSent) res.destroy();
    else res.status(500).json(body);
  });
  return { server: createServer(app), drain: scopes.drain };
};
