import { Container } from '@tenon/core';
import { faults, thrown } from './support';

let built: string[];
beforeEach(() => (built = []));

interface Log {}
class Silent implements Log {
  constructor() {
    built.push('Silent');
  }
}
class Loud implements Log {
  constructor() {
    built.push('Loud');
  }
}
class Report {
  constructor(readonly log: Log) {}
}
class Other {}

describe('a singleton that is never chosen', () => {
  test.each<[string, (container: Container) => unknown]>([
    [
      'whose condition is false',
      (c) =>
        c
          .register(Silent)
          .singleton()
          .when(() => false),
    ],
    [
      'that is for a consumer which does not take it',
      (c) => [c.register(Other), c.register(Silent).singleton().whenInjectedInto(Other)],
    ],
    ['that is for a consumer which is not there', (c) => c.register(Silent).singleton().whenWithin(Other)],
    [
      'that is an element',
      (c) =>
        c
          .append<Log>()
          .to(Silent)
          .singleton()
          .when(() => false),
    ],
    [
      'that is async',
      (c) =>
        c
          .register<Log>()
          .toAsyncFactory(async () => new Silent())
          .singleton()
          .when(() => false),
    ],
    [
      'that is a fallback',
      (c) => [c.register<Log>().to(Silent).singleton().asFallback(), c.register<Log>().toValue({})],
    ],
    [
      'that is a fallback element',
      (c) => [c.append<Log>().to(Silent).singleton().asFallback(), c.append<Log>().toValue({})],
    ],
    [
      'that only such a service needs',
      (c) => [c.register(Report).when(() => false), c.register<Log>().to(Silent).singleton().whenInjectedInto(Report)],
    ],
  ])('%s is not started', async (_, register) => {
    const container = new Container();
    register(container);
    await container.start();
    expect(built).toEqual([]);
  });

  test('is not built by a dry run', async () => {
    const container = new Container();
    container
      .register(Silent)
      .singleton()
      .when(() => false);
    await container.dryRun();
    expect(built).toEqual([]);
  });

  test('is checked all the same', () => {
    const container = new Container();
    container
      .register(Report)
      .singleton()
      .when(() => false);
    expect(faults(container)).toEqual(['missing-binding']);
  });
});

describe('a conditional singleton', () => {
  test('is started if its condition holds for a direct resolve, or for a consumer', async () => {
    const container = new Container();
    container
      .register(Silent)
      .singleton()
      .when(() => true);
    container.register<Log>().to(Loud).singleton().whenInjectedInto(Report);
    container.register(Report);
    await container.start();
    expect(built).toEqual(['Silent', 'Loud']);
  });

  test('may have a condition that expects a consumer', async () => {
    const container = new Container();
    container
      .register<Log>()
      .to(Loud)
      .singleton()
      .when((site) => site.consumer!.name === 'Report');
    container.register(Report);
    await container.start();
    expect(built).toEqual(['Loud']);
  });

  test.each(['whenInjectedInto', 'when'])('is there for create() if it is async, under %s', async (method) => {
    const container = new Container();
    const log = container
      .register<Log>()
      .toAsyncFactory(async () => new Loud())
      .singleton();
    if (method === 'when') log.when(({ consumer }) => consumer === Report);
    else log.whenInjectedInto(Report);
    await container.start();
    expect(container.create(Report).log).toBeInstanceOf(Loud);
  });
});

describe('two fallbacks', () => {
  function withFallbacks(...classes: (new () => Log)[]) {
    const container = new Container();
    for (const cls of classes) container.register<Log>().to(cls).singleton().asFallback();
    container.register(Report);
    return container;
  }

  test('do not clash if neither is used', () => {
    const container = withFallbacks(Silent, Loud);
    container.register<Log>().toValue({ own: true });
    container.verify();
    expect(container.get(Report).log).toEqual({ own: true });
  });

  test('do not clash in a child that has a binding of its own', () => {
    const child = withFallbacks(Silent, Loud).createChild();
    child.register<Log>().toValue({ own: true });
    expect(faults(child)).toEqual([]);
  });

  test('are one if they are the same', async () => {
    const container = withFallbacks(Silent, Silent);
    await container.start();
    expect(container.get(Report).log).toBe(container.get<Log>());
    expect(built).toEqual(['Silent']);
  });

  test('clash if they differ and one has to be chosen', () => {
    expect(faults(withFallbacks(Silent, Loud))).toEqual(['duplicate-binding']);
    const container = withFallbacks(Silent);
    container.register<Log>().to(Silent).transient().asFallback();
    expect(thrown(() => container.get(Report)).code).toBe('duplicate-binding');
  });

  test('do not tear a class that is registered as itself too', () => {
    const container = withFallbacks(Silent);
    container.register<Log>().toValue({});
    container.register(Silent).singleton();
    expect(faults(container)).toEqual([]);
  });
});
