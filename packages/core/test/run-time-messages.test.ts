/** The whole text of the errors that only a resolve or a disposal can give. */
import { Container, all, assisted, factory, keyed, lazy, named, token, type Any, type Family } from '@tenon/core';
import { gate, messageOf, rejected } from './support';

const [Job, Db] = [token<any>('Job'), token<any>('Db')];
const make = () => ({});
interface Handler<C> {
  handle(command: C): void;
}

const CASES: Record<string, (container: Container) => unknown> = {
  'a disposed scope'(container) {
    const scope = container.createScope();
    void scope.dispose();
    scope.get(Db);
  },
  'a disposed scope with a tag'(container) {
    const scope = container.createScope({ tag: 'job' });
    void scope.dispose();
    scope.get(Db);
  },
  'a scope of a disposed container'(container) {
    const scope = container.createScope({ tag: 'job' });
    void container.dispose();
    scope.get(Db);
  },
  'work that outlives its ambient scope'(container) {
    container.register(Db).toFactory(make).scoped();
    const scope = container.createScope();
    scope.run(() => [scope.dispose(), container.get(Db)]);
  },
  'a resolve in flight at disposal'(container) {
    container.register(Db).toAsyncFactory(async () => ({}));
    const scope = container.createScope();
    return Promise.all([scope.getAsync(Db), scope.dispose()]);
  },
  'a scope with the wrong tag'(container) {
    container.register(Db).toFactory(make).scoped('job');
    container.createScope().get(Db);
  },
  'a scope value with no scope'(container) {
    container.register(Job).toScopeValue();
    container.get(Job);
  },
  'a scope value that is not set'(container) {
    container.register(Job).toScopeValue();
    container.createScope().get(Job);
  },
  'setting what is no scope value'(container) {
    container.register(Job).toValue(1);
    container.createScope().set(Job, 2);
  },
  'setting undefined'(container) {
    container.register(Job).toScopeValue();
    container.createScope().set(Job, undefined);
  },
  'setting twice'(container) {
    container.register(Job).toScopeValue();
    const scope = container.createScope();
    for (const job of [1, 2]) scope.set(Job, job);
  },
  "a parent's factory in the scope of a child that differs"(container) {
    container.register(Db).toFactory(make).scoped().named('main');
    const getDb = container.get(factory(named(Db, 'main')));
    const child = container.createChild();
    child.register(Db).toFactory(make).scoped().named('main');
    child.createScope().run(getDb);
  },
  'a factory that returns undefined'(container) {
    container.register(Db).toFactory(() => undefined);
    container.get(Db);
  },
  'a factory that throws no Error'(container) {
    container.register(Db).toFactory(() => {
      throw { message: 42 };
    });
    container.get(Db);
  },
  'a promise from onActivate'(container) {
    container
      .register(Db)
      .toFactory(make)
      .onActivate(() => Promise.resolve());
    container.get(Db);
  },
  'get() of an async transient'(container) {
    container.register(Db).toAsyncFactory(async () => ({}));
    container.get(Db);
  },
  'get() of a singleton in flight'(container) {
    container
      .register(Db)
      .toAsyncFactory(() => gate().opened)
      .singleton();
    void container.getAsync(Db);
    container.get(Db);
  },
  'a thenable through getAsync()'(container) {
    container.register(Db).toValue({ then() {} });
    return container.getAsync(Db);
  },
  'a singleton that resolves itself'(container) {
    container
      .register(Db)
      .toFactory((self) => self(), [factory(Db)])
      .singleton();
    container.get(Db);
  },
  'a Lazy that is read by what it builds'(container) {
    container.register(Db).toFactory(() => later.value);
    const later: any = container.get(lazy(Db));
    return later.value;
  },
  'too few arguments for a factory'(container) {
    container.register(Job).toFactory((a, b) => [a, b], [assisted(), assisted()]);
    container.get(factory<unknown, [number]>(Job))(1);
  },
  'a Keyed with no names': (container) => container.get(keyed(Db)).get('main'),
  'a Family that is given no class'(container) {
    container.register<Handler<Date>>().toValue({ handle() {} });
    container.get<Family<Handler<Any>>>().for(new Date() as never);
  },
  'a disposer that throws'(container) {
    container
      .register(Db)
      .toValue({})
      .onDispose(() => Promise.reject(new Error('still in use')));
    return container.dispose();
  },
  'too many arguments'(container) {
    container.register(all(Db) as any).toValue(Array(50_001).fill(0));
    container.register(Job).toFactory((...dbs: any[]) => dbs, [all(Db)]);
    container.get(Job);
  },
  'a long path'(container) {
    const links = Array.from({ length: 20 }, (_, i) => token(`Link${i}`));
    links.slice(1).forEach((link, i) => container.register(links[i]).toFactory(make, [link]));
    container.register(links[19]).toFactory(() => undefined);
    container.get(links[0]);
  },
};

test.each(Object.keys(CASES))('%s', async (name) => {
  const error = await rejected((async () => CASES[name](new Container()))());
  expect(
    messageOf(() => {
      throw error;
    }),
  ).toMatchSnapshot();
});

test.each([
  [50, 50, 'toValue(…)'],
  [53, 50, '… and 3 more in .diagnostics.'],
])('a report of %d faults prints %d', (faults, printed, end) => {
  const container = new Container();
  for (let i = 0; i < faults; i++) container.register(token(`A${i}`)).toFactory(make, [token(`B${i}`)]);
  const message = messageOf(() => container.verify());
  expect([message.split('missing-binding:').length - 1, message.slice(-end.length)]).toEqual([printed, end]);
});
