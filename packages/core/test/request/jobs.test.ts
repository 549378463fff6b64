import { getEventListeners } from 'node:events';
import { jobScope, type WorkContext } from '@tenon/core/request';
import { aborted, bank, gate, idle, until } from './support';

function setUp(options = {}) {
  const at = bank();
  const { grace, ...defaults } = at.options;
  return { ...at, jobs: jobScope(at.container, { ...defaults, ...options }) };
}

test('a job commits and is disposed before its value is given', async () => {
  const { jobs, unit, Unit, log } = setUp();
  expect(await jobs.run('a', async (scope) => unit().write() === scope.get(Unit))).toBe(true);
  expect(log).toEqual(['write', 'commit', 'disposed completed']);
});

test('a job that throws is disposed with no commit before its error is given', async () => {
  const { jobs, unit, log } = setUp();
  await expect(jobs.run('a', () => (unit().write(), JSON.parse('{')))).rejects.toThrow('JSON');
  expect(log).toEqual(['write', 'disposed failed']);
});

test('a commit that fails rejects the job', async () => {
  const { jobs, unit, log } = setUp();
  const job = jobs.run('a', (_, context) => (unit(), context.beforeSend(() => Promise.reject(new Error('conflict')))));
  await expect(job).rejects.toThrow('conflict');
  expect(log).toEqual(['disposed failed']);
});

test('concurrent jobs, and a job within a job, each have their own scope', async () => {
  const { jobs, unit } = setUp();
  const name = async () => (await idle(), unit().context.name);
  const nested = async () => [await jobs.run('inner', name), await name()];
  expect(await Promise.all([jobs.run('a', name), jobs.run('b', nested)])).toEqual(['a', ['inner', 'b']]);
});

test('a job has its headers, and the signal of its queue', async () => {
  const { jobs, unit, log } = setUp();
  const queue = new AbortController();
  const job = jobs.run({ name: 'a', signal: queue.signal, headers: { Tenant: 'acme' } }, async (_, context) => {
    unit().write();
    log.push(context.header('tenant')!);
    await aborted(context.signal);
    context.signal.throwIfAborted();
  });
  queue.abort();
  await expect(job).rejects.toMatchObject({ name: 'AbortError' });
  expect(log).toEqual(['write', 'acme', 'disposed aborted']);
});

test('inject() supplies a handler by its types, and checks it at once', async () => {
  const { jobs } = setUp();
  const handle = jobs.inject((context: WorkContext) => (job: { name: string }, tries: number) => [context.name, tries]);
  expect(await handle({ name: 'invoice' }, 2)).toEqual(['invoice', 2]);

  interface Mailer {
    send(): void;
  }
  expect(() => jobs.inject((mailer: Mailer) => () => mailer.send())).toThrow('nothing is registered for Mailer');
  await expect(jobs.inject((() => 1) as any, [])()).rejects.toThrow('returned a number');
});

test('drain() signals shutdown, and waits for a job and for its holds', async () => {
  const { jobs, unit, log } = setUp();
  let release!: () => void;
  const job = jobs.run(
    'a',
    async (scope, { shutdown }) => (unit().write(), await aborted(shutdown), void (release = scope.hold())),
  );
  const drained = jobs.drain().then(() => log.push('drained'));
  await until(() => log.includes('commit'));
  await idle();
  release();
  await Promise.all([job, drained]);
  expect(log).toEqual(['write', 'commit', 'disposed completed', 'drained']);
});

test('a job that outlasts shutdown is rejected, and so is one that comes then', async () => {
  const { jobs, unit, log, reports } = setUp({ shutdown: 0 });
  let late!: Promise<unknown>;
  const job = jobs.run('invoice', (_, { signal }) => {
    signal.onabort = () => (late = jobs.run('late', unit).catch((error) => error.message));
    return (unit().write(), gate().opened);
  });
  await Promise.all([expect(job).rejects.toMatchObject({ code: 'shutdown-exceeded' }), jobs.drain()]);
  expect(log).toEqual(['write', 'shutdown-exceeded', 'disposed aborted']);
  expect(await late).toContain('late came after shutdown had run out of time.');
  expect(reports[0].message).toMatchInlineSnapshot(`
   "shutdown-exceeded: invoice was ended 0 ms after shutdown began, while still held by 1 running handler.

     Fix: end streams and long work when context.shutdown aborts. If the work needs the time, raise the option "shutdown"."
  `);
});

test('a cancelled job that heeds no signal is rejected too when shutdown runs out of time', async () => {
  const { jobs } = setUp({ shutdown: 0 });
  const job = jobs.run({ name: 'invoice', signal: AbortSignal.abort() }, () => gate().opened);
  await Promise.all([expect(job).rejects.toMatchObject({ code: 'shutdown-exceeded' }), jobs.drain()]);
});

test('a disposer that hangs is reported, and does not stop shutdown', async () => {
  const at = bank();
  const disposing = gate();
  class Stuck {
    dispose() {
      return (disposing.open(), gate().opened);
    }
  }
  at.container.register(Stuck).scoped();
  const jobs = jobScope(at.container, { onError: at.options.onError, shutdown: 100 });
  void jobs.run('invoice', (scope) => scope.get(Stuck));
  await disposing.opened;
  jest.useFakeTimers();
  const drained = jobs.drain();
  jest.runAllTimers();
  jest.useRealTimers();
  await drained;
  expect(at.reports.map(({ message }) => message)).toMatchInlineSnapshot(`
   [
     "shutdown-blocked: after 5100 ms, shutdown is still held up by 1 request: invoice, held by a disposer or an async factory that has not finished.

     Fix: give a time limit to whatever that disposer or factory awaits.",
   ]
  `);
});

test('it refuses a job with no name or no work', async () => {
  const { jobs } = setUp();
  await expect((jobs.run as any)({}, () => 1)).rejects.toMatchObject({ code: 'invalid-option' });
  await expect((jobs.run as any)('a')).rejects.toThrow('run() needs a function');
});

test('a header of a job is found by its name in any case, among others', async () => {
  const job = { name: 'a', headers: { 'X-Trace': '7', 'X-User': 'ann' } };
  const read = (_: unknown, context: WorkContext) => ['x-user', 'x-other'].map((name) => context.header(name));
  expect(await setUp().jobs.run(job, read)).toEqual(['ann', undefined]);
});

test('a job leaves no listener on the signal of its queue', async () => {
  const { signal } = new AbortController();
  await setUp().jobs.run({ name: 'a', signal }, () => 0);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('it refuses a function in place of a job, and anything else in place of a function', async () => {
  const { jobs } = setUp();
  await expect((jobs.run as any)(setUp, () => 1)).rejects.toThrow('does not name the job');
  expect(() => (jobs.inject as any)('send')).toThrow('inject() needs a function');
});
