import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, controllers, Get, inject, type Handler } from '@tenon/express';
import type { NextFunction, Request, Response } from 'express';
import { serve, setUp } from './support';

const withRest =
  (fn: Function) =>
  (...args: unknown[]) =>
    fn(...args);
const withArguments = (fn: Function) =>
  function (this: unknown) {
    // eslint-disable-next-line prefer-rest-params -- older wrappers are written so
    return fn.apply(this, arguments);
  };
const withAwait =
  (fn: Function) =>
  async (req: unknown, ...rest: unknown[]) =>
    await fn(req, ...rest);

describe.each([withRest, withArguments, withAwait])('a handler inside %p, which the compiler cannot see', (wrap) => {
  test.each<[string, Handler, number, unknown]>([
    ['sends a file', (_req, res) => res.type('text').sendFile(__filename), 200, expect.stringContaining('withRest')],
    ['pipes a stream', (_req, res) => void Readable.from(['a', 'b']).pipe(res), 200, 'ab'],
    ['renders a view', (_req, res) => res.render(__filename), 200, 'page'],
    ['returns a value', () => [1], 200, [1]],
    ['returns nothing', () => {}, 204, ''],
  ])('%s as it does alone', async (_name, handler, status, body) => {
    const { app } = setUp();
    app.engine('ts', (_path, _options, done) => done(null, 'page'));
    app.use(inject(() => wrap(handler)));
    expect(await (await serve(app)).call('/')).toEqual({ status, body });
  });
});

describe('a handler inside a wrapper, which the compiler can see', () => {
  const later = (res: Response) => void sleep(10).then(() => res.send('later'));
  const responses = async (call: (path: string) => unknown) => [await call('/later'), await call('/nothing')];
  const EXPECTED = [
    { status: 200, body: 'later' },
    { status: 204, body: '' },
  ];

  test('responds later if it declares res, and with 204 if not', async () => {
    const { app } = setUp();
    function named(_req: Request, res: Response) {
      later(res);
    }
    app.get(
      '/later',
      inject(() => {
        return withAwait(withRest(named));
      }),
    );
    app.get(
      '/nothing',
      inject(() => withRest((_req: Request) => {})),
    );
    expect(await responses((await serve(app)).call)).toEqual(EXPECTED);
  });

  test('so does a method under a decorator, which can still pass a request on', async () => {
    const logged = (method: Function, _context: ClassMethodDecoratorContext) => withRest(method) as any;
    @Controller()
    class Pages {
      @Get('/later')
      @logged
      guard(_req: Request, _res: Response, next: NextFunction) {
        setTimeout(next, 10);
      }
      @Get('/later')
      @logged
      later(_req: Request, res: Response) {
        later(res);
      }
      @logged
      @Get('/nothing')
      nothing(_req: Request) {}
    }
    const { app, container } = setUp();
    app.use(controllers(container, [Pages]));
    expect(await responses((await serve(app)).call)).toEqual(EXPECTED);
  });
});
