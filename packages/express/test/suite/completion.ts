import { Readable } from 'node:stream';
import { inject, RequestContext, type RequestScopeOptions } from '@tenon/express';
import Sqlite from 'better-sqlite3';
import { gate, idle, newContainer, serve, Session, setUp, thrown, until } from './support';

function bank(options?: RequestScopeOptions) {
  const db = new Sqlite(':memory:');
  db.exec("CREATE TABLE accounts (name, balance); INSERT INTO accounts VALUES ('a', 100), ('b', 0)");
  const events: string[] = [];

  class Transfer {
    constructor(readonly context: RequestContext) {
      db.exec('BEGIN');
      context.beforeSend(async () => {
        await idle();
        db.exec('COMMIT');
        events.push(context.res.headersSent ? 'late commit' : 'commit');
      });
    }
    add(name: string, amount: number) {
      db.prepare('UPDATE accounts SET balance = balance + ? WHERE name = ?').run(amount, name);
    }
    both() {
      this.add('a', -30);
      this.add('b', 30);
    }
    dispose() {
      if (db.inTransaction) db.exec('ROLLBACK');
      events.push(this.context.outcome!);
    }
  }

  const container = newContainer();
  container.register(Transfer).scoped();
  const server = setUp(options, container);
  async function result() {
    await server.scopes.drain();
    const balances = db.prepare('SELECT balance FROM accounts').pluck().all();
    return [balances.join('/'), ...events, ...server.reports.map(({ code }) => code)].join(', ');
  }
  const handle = (fn: (transfer: Transfer, res: any, next: any) => unknown) =>
    inject((transfer: Transfer) => (_req, res, next) => fn(transfer, res, next));
  return { ...server, Transfer, db, events, handle, result };
}

