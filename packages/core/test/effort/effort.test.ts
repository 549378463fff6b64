/**
 * The short ways through the core give the same results as the general one, so no other test notices if one is lost.
 * Each budget is up to a twentieth above the calls that its case takes. Raise one only if `npm run bench` shows no loss.
 */
import { Container, named, token, type Factory, type Lazy } from '@tenon/core';
import { callsOf } from './calls';
import { Orders, Shop, SystemClock, registered, type Clock, type Log } from './shop';

type Application = typeof import('./shop');

/** The application and the core, as a new process has them. */
function loaded() {
  let application!: Application;
  jest.isolateModules(() => void (application = require('./shop')));
  return application;
}

describe('a start', () => {
  test.each<[string, number, (application: Application) => unknown]>([
    ['with singletons', 1095, (app) => app.registered('singleton').get(app.Shop)],
    ['with transients', 1408, (app) => app.registered('transient').get(app.Shop)],
    ['with scoped services', 1360, (app) => app.registered('scoped').createScope().get(app.Shop)],
    ['with verify()', 1136, (app) => app.registered('singleton').verify()],
    ['with start()', 1375, (app) => app.registered('singleton').start()],
    ['with discover()', 2411, (app) => app.discovered('singleton').get(app.Shop)],
    ['with discover() and verify()', 3020, (app) => app.discovered('singleton').verify()],
  ])('%s takes at most %i calls', async (_, budget, start) => {
    const application = loaded();
    expect(await callsOf(() => start(application))).toBeLessThanOrEqual(budget);
  });
});

class Session {
  dispose() {}
}
class Page {
  constructor(
    readonly logs: Log[],
    readonly orders: Factory<Orders>,
    readonly clock: Lazy<Clock>,
  ) {}
}
const Now = token<number>('Now');

function shop(lifetime: 'singleton' | 'scoped' | 'transient') {
  const container = registered(lifetime);
  container.register(Session).scoped();
  container.register(Page).transient();
  container.append<Log>().toAlias<Log>();
  container.register(Now).toFactory((clock: Clock) => clock.now());
  return container;
}

describe('once it is warm,', () => {
  test.each<[string, number, Parameters<typeof shop>[0], (container: Container) => unknown]>([
    ['a singleton', 2, 'singleton', (container) => container.get(Shop)],
    ['a singleton by its interface', 2, 'singleton', (container) => container.get<Log>()],
    ['a singleton that is awaited', 46, 'singleton', (container) => container.getAsync(Shop)],
    ['a graph of transients', 4, 'transient', (container) => container.get(Shop)],
    ['a factory', 14, 'transient', (container) => container.get(Now)],
    ['a collection', 15, 'transient', (container) => container.getAll<Log>()],
    ['a class with markers', 25, 'transient', (container) => container.get(Page).orders()],
    ['create()', 22, 'singleton', (container) => container.create(Orders)],
    ['an empty scope', 10, 'scoped', (container) => container.createScope().dispose()],
    ['a graph in a scope', 7, 'scoped', (container) => container.createScope().get(Shop)],
    ['a scope with a disposer', 60, 'scoped', (container) => container.runInScope((scope) => scope.get(Session))],
    ['a child container', 198, 'singleton', (container) => container.createChild().get(Shop)],
  ])('%s takes at most %i calls', async (_, budget, lifetime, work) => {
    const container = shop(lifetime);
    for (let round = 0; round < 20; round++) await work(container);
    expect(await callsOf(() => work(container))).toBeLessThanOrEqual(budget);
  });
});

test('a class with no metadata is read once, however often it is built', async () => {
  const container = new Container();
  const Plain = new Function('return class Plain {}')();
  container
    .register(Plain, [])
    .transient()
    .onActivate(() => {});
  for (let round = 0; round < 20; round++) container.get(Plain);
  expect(await callsOf(() => container.get(Plain))).toBeLessThanOrEqual(23);
});

describe('four times the bindings of one declaration take at most five times the calls:', () => {
  test.each<[string, (container: Container, index: number) => unknown]>([
    [
      'names',
      (container, index) => {
        container.register<Clock>().to(SystemClock).named(index);
        container.register(token(`user ${index}`)).toAlias(named<Clock>(index));
      },
    ],
    ['classes of one function', (container) => container.register(class Made {})],
    ['fallbacks', (container, index) => container.register<Clock>().to(SystemClock).named(index).asFallback()],
  ])('%s', async (_, add) => {
    const start = (count: number) => {
      const container = new Container();
      for (let index = 0; index < count; index++) add(container, index);
      return container.start();
    };
    const [few, many] = [await callsOf(() => start(20)), await callsOf(() => start(80))];
    expect(many / few).toBeLessThan(5);
  });
});
