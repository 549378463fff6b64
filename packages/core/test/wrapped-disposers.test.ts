/** An instance is disposed once, whether a factory hands it on, wraps it, or makes another like it. */
import { Container, token, type Lazy, type Owned, type Scope } from '@tenon/core';
import { eachStrategy } from './strategies';

let ended: string[];
let container: Container;
class Pool {
  constructor(readonly name = 'pool') {}
  dispose() {
    ended.push(this.name);
  }
}
const Wrapped = token<object>('Wrapped');

beforeEach(() => {
  [ended, container] = [[], new Container()];
  container.register(Pool).singleton();
});

async function endedAfter(key: any = Wrapped) {
  container.get(key);
  await container.dispose();
  return ended;
}

eachStrategy(() => {
  test('a constructor that returns a Proxy of its dependency adds no second disposal', async () => {
    class Traced {
      constructor(pool: Pool) {
        return new Proxy(pool, {});
      }
    }
    container.register(Traced).singleton();
    expect(await endedAfter(Traced)).toEqual(['pool']);
  });

  test('a Proxy of another instance of the class is disposed too', async () => {
    container
      .register(Wrapped)
      .toFactory((scope: Scope) => (scope.get(Pool), new Proxy(new Pool('other'), {})))
      .singleton();
    expect(await endedAfter()).toEqual(['other', 'pool']);
  });

  test('a Proxy of what a Lazy has made is not', async () => {
    container
      .register(Wrapped)
      .toFactory((pool: Lazy<Pool>) => new Proxy(pool.value, {}))
      .singleton();
    expect(await endedAfter()).toEqual(['pool']);
  });

  test('an object that inherits from an instance, and has a disposer of its own, is disposed', async () => {
    container
      .register(Wrapped)
      .toFactory((pool: Pool) => Object.assign(Object.create(pool), { dispose: () => ended.push('own') }))
      .singleton();
    expect(await endedAfter()).toEqual(['own', 'pool']);
  });

  test('a Proxy of an input that nothing owns is disposed', async () => {
    container
      .register(Wrapped)
      .toFactory((pool: Pool) => new Proxy(pool, {}))
      .withArguments({ pool: new Pool('passed') })
      .singleton();
    expect(await endedAfter()).toEqual(['passed']);
  });

  test.each([
    ['a frozen instance of its own', () => Object.freeze(new Pool('second'))],
    ['a Proxy of another instance', () => new Proxy(new Pool('second'), {})],
  ])('beside a frozen input, %s is disposed', async (_, make) => {
    container
      .register(Wrapped)
      .toFactory((pool: Pool) => (Object.freeze(pool), make()))
      .singleton();
    expect(await endedAfter()).toEqual(['second', 'pool']);
  });

  test('a Proxy that throws at unknown members is disposed as its own instance', async () => {
    const strict = (target: Pool) =>
      new Proxy(target, {
        getOwnPropertyDescriptor(_, key) {
          if (typeof key === 'symbol' && key.description!.startsWith('tenon')) throw new Error('No such member');
          return Reflect.getOwnPropertyDescriptor(target, key);
        },
      });
    container
      .register(Wrapped)
      .toFactory((_: Pool) => strict(new Pool('second')))
      .singleton();
    expect(await endedAfter()).toEqual(['second', 'pool']);
  });

  test('what is externally owned stays so when another factory hands it on', async () => {
    const Shared = token<Pool>('Shared');
    container
      .register(Shared)
      .toFactory(() => new Pool('shared'))
      .externallyOwned();
    container
      .register(Wrapped)
      .toFactory((pool) => pool, [Shared])
      .singleton();
    expect(await endedAfter()).toEqual([]);
  });

  test.each([1, 40])('a value among %i singletons is not disposed by a factory that hands it on', async (count) => {
    const tokens = Array.from({ length: count }, (_, index) => token<Pool>(`Value ${index}`));
    for (const each of tokens) container.register(each).toValue(new Pool(each.description));
    container
      .register(Wrapped)
      .toFactory((...values) => values[0], tokens)
      .singleton();
    expect(await endedAfter()).toEqual([]);
  });

  test("a value of a child's scope is not disposed by a factory that hands it on", async () => {
    const Given = token<Pool>('Given');
    const child = container.createChild();
    child.register(Given).toScopeValue();
    child
      .register(Wrapped)
      .toFactory((pool) => pool, [Given])
      .scoped();
    await child.runInScope((scope) => (scope.set(Given, new Pool('given')), scope.get(Wrapped)));
    expect(ended).toEqual([]);
  });

  test("a child's singleton that returns its parent's instance leaves it to the parent", async () => {
    const pool = container.get(Pool);
    class Same extends Pool {
      constructor() {
        super();
        return Object.setPrototypeOf(pool, Same.prototype);
      }
    }
    const child = container.createChild();
    child.register(Same).singleton();
    child.get(Same);
    await child.dispose();
    expect(ended).toEqual([]);
  });

  test('a disposer that ends its own scope does not wait for itself', async () => {
    class Job {
      constructor(readonly scope: Scope) {}
      async dispose() {
        await this.scope.dispose();
        ended.push('job');
      }
    }
    container.register(Job).scoped();
    await container.runInScope((scope) => void scope.get(Job));
    expect(ended).toEqual(['job']);
  });

  test('a disposer can still use the Owned that it holds', async () => {
    class Job {
      constructor(readonly part: Owned<Lazy<Pool>>) {}
      async dispose() {
        await this.part.dispose();
        ended.push('job');
      }
    }
    container.register(Job).singleton();
    expect(await endedAfter(Job)).toEqual(['job']);
  });

  test('a type that declares a disposer needs none on the instance', async () => {
    class Late {
      declare dispose: () => void;
    }
    container.register(Late).singleton();
    await expect(endedAfter(Late)).resolves.toEqual([]);
  });

  test('a transient that is asked of the container is left to the caller', async () => {
    const Own = token<Pool>('Own');
    container.register(Own).toFactory(() => new Pool('own'));
    for (let round = 0; round < 2; round++) container.get(Own);
    await container.dispose();
    expect(ended).toEqual([]);
  });
});

test('a scope ends with `await using`', async () => {
  container.register(Wrapped).to(Pool).withArguments({ name: 'scoped' }).scoped();
  const scope = container.createScope();
  scope.get(Wrapped);
  await scope[Symbol.asyncDispose]();
  expect(ended).toEqual(['scoped']);
});