describe('beforeSend', () => {
  test('the commit comes before what the handler returned is sent', async () => {
    const { app, handle, result } = bank();
    app.use(handle((transfer) => (transfer.both(), 'done')));
    expect(await (await serve(app)).call('/')).toEqual({ status: 200, body: 'done' });
    expect(await result()).toBe('70/30, commit, completed');
  });

  test('a handler that throws commits nothing', async () => {
    const { app, handle, result } = bank();
    app.use(handle((transfer) => (transfer.add('a', -30), JSON.parse('{'))));
    expect((await (await serve(app)).call('/')).status).toBe(500);
    expect(await result()).toBe('100/0, failed');
  });

  test('a value that cannot be sent fails the request before the commit', async () => {
    const { app, handle, result } = bank();
    app.use(handle((transfer) => (transfer.both(), { id: 1n })));
    expect((await (await serve(app)).call('/')).body.message).toContain('BigInt');
    expect(await result()).toBe('100/0, failed');
  });

  test.each([
    ["Node's", () => Readable.from(['text'])],
    ["the web's", () => new ReadableStream()],
  ])('so does a stream of %s, whose insides the client never sees', async (_, open) => {
    const { app, handle, result } = bank();
    app.use(handle((transfer) => (transfer.both(), open())));
    const { status, body } = await (await serve(app)).call('/');
    expect([status, body.message]).toEqual([500, expect.stringContaining('GET / returned a stream')]);
    expect(await result()).toBe('100/0, failed');
  });

  test("the app's JSON replacer counts in that", async () => {
    const { app, handle, result } = bank();
    app.set('json replacer', (_key: string, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
    app.use(handle((transfer) => (transfer.both(), { id: 1n })));
    expect((await (await serve(app)).call('/')).body).toEqual({ id: '1' });
    expect(await result()).toBe('70/30, commit, completed');
  });

  test('a callback that throws fails the request, and the later ones are dropped', async () => {
    const { app, handle, result } = bank();
    app.use(
      inject((context: RequestContext) => (_req, _res, next) => {
        context.beforeSend(() => Promise.reject(new Error('conflict')));
        next();
      }),
    );
    app.use(handle((transfer) => (transfer.both(), 'done')));
    expect(await (await serve(app)).call('/')).toEqual({ status: 500, body: { message: 'conflict' } });
    expect(await result()).toBe('100/0, failed');
  });

  test('callbacks run once, in order and in the scope, with those that they add', async () => {
    const { app, container } = setUp();
    const order: unknown[] = [];
    app.use(
      inject(({ context }: Session) => async () => {
        context.beforeSend(async () => (await idle(), order.push(1), context.beforeSend(() => order.push(3))));
        context.beforeSend(() => order.push(container.get(Session).url));
        await Promise.race([context.complete(), context.complete()]);
        order.push('complete');
        context.beforeSend(() => order.push(4));
        return order;
      }),
    );
    expect((await (await serve(app)).call('/2')).body).toEqual([1, '/2', 3, 'complete', 4]);
  });

  test('middleware that calls next commits nothing by itself', async () => {
    const { app, handle, result } = bank();
    app.use(handle(async (transfer, _res, next) => (transfer.add('a', -30), next(), 'ignored')));
    app.use(handle(async () => (await idle(), await idle(), JSON.parse('{'))));
    expect((await (await serve(app)).call('/')).status).toBe(500);
    expect(await result()).toBe('100/0, failed');
  });

  test('a handler that responds by itself commits with complete()', async () => {
    const { app, handle, result } = bank();
    app.use(handle(async (transfer, res) => (transfer.both(), await transfer.context.complete(), res.send('ok'))));
    expect((await (await serve(app)).call('/')).body).toBe('ok');
    expect(await result()).toBe('70/30, commit, completed');
  });

  test.each(['an inject handler', 'a plain handler'])('%s that forgets is rolled back and reported', async (kind) => {
    const { app, container, Transfer, handle, result, reports } = bank();
    const plain = (_req: any, res: any) => (container.get(Transfer).both(), res.send('ok'));
    app.use(kind === 'a plain handler' ? plain : handle((transfer, res) => (transfer.both(), res.send('ok'))));
    await (await serve(app)).call('/pay');
    expect(await result()).toBe('100/0, failed, early-response');
    expect(reports[0].message).toContain(
      'GET /pay was answered, but its beforeSend callbacks never ran, so its work was not committed.',
    );
  });

  test('a plain handler that throws is rolled back', async () => {
    const { app, container, Transfer, result } = bank();
    app.use(() => (container.get(Transfer).add('a', -30), JSON.parse('{')));
    await (await serve(app)).call('/');
    expect(await result()).toBe('100/0, failed');
  });

  test('a request that is resumed after an error cannot commit half of its work', async () => {
    const { app, handle, result } = bank();
    app.use(handle((transfer) => (transfer.add('a', -30), JSON.parse('{'))));
    app.use((_error: any, _req: any, _res: any, next: any) => next());
    app.use(handle(() => 'done'));
    expect((await (await serve(app)).call('/')).body.code).toBe('request-failed');
    expect(await result()).toBe('100/0, failed');
  });

  test('it can commit if the error came before its work began', async () => {
    const { app, handle, result } = bank();
    app.use(inject(() => () => JSON.parse('{')));
    app.use((_error: any, _req: any, _res: any, next: any) => next());
    app.use(handle((transfer) => (transfer.both(), 'done')));
    expect((await (await serve(app)).call('/')).body).toBe('done');
    expect(await result()).toBe('70/30, commit, failed');
  });

  test.each([
    ['both writes if the handler goes on', false, '70/30, commit, aborted'],
    ['neither if the handler stops', true, '100/0, aborted'],
  ])('a client that hangs up between two writes gets %s', async (_name, stops, expected) => {
    const { app, db, events, handle, result } = bank({ grace: 0 });
    const between = gate();
    app.use(
      handle(async (transfer) => {
        transfer.add('a', -30);
        await between.opened;
        if (stops) transfer.context.signal.throwIfAborted();
        transfer.add('b', 30);
        return 'done';
      }),
    );
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => db.inTransaction);
    await hangUp();
    await new Promise((resolve) => setTimeout(resolve, 10));
    await idle();
    expect(events).toEqual([]);
    between.open();
    expect(await result()).toBe(expected);
  });

  test('a handler that outlives the deadline cannot commit', async () => {
    const { app, db, handle, result } = bank({ deadline: 5 });
    const slow = gate();
    app.use(handle(async (transfer) => (transfer.both(), await slow.opened, 'done')));
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => db.inTransaction);
    await hangUp();
    await result();
    slow.open();
    await idle();
    await idle();
    expect(await result()).toBe('100/0, aborted, deadline-exceeded');
  });

  test('it refuses what is not a function, and any call after the request', async () => {
    const { app, scopes } = setUp();
    app.use(
      inject(
        ({ context }: Session) =>
          () =>
            context.beforeSend(Promise.resolve() as any),
      ),
    );
    expect((await (await serve(app)).call('/')).body.message).toContain('beforeSend() needs a function');
    await scopes.drain();
    const { context } = Session.all[0];
    expect(thrown(() => context.beforeSend(() => {})).code).toBe('scope-disposed');
    await expect(context.complete()).rejects.toMatchObject({ code: 'scope-disposed' });
  });
});
