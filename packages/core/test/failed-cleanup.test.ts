/** A disposer throws while Tenon cleans up after another failure. Neither error may be lost. */
import { Container, factory, named, owned, token } from '@tenon/core';
import { eachStrategy } from './strategies';
import { gate, rejected, thrown, tick } from './support';

const [Pool, Broken, App] = [token<any>('Pool'), token<any>('Broken'), token<any>('App')];
const [stuck, down] = [new Error('still in use'), new Error('down')];
const fail = (error: Error) => (): never => {
  throw error;
};
const make = () => ({});

afterEach(() => void jest.restoreAllMocks());

function wire(container = new Container()) {
  const pool = container.register(Pool).toFactory(make).onDispose(fail(stuck));
  return { container, pool };
}

eachStrategy(() => {
  test("what a failed resolve had built is reported by the container's disposal", async () => {
    const { container } = wire();
    container.register(App).toFactory(fail(down), [Pool]);
    expect(thrown(() => container.get(App)).cause).toBe(down);
    await tick();
    const error = await rejected(container.dispose());
    expect([error.errors, error.diagnostics[0].message]).toEqual([[stuck], 'disposing Pool threw: still in use']);
  });

  test('what a failed Owned had built is reported by the disposal of its holder', async () => {
    const { container, pool } = wire();
    pool.scoped();
    container.register(App).toFactory(fail(down), [Pool]);
    const scope = container.createScope();
    expect(thrown(() => scope.get(owned(App))).cause).toBe(down);
    expect((await rejected(scope.dispose())).errors).toEqual([stuck]);
    await container.dispose();
  });

  test('the error of a resolve within a factory keeps its cause, and gets the whole path', () => {
    const container = new Container();
    container.register(Broken).toFactory(fail(down));
    container.register(App).toFactory((get) => get(), [factory(Broken)]);
    const { cause, diagnostics } = thrown(() => container.get(App));
    expect([cause, diagnostics[0].path.map(({ name }) => name)]).toEqual([down, ['App', 'Broken']]);
  });

  test('a factory is known to make a disposable by the class that is its key, though a Proxy hides the method', async () => {
    const log: string[] = [];
    const Connection = new Function('log', 'return class { dispose() { log.push("closed") } }')(log);
    const container = new Container();
    const untyped: any = container;
    untyped.register(Connection).toFactory(() => new Proxy({}, { get: (_, key) => Connection.prototype[key] }));
    await container.runInScope((scope) => void scope.get(Connection));
    expect(log).toEqual(['closed']);
  });
});

test('an instance that is finished after its container has ended is disposed, and an error is logged', async () => {
  const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
  const container = new Container();
  container
    .register(Pool)
    .toFactory(() => (void container.dispose(), {}))
    .singleton()
    .onDispose(fail(stuck));
  container.get(Pool);
  await tick();
  expect(logged.mock.calls).toEqual([[expect.objectContaining({ code: 'disposal-failed', errors: [stuck] })]]);
});

test('a concurrent start that fails has the errors of its undoing too', async () => {
  const { container, pool } = wire(new Container({ concurrent: true }));
  pool.singleton();
  container
    .register(Broken)
    .toAsyncFactory(async () => fail(down)(), [Pool])
    .singleton();
  const { diagnostics, cause } = await rejected(container.start());
  expect([cause, ...diagnostics.map(({ code }) => code)]).toEqual([down, 'construction-failed', 'disposal-failed']);
});

test('a concurrent start that a disposal overtakes leaves the undoing to that', async () => {
  const container = new Container({ concurrent: true });
  const [connection, disposed] = [gate<object>(), jest.fn()];
  container
    .register(Pool)
    .toAsyncFactory(() => connection.opened)
    .singleton()
    .onDispose(disposed);
  const [started, ended] = [rejected(container.start()), container.dispose()];
  connection.open({});
  await ended;
  expect([(await started).code, disposed.mock.calls.length]).toEqual(['scope-disposed', 1]);
});

test('dryRun() reports a disposer that throws, after what could not be built', async () => {
  const { container, pool } = wire();
  pool.scoped();
  const alone = await rejected(container.fork().dryRun());
  container.register(Broken).toFactory(fail(down));
  const both = await rejected(container.dryRun());
  expect([alone.code, alone.errors, 'cause' in alone]).toEqual(['disposal-failed', [stuck], false]);
  expect([both.diagnostics.map(({ code }) => code), both.errors, both.cause]).toEqual([
    ['construction-failed', 'disposal-failed'],
    [stuck],
    down,
  ]);
});

test('dryRun() reports two failures with one message once, by the first path that it meets', async () => {
  const container = new Container();
  for (const name of ['first', 'second']) container.register(Broken).toFactory(fail(down)).named(name);
  container.register(App).toFactory(make, [named(Broken, 'first')]);
  const { diagnostics } = await rejected(container.dryRun());
  expect(diagnostics.map(({ path }) => path.map(({ name }) => name))).toEqual([['App', 'Broken']]);
});

test('runInScope() tells of the failed work in the error of the disposal', async () => {
  const { container } = wire();
  const error = await rejected(container.runInScope((scope) => (scope.get(Pool), fail(down)())));
  expect([error.cause, error.errors]).toEqual([down, [stuck]]);
  expect(error.message).toMatchSnapshot();
});
