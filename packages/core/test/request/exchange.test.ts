/** The life of a request as an adapter drives it, with no server and on a clock that the test moves. */
import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { Container, token, type TenonError } from '@tenon/core';
import { Exchange, Injection, NodeExchange, RequestScopes, WorkContext, jobScope, partOf } from '@tenon/core/request';
import type { RequestOptions } from '@tenon/core/request';
import { gate, messageOf, rejected, thrown } from '../support';

class Call extends Exchange {
  cutOff: Error | undefined;
  hasLeft = false;
  constructor(readonly name = 'call') {
    super();
  }
  header = () => undefined;
  protected override isDisconnected() {
    return this.hasLeft;
  }
  protected disconnect(reason: Error) {
    this.cutOff = reason;
  }
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void (jest.useRealTimers(), jest.restoreAllMocks()));
const pass = (milliseconds = 1) => jest.advanceTimersByTimeAsync(milliseconds);

function setUp(options: RequestOptions = {}) {
  const reports: string[] = [];
  const container = new Container();
  const scopes = new RequestScopes<Call>(container, { onError: ({ message }) => reports.push(message), ...options });
  const open = (name?: string) => {
    const call = new Call(name);
    return Object.assign(call, { scope: scopes.open(call).scope });
  };
  return { container, scopes, reports, open };
}

describe('a request ends', () => {
  test('a turn after its response, so that a hold can still be taken', async () => {
    const call = setUp().open();
    call.finish();
    call.hold();
    await pass();
    expect([call.hasEnded, call.outcome]).toEqual([false, undefined]);
    call.release();
    await pass();
    expect([call.hasEnded, call.outcome, jest.getTimerCount()]).toEqual([true, 'completed', 0]);
  });

  test('not before its response, however its handlers end', async () => {
    const call = setUp().open();
    expect(call.run(() => 1)).toBe(1);
    await pass(60_000);
    expect(call.hasEnded).toBe(false);
  });

  test('five seconds after its client has left, counted from the last handler', async () => {
    const call = setUp().open();
    call.abort();
    await pass(4000);
    call.run(() => 1);
    await pass(4990);
    expect([call.hasEnded, call.signal.aborted]).toEqual([false, true]);
    await pass(20);
    expect([call.hasEnded, call.outcome, jest.getTimerCount()]).toEqual([true, 'aborted', 0]);
  });

  test('at once if its response is ended within that time, and leaves no timer', async () => {
    const call = setUp().open();
    call.abort();
    await pass(100);
    call.finish();
    await pass();
    expect([call.hasEnded, jest.getTimerCount()]).toEqual([true, 0]);
  });

  test.each(['abort', 'finish'] as const)('even if %s() came before it had a scope', async (method) => {
    const call = new Call();
    call[method]();
    await pass();
    setUp().scopes.open(call);
    await pass();
    const endedAtOnce = call.hasEnded;
    await pass(5010);
    expect([endedAtOnce, call.hasEnded]).toEqual([method === 'finish', true]);
  });

  test('at the deadline with no report, if only the grace period was left', async () => {
    const { open, reports } = setUp({ grace: Infinity, deadline: 100 });
    const call = open();
    call.abort();
    await pass(110);
    expect([call.hasEnded, reports]).toEqual([true, []]);
    call.finish();
    expect(reports).toEqual([expect.stringContaining('was answered after its scope had been disposed')]);
  });

  test('as completed, if the client leaves after the response', async () => {
    const call = setUp().open();
    call.finish();
    call.abort();
    await pass();
    call.fail();
    expect([call.outcome, call.signal.aborted]).toEqual(['completed', false]);
  });

  test.each([
    ['aborted', false],
    ['failed', true],
  ])('as %s, if it fails once the client is gone and the response is over: %s', (outcome, isOver) => {
    const call = setUp().open();
    call.hasLeft = true;
    if (isOver) call.finish();
    call.fail();
    expect([call.outcome, call.hasFailed]).toEqual([outcome, true]);
  });

  test('and disposed() resolves then, afterwards, and for a request that never had a scope', async () => {
    const call = setUp().open();
    const order: string[] = [];
    const during = call.disposed().then(() => order.push('disposed'));
    await new Call().disposed();
    await pass();
    order.push('finish');
    call.finish();
    await Promise.all([pass(), during]);
    await call.disposed();
    expect(order).toEqual(['finish', 'disposed']);
  });
});

