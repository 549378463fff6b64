import {
  Container,
  factory,
  keyOf,
  named,
  token,
  type Any,
  type Assisted,
  type DecorationSite,
  type Factory,
  type Meta,
} from '@tenon/core';
import { eachStrategy } from './strategies';
import { faults, thrown } from './support';

interface Audited {
  user: string;
}
class Pay implements Audited {
  user = '';
}
class Ping {}

interface Handler<C> {
  handle(command?: C): string;
}
class PayHandler implements Handler<Pay> {
  handle = () => 'pay';
}
class PingHandler implements Handler<Ping> {
  handle = () => 'ping';
}
class Retry<C> implements Handler<C> {
  constructor(readonly inner: Handler<C>) {}
  handle = () => `retry(${this.inner.handle()})`;
}
class Audit<C extends Audited> implements Handler<C> {
  constructor(readonly inner: Handler<C>) {}
  handle = () => `audit(${this.inner.handle()})`;
}
class Bus {
  constructor(readonly pay: Handler<Pay>) {}
}

function handlers(lifetime: 'transient' | 'scoped' | 'singleton' = 'transient') {
  const container = new Container();
  container.register<Handler<Pay>>().to(PayHandler)[lifetime]().withMetadata({ retries: 3 });
  container.register<Handler<Ping>>().to(PingHandler)[lifetime]();
  container.register(Bus);
  return container;
}

