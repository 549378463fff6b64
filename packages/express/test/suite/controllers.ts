import { token } from '@tenon/core';
import { Injectable } from '@tenon/decorators';
import { All, Controller, controllers, Delete, Get, Head, Options, Patch, Post, Put } from '@tenon/express';
import express, { type NextFunction, type Request, type Response } from 'express';
import { isExpress4, newContainer, serve, Session, setUp, thrown } from './support';

async function mount(classes: any[], container = newContainer()) {
  const { app, scopes } = setUp({}, container);
  app.use(controllers(container, classes));
  return { ...(await serve(app)), scopes };
}

describe('controllers()', () => {
  test('routes each verb, in the order written', async () => {
    @Controller('orders/')
    class Orders {
      @Get() list() {
        return 'list';
      }
      @Get('new') @Get('/draft') draft() {
        return 'draft';
      }
      @Head('/:id') head(_req: Request, res: Response) {
        res.sendStatus(202);
      }
      @Get('/:id') find(req: Request<{ id: string }>) {
        return req.params.id;
      }
      @Post() @Put() @Patch() @Options() write(req: Request) {
        return req.method;
      }
      @Delete('/:id') remove() {}
      @All('/any/thing') any(req: Request) {
        return req.method;
      }
    }
    const { call } = await mount([Orders]);
    const body = async (path: string, method = 'GET') => (await call(`/orders${path}`, { method })).body;
    expect(await Promise.all(['', '/new', '/draft', '/7'].map((path) => body(path)))).toEqual([
      'list',
      'draft',
      'draft',
      '7',
    ]);
    for (const method of ['POST', 'PUT', 'PATCH', 'OPTIONS']) expect(await body('', method)).toBe(method);
    expect(await body('/any/thing', 'PUT')).toBe('PUT');
    expect((await call('/orders/7', { method: 'HEAD' })).status).toBe(202);
    expect((await call('/orders/7', { method: 'DELETE' })).status).toBe(204);
    expect((await call('/other')).status).toBe(404);
  });

  test('takes the path syntax of its Express, and the parameters of the path above', async () => {
    @Controller('/users/:user')
    class Posts {
      @Get(isExpress4 ? '/:post?' : '{/:post}') find(req: Request) {
        return req.params;
      }
    }
    const { app, container } = setUp();
    const { call } = await serve(app.use('/:site', controllers(container, [Posts])));
    expect((await call('/s/users/u')).body).toEqual({ site: 's', user: 'u' });
    expect((await call('/s/users/u/p')).body).toEqual({ site: 's', user: 'u', post: 'p' });
  });

  test("runs the class's middleware and then the route's, before the controller is built", async () => {
    const guard = (req: Request, _res: Response, next: NextFunction) =>
      next(req.query.key ? undefined : new Error('no'));
    @Controller('/', guard)
    class Echo {
      constructor(readonly session: Session) {}
      @Post('/', express.json()) echo(req: Request) {
        return req.body;
      }
    }
    const { call } = await mount([Echo]);
    const init = { method: 'POST', headers: { 'content-type': 'application/json' } };
    expect((await call('/', { ...init, body: '{' })).body).toEqual({ message: 'no' });
    expect(Session.all).toEqual([]);
    expect((await call('/?key=1', { ...init, body: '[1]' })).body).toEqual([1]);
  });

  test('a controller has the lifetime that it states, or else the longest that is safe', async () => {
    class Counting {
      count = 0;
      @Get() next() {
        return ++this.count;
      }
    }
    @Controller('/plain')
    class Plain extends Counting {}
    @Controller('/session')
    class WithSession extends Counting {
      constructor(readonly session: Session) {
        super();
      }
    }
    @Controller('/stated')
    @Injectable({ lifetime: 'scoped' })
    class Stated extends Counting {}
    const { call } = await mount([Plain, WithSession, Stated]);
    const second = async (path: string) => (await call(path), (await call(path)).body);
    expect([await second('/plain'), await second('/session'), await second('/stated')]).toEqual([2, 1, 1]);
  });

  test('a registered controller is built by its registration, with async dependencies awaited', async () => {
    const NAME = token<string>('name');
    @Controller()
    class Hello {
      constructor(readonly name: string) {}
      @Get() greet() {
        return this.name;
      }
    }
    const container = newContainer();
    container.register(NAME).toAsyncFactory(async () => 'Ada');
    container.register(Hello, [NAME]);
    expect((await (await mount([Hello], container)).call('/')).body).toBe('Ada');
  });

  test("a subclass's routes come first, and replace those of a method that it marks again", async () => {
    @Controller('/base')
    class Base {
      @Get('/kept') kept() {
        return 'base';
      }
      @Get('/old') moved() {
        return 'base';
      }
      @Get('/:id') find() {
        return 'find';
      }
    }
    @Controller('/sub')
    class Sub extends Base {
      override kept() {
        return 'kept';
      }
      @Get('/new') override moved() {
        return 'moved';
      }
    }
    const { call } = await mount([Base, Sub]);
    const replies = await Promise.all(['/sub/kept', '/sub/new', '/sub/old', '/base/new'].map((path) => call(path)));
    expect(replies.map(({ body }) => body)).toEqual(['kept', 'moved', 'find', 'find']);
  });

  test('a route outlasts another decorator that replaces the method', async () => {
    const loud = (method: any, _context: any) =>
      function (this: any) {
        return method.call(this).toUpperCase();
      };
    @Controller()
    class Hello {
      @loud @Get() greet() {
        return 'hi';
      }
    }
    expect((await (await mount([Hello])).call('/')).body).toBe('HI');
  });

  test('a method that takes next may share its route with a later one', async () => {
    @Controller()
    class Pages {
      @Get() first(_req: Request, _res: Response, next: NextFunction) {
        next();
      }
      @Get() second() {
        return 2;
      }
    }
    expect((await (await mount([Pages])).call('/')).body).toBe(2);
  });

  test('they are not served from the scope of another container', async () => {
    @Controller()
    class Pages {
      @Get() show() {}
    }
    const { app } = setUp();
    const { body } = await (await serve(app.use(controllers(newContainer(), [Pages])))).call('/');
    expect(body.message).toContain('GET / has no request scope for this container.');
  });

  describe('refuses when it is mounted', () => {
    interface Mailer {
      send(): void;
    }
    @Controller()
    class Unmet {
      constructor(readonly mailer: Mailer) {}
      @Get() show() {}
    }
    @Controller()
    @Injectable({ lifetime: 'singleton' })
    class Captive {
      constructor(readonly session: Session) {}
      @Get() show() {}
    }
    @Controller('/a')
    class Twice {
      @Get() first() {}
      @Get('/') second() {}
    }
    @Controller()
    class BadPath {
      @Get('/(') show() {}
    }
    @Controller()
    class Empty {}

    test.each([
      [[Unmet], 'missing-binding: nothing is registered for Mailer.'],
      [[Captive], 'captive-dependency: '],
      [[Twice], 'invalid-route: Twice.second would never run, because Twice.first already answers GET /a.'],
      [[BadPath], 'invalid-route: Express refuses the path of BadPath.show: '],
      [[Empty], 'invalid-route: Empty has no routes.'],
      [[Session], 'invalid-route: Session is not a controller.'],
      [[undefined], 'entry 1 of controllers()'],
      [Empty, 'invalid-route: the second argument of controllers() is a class.'],
    ])('%p', (classes, message) => {
      const error = thrown(() => controllers(newContainer(), classes as any));
      expect(error.message).toContain(message);
      expect(error.diagnostics[0].location?.file).toMatch(/controllers\.ts$/);
    });
  });

  test.each<[string, () => unknown]>([
    [
      '@Get is on show, which is not an instance method',
      () =>
        class {
          @(Get() as any) static show() {}
        },
    ],
    [
      '@Get is on #show, which is not an instance method',
      () =>
        class {
          @(Get() as any) #show() {}
        },
    ],
    [
      '@Get is on show, which is not an instance method',
      () =>
        class {
          @(Get() as any) show = () => {};
        },
    ],
    [
      '@Get is not called with a path.',
      () =>
        class {
          @(Get as any) show() {}
        },
    ],
    ['@Get needs a path, and got a number.', () => Get(1 as any)],
    ["argument 2 of @Post('/a') is undefined, not middleware.", () => Post('/a', undefined as any)],
    [
      '@Controller is not on a class.',
      () =>
        class {
          @(Controller() as any) show() {}
        },
    ],
  ])('a misplaced decorator is refused: %s', (message, define) => {
    expect(thrown(define).message).toContain(`invalid-decorator: ${message}`);
  });
});
