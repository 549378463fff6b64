import { Container, type Scope } from '@tenon/core';
import { thrown } from './support';

class Db {
  dispose = jest.fn();
}

describe('a subclass of Container', () => {
  it('finds no name taken that the types of a container and a scope do not have', () => {
    const container = new Container();
    container.verify();
    expect(Object.getOwnPropertyNames(container)).toEqual([]);
    expect(Object.getPrototypeOf(Container.prototype)).toBe(Object.prototype);
    expect(['settings', 'close', 'root', 'add', 'lock', 'parent'].filter((name) => name in container)).toEqual([]);
  });

  it('can have any member of its own', async () => {
    class App extends Container {
      settings = { port: 80 };
      bindings = 'mine';
      close = jest.fn();
    }
    const app = new App({ defaultLifetime: 'singleton' });
    app.register(Db);
    const db = app.get(Db);
    expect(app.createChild().get(Db)).toBe(db);
    await app.dispose();
    expect([db.dispose.mock.calls.length, app.close.mock.calls.length]).toEqual([1, 0]);
    expect(thrown(() => app.get(Db)).code).toBe('scope-disposed');
  });

  it('is told from other containers by instanceof', () => {
    class App extends Container {}
    expect([new App() instanceof App, new App() instanceof Container, new Container() instanceof App]).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('is what use() passes on, and its overrides are called', async () => {
    const calls: string[] = [];
    class App extends Container {
      override createScope() {
        calls.push('createScope');
        return super.createScope();
      }
      override dispose() {
        calls.push('dispose');
        return super.dispose();
      }
    }
    {
      await using app = new App();
      expect(app.use((given) => expect(given).toBe(app))).toBe(app);
      await app.runInScope(() => undefined);
    }
    expect(calls).toEqual(['createScope', 'dispose']);
  });

  it("is a singleton's Scope, unless it hides a method of one", () => {
    class Worker {
      constructor(readonly scope: Scope) {}
    }
    class Plain extends Container {}
    class Runner extends Container {
      run = () => 'the app';
    }
    const [plain, runner] = [new Plain(), new Runner()];
    for (const app of [plain, runner]) app.register(Worker).singleton();
    expect(plain.get(Worker).scope).toBe(plain);
    expect(runner.get(Worker).scope.run(() => 'the work')).toBe('the work');
  });
});