describe('beforeSend callbacks', () => {
  test('run once and in order, however many wait for them', async () => {
    const call = setUp().open();
    const [log, first] = [[] as string[], gate()];
    call.beforeSend(() => first.opened.then(() => log.push('first')));
    call.beforeSend(() => call.beforeSend(() => log.push('added')));
    const early = call.complete();
    const waits = [early, call.complete()].map((each) => each.then(() => log.push('complete')));
    expect(call.isComplete).toBe(false);
    first.open();
    await Promise.all(waits);
    expect([log, call.isComplete]).toEqual([['first', 'added', 'complete', 'complete'], true]);
  });

  test('are incomplete while the last one runs', () => {
    const call = setUp().open();
    call.beforeSend(() => gate().opened);
    void call.complete();
    expect(call.isComplete).toBe(false);
  });

  test('can run after a recovery only if none was dropped', async () => {
    const { open } = setUp();
    const [clean, dropped] = [open(), open()];
    const commit = jest.fn();
    clean.fail();
    dropped.fail();
    dropped.beforeSend(commit);
    for (const call of [clean, dropped]) (call.recover(), call.beforeSend(commit));
    await clean.complete();
    expect((await rejected(dropped.complete())).message).toMatchSnapshot();
    expect([commit.mock.calls.length, clean.hasFailed, dropped.hasFailed]).toEqual([1, false, true]);
  });

  test('never run again after one has thrown', async () => {
    const call = setUp().open();
    call.beforeSend(() => JSON.parse('{'));
    await expect(call.complete()).rejects.toThrow('JSON');
    call.recover();
    expect((await rejected(call.complete())).code).toBe('request-failed');
  });
});

describe('shutdown', () => {
  test('is signalled to requests that are open, that come later, or that ask later', async () => {
    const { scopes, open } = setUp();
    const [watching, idle] = [open(), open()];
    const signals = [watching.shutdown];
    expect(signals[0].aborted).toBe(false);
    const drained = scopes.drain();
    const late = new Call();
    signals.push(late.shutdown);
    scopes.open(late);
    expect([...signals, idle.shutdown].map(({ aborted }) => aborted)).toEqual([true, true, true]);
    expect(scopes.drain()).toBe(drained);
  });

  test.each([
    [0, 1, 2],
    [2, 1, 0],
    [1, 0, 2],
    [1, 2, 0],
  ])('ends with the last request, in the order %d %d %d, and leaves no timer', async (...order) => {
    const { scopes, open } = setUp({ shutdown: 60_000 });
    const calls = [open(), open(), open()];
    let isDrained = false;
    void scopes.drain().then(() => (isDrained = true));
    const states: boolean[] = [];
    for (const index of order) {
      calls[index].finish();
      await pass();
      states.push(isDrained);
    }
    expect([states, jest.getTimerCount()]).toEqual([[false, false, true], 0]);
  });

  test('that runs out of time cuts off what is unanswered, and keeps the outcome of what was sent', async () => {
    const { scopes, open, reports } = setUp({ shutdown: 100 });
    const calls = [open('open'), open('sent'), open('uncommitted'), open('left')];
    const [, sent, uncommitted, left] = calls;
    uncommitted.beforeSend(() => {});
    for (const call of [sent, uncommitted]) (call.scope.hold(), call.finish());
    left.abort();
    void scopes.drain();
    await pass(110);
    expect(calls.map(({ outcome, cutOff, hasEnded, hasFailed }) => [outcome, !!cutOff, hasEnded && hasFailed])).toEqual(
      [
        ['aborted', true, true],
        ['completed', false, true],
        ['aborted', false, true],
        ['aborted', true, true],
      ],
    );
    expect(calls[0].signal.reason).toBe(calls[0].cutOff);
    expect(reports).toMatchSnapshot();
  });

  test('reports an adapter that fails to cut a response off, and refuses what comes meanwhile', async () => {
    const { scopes, reports } = setUp({ shutdown: 100 });
    let refusal!: TenonError;
    class Stuck extends Call {
      protected override disconnect() {
        refusal = thrown(() => scopes.open(new Call('late')));
        throw new Error('cannot close');
      }
    }
    scopes.open(new Stuck());
    await Promise.all([scopes.drain(), pass(110)]);
    expect([reports[1], refusal.message, Reflect.get(refusal, 'status')]).toMatchSnapshot();
  });

  test.each([10, 12])('with no limit says after 30 seconds which of %d requests hold it up', async (count) => {
    const { scopes, open, reports } = setUp();
    const calls = Array.from({ length: count }, (_, i) => open(`call ${i}`));
    calls[1].hold();
    calls[2].scope.hold();
    scopes.open(calls[2]);
    void scopes.drain();
    await pass(29_990);
    expect(reports).toEqual([]);
    await pass(20);
    expect(reports).toMatchSnapshot();
  });

  test('leaves a request that has been answered to its own deadline', async () => {
    const { scopes, open, reports } = setUp({ deadline: 100 });
    const call = open();
    void scopes.drain();
    await pass(50);
    for (const _ of [1, 2]) (call.hold(), call.scope.hold());
    call.finish();
    await pass(110);
    expect(reports).toMatchSnapshot();
  });
});

