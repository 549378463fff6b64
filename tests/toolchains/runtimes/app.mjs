// One app for every runtime. Paths under /hono go through Hono, and those under /plain through the wrapper.
import { Container } from '@tenon/core';
import { WorkContext } from '@tenon/core/request';
import { RequestContext, requestScope } from '@tenon/fetch';
import { requestScope as honoScope } from '@tenon/fetch/hono';
import { Hono } from 'hono';

/** What became of each request, by its `x-id`. */
const logs = {};
/** The requests that the client has told to go on. */
const released = new Set();

const sleep = (delay) => new Promise((resolve) => setTimeout(resolve, delay));

class Unit {
  constructor(context) {
    this.context = context;
    this.id = context.header('x-id');
    this.log = logs[this.id] = [];
    context.beforeSend(async () => (await sleep(1), this.log.push('commit')));
  }

  /** It polls, since workerd does not let one request settle the promise of another. */
  async pause() {
    while (!released.has(this.id) && !this.context.signal.aborted) await sleep(5);
  }

  dispose() {
    this.log.push(`disposed ${this.context.outcome}`);
  }
}

const container = new Container();
container.register(Unit, [WorkContext]).scoped();
const options = { grace: 50, onError: (error, context) => logs[context.header('x-id')].push(error.code) };

function streamOf(chunks) {
  async function pull(controller) {
    const { done, value } = await chunks.next();
    if (done) controller.close();
    else controller.enqueue(new TextEncoder().encode(value));
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

const ROUTES = {
  async json() {
    await sleep(10);
    return Response.json({ id: container.get(Unit).id });
  },
  text: () => new Response('text'),
  fail: () => Promise.reject(new Error('planned')),
  stream(unit) {
    async function* chunks() {
      yield 'start ';
      await unit.pause();
      yield 'and ';
      yield container.get(Unit).id;
    }
    return new Response(streamOf(chunks()));
  },
  endless() {
    async function* chunks() {
      for (;;) yield await sleep(5).then(() => 'more ');
    }
    return new Response(streamOf(chunks()));
  },
  async slow(unit) {
    await unit.pause();
    return new Response('late');
  },
  background(unit) {
    container.get(RequestContext).waitUntil(unit.pause().then(() => unit.log.push('background')));
    return new Response('accepted');
  },
};

const plain = requestScope(container, options).inject(
  (unit) => (request) => ROUTES[request.url.split('/').at(-1)](unit),
  [Unit],
);
const scopes = honoScope(container, options);
const hono = new Hono()
  .use(scopes)
  .onError((error, c) => c.text(error.message, 500))
  .get(
    '/hono/:route',
    scopes.inject((unit) => (c) => ROUTES[c.req.param('route')](unit), [Unit]),
  );

export default {
  fetch(request, ...rest) {
    const [, first, id] = new URL(request.url).pathname.split('/');
    if (first === 'log') return Response.json(logs[id] ?? null);
    if (first === 'release') return Response.json(released.add(id).size);
    if (first === 'hono') return hono.fetch(request, ...rest);
    return plain(request, ...rest).catch((error) => new Response(error.message, { status: 500 }));
  },
};
