import { Container, all, factory, lazy, owned, token, type Lifetime } from '@tenon/core';
import { eachStrategy } from './strategies';
import { pathOf, rejected, thrown } from './support';

const DEPTH = 10_000;
const LIFETIMES: Lifetime[] = ['transient', 'scoped', 'singleton'];

/** Link 0 is at the bottom. `link` registers each key, given the list that holds the key under it. */
function chain(length: number, link: (builder: any, deps: any[], level: number) => unknown) {
  const container = new Container();
  const keys = Array.from({ length }, (_, level) => token<any>(`Link${level}`));
  keys.forEach((key, level) => link(container.register(key), level ? [keys[level - 1]] : [], level));
  return { container, top: keys[length - 1] };
}

function lengthOf(link: any) {
  let length = 0;
  for (let at = link; at; at = at.next) length++;
  return length;
}

/** Compares without a diff, which would take jest minutes at this size. */
const isTopDown = (levels: number[]) => levels.length === DEPTH && levels.every((level, i) => level === DEPTH - 1 - i);

describe('a chain 10,000 deep', () => {
  describe.each(LIFETIMES)('of %s services', (lifetime) => {
    test.each(['get', 'getAsync'] as const)(
      'verifies, resolves by %s, and is disposed from the top down',
      async (method) => {
        const disposed: number[] = [];
        const { container, top } = chain(DEPTH, (builder, deps, level) => {
          const make = (next = undefined) => ({ next, dispose: () => void disposed.push(level) });
          const registration =
            method === 'get'
              ? builder.toFactory(make, deps)
              : builder.toAsyncFactory(async (next = undefined) => make(next), deps);
          registration[lifetime]();
        });
        container.verify();
        expect(lengthOf(await container.createScope()[method](top))).toBe(DEPTH);
        await container.dispose();
        expect(isTopDown(disposed)).toBe(true);
      },
    );
  });

  test('is started and inspected', async () => {
    let built = 0;
    const { container } = chain(DEPTH, (builder, deps) => builder.toFactory(() => ++built, deps).singleton());
    await container.start();
    const { nodes, edges } = container.inspect();
    expect([built, nodes.length, edges.length]).toEqual([DEPTH, DEPTH, DEPTH - 1]);
  });

  test('of Owned services is disposed from the top down', async () => {
    const disposed: number[] = [];
    const { container, top } = chain(
      DEPTH,
      (builder, deps, level) =>
      builder.toFactory(() => level, deps.map((dep) => owned(dep))).onDispose(() => disposed.push(level)), // prettier-ignore
    );
    await container.runInScope((scope) => scope.get(top));
    expect(isTopDown(disposed)).toBe(true);
  });

  test.each([
    ['missing-binding', DEPTH + 1, (builder: any) => builder.toFactory(() => 0, [token('Absent')])],
    ['captive-dependency', DEPTH, (builder: any) => builder.toFactory(() => 0).scoped()],
    ['construction-failed', DEPTH, (builder: any) => builder.toFactory(() => JSON.parse('{'))],
  ])('with %s at the bottom gives the whole path as data, and a short message', (code, steps, bottom) => {
    const { container, top } = chain(DEPTH, (builder, deps, level) =>
      level ? builder.toFactory(() => level, deps)[level === DEPTH - 1 ? 'singleton' : 'transient']() : bottom(builder),
    );
    const error = thrown(() => container.get(top));
    expect([error.code, pathOf(error).length]).toEqual([code, steps]);
    expect(error.message.length).toBeLessThan(2000);
  });

  test('that is closed into a ring is one cycle', () => {
    const container = new Container();
    const keys = Array.from({ length: DEPTH }, (_, i) => token<number>(`Link${i}`));
    keys.forEach((key, i) => container.register(key).toFactory((next) => next, [keys[(i + 1) % DEPTH]]));
    const error = thrown(() => container.verify());
    expect([error.code, error.diagnostics.length, pathOf(error).length]).toEqual(['cycle', 1, DEPTH + 1]);
    expect(error.message.length).toBeLessThan(2000);
  });

  test('of scopes is disposed from the inside out', async () => {
    const disposed: number[] = [];
    const Level = token<number>('Level');
    let levels = 0;
    const container = new Container();
    container.register(Level).toFactory(() => levels++).scoped().onDispose((level) => disposed.push(level)); // prettier-ignore
    for (let scope = container.createScope(); levels < DEPTH; scope = scope.createScope()) scope.get(Level);
    await container.dispose();
    expect(isTopDown(disposed)).toBe(true);
  });

  test('resolves when it is hot, too', () => {
    const { container, top } = chain(DEPTH, (builder, deps) =>
      builder.toFactory((next = undefined) => ({ next }), deps),
    );
    for (let i = 0; i < 12; i++) expect(lengthOf(container.get(top))).toBe(DEPTH);
  });
});

