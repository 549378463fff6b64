import { Container } from '@tenon/core';
import { requestScope } from '@tenon/fetch';
import { requestScope as honoScope } from '@tenon/fetch/hono';
import { Hono, type Context } from 'hono';

class Orders {
  find(id: string): { id: string } {
    return { id };
  }
}

const scopes = requestScope(new Container());
const plain: (request: Request) => Promise<Response> = scopes.inject(
  (orders: Orders) => (request) => Response.json(orders.find(request.url)),
);
const worker = scopes.wrap((_request, env: { name: string }) => new Response(env.name));
// @ts-expect-error: the wrapper takes what the handler takes
worker(new Request(''), { name: 1 });
// @ts-expect-error: a handler gives a Response
scopes.wrap(() => ({ id: 1 }));

const onHono = honoScope(new Container());
type Env = { Variables: { user: string; age: number } };
new Hono<Env>()
  .use(onHono)
  .use(onHono.inject((orders) => async (c, next) => (orders.find(c.req.url), await next()), [Orders]))
  .get(
    '/',
    onHono.inject((orders: Orders) => (c) => c.json(orders.find(c.req.path))),
  )
  .get(
    '/:id',
    onHono.inject((orders: Orders) => (c: Context<Env, '/:id'>) => c.json(orders.find(c.req.param('id')))),
  )
  .get(
    '/',
    // @ts-expect-error: a handler that states the app's variables has their types
    onHono.inject((orders: Orders) => (c: Context<Env>) => c.json(orders.find(c.get('age')))),
  );
