/** What a class is where a function has made it, or a decorator has returned it. */
import { Container, type Inject } from '@tenon/core';
import { faults } from './support';

interface Timed {
  readonly clock?: Clock;
}
interface Store<T> {
  readonly item?: T;
}
class Clock {}
class Rates {}
type Class = new (...args: any[]) => any;

describe('a class that a function made', () => {
  const storeOf = <T>() =>
    class implements Store<T>, Timed {
      item?: T;
    };
  const RatesStore = storeOf<Rates>();
  const ClockStore = storeOf<Clock>();

  test('has each of its interfaces once, in the form that the call gives', () => {
    const container = new Container();
    container.scan([RatesStore, ClockStore]).asCollection();
    const classesIn = (stores: object[]) => stores.map(({ constructor }) => constructor);
    expect(classesIn(container.getAll<Store<Rates>>())).toEqual([RatesStore]);
    expect(classesIn(container.getAll<Timed>())).toEqual([RatesStore, ClockStore]);
    expect(container.inspect().nodes).toHaveLength(2);
  });

  test('is the one that its constant names', () => {
    class Report {
      constructor(readonly store: Inject<typeof ClockStore>) {}
    }
    const container = new Container();
    container.register(RatesStore);
    container.register(Report);
    expect(faults(container)).toEqual(['missing-binding']);
  });
});

describe('a decorator that returns', () => {
  class Stub {
    stub = true;
  }

  test('a top-level class leaves that class what it is', () => {
    const stubbed = (_: Class, _context: unknown): any => Replacement;
    @stubbed
    class Quote {
      constructor(readonly rates: Rates) {}
    }
    const container = new Container();
    container.register(Quote);
    expect([faults(container), container.get(Replacement)]).toEqual([[], new Replacement()]);
  });

  test('a subclass with typed rest parameters gets those, and not the parameters of the original', () => {
    const timed = (cls: Class, _context: unknown): any =>
      class extends cls {
        constructor(...clocks: Clock[]) {
          super(clocks);
        }
      };
    @timed
    class Quote {
      constructor(readonly rates: Rates) {}
    }
    const container = new Container();
    container.collection(Clock, [Clock, Clock]);
    expect(container.create(Quote).rates).toEqual([new Clock(), new Clock()]);
  });

  test('a subclass with an interface of its own has both its own and those of the original', () => {
    const timed = (cls: Class, _context: unknown): any => class extends cls implements Timed {};
    @timed
    class Stubs extends Stub implements Store<Stub> {}
    const container = new Container();
    container.scan([Stubs]).asInterfaces();
    expect([container.has<Timed>(), container.has<Store<Stub>>()]).toEqual([true, true]);
  });
});

class Replacement {}
