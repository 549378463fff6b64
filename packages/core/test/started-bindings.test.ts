/** Which singletons `start()` builds, where fallbacks and conditions are in play. */
import { Container, token } from '@tenon/core';

interface Sink {
  readonly name: string;
}
class Shop {}

let container: Container;
let built: string[];
beforeEach(() => ([container, built] = [new Container({ defaultLifetime: 'singleton' }), []]));

const sink = (name: string) => () => (built.push(name), { name });
const asyncSink = (name: string) => async () => sink(name)();
const started = () => container.start().then(() => built);

describe('a fallback element is built', () => {
  beforeEach(() => void container.append<Sink>().toFactory(sink('fallback')).asFallback());

  test('if the collection is only declared', async () => {
    container.collection<Sink>([]);
    expect(await started()).toEqual(['fallback']);
  });

  test('beside another fallback', async () => {
    container.append<Sink>().toFactory(sink('other')).asFallback();
    expect(await started()).toEqual(['fallback', 'other']);
  });

  test('beside an element that has a condition', async () => {
    container
      .append<Sink>()
      .toFactory(sink('never'))
      .when(() => false);
    expect(await started()).toEqual(['fallback']);
  });

  test('unless a regular element takes its place', async () => {
    container.append<Sink>().toFactory(sink('regular'));
    expect(await started()).toEqual(['regular']);
  });
});

test('a fallback is built if the regular binding has a condition', async () => {
  container.register<Sink>().toFactory(sink('fallback')).asFallback();
  container.register<Sink>().toFactory(sink('shop')).whenInjectedInto(Shop);
  expect(await started()).toEqual(['fallback']);
});

test('each name has its own winner', async () => {
  container.register<Sink>().toFactory(sink('a')).named('a').asFallback();
  container.register<Sink>().toFactory(sink('lost')).named('b').asFallback();
  container.register<Sink>().toFactory(sink('b')).named('b');
  container.register(token<Sink>('Other')).toFactory(sink('other')).asFallback();
  expect(await started()).toEqual(['a', 'b', 'other']);
});

test('an async binding for a registered class that does not take it is not built', async () => {
  container.register(Shop);
  container.register(token('Other')).toValue(1);
  container.register<Sink>().toAsyncFactory(asyncSink('shop')).whenInjectedInto(Shop);
  expect(await started()).toEqual([]);
});

test('a binding is not built if one of its conditions can never hold', async () => {
  container
    .register<Sink>()
    .toAsyncFactory(asyncSink('never'))
    .when(({ consumer }) => consumer === Shop)
    .when(() => false);
  container
    .register<Sink>()
    .toFactory(sink('on demand'))
    .named('sync')
    .when(({ member }) => member === 'sink');
  expect(await started()).toEqual([]);
});

test('a decorator with nothing to wrap is not built', async () => {
  container.decorate<Sink>().withFactory(sink('decorator'), []).singleton();
  expect(await started()).toEqual([]);
});

describe('a dry run', () => {
  test('builds a transient that is never chosen, and counts only services', async () => {
    container.register<Sink>().toFactory(sink('regular'));
    container.register<Sink>().toFactory(sink('fallback')).transient().asFallback();
    container.register(token('Alias')).toAlias<Sink>();
    expect(await container.dryRun()).toEqual({ built: 2, skipped: [] });
    expect(built.sort()).toEqual(['fallback', 'regular']);
  });

  test('builds a transient once for its consumer, and not again by itself', async () => {
    container.register<Sink>().toFactory(sink('sink')).transient();
    container.register(Shop).toFactory((_: Sink) => new Shop());
    await container.dryRun();
    expect(built).toEqual(['sink']);
  });

  test('lists what it skips in order, with the value that each lacks', async () => {
    const [User, Audit, Page] = ['User', 'Audit', 'Page'].map((name) => token<unknown>(name));
    container.register(User).toScopeValue();
    container.register(Audit).toFactory(String, [User]).scoped();
    container.register(Page).toFactory(String, [Audit]).scoped();
    const reason = expect.stringContaining('User');
    expect((await container.dryRun()).skipped).toEqual(['Audit', 'Page'].map((name) => ({ name, reason })));
  });
});
