import { Container, named, token, type Factory } from '@tenon/core';
import { eachStrategy } from './strategies';
import { faults, thrown } from './support';

const THEME = token<string>('theme');
class Clock {}
class Session {}
class View {
  constructor(readonly theme: string) {}
}
class Renderer {
  constructor(
    readonly view: Factory<View>,
    readonly session: Factory<Session>,
  ) {}
}

function themed(lifetime: 'transient' | 'scoped' | 'singleton') {
  const parent = new Container();
  parent.register(THEME).toValue('light');
  parent.register(Clock).singleton();
  parent.register(Session).scoped();
  parent.register(View, [THEME])[lifetime]();
  return parent;
}

function darkChild(parent: Container) {
  const child = parent.createChild();
  child.register(THEME).toValue('dark');
  return child;
}

eachStrategy(() => {
  describe('a child container', () => {
    it.each(['transient', 'scoped'] as const)(
      "plans a %s service again, and shares its parent's singletons",
      (lifetime) => {
        const parent = themed(lifetime);
        const child = darkChild(parent);
        const grandchild = child.createChild();
        expect([parent, child, grandchild].map((each) => each.createScope().get(View).theme)).toEqual([
          'light',
          'dark',
          'dark',
        ]);
        expect(grandchild.get(Clock)).toBe(parent.get(Clock));
        expect(faults(child)).toEqual([]);
      },
    );

    it('locks its parent, can be made at any time, and locks by itself', () => {
      const parent = themed('transient');
      const first = parent.createChild();
      expect(thrown(() => parent.register(Renderer)).code).toBe('container-locked');
      parent.get(View);
      first.register(Renderer);
      first.verify();
      expect(thrown(() => first.register(THEME)).code).toBe('container-locked');
      expect([parent.has(Renderer), darkChild(parent).has(Renderer), first.has(Renderer)]).toEqual([
        false,
        false,
        true,
      ]);
    });

    it("never reaches into a parent's singleton, and warns of that", () => {
      const parent = themed('singleton');
      const child = darkChild(parent);
      expect(faults(child)).toEqual(['shadowed-binding']);
      expect(child.get(View).theme).toBe('light');
      const own = darkChild(parent);
      own.register(View, [THEME]).singleton();
      expect([faults(own), own.get(View).theme, parent.get(View).theme]).toEqual([[], 'dark', 'light']);
    });

    it('does not, even through a Factory', () => {
      const parent = themed('transient');
      parent.register(Renderer).singleton();
      const child = darkChild(parent);
      expect(child.createScope().run(() => child.get(Renderer).view().theme)).toBe('light');
    });

    it("lends its scope to a parent's Factory, unless it changed that service's plan", () => {
      const parent = themed('scoped');
      parent.register(Renderer).singleton();
      const scope = darkChild(parent).createScope();
      const renderer = parent.get(Renderer);
      expect(scope.run(() => renderer.session())).toBe(scope.get(Session));
      expect(thrown(() => scope.run(() => renderer.view())).code).toBe('scope-mismatch');
    });

    it("resolves in a parent's ambient scope, beside the parent's instances", () => {
      const parent = themed('scoped');
      const child = darkChild(parent);
      const scope = parent.createScope();
      scope.run(() => {
        expect(child.get(Session)).toBe(scope.get(Session));
        expect([child.get(View).theme, parent.get(View).theme]).toEqual(['dark', 'light']);
        expect(child.get(View)).toBe(child.get(View));
      });
    });

    it('disposes its own singletons, and none of its parent', async () => {
      const disposed: string[] = [];
      const parent = themed('transient');
      parent.override(Clock).onDispose(() => disposed.push('clock'));
      const child = parent.createChild();
      child
        .register(View, [THEME])
        .singleton()
        .onDispose(() => disposed.push('view'));
      child.get(View);
      const clock = child.get(Clock);
      await child.dispose();
      expect([disposed, parent.get(Clock) === clock]).toEqual([['view'], true]);
      await parent.dispose();
      expect(disposed).toEqual(['view', 'clock']);
    });

    it("appends to its parent's collections", () => {
      const parent = new Container();
      parent.append(THEME).toValue('light');
      const child = parent.createChild();
      child.append(THEME).toValue('dark');
      expect([parent.getAll(THEME), child.getAll(THEME)]).toEqual([['light'], ['light', 'dark']]);
    });
  });

  describe('a fork', () => {
    it('is unlocked, and shares no instance and no later change', () => {
      const original = themed('singleton');
      const clock = original.get(Clock);
      const fork = original.fork();
      fork.override(THEME).toValue('test');
      expect([fork.get(View).theme, original.get(View).theme]).toEqual(['test', 'light']);
      expect(fork.get(Clock)).not.toBe(clock);
    });

    it('of a child shares nothing with the parent, and disposes all that it made', async () => {
      const disposed = jest.fn();
      const parent = themed('transient');
      parent.override(Clock).onDispose(disposed);
      const fork = darkChild(parent).fork();
      const clock = fork.get(Clock);
      expect([fork.get(View).theme, clock === parent.get(Clock)]).toEqual(['dark', false]);
      await fork.dispose();
      expect(disposed).toHaveBeenCalledTimes(1);
      expect(disposed.mock.calls[0][0]).toBe(clock);
    });

    it('leaves a value to the original to dispose', async () => {
      const disposed = jest.fn();
      const original = new Container();
      original.register(THEME).toValue('light').onDispose(disposed);
      await original.fork().dispose();
      expect(disposed).not.toHaveBeenCalled();
      await original.dispose();
      expect(disposed).toHaveBeenCalledWith('light');
    });
  });

  describe('an override', () => {
    class FakeClock extends Clock {}

    it('keeps the lifetime unless it states one', () => {
      const container = themed('transient');
      container.override(Clock).to(FakeClock);
      container.override(Session).transient();
      container.verify();
      expect(container.get(Clock)).toBeInstanceOf(FakeClock);
      expect(container.get(Clock)).toBe(container.get(Clock));
      expect(container.get(Session)).not.toBe(container.get(Session));
    });

    it('can itself be overridden, and works in a child', () => {
      const parent = themed('transient');
      parent.override(THEME).toValue('second');
      parent.override(THEME).toValue('third');
      const child = parent.createChild();
      child.override(THEME).toValue('fourth');
      expect([parent.get(View).theme, child.get(View).theme]).toEqual(['third', 'fourth']);
    });

    it('fails if there is nothing to replace, by key or by name', () => {
      const container = themed('transient');
      expect(thrown(() => container.override(Renderer)).code).toBe('missing-binding');
      container.override(THEME).toValue('dark').named('night');
      expect(thrown(() => container.get(View)).message).toContain('override() has nothing to replace');
    });

    it('replaces only the binding of its name', () => {
      const container = themed('transient');
      container.register(THEME).toValue('dark').named('night');
      container.override(THEME).toValue('black').named('night');
      expect([container.get(THEME), container.get(named(THEME, 'night'))]).toEqual(['light', 'black']);
    });
  });

  describe('use', () => {
    it('applies a function once, in a container, its forks and its children', () => {
      const clocks = jest.fn((container: Container) => void container.register(Clock));
      const container = new Container().use(clocks).use((each) => each.use(clocks));
      container.fork().use(clocks).verify();
      container.createChild().use(clocks).verify();
      expect(clocks).toHaveBeenCalledTimes(1);
    });
  });
});

describe('initializers', () => {
  interface Entity {
    id: number;
  }
  class User implements Entity {
    id = 1;
  }
  let container: Container;
  beforeEach(() => void (container = new Container()));

  test("a child's initializer gives it its own scoped instance, and a decorating factory is not initialized again", () => {
    container.register(User).scoped();
    container.decorate(User).withFactory((inner) => inner);
    container.initialize<Entity>((entity) => void entity.id++);
    const parents = container.get<Factory<User>>();
    const child = container.createChild();
    child.initialize<Entity>((entity) => void (entity.id *= 10));
    const scope = child.createScope();
    expect([container.createScope().get(User).id, scope.get(User).id]).toEqual([2, 20]);
    expect(thrown(() => scope.run(parents)).code).toBe('scope-mismatch');
  });
});