describe('a request with several containers', () => {
  test('has a scope of each, which are all ambient, and are disposed in reverse', async () => {
    const Unit = token<string>('Unit');
    const log: string[] = [];
    const containers = ['outer', 'inner'].map((name) => {
      const container = new Container();
      container
        .register(Unit)
        .toFactory(() => name)
        .scoped('request')
        .onDispose(async () => log.push(name));
      return container;
    });
    const call = new Call();
    const opened = containers.map((container) => new RequestScopes(container).open(call));
    expect(call.enter(() => containers.map((container) => container.get(Unit)))).toEqual(['outer', 'inner']);
    const found = [call.find(containers[0]), call.find(), call.find(new Container())];
    expect(found.map((each) => opened.indexOf(each!))).toEqual([0, 1, -1]);
    call.finish();
    await pass();
    expect(log).toEqual(['inner', 'outer']);
  });

  test('is found by the chosen container, and by the one that chose it', () => {
    const { scopes, container } = setUp();
    const [call, tenant] = [new Call(), container.createChild()];
    const { scope } = scopes.open(call, () => tenant) as { scope: unknown };
    expect([call.find(tenant)?.scope === scope, call.find(container)?.scope === scope]).toEqual([true, true]);
  });
});

describe('the message for', () => {
  const untyped = (value: unknown) => value as never;
  const container = new Container();

  test.each<[string, (call: Call & { scope: unknown }, scopes: RequestScopes<Call>) => unknown]>([
    ['a handler', (call) => call.run(() => 1)],
    ['a callback', (call) => call.beforeSend(() => {})],
    ['completion', (call) => call.complete()],
    ['another scope', (call, scopes) => scopes.open(call)],
  ])('%s after the end', async (_, act) => {
    const { open, scopes } = setUp();
    const call = open();
    call.finish();
    await pass();
    expect((await rejected((async () => act(call, scopes))())).message).toMatchSnapshot();
  });

  test('a container that is chosen after the end', async () => {
    const { scopes, container } = setUp({ deadline: 10 });
    const [call, chosen] = [new Call(), gate<Container>()];
    const opening = scopes.open(call, () => chosen.opened);
    call.finish();
    await pass(20);
    chosen.open(container);
    expect((await rejected(Promise.resolve(opening))).message).toMatchSnapshot();
  });

  test('a response with no commit, and one after the grace period', async () => {
    const { open, reports } = setUp({ grace: 10 });
    const [early, late] = [open('early'), open('late')];
    early.beforeSend(() => {});
    early.finish();
    late.abort();
    await pass(20);
    late.finish();
    late.finish();
    expect([early.outcome, ...reports]).toMatchSnapshot();
  });

  test.each<[string, () => unknown]>([
    ['no container', () => new RequestScopes(untyped({}))],
    ['null as the container', () => jobScope(untyped(null))],
    ['a chosen one that is none', () => new RequestScopes(container).open(new Call(), () => untyped('acme'))],
    ['a negative delay', () => jobScope(container, { deadline: -1 })],
    ['a delay that no timer can have', () => jobScope(container, { shutdown: 2 ** 31 })],
    ['a delay as a string', () => new RequestScopes(container, { grace: untyped('5') })],
    ['options that are no object', () => jobScope(container, untyped(5))],
    [
      "a misspelt option, beside an adapter's own",
      () => new RequestScopes(container, untyped({ gace: 1 }), { name: 'koa()', options: ['path'], callbacks: ['on'] }),
    ],
    [
      "an adapter's callback that is no function",
      () => new RequestScopes(container, untyped({ on: 1 }), { name: 'koa()', callbacks: ['on'] }),
    ],
    ['a callback that is no function', () => new Call().beforeSend(untyped('commit'))],
    ['a check against no container', () => new Injection(WorkContext).check(untyped(undefined))],
    ['a controller that is no class', () => Injection.ofClass(untyped('Orders'), 'routes()')],
    ['a handler with unknown needs', () => Injection.ofFunction((a: 1) => a, undefined, 'route()').check(container)],
  ])('%s', (_, act) => {
    expect(messageOf(act)).toMatchSnapshot();
  });

  test.each<[string, (jobs: ReturnType<typeof jobScope>) => Promise<unknown>]>([
    ['a job with no name', (jobs) => jobs.run(untyped(null), () => 1)],
    ['a job whose factory gives no handler', (jobs) => jobs.inject(() => untyped(1), [])()],
  ])('%s', async (_, act) => {
    const [error] = await Promise.all([rejected(act(jobScope(container))), pass()]);
    expect(error.diagnostics.map(({ code, message, fix }) => [code, message, fix])).toMatchSnapshot();
  });
});

