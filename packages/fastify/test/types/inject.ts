import { Container } from '@tenon/core';
import { inject, requestScope, scopeOf } from '@tenon/fastify';
import Fastify from 'fastify';

class Orders {
  find(id: string): { id: string } {
    return { id };
  }
}

const app = Fastify();
app.register(requestScope, { container: new Container(), containerFor: (request) => scopeOf(request) as never });
// @ts-expect-error: the plugin needs a container
app.register(requestScope, { deadline: 1 });

app.get<{ Params: { id: string }; Reply: { id: string } }>(
  '/:id',
  inject((orders: Orders) => (request) => orders.find(request.params.id)),
);
app.get<{ Params: { id: number } }>(
  '/:id',
  // @ts-expect-error: the types of the route reach the handler
  inject((orders: Orders) => (request) => orders.find(request.params.id)),
);
app.get(
  '/',
  inject((orders) => (request, reply) => reply.send(orders.find(request.url)), [Orders]),
);
app.addHook(
  'preHandler',
  inject((orders: Orders) => async (request) => void orders.find(request.url)),
);
app.get('/', { onRequest: inject((orders: Orders) => (request) => void orders.find(request.url)) }, () => 1);
