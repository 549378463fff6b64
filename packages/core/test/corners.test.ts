/** Corners of ownership, waiting and the ambient scope. */
import { Container, Scope, TenonError, all, assisted, factory, lazy, named, owned, promised, token } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { eachStrategy } from './strategies';
import { gate, rejected, thrown, tick } from './support';

const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
let container: Container;
let log: string[];
const resource = (name: string) => ({ dispose: () => void log.push(name) });
const fail = () => JSON.parse('{');
beforeEach(() => {
  container = new Container();
  log = [];
});

eachStrategy(() => {
  test.each(['get', 'getAsync'] as const)('what %s gave to the caller can be handed to a scope later', async (get) => {
    container.register(A).toFactory(() => resource('a'));
    container
      .register(B)
      .toFactory(() => mine)
      .scoped();
    const mine: object = await container[get](A);
    await container.runInScope((scope) => scope.get(B));
    expect(log).toEqual(['a']);
  });

  test('a failed getAsync() outside any scope has disposed its parts when it rejects', async () => {
    container.register(A).toFactory(() => ({ dispose: () => tick().then(() => log.push('a')) }));
    container.register(B).toFactory(fail, [A]);
    await rejected(container.getAsync(B));
    expect(log).toEqual(['a']);
    await rejected(container.createScope().getAsync(owned(B)));
    expect(log).toEqual(['a', 'a']);
  });

  test('a failed getAsync() in a scope leaves its parts to that scope', async () => {
    container
      .register(A)
      .toFactory(() => resource('a'))
      .scoped();
    container.register(B).toFactory(fail, [A]);
    await rejected(container.createScope().getAsync(B));
    expect(log).toEqual([]);
  });

  test.each(['scope', 'container'])(
    'what a factory makes after it has disposed its %s is disposed too',
    async (which) => {
      container.register(A).toFactory(() => (void (which === 'scope' ? scope : container).dispose(), resource('a')));
      const scope: Scope = container.createScope();
      scope.get(A);
      await tick();
      expect(log).toEqual(['a']);
    },
  );

  test('a factory does not take over a singleton, a scope, or the scoped service of a child', async () => {
    container
      .register(A)
      .toFactory(() => ({}))
      .singleton();
    container
      .register(B)
      .toFactory((given) => given, [A])
      .onDispose(() => log.push('singleton'));
    container
      .register(B)
      .toFactory(() => outer)
      .named('scope');
    const child = container.createChild();
    child.register(C).toScopeValue();
    child
      .register(B)
      .toFactory((given) => given, [C])
      .named('value');
    const outer: Scope = child.createScope();
    outer.set(C, resource('value'));
    await outer.runInScope((scope) => [B, named(B, 'scope'), named(B, 'value')].map((each) => scope.get(each)));
    expect([log, outer.get(A)]).toEqual([[], {}]);
  });

  test('a scoped service that resolves itself is a cycle', () => {
    container
      .register(A)
      .toFactory((self) => self(), [factory(A)])
      .scoped();
    expect(thrown(() => container.createScope().get(A)).code).toBe('cycle');
  });

  test('a Lazy that was taken outside any scope resolves in the ambient scope of its first use', () => {
    container
      .register(A)
      .toFactory(() => ({}))
      .scoped();
    const later = container.get(lazy(A));
    const scope = container.createScope();
    expect(scope.run(() => later.value)).toBe(scope.get(A));
  });

  test("the container owns what a singleton's Lazy promises, whatever scope is ambient", async () => {
    container.register(A).toAsyncFactory(async () => resource('a'));
    container
      .register(B)
      .toFactory((a) => ({ a }), [lazy(promised(A))])
      .singleton();
    await container.runInScope(() => container.get(B).a.value);
    expect(log).toEqual([]);
    await container.dispose();
    expect(log).toEqual(['a']);
  });

  test('a factory takes as many arguments as it has assisted parameters, and ignores more', () => {
    container.register(A).toFactory((id) => ({ id }), [assisted()]);
    const make = container.get(factory<any, any[]>(A));
    expect([make(1), make(2, 3)]).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('a property is not passed to the constructor', () => {
    class Page {
      @PropertyInject(A) title!: string;
      readonly count;
      constructor() {
        this.count = arguments.length;
      }
    }
    container.register(A).toValue('title');
    expect({ ...container.create(Page) }).toEqual({ title: 'title', count: 0 });
  });

  test('an onActivate may return its instance, even a thenable one', () => {
    const query = { then() {} };
    container
      .register(A)
      .toFactory(() => query)
      .onActivate((instance) => instance);
    expect(container.get(A)).toBe(query);
  });

  test('only a singleton is built outside the ambient scope', () => {
    const seen = () => container.get(Scope) === scope;
    container
      .register(A)
      .toFactory(() => [seen()])
      .singleton();
    container
      .register(B)
      .toFactory((a) => [...a, seen()], [A])
      .scoped();
    const scope: Scope = container.createScope();
    expect(scope.run(() => container.get(B))).toEqual([false, true]);
  });

  test("a parent's factory works in the scope of a child that leaves its service alone", () => {
    container
      .register(A)
      .toFactory(() => ({}))
      .scoped()
      .named('main');
    container
      .append(B)
      .toFactory((a) => ({ a }), [named(A, 'main')])
      .scoped();
    const getAll = container.get(factory(all(B)));
    const child = container.createChild();
    for (const key of [A, B]) child.register(key).toValue('unrelated');
    const scope = child.createScope();
    expect(scope.run(getAll)[0]).toBe(scope.get(all(B))[0]);
  });
});

test('synchronous disposers have all run when dispose() returns', () => {
  container.register(A).toFactory(() => resource('a'));
  const scope = container.createScope();
  for (let i = 0; i < 150; i++) scope.get(A);
  void scope.dispose();
  expect(log).toHaveLength(150);
});

test('a second dispose() waits for the first, and a disposer can dispose its own scope', async () => {
  const flush = gate();
  container.register(A).toFactory(() => ({ dispose: () => scope.dispose().then(() => flush.opened) }));
  const scope: Scope = container.createScope();
  scope.get(A);
  void scope.dispose();
  const second = scope.dispose().then(() => log.push('done'));
  await tick();
  expect(log).toEqual([]);
  flush.open();
  await second;
});

test('nothing more is constructed for a scope that was disposed while it waited', async () => {
  const ready = gate<object>();
  container.register(A).toAsyncFactory(() => ready.opened);
  container.register(B).toFactory(() => log.push('b'), [A]);
  container.register(C).toFactory(() => log.push('c'), [A, named(B, 'shared')]);
  container
    .register(B)
    .toFactory(() => log.push('shared'))
    .scoped()
    .named('shared');
  const scope = container.createScope();
  const refusals = [B, C].map((key) => rejected(scope.getAsync(key)));
  void scope.dispose();
  ready.open({});
  expect([(await Promise.all(refusals)).map(({ code }) => code), log]).toEqual([
    ['scope-disposed', 'scope-disposed'],
    [],
  ]);
});

test('disposal waits for a creation in flight outside any scope, and for one inside an Owned', async () => {
  const [first, second] = [gate(), gate()];
  container.register(A).toAsyncFactory(() => first.opened.then(() => resource('loose')));
  container.register(B).toAsyncFactory(() => second.opened.then(() => resource('owned')));
  container.register(C).toFactory(() => resource('later'));
  const scope = container.createScope();
  void rejected(container.getAsync(A));
  void rejected(scope.get(owned(factory(promised(B)))).value());
  scope.get(C);
  const disposals = [scope.dispose(), container.dispose().then(() => log.push('done'))];
  await tick();
  expect(log).toEqual([]);
  for (const each of [second, first]) await tick().then(() => each.open());
  await Promise.all(disposals);
  expect(log).toEqual(['later', 'owned', 'loose', 'done']);
});

test('the container reports a clean-up that failed, and none that went well', async () => {
  container
    .register(A)
    .toFactory(() => ({ dispose: () => (log.push('a') === 2 ? Promise.reject('lost') : undefined) }));
  container.register(B).toFactory(fail, [A]);
  for (let i = 0; i < 3; i++) thrown(() => container.get(B));
  expect((await rejected(container.dispose())).errors).toEqual(['lost']);
});

test('an Owned that its holder has ended reports its error once', async () => {
  container.register(A).toFactory(() => ({ dispose: fail }));
  const child = container.createChild();
  const scope = child.createScope();
  expect((await rejected(scope.get(owned(A)).dispose())).errors).toHaveLength(1);
  await expect(container.dispose()).resolves.toBeUndefined();
});

test('the members of a loop of properties are disposed, also when one fails to activate', async () => {
  class Left {
    @PropertyInject(B) right!: object;
    dispose = resource('left').dispose;
  }
  class Right {
    @PropertyInject(A) left!: object;
    dispose = resource('right').dispose;
  }
  container.register(A).to(Left).scoped();
  container.register(B).to(Right).scoped().onActivate(fail);
  expect((await rejected(container.runInScope((scope) => scope.get(A)))).code).toBe('construction-failed');
  expect(log.sort()).toEqual(['left', 'right']);
});

test('inspect() says what each node and edge is, and draws a missing service once', () => {
  class Page {
    @PropertyInject(C) missing!: object;
  }
  container.append(A).to(Page);
  container
    .register(A)
    .toAsyncFactory(async (c) => c, [C])
    .when(() => true);
  container
    .decorate(A)
    .withFactory((inner) => inner)
    .when(({ implementation }) => implementation === Page);
  container.register(B).toAlias(A);
  const { nodes, edges } = container.inspect();
  expect(nodes.map(({ name, role, async, conditional }) => [name, role, async, conditional])).toEqual([
    ['C', 'service', undefined, undefined],
    ['Page', 'element', undefined, undefined],
    ['A decorator', 'decorator', undefined, true],
    ['A', 'service', true, true],
    ['B', 'service', undefined, undefined],
  ]);
  expect(edges.map(({ from, kind, to }) => `${from} ${kind} ${to}`)).toEqual([
    '1 property 0',
    '2 decorates 1',
    '3 parameter 0',
    '4 alias 3',
  ]);
});

test('without AsyncLocalStorage, as in a browser, the ambient scope lasts until run() returns', async () => {
  const { getBuiltinModule } = process;
  let core!: typeof import('@tenon/core');
  Object.assign(process, { getBuiltinModule: undefined });
  await jest
    .isolateModulesAsync(async () => void (core = jest.requireActual('@tenon/core')))
    .finally(() => Object.assign(process, { getBuiltinModule }));
  const page = new core.Container();
  page
    .register(A)
    .toFactory(() => ({}))
    .scoped();
  const [outer, inner] = [page.createScope(), page.createScope()];
  const got = outer.run(() => [inner.run(() => page.get(A)), page.get(A)]);
  expect([got[0] === inner.get(A), got[1] === outer.get(A)]).toEqual([true, true]);
  const error = await rejected(outer.run(() => tick().then(() => page.get(A))));
  expect(error).toBeInstanceOf(TenonError);
  expect(error.message).toContain(
    'This platform has no AsyncLocalStorage, so the ambient scope ends at the first await',
  );
});
