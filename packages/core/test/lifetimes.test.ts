import { Container, Scope, named, token, type Factory, type Keyed, type Lazy, type Owned } from '@tenon/core';
import { Injectable } from '@tenon/decorators';
import { eachStrategy } from './strategies';
import { gate, pathOf, rejected, thrown, tick } from './support';

class Clock {}
class Session {}
class Page {
  constructor(
    readonly clock: Clock,
    readonly session: Session,
  ) {}
}
interface Job {
  id: number;
}
class Worker {
  constructor(readonly job: Job) {}
}

function site() {
  const container = new Container();
  container.register(Clock).singleton();
  container.register(Session).scoped();
  container.register(Page);
  return container;
}

eachStrategy(() => {
  describe('a lifetime', () => {
    it('decides how far an instance is shared', () => {
      const container = site();
      const [one, two] = [container.createScope(), container.createScope()];
      const pages = [one.get(Page), one.get(Page), one.get(Page), two.get(Page)];
      expect(new Set(pages).size).toBe(4);
      expect(new Set(pages.map((page) => page.session)).size).toBe(2);
      expect(pages[2].session).toBe(one.get(Session));
      expect(new Set([...pages.map((page) => page.clock), container.get(Clock)]).size).toBe(1);
    });

    it('comes from the registration, else @Injectable, else the container, else is transient', () => {
      @Injectable({ lifetime: 'singleton' })
      class Stated {}
      class Heir extends Stated {}
      const lifetimeOf = (container: Container) => container.inspect().nodes.map(({ lifetime }) => lifetime);
      const container = new Container({ defaultLifetime: 'scoped' });
      container.register(Stated).transient();
      container.register(Heir);
      container.register(Clock);
      expect(lifetimeOf(container)).toEqual(['transient', 'singleton', 'scoped']);
      const plain = new Container();
      plain.register(Clock);
      expect(lifetimeOf(plain)).toEqual(['transient']);
    });

    it.each([0, '', false, null, NaN])('caches %p like any other service', (falsy) => {
      const [ONE, EACH] = [token<unknown>('one'), token<unknown>('each')];
      const make = jest.fn(() => falsy);
      const container = new Container();
      container.register(ONE).toFactory(make, []).singleton();
      container.register(EACH).toFactory(make, []).scoped();
      const scope = container.createScope();
      for (let i = 0; i < 4; i++) expect([container.get(ONE), scope.get(EACH)]).toEqual([falsy, falsy]);
      expect(make).toHaveBeenCalledTimes(2);
    });

    it('keeps a subclass apart from its base, however often either is asked for', () => {
      class Stopwatch extends Clock {}
      const container = site();
      container.register(Stopwatch).singleton();
      for (let i = 0; i < 4; i++) expect(container.get(Clock).constructor).toBe(Clock);
      for (let i = 0; i < 4; i++) expect(container.get(Stopwatch).constructor).toBe(Stopwatch);
    });

    it('keeps two containers apart', () => {
      const [one, two] = [site(), site()];
      for (let i = 0; i < 4; i++) expect(one.get(Clock)).not.toBe(two.get(Clock));
    });
  });

  describe('a scoped service', () => {
    it('is refused outside a scope, with the path', () => {
      const error = thrown(() => site().get(Page));
      expect(error.code).toBe('no-active-scope');
      expect(pathOf(error)).toEqual(['Page', 'Session']);
    });

    it('is refused once its scope is disposed', async () => {
      const scope = site().createScope();
      for (let i = 0; i < 4; i++) scope.get(Session);
      await scope.dispose();
      expect(thrown(() => scope.get(Session)).code).toBe('scope-disposed');
      expect(thrown(() => scope.createScope()).code).toBe('scope-disposed');
      expect(thrown(() => scope.run(() => 1)).code).toBe('scope-disposed');
      expect(thrown(() => scope.hold()).code).toBe('scope-disposed');
    });

    it('is made anew in a nested scope', () => {
      const outer = site().createScope();
      expect(outer.createScope().get(Session)).not.toBe(outer.get(Session));
    });

    it('lives in the nearest scope with its tag, and gets its dependencies there', () => {
      const container = new Container();
      container.register(Clock).singleton();
      container.register(Session).scoped();
      container.register(Page).scoped('visit');
      const visit = container.createScope({ tag: 'visit' });
      const inner = visit.createScope({ tag: 'click' });
      expect(inner.tag).toBe('click');
      expect(inner.get(Page)).toBe(visit.get(Page));
      expect(inner.get(Page).session).toBe(visit.get(Session));
      expect(inner.get(Page).session).not.toBe(inner.get(Session));
      expect(inner.createScope({ tag: 'visit' }).get(Page)).not.toBe(visit.get(Page));
      expect(thrown(() => container.createScope().get(Page)).message).toContain('no scope tagged "visit" is active');
    });

    it('never runs inside a singleton, through any depth of transients', () => {
      const built = jest.fn();
      class Cache {
        constructor(readonly page: Page) {
          built();
        }
      }
      const container = site();
      container.register(Cache).singleton();
      const error = thrown(() => container.createScope().get(Cache));
      expect(error.code).toBe('captive-dependency');
      expect(pathOf(error)).toEqual(['Cache', 'Page', 'Session']);
      expect(built).not.toHaveBeenCalled();
    });
  });

  describe('the ambient scope', () => {
    it('lasts across awaits, and keeps concurrent work apart', async () => {
      const container = site();
      const work = () =>
        container.runInScope(async (scope) => {
          await tick();
          expect(container.get(Page).session).toBe(scope.get(Session));
          return container.get(Session);
        });
      expect(new Set(await Promise.all([work(), work(), work()])).size).toBe(3);
    });

    it('follows a bound function into any other scope', () => {
      const container = site();
      const [mine, other] = [container.createScope(), container.createScope()];
      const callback = mine.bind((n: number) => [n, container.get(Session)]);
      expect(other.run(() => callback(1))[1]).toBe(mine.get(Session));
      expect(callback(7)[0]).toBe(7);
    });

    it('belongs to one container, and leaves that of another in place', () => {
      const [one, two] = [site(), site()];
      const scope = one.createScope();
      scope.run(() => {
        expect(thrown(() => two.get(Session)).code).toBe('no-active-scope');
        two.createScope().run(() => expect(one.get(Session)).toBe(scope.get(Session)));
      });
    });

    it('is hidden from a singleton and all that it holds', async () => {
      const container = new Container();
      const later = gate<string>();
      class Helper {
        constructor(readonly scope: Scope) {
          setImmediate(() => later.open(thrown(() => container.get(Session)).code));
        }
      }
      class Service {
        constructor(readonly helper: Helper) {}
      }
      container.register(Session).scoped();
      container.register(Helper);
      container.register(Service).singleton();
      const { helper } = container.createScope().run(() => container.get(Service));
      expect(helper.scope).toBe(container);
      expect(await later.opened).toBe('no-active-scope');
    });

    it('refuses work that outlives it only what is scoped', async () => {
      const container = site();
      const late = await container.runInScope((scope) => scope.bind(<T>(fn: () => T) => fn()));
      expect(late(() => container.get(Clock))).toBe(container.get(Clock));
      expect(thrown(() => late(() => container.get(Page))).code).toBe('scope-disposed');
    });

    it('is kept open by a hold until that is released', async () => {
      const container = site();
      let release!: () => void;
      let held!: Scope;
      const ended = jest.fn();
      const run = container.runInScope({ tag: 'job' }, (scope) => {
        held = scope;
        scope.hold()();
        release = scope.createScope().hold();
      });
      void run.then(ended);
      await tick();
      expect(ended).not.toHaveBeenCalled();
      expect([held.tag, held.get(Session)]).toEqual(['job', expect.any(Session)]);
      release();
      release();
      await run;
      expect(thrown(() => held.get(Session)).code).toBe('scope-disposed');
    });
  });

  describe('a deferred dependency', () => {
    class Holder {
      constructor(
        readonly make: Factory<Session>,
        readonly byName: Keyed<Session>,
        readonly each: Iterable<Session>,
        readonly scope: Scope,
      ) {}
      all() {
        return [this.make(), this.byName.get('a'), ...this.each];
      }
    }
    function holding(lifetime: 'singleton' | 'scoped') {
      const container = site();
      container.register(Session).named('a').toAlias(Session);
      container.append(Session).toAlias(Session);
      container.register(Holder)[lifetime]();
      container.verify();
      return container;
    }

    it('held by a singleton resolves in the ambient scope of each call', () => {
      const container = holding('singleton');
      const holder = container.createScope().get(Holder);
      for (const scope of [container.createScope(), container.createScope()]) {
        expect(new Set([...scope.run(() => holder.all()), scope.get(Session)]).size).toBe(1);
      }
      expect(thrown(() => holder.make()).code).toBe('no-active-scope');
    });

    it("held by a scoped service resolves in that service's scope", async () => {
      const container = holding('scoped');
      const home = container.createScope();
      const holder = home.get(Holder);
      expect(holder.scope).toBe(home);
      expect(new Set([...container.createScope().run(() => holder.all()), home.get(Session)]).size).toBe(1);
      await home.dispose();
      expect(thrown(() => holder.make()).code).toBe('scope-disposed');
    });

    it('is captive if it is Lazy, and not if it is Owned', () => {
      class Waits {
        constructor(readonly session: Lazy<Session>) {}
      }
      class Owns {
        constructor(readonly session: Owned<Session>) {}
      }
      const container = site();
      container.register(Waits).singleton();
      container.register(Owns).singleton();
      expect(thrown(() => container.get(Waits)).code).toBe('captive-dependency');
      const scope = container.createScope();
      expect(scope.get(Owns).session.value).not.toBe(scope.get(Session));
    });
  });

  describe('a scope value', () => {
    function jobs() {
      const container = site();
      container.register<Job>().toScopeValue();
      container.register(Worker);
      return container;
    }

    it('is inherited by nested scopes, which may have their own', () => {
      const outer = jobs().createScope();
      outer.set<Job>({ id: 1 });
      const own = outer.createScope();
      own.set<Job>({ id: 2 });
      const ids = [outer, outer.createScope().createScope(), own].map((scope) => scope.get(Worker).job.id);
      expect(ids).toEqual([1, 1, 2]);
    });

    it('is missing-scope-value until it is set', async () => {
      const scope = jobs().createScope();
      const error = thrown(() => scope.get(Worker));
      expect([error.code, pathOf(error)]).toEqual(['missing-scope-value', ['Worker', 'Job']]);
      expect((await rejected(scope.getAsync(Worker))).code).toBe('missing-scope-value');
      scope.set<Job>({ id: 3 });
      expect(scope.get(Worker).job.id).toBe(3);
    });

    it('is set once, and not after an inherited one was read', () => {
      const outer = jobs().createScope();
      outer.set<Job>({ id: 1 });
      expect(thrown(() => outer.set<Job>({ id: 2 })).code).toBe('invalid-scope-value');
      const inner = outer.createScope();
      inner.get(Worker);
      expect(thrown(() => inner.set<Job>({ id: 2 })).code).toBe('invalid-scope-value');
      expect(inner.get<Job>().id).toBe(1);
    });

    it('cannot be undefined, nor stand in for a service', () => {
      const scope = jobs().createScope();
      expect(thrown(() => scope.set<Job>(undefined as never)).message).toContain('cannot be set to undefined');
      expect(thrown(() => scope.set(Session, new Session())).message).toContain('is not a scope value');
    });

    it('can have a name and a tag', () => {
      const USER = token<string>('user');
      const container = new Container();
      container.register(USER).toScopeValue().named('actor').scoped('request');
      const request = container.createScope({ tag: 'request' });
      request.createScope().set(named(USER, 'actor'), 'root');
      expect(request.get(named(USER, 'actor'))).toBe('root');
      expect(thrown(() => container.createScope().set(named(USER, 'actor'), 'x')).code).toBe('no-active-scope');
    });

    it('is captive in a singleton', () => {
      const container = jobs();
      container.override(Worker).singleton();
      expect(thrown(() => container.verify()).code).toBe('captive-dependency');
    });
  });
});
