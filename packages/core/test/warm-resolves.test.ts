/** What holds at the first resolve holds once the way has been specialised. */
import { Container, assisted, factory, token, value, type Scope } from '@tenon/core';
import { eachStrategy } from './strategies';
import { pathOf, thrown } from './support';

class Session {}
class Values {
  readonly values: unknown[];
  constructor(...values: unknown[]) {
    this.values = values;
  }
}
const plain = (source: string) => new Function(`return ${source}`)();

let container: Container;
beforeEach(() => void (container = new Container()));

eachStrategy(() => {
  test('zero and minus zero stay apart', () => {
    const Pair = plain('class { constructor(a, b) { this.values = [a, b] } }');
    container.register(Pair, [value(0), value(-0)]);
    expect(container.get<Values>(Pair).values).toEqual([0, -0]);
  });

  test('a class with 200 dependencies, and a tree of 400 transients, are built whole', () => {
    const Wide = plain('class { constructor() { this.values = [...arguments] } }');
    const Tree = token<Values>('Tree');
    container.register(Session);
    container.register(Wide, Array(200).fill(Session));
    container.register(Tree).to(Wide, [Wide, Wide]);
    const sessions = container.get(Tree).values.flatMap((each) => (each as Values).values);
    expect(new Set(sessions).size).toBe(400);
  });

  test('a tagged service is kept by the scope with its tag', () => {
    container.register(Session).scoped('request');
    const request = container.createScope({ tag: 'request' });
    const inner = request.createScope({ tag: 'step' });
    expect(new Set([inner.get(Session), request.get(Session), request.get(Session)]).size).toBe(1);
  });

  test.each([undefined, 'request'])('a scoped service with the tag %s that resolves itself is refused', (tag) => {
    class Loop {
      constructor(scope: Scope) {
        scope.get(Loop);
      }
    }
    container.register(Loop).scoped(tag);
    expect(thrown(() => container.createScope({ tag }).get(Loop)).code).toBe('cycle');
  });

  test('a singleton that resolves itself through another is refused', () => {
    class Outer {
      constructor() {
        container.get(Inner);
      }
    }
    class Inner {
      constructor(readonly outer: Outer) {}
    }
    container.register(Outer).singleton();
    container.register(Inner).singleton();
    expect(thrown(() => container.get(Outer)).code).toBe('cycle');
  });

  test('a singleton that fails behind an alias has the alias in its path', () => {
    interface Store {
      size?: number;
    }
    class Broken {
      constructor() {
        throw new Error('broken');
      }
    }
    class App {
      constructor(readonly store: Store) {}
    }
    container.register(Broken).singleton();
    container.register<Store>().toAlias(Broken);
    container.register(App).singleton();
    expect(pathOf(thrown(() => container.get(App)))).toEqual(['App', 'Store', 'Broken']);
  });

  test("a child's singleton gets the one of its parent, though both are the first of their container", () => {
    class Page {
      constructor(readonly session: Session) {}
    }
    class Local {}
    container.register(Session).singleton();
    const child = container.createChild();
    child.register(Local).singleton();
    child.register(Page).singleton();
    child.get(Local);
    expect(child.get(Page).session).toBe(container.get(Session));
  });

  test('a factory from a list names what it makes if it is given too few arguments', () => {
    const Line = plain('class Line { constructor(text) {} }');
    container.register(Line, [assisted()]);
    expect(pathOf(thrown(() => container.get(factory(Line))()))).toEqual(['Line']);
  });

  test('work that outlives its ambient scope can have what needs no scope, and nothing else', async () => {
    class Job {
      constructor(readonly scope: Scope) {}
    }
    container.register(Session).scoped();
    container.register(Job);
    const later = await container.runInScope((scope) => scope.bind((key: any) => container.get<any>(key)));
    expect(later(Job)).toBeInstanceOf(Job);
    expect(thrown(() => later(Session)).code).toBe('scope-disposed');
  });

  test('an object of dependencies is one argument, before and after others', () => {
    class Page {
      readonly args: unknown[];
      constructor(_a: { one: Session; two: Session }, _b: Session, _c: { three: Session; four?: Values }) {
        // eslint-disable-next-line prefer-rest-params -- what the constructor really got
        this.args = [...arguments];
      }
    }
    container.register(Session).toValue('session');
    expect(container.create(Page).args).toEqual([{ one: 'session', two: 'session' }, 'session', { three: 'session' }]);
  });
});
