import type { Container } from '@tenon/core';
import { inject, requestScope } from '@tenon/fastify';
import Fastify, { type FastifyInstance } from 'fastify';
import type { Archive, Drafts } from './notes';

export async function createApp(container: Container): Promise<FastifyInstance> {
  const app = Fastify();
  await app.register(requestScope, { container, shutdown: 10_000 });
  app.addHook('onClose', () => container.dispose());

  app.get(
    '/notes',
    inject((archive: Archive) => () => archive.notes),
  );
  app.post<{ Body: string[] }>(
    '/notes',
    { schema: { body: { type: 'array', items: { type: 'string' } } } },
    inject((drafts: Drafts) => (request, reply) => {
      for (const text of request.body) drafts.add(text);
      return reply.code(201).send({ added: request.body.length });
    }),
  );
  return app;
}
