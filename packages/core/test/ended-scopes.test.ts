import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Container, token, type Scope } from '@tenon/core';
import { eachStrategy } from './strategies';
import { thrown, tick } from './support';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc') as () => void;

class Rows {}
class Transaction {
  dispose() {}
}
const USER = token<object>('user');

const timers: NodeJS.Timeout[] = [];
const idle = () => undefined;
const startTimer = () => void timers.push(setTimeout(idle, 60_000));
afterEach(() => timers.splice(0).forEach(clearTimeout));

function scoped(container = new Container()) {
  container.register(Rows).scoped();
  container.register(Transaction).scoped();
  container.register(USER).toScopeValue();
  return container;
}

eachStrategy(() => {
  describe('a scope that has ended', () => {
    it.each<[string, () => Container, (scope: Scope) => object]>([
      ['an instance', scoped, (scope) => scope.get(Rows)],
      ['a disposed instance', scoped, (scope) => scope.get(Transaction)],
      ['a value', scoped, (scope) => (scope.set(USER, {}), scope.get(USER))],
      ["a child container's instance", () => scoped(new Container().createChild()), (scope) => scope.get(Rows)],
      [
        'an instance of a scope inside it',
        scoped,
        (scope) => {
          const inner = scope.createScope();
          inner.run(startTimer);
          return inner.get(Rows);
        },
      ],
    ])('does not keep %s for a timer that was started in it', async (_, make, resolve) => {
      const container = make();
      const ref = await container.runInScope((scope) => {
        startTimer();
        return new WeakRef(resolve(scope));
      });
      await tick();
      gc();
      expect(ref.deref()).toBeUndefined();
      await container.dispose();
    });

    it('does not keep the singletons of a container that has ended too', async () => {
      const container = new Container();
      container.register(Rows).singleton();
      const ref = await container.runInScope((scope) => {
        startTimer();
        for (let i = 0; i < 12; i++) scope.get(Rows);
        return new WeakRef(scope.get(Rows));
      });
      await container.dispose();
      await tick();
      gc();
      expect([ref.deref(), container.has(Rows)]).toEqual([undefined, true]);
    });

    it('builds no second instance for a resolve that was under way', () => {
      class Quitter {
        constructor(scope: Scope) {
          void scope.dispose();
        }
      }
      class Job {
        constructor(_before: Rows, _quitter: Quitter, _after: Rows) {}
      }
      const container = scoped();
      container.register(Quitter);
      container.register(Job);
      expect(thrown(() => container.createScope().get(Job)).code).toBe('scope-disposed');
    });
  });
});