describe('a ladder of diamonds 60 deep', () => {
  /** Both classes of each rung take both of the rung below, so there are 2^60 ways down. */
  function ladder(configure: (registration: any, cls: any, container: Container) => unknown) {
    const container = new Container();
    const Ground = token<object>('Ground');
    let rung: any[] = [Ground, Ground];
    for (let level = 0; level < 60; level++) {
      const deps: any = rung;
      rung = [0, 1].map(() => {
        class Rung {
          constructor(
            readonly left: Rung,
            readonly right: Rung,
          ) {}
        }
        const key = token<Rung>(`Rung${level}`);
        configure(container.register(key).to(Rung, deps), Rung, container);
        return key;
      });
    }
    return { container, Ground, top: rung[0] };
  }

  test.each(LIFETIMES)('of %s services is planned once for each, in verify() and inspect()', (lifetime) => {
    const { container, Ground } = ladder((registration) => registration[lifetime]());
    container.register(Ground).toValue({});
    container.verify();
    const { nodes, edges } = container.inspect();
    expect([nodes.length, edges.length]).toEqual([121, 240]);
  });

  eachStrategy(() => {
    test.each(['scoped', 'singleton'])('of %s services resolves', (lifetime) => {
      const { container, Ground, top } = ladder((registration) => registration[lifetime]());
      container.register(Ground).toValue({});
      const { left, right } = container.createScope().get<any>(top);
      expect([left === right, left.left === right.left]).toEqual([false, true]);
    });
  });

  test('with nothing at the bottom has one fault, with one path', () => {
    const { container } = ladder(() => undefined);
    const error = thrown(() => container.verify());
    expect([error.code, error.diagnostics.length, pathOf(error).length]).toEqual(['missing-binding', 1, 61]);
    expect(error.message.length).toBeLessThan(3000);
  });

  test('between a singleton and a scoped service has one fault', () => {
    const { container, Ground, top } = ladder(() => undefined);
    container.register(Ground).toFactory(() => ({})).scoped(); // prettier-ignore
    container.register(token('Top')).toFactory((rung) => rung, [top]).singleton(); // prettier-ignore
    const error = thrown(() => container.verify());
    expect([error.code, error.diagnostics.length, pathOf(error).length]).toEqual(['captive-dependency', 1, 62]);
  });

  test('of transients is refused before the first of its 2^60 objects is built', async () => {
    let built = 0;
    const { container, Ground, top } = ladder(() => undefined);
    const Top = token('Top');
    container.register(Ground).toFactory(() => [built++]);
    container.register(Top).toFactory((rung) => rung, [top]).singleton(); // prettier-ignore
    expect(thrown(() => container.get(top)).message).toMatch(
      /^limit-exceeded: resolving Rung would build more than 10000000 objects\.[^]*scoped or singletons\.$/,
    );
    const errors = [
      thrown(() => container.get(factory(top))),
      await rejected(container.getAsync(Top)),
      await rejected(container.start()),
      await rejected(container.dryRun()),
    ];
    expect(errors.map(({ code }) => code)).toEqual(Array(4).fill('limit-exceeded'));
    expect(built).toBe(0);
  });

  test('with a whenWithin for every class is refused, since each way down would need its own plan', () => {
    const { container, Ground } = ladder((_, cls, each) => each.register(token('Setting')).toValue(1).whenWithin(cls));
    container.register(Ground).toValue({});
    expect(thrown(() => container.verify()).message).toMatch(
      /limit-exceeded: Rung is needed within more than 1120 different sets of classes\./,
    );
  });
});

describe('at a limit it works, and past it the refusal is clear', () => {
  test('100 aliases in a row', () => {
    const aliases = (count: number) =>
      chain(count + 1, (builder, [target]) => (target ? builder.toAlias(target) : builder.toValue('end')));
    const [most, tooMany] = [aliases(100), aliases(101)];
    expect(most.container.get(most.top)).toBe('end');
    expect(thrown(() => tooMany.container.verify()).message).toMatch(
      /^limit-exceeded: Link101 leads through more than 100 aliases\./,
    );
  });

  test('100 containers above a child', () => {
    const chained = chain(1, (builder) => builder.toValue('root'));
    let { container } = chained;
    for (let i = 0; i < 100; i++) container = container.createChild();
    expect(container.get(chained.top)).toBe('root');
    expect(thrown(() => container.createChild()).message).toMatch(
      /^limit-exceeded: the child would have more than 100 containers above it\./,
    );
  });

  test('100 markers inside one another', () => {
    const { container, top } = chain(1, (builder) => builder.toValue('core'));
    let request: any = top;
    for (let i = 0; i < 100; i++) request = lazy(request);
    let result: any = container.get(request);
    for (let i = 0; i < 100; i++) result = result.value;
    expect(result).toBe('core');
    expect(thrown(() => lazy(request)).message).toMatch(/^limit-exceeded: a dependency has more than 100 markers/);
  });

  test('50,000 arguments for a rest parameter', () => {
    const [Item, Count] = [token<number>('Item'), token<number>('Count')];
    const count = (length: number) => {
      const container = new Container();
      container.register(all(Item) as any).toValue(Array(length).fill(0));
      container.register(Count).toFactory((...items: any[]) => items.length, [all(Item)]);
      return container.get(Count);
    };
    expect(count(50_000)).toBe(50_000);
    expect(thrown(() => count(50_001)).message).toMatch(/^limit-exceeded: Count would get more than 50000 arguments\./);
  });

  test('a constructor that resolves itself without end is construction-failed, and the container goes on', () => {
    const Loop = token<unknown>('Loop');
    let endless = true;
    const container = new Container();
    container.register(Loop).toFactory((again) => (endless ? again() : 'done'), [factory(Loop)]);
    const error = thrown(() => container.get(Loop));
    expect([error.code, pathOf(error)[0], (error.cause as Error).name]).toEqual([
      'construction-failed',
      'Loop',
      'RangeError',
    ]);
    endless = false;
    expect(container.get(Loop)).toBe('done');
  });
});

test('dryRun() tries a service that fails once, however many need it', async () => {
  let attempts = 0;
  const { container, top } = chain(1, (builder) => builder.toFactory(() => JSON.parse(`{${attempts++}`)).singleton());
  for (const name of ['A', 'B', 'C']) container.register(token(name)).toFactory((db) => db, [top]);
  expect((await rejected(container.dryRun())).diagnostics).toHaveLength(1);
  expect(attempts).toBe(1);
});