test.each([0, 2 ** 31 - 1, Infinity])('a delay of %d is accepted', (grace) => {
  expect(setUp({ grace }).open().hasEnded).toBe(false);
});

test('errors go to the console by default, and so does an error of onError', async () => {
  const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
  const [late, broken] = [new Error('late'), new Error('broken')];
  for (const onError of [undefined, () => Promise.reject(broken)]) setUp({ onError }).open().report(late);
  await pass();
  expect(logged.mock.calls).toEqual([
    ['call:', late],
    [
      'call:',
      expect.objectContaining({ message: 'The onError option of RequestScopes threw.', errors: [late, broken] }),
    ],
  ]);
});

test('a job is named after its first argument, if that has a name', async () => {
  const handle = jobScope(new Container()).inject(
    (name) => (_job?: unknown) => name,
    [partOf(WorkContext, 'name', 'name')],
  );
  const [names] = await Promise.all([Promise.all([handle({ name: 'mail' }), handle({ name: 1 }), handle()]), pass()]);
  expect(names).toEqual(['mail', 'a job', 'a job']);
});

test('a job that was cancelled before it began has an aborted signal, and no headers', async () => {
  const job = jobScope(new Container()).run({ name: 'a', signal: AbortSignal.abort() }, (_, context) => [
    context.signal.aborted,
    context.header('tenant'),
  ]);
  expect((await Promise.all([job, pass()]))[0]).toEqual([true, undefined]);
});

test('an injection has to be awaited only while something async under it is not built', async () => {
  const [Db, Repository] = [token<object>('Db'), token<object>('Repository')];
  const container = new Container();
  container
    .register(Db)
    .toAsyncFactory(async () => ({}))
    .singleton();
  container.register(Repository).toFactory((db, _context) => db, [Db, WorkContext]);
  const before = new Injection(Repository).check(container);
  await container.start();
  expect([before, new Injection(Repository).check(container)]).toEqual([true, false]);
});

test('a disposable transient is no fault where each request has a scope, and still fails verify()', () => {
  const container = new Container();
  container.register(
    class Connection {
      dispose() {}
    },
  );
  expect(new RequestScopes(container).container).toBe(container);
  expect(thrown(() => container.verify()).code).toBe('disposable-transient');
});

test('a header of a Node request is read in any case, and several values are joined', () => {
  const req = new IncomingMessage(new Socket());
  Object.assign(req, { method: 'GET', url: '/a?b?c', headers: { host: 'shop', 'set-cookie': ['a', 'b'] } });
  const exchange = new NodeExchange(req, new ServerResponse(req));
  const values = ['Host', 'set-cookie', 'absent', 'constructor'].map((name) => exchange.header(name));
  expect([exchange.name, ...values]).toEqual(['GET /a', 'shop', 'a, b', undefined, undefined]);
});

test('a limit on shutdown that comes before the deadline is the only report', async () => {
  const { scopes, container, reports } = setUp({ shutdown: 100, deadline: 200 });
  const Stuck = token<object>('Stuck');
  const tenant = container.createChild();
  tenant
    .register(Stuck)
    .toFactory(() => ({}))
    .scoped()
    .onDispose(() => gate().opened);
  (await scopes.open(new Call(), () => tenant)).scope.get(Stuck);
  void scopes.drain();
  await pass(1000);
  expect(reports).toEqual([expect.stringContaining('shutdown-exceeded')]);
});

test('a hold of a scope that outlasts the deadline is reported, with no handler running', async () => {
  const { open, reports } = setUp({ deadline: 100 });
  const call = open();
  call.scope.hold();
  call.finish();
  await pass(200);
  expect(reports).toEqual([expect.stringContaining('still held by 1 call of scope.hold().')]);
});

test('a request of two adapters is told of the shutdown of either', () => {
  const call = setUp().open();
  const { scopes } = setUp();
  scopes.open(call);
  void scopes.drain();
  expect(call.shutdown.aborted).toBe(true);
});

test('a failure after the end leaves the outcome as it was', async () => {
  const call = setUp().open();
  call.finish();
  await pass();
  call.fail();
  expect([call.outcome, call.hasFailed, jest.getTimerCount()]).toEqual(['completed', true, 0]);
});

test('a request ends on a platform that has no setImmediate', async () => {
  const { setImmediate } = globalThis;
  const call = setUp().open();
  Object.assign(globalThis, { setImmediate: undefined });
  try {
    call.finish();
  } finally {
    Object.assign(globalThis, { setImmediate });
  }
  await pass();
  expect(call.hasEnded).toBe(true);
});
