/** Which disposal waits for which work in flight, and what is let go of afterwards. */
import { Container, owned, token, type Registration } from '@tenon/core';
import { gate, rejected, tick } from './support';

const [Db, Report, Other] = [token<any>('Db'), token<any>('Report'), token<any>('Other')];
const make = () => ({});

afterEach(() => void jest.restoreAllMocks());

describe("an ambient scope waits for a transient that the container's getAsync() is building", () => {
  async function isWaitedFor(register: (container: Container) => Registration<any, any>) {
    const container = new Container();
    const connection = gate<object>();
    container
      .register(Db)
      .toAsyncFactory(() => connection.opened)
      .singleton();
    register(container);
    const scope = container.createScope();
    const resolved = scope.run(() => container.getAsync(Report)).catch(() => undefined);
    let isDisposed = false;
    const disposed = scope.dispose().then(() => (isDisposed = true));
    await tick();
    const waited = !isDisposed;
    connection.open({});
    await Promise.all([resolved, disposed]);
    return waited;
  }
  const needingDb = (cls: unknown) => (container: Container) => container.register(Report).to(cls as any, [Db] as any);
  const plain = (source: string) => new Function(`return ${source}`)();

  test.each<[string, boolean, (container: Container) => Registration<any, any>]>([
    ['a factory', true, (container) => container.register(Report).toFactory(make, [Db])],
    ['a class with a disposer', true, needingDb(plain('class { dispose() {} }'))],
    ['a class with onDispose', true, (container) => needingDb(plain('class {}'))(container).onDispose(make)],
    ['a class with nothing to dispose', false, needingDb(plain('class {}'))],
  ])('if it is %s: %s', async (_, waits, register) => {
    expect(await isWaitedFor(register)).toBe(waits);
  });
});

test('a scope that is disposed waits for no resolve of a scope beside it or around it', async () => {
  const container = new Container();
  const connection = gate<object>();
  container
    .register(Db)
    .toAsyncFactory(() => connection.opened)
    .scoped();
  const outer = container.createScope();
  const [busy, idle] = [outer.createScope(), outer.createScope()];
  const resolves = [outer.getAsync(Db), busy.getAsync(Db)];
  await idle.dispose();
  connection.open({});
  expect(await Promise.all(resolves)).toEqual([{}, {}]);
});

test('an Owned that was ended is not ended again, and does not hold up its holder', async () => {
  const container = new Container();
  const dispose = jest.fn(async () => {});
  container.register(Db).toFactory(make).scoped().onDispose(dispose);
  const scope = container.createScope();
  const [first, second] = [scope.get(owned(Db)), scope.get(owned(Db))];
  await first[Symbol.asyncDispose]();
  await scope.dispose();
  await second.dispose();
  expect(dispose.mock.calls.map(([db]: unknown[]) => [first.value, second.value].indexOf(db))).toEqual([0, 1]);
});

test('if a factory may not wait for a disposal, an error of that disposal is logged', async () => {
  const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
  const stuck = new Error('still in use');
  const container = new Container();
  container
    .register(Other)
    .toValue({})
    .onDispose(() => Promise.reject(stuck));
  container.register(Db).toAsyncFactory(async () => await container.dispose());
  const [{ message, fix }] = (await rejected(container.getAsync(Db))).diagnostics;
  expect([message, fix]).toMatchSnapshot();
  await container.dispose();
  await tick();
  expect(logged.mock.calls).toEqual([[expect.objectContaining({ errors: [stuck] })]]);
});

test('a concurrent start that fails leaves alone what an earlier resolve has built', async () => {
  const container = new Container({ concurrent: true });
  const disposed: string[] = [];
  const Setting = token<object>('Setting');
  container.register(Setting).toFactory(make);
  container
    .register(Db)
    .toFactory(make)
    .singleton()
    .onDispose(() => disposed.push('db'));
  container
    .register(Other)
    .toFactory(make, [Setting])
    .singleton()
    .onDispose(() => disposed.push('other'));
  container
    .register(Report)
    .toAsyncFactory(() => Promise.reject(new Error('down')), [Db, Other])
    .singleton();
  const db = container.get(Db);
  expect((await rejected(container.start())).cause).toEqual(new Error('down'));
  expect([disposed, container.get(Db) === db]).toEqual([['other'], true]);
});

test('a concurrent start that fails again undoes what the second attempt has built', async () => {
  const container = new Container({ concurrent: true });
  const dispose = jest.fn();
  container.register(Db).toFactory(make).singleton().onDispose(dispose);
  container
    .register(Report)
    .toAsyncFactory(() => Promise.reject(new Error('down')), [Db])
    .singleton();
  for (const _ of [1, 2]) await rejected(container.start());
  expect(dispose).toHaveBeenCalledTimes(2);
});

test('an instance that is externally owned gets no owner when another factory hands it on', async () => {
  const container = new Container();
  const dispose = jest.fn();
  container
    .register(Db)
    .toFactory(() => ({ dispose }))
    .externallyOwned();
  container.register(Report).toFactory((db) => db, [Db]);
  await container.runInScope((scope) => void scope.get(Report));
  expect(dispose).not.toHaveBeenCalled();
});

test('an Owned that the container gives while a scope is ambient is resolved in that scope, and ends with it', async () => {
  const container = new Container();
  const dispose = jest.fn();
  container.register(Other).toScopeValue();
  container.register(Db).toFactory(make).onDispose(dispose);
  container.register(Report).toFactory((_db, other) => other, [Db, Other]);
  await container.runInScope((scope) => {
    scope.set(Other, 'job');
    expect([container.get(owned(Report)).value, container.get(owned(Db)).value]).toEqual(['job', {}]);
  });
  expect(dispose).toHaveBeenCalledTimes(2);
});
