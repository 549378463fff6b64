import type { Container } from '@tenon/core';
import { controllers, inject, scopeOf, type RequestScopeMiddleware } from '@tenon/express';
import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import { Refusal } from './errors';
import type { Logger } from './logger';
import { UnitOfWork } from './unit-of-work';

function answerError(error: Error & { status?: number }, req: Request, res: Response, _next: NextFunction): void {
  const scope = scopeOf(req);
  // Disposal would do this too, but only after the response, and other writers should not wait for a slow client.
  scope.get(UnitOfWork).rollBack();

  const { status = 500 } = error;
  if (status >= 500) scope.get<Logger>().log('error', { stack: error.stack });
  res.status(status).json({ error: status >= 500 ? 'Something went wrong.' : error.message });
}

export function createApp(container: Container, scopes: RequestScopeMiddleware): Express {
  const app = express();
  app.use(scopes);
  // Every request gets a logger, and with it an id and a last line that says how it ended.
  app.use(inject((_logger: Logger) => (_req, _res, next) => next()));
  app.use(controllers(container));
  app.use((_req, _res, next) => next(new Refusal(404, 'Try GET /products, POST /orders or GET /orders/1.')));
  app.use(answerError);
  scopes.verify(app);
  return app;
}
