import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { inject, RequestContext, requestScope } from '@tenon/express';
import express, { type RequestHandler } from 'express';
import { gate, idle, newContainer, serve, Session, setUp, until } from './support';

const ends = () => Session.all.map(({ disposals, outcome }) => `${disposals} ${outcome}`);

describe('plain handlers', () => {
  test('each runs in its own scope behind middleware that calls back in batches', async () => {
    const { app, container } = setUp();
    const batch: (() => void)[] = [];
    const batched: RequestHandler = (_req, _res, next) => {
      if (batch.push(next) === 5) for (const resume of batch.splice(0)) resume();
    };
    const seen: boolean[] = [];
    const note = (req: express.Request) => seen.push(container.get(Session).context.req === req);
    app.param('n', (req, _res, next) => (note(req), next()));
    app.use(batched);
    app.get('/:n', batched, (req, _res, next) => (note(req), next(new Error('no'))));
    app.use((error: Error, req: any, res: any, next: any) => batched(req, res, () => next(error)));
    app.use((_error: Error, req: any, res: any, _next: any) => (note(req), res.end()));
    const { call } = await serve(app);
    await Promise.all([1, 2, 3, 4, 5].map((n) => call(`/${n}`)));
    expect(seen).toEqual(Array(15).fill(true));
  });

  test('a rejection reaches the error handler once, whether or not a wrapper has passed it on', async () => {
    const { app } = setUp();
    let errors = 0;
    app.get('/bare', () => Promise.reject(new Error('bare')));
    app.get('/wrapped', (_req, _res, next) => Promise.reject(new Error('wrapped')).catch(next));
    app.use((error: Error, _req: any, _res: any, next: any) => (errors++, next(error)));
    const { call } = await serve(app);
    expect([(await call('/bare')).body, (await call('/wrapped')).body]).toEqual([
      { message: 'bare' },
      { message: 'wrapped' },
    ]);
    expect(errors).toBe(2);
  });

  test('an async param callback keeps the scope after the client has left', async () => {
    const { app, container, scopes } = setUp({ grace: 0 });
    const lookup = gate();
    app.param('id', async (_req, _res, next) => (container.get(Session), await lookup.opened, next()));
    app.get('/:id', (_req, res) => res.end());
    const { hangUp } = await (await serve(app)).dial('/1');
    await until(() => Session.all.length);
    await hangUp();
    await sleep(10);
    await idle();
    expect(ends()).toEqual(['0 undefined']);
    lookup.open();
    await scopes.drain();
    expect(ends()).toEqual(['1 aborted']);
  });

  test('a callback that answers after the grace period is reported', async () => {
    const { app, container, scopes, reports } = setUp({ grace: 0 });
    app.get('/slow', () => void container.get(Session));
    const { hangUp } = await (await serve(app)).dial('/slow');
    await until(() => Session.all.length);
    await hangUp();
    await scopes.drain();
    Session.all[0].context.res.json('late');
    expect(reports.map(({ message }) => message.split('\n')[0])).toEqual([
      'scope-disposed: GET /slow was answered after its scope had been disposed, 0 ms after its client left. ' +
        'Its handler may have used disposed services.',
    ]);
  });

  test("events keep the scope if earlier middleware has replaced the request's emit", async () => {
    const early = express().use((req, _res, next) => ((req.emit = EventEmitter.prototype.emit.bind(req)), next()));
    const { app, container } = setUp({}, undefined, early);
    app.post('/', (req, res) => void req.resume().on('end', () => res.json(container.get(Session).url)));
    expect((await (await serve(app)).call('/', { method: 'POST', body: 'x'.repeat(5e5) })).body).toBe('/');
  });

  test("the app's layers keep their handlers, for tools that list them", async () => {
    const { app } = setUp();
    const handler: RequestHandler = (_req, res) => void res.end();
    const router = express.Router().use(handler);
    await (await serve(app.use(router))).call('/');
    expect(router.stack[0].handle).toBe(handler);
  });

  test('the context is an instance of RequestContext', async () => {
    const { app, container } = setUp();
    app.use((_req, res) =>
      res.json([container.get(RequestContext) instanceof RequestContext, {} instanceof RequestContext]),
    );
    expect((await (await serve(app)).call('/')).body).toEqual([true, false]);
  });
});

describe('a request that has timed out', () => {
  const answer = (_error: any, _req: any, res: any, _next: any) => res.headersSent || res.sendStatus(503);
  const answerAndGoOn = (_error: any, _req: any, res: any, next: any) => (
    res.headersSent || res.sendStatus(503),
    next()
  );

  test.each([
    ['after the scope', false, [answer]],
    ['before the scope', true, [answer]],
    ['before the scope, with no error handler', true, []],
    ['with an error handler that answers and goes on', false, [answerAndGoOn, () => {}]],
  ])('never commits, with the time-out %s', async (_name, isFirst, errorHandlers) => {
    let expire!: () => void;
    const timeout: RequestHandler = (_req, _res, next) => {
      expire = () => next(Object.assign(new Error('timed out'), { status: 503 }));
      next();
    };
    const scopes = requestScope(newContainer());
    const app = express().use(isFirst ? [timeout, scopes] : [scopes, timeout]);
    const connection = gate();
    let result: unknown;
    app.get(
      '/',
      inject(({ context }: Session) => async () => {
        await connection.opened;
        context.beforeSend(() => (result = 'committed'));
        await context.complete().catch((error) => (result = error.code));
      }),
    );
    for (const handler of errorHandlers) app.use(handler);
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const response = fetch(`http://127.0.0.1:${(server.address() as any).port}/`);
    await until(() => Session.all.length);
    expire();
    expect((await response).status).toBe(503);
    connection.open();
    await scopes.drain();
    server.close().closeAllConnections();
    expect([result, ends()]).toEqual(['request-failed', ['1 failed']]);
  });
});
