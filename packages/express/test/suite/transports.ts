import { once } from 'node:events';
import http2 from 'node:http2';
import type { AddressInfo } from 'node:net';
import { inject } from '@tenon/express';
import express from 'express';
import serverless from 'serverless-http';
import { Session, setUp, until } from './support';

function routes() {
  const server = setUp({ grace: 0 });
  const route = (path: string, handler: (session: Session, res: express.Response) => unknown) =>
    server.app.get(
      path,
      inject((session: Session) => (_req, res) => handler(session, res)),
    );
  route('/fine', () => ({ fine: true }));
  route('/early', ({ context }, res) => (context.beforeSend(() => {}), res.json({})));
  route('/thrown', () => JSON.parse('{'));
  route('/waiting', () => {});
  route('/large', (_, res) => void res.end(Buffer.alloc(8e6)));
  server.app.use((_error: any, _req: any, res: any, _next: any) => res.sendStatus(500));
  async function result() {
    await server.scopes.drain();
    return [
      ...Session.all.map(({ outcome, context }) => `${outcome}${context.signal.aborted ? ' with signal' : ''}`),
      ...server.reports.map(({ code }) => code),
    ];
  }
  return { ...server, result };
}

describe('over HTTP/2', () => {
  test.each([
    ['GET', '/fine', ['completed']],
    ['HEAD', '/fine', ['completed']],
    ['GET', '/large', ['completed']],
    ['GET', '/early', ['failed', 'early-response']],
    ['GET', '/thrown', ['failed']],
    ['cancelled GET', '/waiting', ['aborted with signal']],
    ['cancelled HEAD', '/waiting', ['aborted with signal']],
    ['cancelled GET', '/large', ['aborted with signal']],
    ['disconnected GET', '/large', ['aborted with signal']],
  ])('the outcome of a %s of %s is %j', async (kind, path, expected) => {
    const { app, result } = routes() as any;
    // This is what HTTP/2 bridges for Express do.
    for (const [name, cls] of [
      ['request', http2.Http2ServerRequest],
      ['response', http2.Http2ServerResponse],
    ] as const) {
      const members = [express[name], app[name]].map(Object.getOwnPropertyDescriptors);
      app[name] = Object.create(cls.prototype, Object.assign({}, ...members));
    }
    const server = http2.createServer(app).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const client = http2.connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    const [method, how] = kind.split(' ').reverse();
    const stream = client.request({ ':path': path, ':method': method }).on('error', () => {});
    if (how) await until(() => Session.all.length);
    else await once(stream.resume(), 'close');
    if (how === 'cancelled') stream.close(http2.constants.NGHTTP2_CANCEL);
    if (how === 'disconnected') client.destroy();
    const got = await result();
    client.destroy();
    server.close();
    expect(got).toEqual(expected);
  });
});

describe('under serverless-http', () => {
  test.each([
    ['/fine', 200, ['completed']],
    ['/early', 200, ['failed', 'early-response']],
    ['/thrown', 500, ['failed']],
  ])('%s is answered with %i, and its outcome is %j', async (path, statusCode, expected) => {
    const { app, result } = routes();
    const event = { httpMethod: 'GET', path, headers: {}, requestContext: { identity: {} } };
    expect(await serverless(app)(event, {})).toMatchObject({ statusCode });
    expect(await result()).toEqual(expected);
  });
});