eachStrategy(() => {
  describe('a decorator', () => {
    it('wraps those before it, and only where its constraint holds', () => {
      const container = handlers();
      container.decorate<Handler<Any>>().with(Audit);
      container.decorate<Handler<Any>>().with(Retry);
      container.verify();
      expect(container.get(Bus).pay.handle()).toBe('retry(audit(pay))');
      expect(container.get<Handler<Ping>>().handle()).toBe('retry(ping)');
    });

    it('can be a function, with dependencies of its own', () => {
      const MARK = token<string>('mark');
      const container = handlers();
      container.register(MARK).toValue('!');
      container.register(Ping);
      container.decorate<Handler<Pay>>().withFactory((inner, _ping: Ping) => ({ handle: () => `${inner.handle()}?` }));
      container
        .decorate<Handler<Pay>>()
        .withFactory((inner, mark) => ({ handle: () => inner.handle() + mark }), [MARK]);
      container.decorate(MARK).withFactory((mark) => mark + mark);
      container.verify();
      expect(container.get(Bus).pay.handle()).toBe('pay?!!');
    });

    it("has its inner service's lifetime unless it states one", () => {
      const container = handlers('scoped');
      container.decorate<Handler<Pay>>().with(Retry);
      container.decorate<Handler<Ping>>().with(Retry).transient();
      const scope = container.createScope();
      expect(scope.get<Handler<Pay>>()).toBe(scope.get<Handler<Pay>>());
      expect(scope.get<Handler<Pay>>()).not.toBe(container.createScope().get<Handler<Pay>>());
      const [one, two] = [scope.get<Handler<Ping>>(), scope.get<Handler<Ping>>()] as Retry<Ping>[];
      expect([one === two, one.inner === two.inner]).toEqual([false, true]);
    });

    it('never makes a second inner instance, if it is conditional', () => {
      const container = handlers('singleton');
      container.decorate<Handler<Any>>().with(Retry).whenInjectedInto(Bus);
      container.verify();
      expect((container.get(Bus).pay as Retry<Pay>).inner).toBe(container.get<Handler<Pay>>());
    });

    it('shows its condition the implementation and its metadata', () => {
      const sites: DecorationSite[] = [];
      const container = handlers();
      container.decorate<Handler<Any>>().with(Audit);
      container
        .decorate<Handler<Any>>()
        .with(Retry)
        .when((site) => sites.push(site) > 0 && 'retries' in site.metadata);
      expect([container.get(Bus).pay.handle(), container.get<Handler<Ping>>().handle()]).toEqual([
        'retry(audit(pay))',
        'ping',
      ]);
      expect(sites[0]).toEqual({
        key: keyOf<Handler<Pay>>(),
        consumer: Bus,
        member: 'pay',
        implementation: PayHandler,
        metadata: { retries: 3 },
      });
      expect(container.get<Meta<Handler<Pay>, object>>().metadata).toEqual({ retries: 3 });
    });

    it('can take a Factory of the inner service, and so outlive it', async () => {
      class InScope<C> implements Handler<C> {
        constructor(readonly make: Factory<Handler<C>>) {}
        handle = () => `scope(${this.make().handle()})`;
      }
      const container = handlers('scoped');
      const captive = container.fork();
      container.decorate<Handler<Any>>().with(InScope).singleton();
      container.verify();
      const pay = container.get<Handler<Pay>>();
      expect(await container.runInScope(() => pay.handle())).toBe('scope(pay)');
      captive.decorate<Handler<Pay>>().with(Retry).singleton();
      expect(faults(captive)).toEqual(['captive-dependency']);
    });

    it('wraps elements and named bindings; with a name, only that one', () => {
      const container = new Container();
      container.append<Handler<Pay>>().to(PayHandler);
      container.register<Handler<Pay>>().to(PayHandler).named('card');
      container.register<Handler<Pay>>().to(PayHandler).named('cash');
      container.decorate<Handler<Any>>().with(Retry);
      container.decorate<Handler<Any>>().with(Audit).named('card');
      const all = [
        ...container.getAll<Handler<Pay>>(),
        ...['card', 'cash'].map((name) => container.get(named<Handler<Pay>>(name))),
      ];
      expect(all.map((handler) => handler.handle())).toEqual(['retry(pay)', 'audit(retry(pay))', 'retry(pay)']);
    });

    it('wraps an alias once, and leaves the class of its target alone', () => {
      const container = new Container();
      container.register(PayHandler).singleton();
      container.register<Handler<Pay>>().toAlias(PayHandler);
      container.register<Handler<Pay>>().toAlias<Handler<Pay>>().named('again');
      container.decorate<Handler<Any>>().with(Retry);
      expect((container.get<Handler<Pay>>() as Retry<Pay>).inner).toBe(container.get(PayHandler));
      expect(container.get(named<Handler<Pay>>('again'))).toBe(container.get<Handler<Pay>>());
    });

    it('passes Assisted arguments on to what it wraps', () => {
      class Greeting implements Handler<Ping> {
        constructor(readonly name: Assisted<string>) {}
        handle = () => this.name;
      }
      const container = handlers();
      container.override<Handler<Ping>>().to(Greeting);
      container.decorate<Handler<Any>>().with(Retry);
      expect(container.get(factory<Handler<Ping>, [string]>())('hi').handle()).toBe('retry(hi)');
    });

    it('stays when its service is overridden', () => {
      const container = handlers();
      container.decorate<Handler<Any>>().with(Retry);
      container.override<Handler<Pay>>().toValue({ handle: () => 'fake' });
      expect(container.get(Bus).pay.handle()).toBe('retry(fake)');
    });

    it('is disposed before what it wraps, and that only once if it is passed through', async () => {
      const log: string[] = [];
      const container = new Container();
      container
        .register<Handler<Pay>>()
        .to(PayHandler)
        .scoped()
        .onDispose(() => log.push('pay'));
      container.decorate<Handler<Pay>>().withFactory((inner) => inner);
      container
        .decorate<Handler<Pay>>()
        .with(Retry)
        .onDispose(() => log.push('retry'));
      await container.runInScope((scope) => scope.get<Handler<Pay>>());
      expect(log).toEqual(['retry', 'pay']);
    });

    it('has to take what it wraps, and to be finished', () => {
      const container = handlers();
      container.decorate<Handler<Pay>>().with(PayHandler);
      container.decorate<Handler<Ping>>();
      expect(faults(container)).toEqual(['invalid-registration', 'incomplete-registration']);
    });

    it('works over an open generic in a collection in a child container, under a condition', () => {
      class Fallback<C> implements Handler<C> {
        handle = (_?: C) => 'open';
      }
      const parent = new Container();
      parent.append<Handler<Any>>().to(Fallback).singleton();
      const child = parent.createChild();
      child.append<Handler<Pay>>().to(PayHandler);
      child
        .decorate<Handler<Any>>()
        .with(Audit)
        .when(({ implementation }) => implementation === Fallback);
      child.verify();
      const [audited, plain] = child.getAll<Handler<Pay>>();
      expect([audited.handle(), plain.handle()]).toEqual(['audit(open)', 'pay']);
      expect([(audited as Audit<Pay>).inner]).toStrictEqual(parent.getAll<Handler<Pay>>());
      expect((audited as Audit<Pay>).inner).toBe(parent.getAll<Handler<Pay>>()[0]);
    });
  });

  describe('an initializer', () => {
    class Refund extends Pay {}
    class Lookalike {
      user = '';
    }

    it('runs once on each new instance that declares its key, before onActivate', () => {
      const container = new Container();
      container.initialize<Audited>((audited) => (audited.user += 'initialized'));
      container
        .register(Refund)
        .singleton()
        .onActivate((refund) => (refund.user += ', activated'));
      container.register<Audited>().toAlias(Refund);
      container
        .register<Audited>()
        .toFactory(() => ({ user: '' }))
        .named('made');
      container.register(Ping);
      container.verify();
      expect([container.get<Audited>().user, container.get(Refund).user]).toEqual([
        'initialized, activated',
        'initialized, activated',
      ]);
      expect(container.get(named<Audited>('made')).user).toBe('initialized');
      expect(container.get(Ping)).toEqual({});
    });

    it('warns of a class that fits only by shape, and passes it over', () => {
      const container = new Container();
      container.initialize<Audited>((audited) => (audited.user = 'set'));
      container.register(Lookalike);
      expect(faults(container)).toEqual(['undeclared-match']);
      expect(container.get(Lookalike).user).toBe('');
    });

    it('fails the resolve if it throws', () => {
      const container = new Container();
      container.initialize(Pay, () => JSON.parse('{'));
      expect(thrown(() => container.create(Refund)).code).toBe('construction-failed');
    });
  });
});
