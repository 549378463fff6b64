// node servers.mjs NAME: serves one contender on loopback, and answers its parent's questions.
import { once } from 'node:events';
import { createServer } from 'node:http';

// The graph of case d of `npm run bench`: three scoped services, two transients and two singletons.
class Config {}
class Logger {
  constructor(config) {
    this.config = config;
  }
}
class Session {}
class Work {
  constructor(config, session) {
    this.config = config;
    this.session = session;
  }
}
class Orders {
  constructor(work) {
    this.work = work;
  }
}
class Checkout {
  constructor(orders, work, logger) {
    this.orders = orders;
    this.work = work;
    this.logger = logger;
  }
}
class Handler {
  constructor(checkout, session) {
    this.checkout = checkout;
    this.session = session;
  }
}

const config = new Config();
const logger = new Logger(config);
function byHand() {
  const session = new Session();
  const work = new Work(config, session);
  return new Handler(new Checkout(new Orders(work), work, logger), session);
}

async function tenon() {
  const { Container } = await import('@tenon/core');
  const container = new Container();
  container.register(Config, []).singleton();
  container.register(Logger, [Config]).singleton();
  container.register(Session, []).scoped();
  container.register(Work, [Config, Session]).scoped();
  container.register(Orders, [Work]).scoped();
  container.register(Checkout, [Orders, Work, Logger]).transient();
  container.register(Handler, [Checkout, Session]).transient();
  return container;
}

/** The handlers of the last two requests. */
const handled = [];
let count = 0;
function answer(handler) {
  handled[count++ & 1] = handler;
  return { ok: true };
}

function isWiredRightly() {
  const [one, two] = handled.map(({ checkout }) => checkout);
  return one.work === one.orders.work && one.work !== two.work && one.logger === two.logger;
}

async function onExpress(addRoute) {
  const app = (await import('express')).default();
  await addRoute(app);
  return createServer(app);
}

async function onFastify(addRoute) {
  const app = (await import('fastify')).default();
  await addRoute(app);
  await app.ready();
  return app.server;
}

async function onHono(addRoute) {
  const app = new (await import('hono')).Hono();
  await addRoute(app);
  return (await import('@hono/node-server')).createAdaptorServer(app);
}

const SERVERS = {
  express: () => onExpress((app) => app.get('/', (_req, res) => void res.json(answer(byHand())))),
  'express+tenon': () =>
    onExpress(async (app) => {
      const { inject, requestScope } = await import('@tenon/express');
      app.use(requestScope(await tenon()));
      app.get(
        '/',
        inject((handler) => () => answer(handler), [Handler]),
      );
    }),

  fastify: () => onFastify((app) => app.get('/', () => answer(byHand()))),
  'fastify+tenon': () =>
    onFastify(async (app) => {
      const { inject, requestScope } = await import('@tenon/fastify');
      await app.register(requestScope, { container: await tenon() });
      app.get(
        '/',
        inject((handler) => () => answer(handler), [Handler]),
      );
    }),
  'fastify+awilix': () =>
    onFastify(async (app) => {
      const { asClass, createContainer } = await import('awilix');
      const container = createContainer({ injectionMode: 'CLASSIC' }).register({
        config: asClass(Config).singleton(),
        logger: asClass(Logger).singleton(),
        session: asClass(Session).scoped(),
        work: asClass(Work).scoped(),
        orders: asClass(Orders).scoped(),
        checkout: asClass(Checkout).transient(),
        handler: asClass(Handler).transient(),
      });
      await app.register((await import('@fastify/awilix')).fastifyAwilixPlugin, { container });
      app.get('/', (request) => answer(request.diScope.resolve('handler')));
    }),

  hono: () => onHono((app) => app.get('/', (c) => c.json(answer(byHand())))),
  'hono+tenon': () =>
    onHono(async (app) => {
      const scopes = (await import('@tenon/fetch/hono')).requestScope(await tenon());
      app.use(scopes);
      app.get(
        '/',
        scopes.inject((handler) => (c) => c.json(answer(handler)), [Handler]),
      );
    }),
};

const server = await SERVERS[process.argv[2]]();
await once(server.listen(0, '127.0.0.1'), 'listening');
process.on('disconnect', () => process.exit());
process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send({ microseconds: user + system, count, isRight: isWiredRightly() });
});
process.send({ port: server.address().port });
