import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { mountApp } from '@tenon/express';
import type { App } from '@tenon/modules';
import express, { type NextFunction, type Request, type Response } from 'express';
import type { Config } from './config/config.module';
import { Refusal } from './refusal';

function answerError(error: Error & { status?: number }, _req: Request, res: Response, _next: NextFunction): void {
  const { status = 500 } = error;
  if (status === 500) console.error(error);
  res.status(status).json({ error: status >= 500 ? 'Something went wrong.' : error.message });
}

/** Serves the app until it is closed, and gives its address. */
export async function serve(app: App): Promise<string> {
  const server = express()
    .use(mountApp(app))
    .use((_req, _res, next) => next(new Refusal(404, 'Try GET /books, POST /loans or GET /loans.')))
    .use(answerError)
    .listen(app.get<Config>().port, '127.0.0.1');
  await once(server, 'listening');

  // This runs first: no new connections. Then the app waits for the requests in flight, and only then calls any hook.
  app.beforeClose(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
