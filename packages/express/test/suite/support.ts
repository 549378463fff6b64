import { once } from 'node:events';
import type { Server } from 'node:http';
import { connect, type AddressInfo, type Socket } from 'node:net';
import { Container, type TenonError } from '@tenon/core';
import { RequestContext, requestScope, type RequestScopeOptions } from '@tenon/express';
import express, { type Express } from 'express';

export const isExpress4 = 'lazyrouter' in express.application;

/** A scoped service that records its own end. */
export class Session {
  static all: Session[] = [];
  disposals = 0;
  outcome?: string;

  constructor(readonly context: RequestContext) {
    Session.all.push(this);
  }

  get url() {
    return this.context.req.originalUrl;
  }

  dispose() {
    this.disposals++;
    this.outcome = this.context.outcome;
  }
}

const servers: Server[] = [];

afterEach(() => {
  Session.all = [];
  jest.restoreAllMocks();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

/** Enough turns of the event loop for a scope that nothing holds to be disposed. */
export async function idle() {
  for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
}

export async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 5000) throw new Error(`This never held: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

export function thrown(fn: () => unknown) {
  try {
    fn();
  } catch (error) {
    return error as TenonError;
  }
  throw new Error('It did not throw.');
}

export function newContainer() {
  const container = new Container();
  container.register(Session).scoped();
  return container;
}

/** An app with a request scope. `reports` is what `onError` got. No time limit can hide a scope that is stuck. */
export function setUp(options: RequestScopeOptions = {}, container = newContainer(), app = express()) {
  const reports: TenonError[] = [];
  const onError = (error: Error) => reports.push(error as TenonError);
  const scopes = requestScope(container, { onError, grace: Infinity, deadline: Infinity, ...options });
  app.use(scopes);
  return { app, container, scopes, reports };
}

/** Serves the app on loopback. An error becomes a 500 that has its code and message. */
export async function serve(app: Express) {
  app.use((error: any, _req: any, res: any, _next: any) => {
    if (res.headersSent) res.destroy();
    else res.status(500).json({ code: error.code, message: error.message });
  });
  const server = app.listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}`;

  async function call(path: string, init?: RequestInit) {
    const response = await fetch(url + path, init);
    const text = await response.text();
    const json = text && response.headers.get('content-type')?.includes('json');
    return { status: response.status, body: json ? JSON.parse(text) : text };
  }

  /** Sends requests down one connection, without waiting. `hangUp` resolves once the server has seen it. */
  async function dial(...paths: string[]) {
    const accepted = once(server, 'connection') as Promise<[Socket]>;
    const socket = connect(port, '127.0.0.1').on('error', () => {});
    socket.write(paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: test\r\n\r\n`).join(''));
    const [peer] = await accepted;
    const closed = new Promise((resolve) => peer.on('close', resolve));
    return { socket, hangUp: () => (socket.destroy(), closed) };
  }

  return { url, call, dial };
}
