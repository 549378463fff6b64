import { Container, all, token, type Token } from '@tenon/core';
import { gate, pathOf, rejected, thrown, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

type Lifetime = 'transient' | 'scoped' | 'singleton';

/** An app that needs a database and a cache, which both need settings. The test decides when each connects. */
function services(lifetime: Lifetime, concurrent = true) {
  const container = new Container({ defaultLifetime: lifetime, concurrent });
  const [SETTINGS, DB, CACHE, APP] = ['settings', 'db', 'cache', 'app'].map((name) => token<object>(name));
  const gates = { db: gate(), cache: gate() };
  const add = (key: Token<object>, needs: Token<object>[], lives = lifetime) => {
    const name = key.description;
    const connect = async (...inputs: object[]) => {
      log.push(`open ${name}`);
      await gates[name as 'db']?.opened;
      return { name, inputs, dispose: () => log.push(`close ${name}`) };
    };
    container.register(key).toAsyncFactory(connect, needs)[lives]().suppress('disposable-transient', 'a test');
  };
  add(SETTINGS, [], 'singleton');
  add(DB, [SETTINGS]);
  add(CACHE, [SETTINGS]);
  add(APP, [DB, CACHE]);
  return { container, gates, SETTINGS, DB, CACHE, APP };
}
const closed = () => log.filter((line) => line.startsWith('close')).map((line) => line.slice(6));

describe('independent async factories', () => {
  it('take turns by default', async () => {
    void services('singleton', false).container.start();
    await tick();
    expect(log).toEqual(['open settings', 'open db']);
  });

  it('overlap in start(), and are disposed by dependency', async () => {
    const { container, gates } = services('singleton');
    const started = container.start();
    await tick();
    expect(log).toEqual(['open settings', 'open db', 'open cache']);
    gates.cache.open();
    await tick();
    gates.db.open();
    await started;
    await container.dispose();
    expect(closed()).toEqual(['app', 'db', 'cache', 'settings']);
  });

  it.each(['transient', 'scoped', 'singleton'] as const)(
    'overlap in getAsync of a %s, also in a child',
    async (life) => {
      const { container, gates, APP } = services(life);
      const app = container.createChild().createScope().getAsync(APP);
      await tick();
      expect(log).toEqual(['open settings', 'open db', 'open cache']);
      gates.cache.open();
      await tick();
      gates.db.open();
      expect(await app).toMatchObject({ inputs: [{ name: 'db' }, { name: 'cache' }] });
    },
  );

  it('overlap in a collection, which keeps its order', async () => {
    const PART = token<number>('part');
    const gates = [gate(), gate()];
    const container = new Container({ concurrent: true });
    container.append(PART).toAsyncFactory(() => gates[0].opened.then(() => 0));
    container.append(PART).toAsyncFactory(async () => (gates[0].open(), 1));
    expect(await container.fork().getAsync(all(PART))).toEqual([0, 1]);
  });

  it('may nest to any depth', async () => {
    const container = new Container({ concurrent: true });
    const LEAF = token<number>('leaf');
    container.register(LEAF).toAsyncFactory(async () => 1);
    let top = LEAF;
    for (let i = 0; i < 3000; i++) {
      const below = top;
      container.register((top = token(`level ${i}`))).toFactory((a, b) => a + b, [below, LEAF]);
    }
    expect(await container.getAsync(top)).toBe(3001);
  });
});

describe('when one fails', () => {
  const cause = new Error('refused');

  it('start() awaits the others, disposes what it has built, and can be tried again', async () => {
    const { container, gates, CACHE } = services('singleton');
    const failure = rejected(container.start()).finally(() => log.push('rejected'));
    await tick();
    gates.db.fail(cause);
    await tick();
    expect(log).toHaveLength(3);
    gates.cache.open();
    const error = await failure;
    expect([error.code, error.cause, error.diagnostics.length]).toEqual(['construction-failed', cause, 1]);
    expect(log.slice(3)).toEqual(['close cache', 'close settings', 'rejected']);
    expect(thrown(() => container.get(CACHE)).code).toBe('async-required');

    log = [];
    (gates.db = gate()).open();
    await container.start();
    await container.dispose();
    expect(closed().sort()).toEqual(['app', 'cache', 'db', 'settings']);
  });

  it('start() keeps what another caller has got in the meantime, with all that this needs', async () => {
    const { container, gates, CACHE } = services('singleton');
    const failure = rejected(container.start());
    gates.cache.open();
    const cache = await container.getAsync(CACHE);
    gates.db.fail(cause);
    await failure;
    expect([closed(), container.get(CACHE)]).toEqual([[], cache]);
    await container.dispose();
    expect(closed()).toEqual(['cache', 'settings']);
  });

  it.each(['transient', 'scoped'] as const)('getAsync awaits the others, and each %s is disposed', async (lifetime) => {
    const { container, gates, APP } = services(lifetime);
    const work = lifetime === 'scoped' ? container.runInScope((scope) => scope.getAsync(APP)) : container.getAsync(APP);
    const failure = rejected(work);
    await tick();
    gates.db.fail(cause);
    await tick();
    gates.cache.open();
    expect([pathOf(await failure), closed()]).toEqual([['app', 'db'], ['cache']]);
  });

  it.each(['start', 'getAsync'])('%s reports each failure once', async (method) => {
    const { container, gates, APP } = services('singleton');
    const other = new Error('timed out');
    const failure = rejected(method === 'start' ? container.start() : container.getAsync(APP));
    await tick();
    gates.cache.fail(other);
    gates.db.fail(cause);
    const error = await failure;
    expect([error.errors, error.diagnostics.map(({ path }) => path.at(-1)!.name)]).toEqual([
      [cause, other],
      ['db', 'cache'],
    ]);
  });

  it('a shared service is not tried again for its other consumers', async () => {
    const { container, SETTINGS } = services('singleton');
    const read = jest.fn((): object => JSON.parse('{'));
    container.override(SETTINGS).toFactory(read, []);
    expect((await rejected(container.start())).diagnostics).toHaveLength(1);
    expect(read).toHaveBeenCalledTimes(1);
  });
});

it('takes only true or false as the option', () => {
  expect(thrown(() => new Container({ concurrent: 2 as never })).message).toContain('concurrent is a number');
});
