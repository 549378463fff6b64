// Makes the mix of requests, and sends them to a port on loopback.
import { request } from 'node:http';
import { connect } from 'node:net';

export const ACCOUNTS = 100;
const HOST = '127.0.0.1';
const UPLOAD = `--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n${'x'.repeat(70_000)}\r\n--b--\r\n`;

/** Each route, as often as its share of twenty. */
const MIX = Object.entries({ transfer: 8, plain: 3, slow: 2, upload: 2, stream: 2, pool: 2, background: 1 }).flatMap(
  ([route, share]) => Array(share).fill(route),
);

/** A seeded generator of whole numbers below a limit. */
export function generator(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export function plan(id, below, pipelined) {
  const route = pipelined ? ['transfer', 'plain', 'slow', 'pool'][below(4)] : MIX[below(MIX.length)];
  const transfer = route === 'transfer' || route === 'plain';
  const fails = transfer && below(10) === 0;
  const query = new URLSearchParams({
    id,
    ...(transfer && { from: below(ACCOUNTS), to: below(ACCOUNTS), amount: 1 + below(50) }),
    ...(fails && { fail: 1 }),
    ...(below(20) === 0 && { delay: 1 + below(200) }),
  });
  return { id, transfer, fails, route, path: `/${route}?${query}` };
}

/** Gives a list of one reply, or of none if the connection ended first. */
export function sendOne(port, agent, { id, route, path }, signal) {
  return new Promise((resolve) => {
    const headers = { 'x-id': id, ...(route === 'upload' && { 'content-type': 'multipart/form-data; boundary=b' }) };
    const call = request({ host: HOST, port, agent, method: 'POST', path, headers, signal }, (response) => {
      let body = '';
      response.on('data', (chunk) => (body += chunk));
      response.on('close', () => resolve(response.complete ? [{ status: response.statusCode, body }] : []));
    });
    call.on('error', () => resolve([]));
    if (route !== 'upload') return call.end();
    // In two parts, so that an abort can fall between them.
    call.write(UPLOAD.slice(0, 30_000));
    setTimeout(() => call.end(UPLOAD.slice(30_000)), 10);
  });
}

/** Writes all the requests at once on a new connection, and gives the replies that arrived whole. */
export function sendPipelined(port, plans, signal) {
  return new Promise((resolve) => {
    let text = '';
    const replies = () =>
      [...text.matchAll(/HTTP\/1\.1 (\d+).*?\r\n\r\n(\{.*?\})/gs)].map(([, status, body]) => ({
        status: +status,
        body,
      }));
    const socket = connect({ host: HOST, port, signal });
    socket.write(
      plans
        .map(({ id, path }) => `POST ${path} HTTP/1.1\r\nHost: bank\r\nX-Id: ${id}\r\nContent-Length: 0\r\n\r\n`)
        .join(''),
    );
    socket.on('data', (chunk) => {
      text += chunk;
      if (replies().length === plans.length) socket.end();
    });
    socket.on('error', () => {});
    socket.on('close', () => resolve(replies()));
  });
}
