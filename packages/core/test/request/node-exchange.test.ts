/** What a `NodeExchange` learns from the objects of a real server, with no adapter. */
import { once } from 'node:events';
import { createServer, request, type IncomingMessage, type ServerResponse } from 'node:http';
import { connect as connectHttp2, constants, createServer as createHttp2Server } from 'node:http2';
import { connect, type AddressInfo, type Server } from 'node:net';
import { NodeExchange, RequestScopes, WorkContext } from '@tenon/core/request';
import { bank, idle, until } from './support';

const stops: (() => unknown)[] = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));

async function portOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stops.push(() => server.close());
  return (server.address() as AddressInfo).port;
}

function setUp() {
  const { container, options } = bank();
  const scopes = new RequestScopes(container, options);
  const exchanges: NodeExchange<IncomingMessage, ServerResponse>[] = [];
  function open(req: any, res: any) {
    const exchange = new NodeExchange<IncomingMessage, ServerResponse>(req, res);
    exchanges.push(exchange);
    scopes.open(exchange);
    return exchange;
  }
  return { container, exchanges, open };
}

/** Sends requests down one connection, without waiting for a response. */
async function pipelined(count: number) {
  const { exchanges, open } = setUp();
  const client = connect(await portOf(createServer(open)), '127.0.0.1').on('error', () => {});
  stops.push(() => client.destroy());
  client.write('GET / HTTP/1.1\r\nHost: shop\r\n\r\n'.repeat(count));
  await until(() => exchanges.length === count);
  return { client, exchanges };
}

test('bindEvents() makes the scope ambient in the listeners of the request and the response', async () => {
  const { container, open } = setUp();
  const seen: string[] = [];
  const server = createServer((req, res) => {
    const exchange = open(req, res);
    exchange.bindEvents();
    const note = (event: string) => seen.push(`${event} ${container.get(WorkContext) === exchange}`);
    req.on('data', () => note('data')).on('end', () => (note('end'), res.end()));
    res.on('finish', () => note('finish'));
  });
  const sent = request({ host: '127.0.0.1', port: await portOf(server), method: 'POST', agent: false }).end('body');
  (await once(sent, 'response'))[0].resume();
  await until(() => seen.length === 3);
  expect(seen).toEqual(['data true', 'end true', 'finish true']);
});

describe('over HTTP/1', () => {
  test.each(['EIO', 'ECONNRESET'])('a response that the server destroys with %s has failed', async (code) => {
    const { exchanges } = await pipelined(1);
    exchanges[0].res.destroy(Object.assign(new Error('The source broke.'), { code }));
    await exchanges[0].disposed();
    expect([exchanges[0].outcome, exchanges[0].hasFailed]).toEqual(['failed', true]);
  });

  test('queued responses share one listener on the connection, and are aborted when it closes', async () => {
    const { client, exchanges } = await pipelined(20);
    expect(exchanges[0].req.socket.listenerCount('close')).toBeLessThan(10);
    client.destroy();
    await until(() => exchanges.every(({ signal }) => signal.aborted));
    expect(new Set(exchanges.map(({ outcome }) => outcome))).toEqual(new Set(['aborted']));
  });

  test.each([
    ['ECONNRESET', 'aborted'],
    ['EIO', 'failed'],
  ])('a queued response that is destroyed with %s as its connection closes has %s', async (code, outcome) => {
    const { client, exchanges } = await pipelined(2);
    const { req, res } = exchanges[1];
    req.socket.prependListener('close', () => res.destroy(Object.assign(new Error('It is gone.'), { code })));
    client.destroy();
    await until(() => exchanges[1].outcome);
    expect(exchanges[1].outcome).toBe(outcome);
  });
});

describe('over HTTP/2', () => {
  async function opened() {
    const server = createHttp2Server();
    const session = connectHttp2(`http://127.0.0.1:${await portOf(server)}`);
    stops.push(() => session.destroy());
    const stream = session.request({ ':path': '/' }).on('error', () => {});
    const [req, res] = await once(server, 'request');
    return { stream, req, res, ...setUp() };
  }

  test.each([constants.NGHTTP2_CANCEL, constants.NGHTTP2_NO_ERROR])(
    'a failure that follows a reset with code %i counts as an abort',
    async (code) => {
      const { stream, req, res, open } = await opened();
      const exchange = open(req, res);
      req.stream.on('aborted', () => exchange.fail());
      stream.close(code);
      await until(() => exchange.outcome);
      expect(exchange.outcome).toBe('aborted');
    },
  );

  test('a stream that closed before the exchange was made is aborted at once', async () => {
    const { stream, req, res, open } = await opened();
    stream.close(constants.NGHTTP2_NO_ERROR);
    await once(req.stream, 'close');
    await idle();
    expect(open(req, res).outcome).toBe('aborted');
  });
});
