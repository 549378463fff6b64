import { Container, Scope, lazy, named, optional, owned, promised, token } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { eachStrategy } from './strategies';
import { rejected, thrown, tick } from './support';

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
});

test('an instance that a constructor hands out again is disposed once, by its first owner', async () => {
  class Registry {
    static instance: Registry;
    constructor() {
      return (Registry.instance ??= this);
    }
    dispose() {
      log.push('registry');
    }
  }
  container.register(A).to(Registry).singleton();
  container.register(B).to(Registry).singleton();
  container.register(C).to(Registry).scoped();
  await container.runInScope((scope) => [A, B, C].map((key) => scope.get(key)));
  expect(log).toEqual([]);
  await container.dispose();
  expect(log).toEqual(['registry']);
});

test('a chain of singleton classes is built at any depth, and disposed from the top down', async () => {
  const keys = Array.from({ length: 350 }, (_, level) => token<object>(`Level${level}`));
  keys.forEach((key, level) => {
    class Link {
      constructor(readonly below?: object) {}
      dispose() {
        log.push(key.description);
      }
    }
    const needs: any = level ? [keys[level - 1]] : [optional(A)];
    container.register(key).to(Link, needs)[level % 120 === 7 ? 'transient' : 'singleton']();
  });
  container.get(keys[349]);
  await container.dispose();
  expect(log).toEqual(keys.map(({ description }) => description).reverse());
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
