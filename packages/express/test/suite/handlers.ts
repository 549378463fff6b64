import { Readable } from 'node:stream';
import { Container, named, token } from '@tenon/core';
import { inject, RequestContext, requestScope, type Handler } from '@tenon/express';
import express from 'express';
import { idle, newContainer, serve, Session, setUp, thrown } from './support';

interface Mailer {
  host: string;
}

describe('inject()', () => {
  test.each<[string, Handler, number, unknown]>([
    ['sends an object', () => ({ a: 1 }), 200, { a: 1 }],
    ['sends what a promise gives', async () => [1], 200, [1]],
    ['sends null', () => null, 200, null],
    ['sends false', () => false, 200, false],
    ['keeps the status', (_req, res) => (res.status(201), 0), 201, 0],
    ['sends 204 for nothing', async (_req) => {}, 204, ''],
    ['keeps the status for nothing', (req) => void req.res!.status(202), 202, ''],
    ['leaves a response alone', (_req, res) => (res.send('mine'), 'ignored'), 200, 'mine'],
    ['waits for a later response', (_req, res) => void idle().then(() => res.send('later')), 200, 'later'],
    ['leaves a pipe alone', (_req, res) => Readable.from(['a', 'b']).pipe(res), 200, 'ab'],
    ['goes on after next()', (_req, _res, next) => (next(), 'ignored'), 200, 'second'],
    ["goes on after next('route')", (_req, _res, next) => next('route'), 200, 'second'],
    ['passes on a rejection', () => Promise.reject(new Error('no')), 500, { message: 'no' }],
    ['passes on an empty one', () => Promise.reject(), 500, { message: expect.stringContaining('with undefined') }],
  ])('%s', async (_name, handler, status, body) => {
    const { app, scopes } = setUp();
    app.get(
      '/',
      inject(() => handler),
    );
    app.get('/', (_req, res) => void idle().then(() => res.send('second')));
    expect(await (await serve(app)).call('/')).toEqual({ status, body });
    await scopes.drain();
  });

  test('supplies interfaces, and awaits async factories', async () => {
    const container = newContainer();
    container
      .register<Mailer>()
      .toAsyncFactory(async (session: Session) => ({ host: session.url }))
      .scoped();
    const { app } = setUp({}, container);
    app.use(inject((mailer: Mailer, context: RequestContext) => () => [mailer.host, context.req.method]));
    expect((await (await serve(app)).call('/smtp')).body).toEqual(['/smtp', 'GET']);
  });

  test('takes a list of dependencies', async () => {
    const PORT = token<number>('port');
    const container = newContainer();
    container.register(PORT).toValue(25).named('smtp');
    const { app } = setUp({}, container);
    app.use(inject((port, context) => () => [port, context.req.path], [named(PORT, 'smtp'), RequestContext]));
    expect((await (await serve(app)).call('/a')).body).toEqual([25, '/a']);
  });

  test('passes on the failure of a dependency, and disposes what was built', async () => {
    const container = newContainer();
    container.register<Mailer>().toAsyncFactory((_: Session) => Promise.reject(new Error('down')));
    const { app, scopes } = setUp({}, container);
    app.use(inject((mailer: Mailer) => () => mailer));
    expect((await (await serve(app)).call('/')).body.code).toBe('construction-failed');
    await scopes.drain();
    expect(Session.all).toMatchObject([{ disposals: 1, outcome: 'failed' }]);
  });

  test('says what is missing when there is no request scope', async () => {
    const app = express().use(inject(() => () => 1));
    expect((await (await serve(app)).call('/')).body.code).toBe('no-active-scope');
  });

  test.each([
    [() => 'page', 'returned a string.'],
    [async () => () => 1, 'returned an object.'],
    [() => (_error: any, _req: any, _res: any, _next: any) => {}, 'returned an error handler.'],
  ])('refuses a factory that gives no handler (%#)', async (factory, message) => {
    const { app } = setUp();
    app.use(inject(factory as any, []));
    expect((await (await serve(app)).call('/')).body.message).toContain(message);
  });

  test('a route that follows requestScope() is checked at once', () => {
    const { app } = setUp();
    const error = thrown(() =>
      app.get(
        '/',
        inject((mailer: Mailer) => () => mailer),
      ),
    );
    expect(error.message).toContain('missing-binding: nothing is registered for Mailer.');
    expect(error.diagnostics[0].location?.file).toMatch(/handlers\.ts$/);
  });

  test('routes of two apps can be written in any order', async () => {
    const container = new Container();
    container.register<Mailer>().toValue({ host: 'smtp' });
    const { app } = setUp({}, container);
    setUp();
    app.use(inject((mailer: Mailer) => () => mailer.host));
    expect((await (await serve(app)).call('/')).body).toBe('smtp');
  });

  test('verify() checks routes that were made earlier, at any depth', () => {
    const good = express.Router().get(
      '/',
      inject((session: Session) => () => session.url),
    );
    const bad = express.Router().post(
      '/',
      express.json(),
      inject((mailer: Mailer) => () => mailer),
    );
    const scopes = requestScope(newContainer());
    scopes.verify(express());
    const app = express().use(scopes, good);
    scopes.verify(app);
    app.use('/a', express.Router().use('/b', bad));
    expect(thrown(() => scopes.verify(app)).code).toBe('missing-binding');
    expect(thrown(() => scopes.verify(bad)).code).toBe('missing-binding');
  });
});
