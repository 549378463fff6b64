import { Container, lazy, promised, token, type Lazy, type Owned, type Scope } from '@tenon/core';
import { gate, pathOf, rejected, tick } from './support';

class Db {}
class Migrator {
  constructor(readonly db: Db) {}
}
type Later = Lazy<Promise<Migrator>>;

/** Long enough for Tenon to look at a wait several times. */
const aWhile = () => new Promise((resolve) => setTimeout(resolve, 40));

function withDb(connect: (migrator: Later) => Promise<unknown>, concurrent = false) {
  const container = new Container({ defaultLifetime: 'singleton', concurrent });
  container.register(Db).toAsyncFactory(async (migrator: Later) => {
    await tick();
    await connect(migrator);
    return new Db();
  });
  container.register(Migrator);
  return container;
}

describe('a factory that waits for its own service', () => {
  it('fails with the loop, and the container can still be disposed', async () => {
    const container = withDb(async (migrator) => void (await migrator.value));
    const error = await rejected(container.getAsync(Db));
    expect([error.code, pathOf(error)]).toEqual(['cycle', ['Db', 'Migrator', 'Db']]);
    expect(error.diagnostics[0].message).toBe('Db waits for itself: Db → Migrator → Db.');
    expect((await rejected(container.start())).code).toBe('cycle');
    await container.dispose();
  });

  it.each<[string, (migrator: Later) => Promise<unknown>]>([
    ['returning it', (migrator) => migrator.value],
    ['Promise.all', (migrator) => Promise.all([migrator.value, tick()])],
    ['then and finally', (migrator) => migrator.value.then(() => 1).finally(() => 2)],
    ['a callback', (migrator) => new Promise((ok, fail) => setTimeout(() => migrator.value.then(ok, fail)))],
    [
      'awaiting it only later',
      async (migrator) => {
        const promise = migrator.value;
        await aWhile();
        await promise;
      },
    ],
  ])('is found through %s', async (_, connect) => {
    for (const concurrent of [false, true])
      expect((await rejected(withDb(connect, concurrent).getAsync(Migrator))).code).toBe('cycle');
  });

  it('is found among two callers, each of which builds what the other needs', async () => {
    const [A, B] = [token<object>('A'), token<object>('B')];
    const container = new Container({ defaultLifetime: 'scoped' });
    const make = async (other: Lazy<Promise<object>>) => [await tick(), await other.value];
    container.register(A).toAsyncFactory(make, [lazy(promised(B))]);
    container.register(B).toAsyncFactory(make, [lazy(promised(A))]);
    const scope = container.createScope();
    const errors = await Promise.all([rejected(scope.getAsync(A)), rejected(scope.getAsync(B))]);
    expect(errors.map(({ diagnostics }) => diagnostics[0].message)).toEqual(
      Array(2).fill('B waits for itself: B → A → B.'),
    );
  });

  it('is found behind a Lazy that somebody else has read first', async () => {
    class Holder {
      constructor(readonly db: Lazy<Promise<Db>>) {}
    }
    const container = new Container({ defaultLifetime: 'singleton' });
    container.register(Holder);
    container.register(Db).toAsyncFactory(async (holder: Holder) => {
      await tick();
      return await holder.db.value;
    });
    expect((await rejected(container.get(Holder).db.value)).code).toBe('cycle');
  });

  it('is found in an async activation, and through start()', async () => {
    const container = new Container({ defaultLifetime: 'singleton' });
    container.register(Db).onActivateAsync(async () => {
      await tick();
      await container.start();
    });
    expect((await rejected(container.start())).code).toBe('cycle');
  });

  it.each<[string, (work: () => Promise<unknown>) => unknown]>([
    ['a promise that it drops', (work) => void work()],
    ['a timer', (work) => setTimeout(work)],
  ])('is not one that only starts work which needs it, by %s', async (_, detach) => {
    const migrated = gate<Migrator>();
    const container = withDb(async (migrator) => {
      detach(async () => migrated.open(await migrator.value));
      await aWhile();
    });
    await container.start();
    expect((await migrated.opened).db).toBe(container.get(Db));
  });

  it('is not one that waits for another service in flight', async () => {
    const SLOW = token<number>('slow');
    const container = withDb(() => container.getAsync(SLOW));
    container.register(SLOW).toAsyncFactory(() => aWhile().then(() => 1));
    expect(await Promise.all([container.getAsync(SLOW), container.getAsync(Db)])).toEqual([1, new Db()]);
  });
});

describe('waiting for a disposal that waits for the caller', () => {
  it('is refused in a factory, and the disposal goes on', async () => {
    const container: Container = withDb(() => container.dispose());
    const error = await rejected(container.start());
    expect(error.diagnostics[0].message).toBe('Db waits for itself: Db → container.dispose() → Db.');
    await container.dispose();
  });

  it.each(['its scope', 'the container', 'the holder of its Owned'])('is refused in a disposer: %s', async (target) => {
    const log: string[] = [];
    class Closer {
      constructor(private readonly scope: Scope) {}
      async dispose() {
        await tick();
        await (target === 'its scope' ? this.scope : target === 'the container' ? container : scope).dispose();
      }
    }
    const container = new Container({ defaultLifetime: 'scoped' });
    container.register(Db).onDispose(() => log.push('Db'));
    container.register(Closer);
    const scope = container.createScope();
    scope.get(Db);
    if (target.endsWith('Owned')) scope.get<Owned<Closer>>();
    else scope.get(Closer);
    const error = await rejected(scope.dispose());
    expect([error.code, error.message, log]).toEqual([
      'disposal-failed',
      expect.stringMatching(/Closer waits for itself: Closer → \w+\.dispose\(\) → Closer/),
      ['Db'],
    ]);
  });

  it('is fine for a disposer that does not await it', async () => {
    let again!: Promise<void>;
    const container = new Container();
    container
      .register(Db)
      .singleton()
      .onDispose(async () => {
        await tick();
        again = container.dispose();
        await aWhile();
      });
    container.get(Db);
    await container.dispose();
    await expect(again).resolves.toBeUndefined();
  });
});
