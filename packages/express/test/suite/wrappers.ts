import { Readable } from 'node:stream';
import { inject, type Handler } from '@tenon/express';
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

describe.each([withRest, withArguments, withAwait])('a handler inside %p, whose type says nothing', (wrap) => {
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
