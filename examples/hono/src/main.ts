import { serve } from '@hono/node-server';
import { requestScope } from '@tenon/fetch/hono';
import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import createContainer from './container.js';
import type { Audience, Ticker } from './ticker.js';

const container = createContainer();
const scopes = requestScope(container, { shutdown: 10_000 });

const app = new Hono()
  .use(scopes)
  .get(
    '/audience',
    scopes.inject((audience: Audience) => (c) => c.json({ size: audience.size })),
  )
  .get(
    '/events',
    scopes.inject(
      (ticker: Ticker) => (c) =>
        streamSSE(c, async (stream) => {
          for await (const size of ticker.ticks()) await stream.writeSSE({ data: `${size} listening` });
          await stream.writeSSE({ data: 'goodbye' });
        }),
    ),
  );

const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }, ({ port }) =>
  console.log(`Listen with curl http://127.0.0.1:${port}/events, and then stop the server with Ctrl+C.`),
);

await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
server.close();
await scopes.drain();
await container.dispose();
