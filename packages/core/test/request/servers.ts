/** One small app on each adapter, behind one interface, so that one suite can run on them all. */
import { createServer, type RequestListener, type Server } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Container } from '@tenon/core';
import { WorkContext, type RequestOptions } from '@tenon/core/request';
import * as onExpress from '@tenon/express';
import * as onFastify from '@tenon/fastify';
import * as onFetch from '@tenon/fetch';
import * as onHono from '@tenon/fetch/hono';
import express5 from 'express';
import Fastify from 'fastify';

/** Gives a value to send as JSON, or an async generator to stream. */
export type Work = (context: WorkContext) => unknown;

export interface Setup {
  readonly container: Container;
  readonly options: RequestOptions;
  readonly choose?: () => Container | Promise<Container>;
  /** Runs first, as middleware or as a hook that has no part in Tenon. */
  readonly before: () => Promise<void> | void;
  readonly work: Work;
  /** Whether the handler is a plain one, and not from `inject`. */
  readonly plain: boolean;
  /** What the handler also depends on. */
  readonly needs: any[];
}

export interface App {
  readonly server: Server;
  drain(): Promise<void>;
}

const isStream = (value: any): value is AsyncGenerator<string> => Boolean(value?.[Symbol.asyncIterator]);
const describeError = (error: any) => ({ error: error.code ?? error.message });

function expressApp(express: typeof express5) {
  return async ({ container, options, choose, before, work, plain, needs }: Setup): Promise<App> => {
    const scopes = onExpress.requestScope(container, { ...options, container: choose });
    const app = express().use(scopes);
    app.use(async (_req, _res, next) => (await before(), next()));
    async function respond(context: WorkContext, res: express5.Response) {
      const value = await work(context);
      if (!plain && !isStream(value)) return value;
      await context.complete();
      if (isStream(value)) await pipeline(Readable.from(value), res);
      else res.json(value);
    }
    app.use(
      plain
        ? (_req, res) => respond(container.get(WorkContext), res)
        : onExpress.inject((context: any) => (_req, res) => respond(context, res), [WorkContext, ...needs]),
    );
    app.use((error: any, _req: any, res: any, _next: any) => {
      if (res.headersSent) res.end().destroy();
      else res.status(500).json(describeError(error));
    });
    return { server: createServer(app), drain: scopes.drain };
  };
}

async function fastifyApp({ container, options, choose, before, work, plain, needs }: Setup): Promise<App> {
  const app = Fastify();
  await app.register(onFastify.requestScope, { ...options, container, containerFor: choose });
  app.addHook('preHandler', async () => before());
  app.setErrorHandler((error, _request, reply) => reply.code(500).send(describeError(error)));
  async function respond(context: WorkContext) {
    const value = await work(context);
    return isStream(value) ? Readable.from(value) : value;
  }
  app.get(
    '/*',
    plain
      ? () => respond(container.get(WorkContext))
      : onFastify.inject((context: any) => () => respond(context), [WorkContext, ...needs]),
  );
  await app.ready();
  return { server: app.server, drain: app.requestScope.drain };
}

async function toResponse(work: Work, context: WorkContext) {
  const value = await work(context);
  if (!isStream(value)) return Response.json(value);
  return new Response((ReadableStream as any).from(value).pipeThrough(new TextEncoderStream()));
}

async function listenerFor(fetch: (request: Request) => Response | Promise<Response>): Promise<RequestListener> {
  const { getRequestListener } = await import('@hono/node-server');
  const errorHandler = (error: unknown) => Response.json(describeError(error), { status: 500 });
  return getRequestListener(fetch, { errorHandler, overrideGlobalObjects: false });
}

async function fetchApp({ container, options, choose, before, work, plain, needs }: Setup): Promise<App> {
  const scopes = onFetch.requestScope(container, { ...options, container: choose });
  const respond = async (context: WorkContext) => (await before(), toResponse(work, context));
  const handler = plain
    ? scopes.wrap(() => respond(container.get(WorkContext)))
    : scopes.inject((context: any) => () => respond(context), [WorkContext, ...needs]);
  return { server: createServer(await listenerFor(handler)), drain: scopes.drain };
}

async function honoApp({ container, options, choose, before, work, plain, needs }: Setup): Promise<App> {
  const { Hono } = await import('hono');
  const scopes = onHono.requestScope(container, { ...options, container: choose });
  const app = new Hono().use(scopes).use(async (_c, next) => (await before(), next()));
  app.onError((error, c) => c.json(describeError(error), 500));
  if (plain) app.get('*', () => toResponse(work, container.get(WorkContext)));
  else
    app.get(
      '*',
      scopes.inject((context: any) => () => toResponse(work, context), [WorkContext, ...needs]),
    );
  return { server: createServer(await listenerFor(app.fetch)), drain: scopes.drain };
}

export const APPS = {
  'Express 5': expressApp(express5),
  'Express 4': expressApp(require('express4')),
  Fastify: fastifyApp,
  'a fetch handler': fetchApp,
  Hono: honoApp,
};
