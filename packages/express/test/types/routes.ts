import { Container, token } from '@tenon/core';
import { Controller, controllers, Get, inject, Post, RequestContext, requestScope, scopeOf } from '@tenon/express';
import express, { type Request } from 'express';
import multer from 'multer';

const PORT = token<number>('port');
const container = new Container();
const app = express();

@Controller('/orders', express.json())
class Orders {
  @Get('/:id') find(req: Request<{ id: string }>) {
    return scopeOf(req);
  }
  @Post('/', multer().single('file')) upload() {}
  // @ts-expect-error
  @Get(1) numbered() {}
  // @ts-expect-error
  @Get('/', 'auth') guarded() {}
}

app.use(requestScope(container), controllers(container, [Orders]));
app.get(
  '/:id',
  inject((_: RequestContext) => (req: Request<{ id: string }>) => req.params.id.length),
);
app.get(
  '/',
  inject((port, context) => (req) => [port.toFixed(), context.outcome, req.path], [PORT, RequestContext]),
);

// @ts-expect-error
inject((_port: string) => () => 1, [PORT]);
// @ts-expect-error
inject((context: RequestContext) => context.outcome);
// @ts-expect-error
controllers(container, [new Orders()]);
// @ts-expect-error
requestScope(container, { container });
