/** A class stays what it was when a decorator or a wrapper takes its place. The classes of one function stay apart. */
import { Container, type Any, type Lazy, type PropertySelector } from '@tenon/core';
import { Injectable, OnActivate, PropertyInject } from '@tenon/decorators';
import { traced } from './library/widgets';
import { faults, thrown } from './support';

type Class = new (...args: any[]) => any;

interface Rule {
  check(): string;
}
interface Timed {
  readonly clock?: Clock;
}
interface Store<T> {
  readonly item: T;
}
class Clock {}
class Rates {
  rate = 2;
}

const subclass = (cls: Class): any => class extends cls {};
const proxy = (cls: Class): any => new Proxy(cls, {});
const wrapper = (cls: Class): any =>
  function (...args: unknown[]) {
    return new cls(...args);
  };
const delegate = (cls: Class): any =>
  class {
    constructor(...args: any[]) {
      return new cls(...args);
    }
  };

function stocked(propertySelector?: PropertySelector) {
  const container = new Container({ strict: true, propertySelector });
  container.register(Clock).singleton();
  container.register(Rates).singleton();
  return container;
}

describe.each(Object.entries({ subclass, proxy, wrapper, delegate, traced }))(
  'replaced by %s, a class',
  (_, replace) => {
    const replaced = (cls: Class, _context: unknown) => replace(cls);

    @replaced
    @Injectable({ lifetime: 'singleton' })
    class Quote implements Rule {
      @PropertyInject() clock!: Clock;
      constructor(readonly rates: Rates) {}
      check = () => 'checked';
    }

    test('keeps its dependencies, its lifetime and its name', () => {
      const container = stocked();
      container.register(Quote);
      container.verify();
      const quote = container.get(Quote);
      expect([quote.rates, quote.clock, quote === container.get(Quote)]).toEqual([new Rates(), new Clock(), true]);
      expect(container.inspect().nodes.map(({ name }) => name)).toEqual(['Clock', 'Rates', 'Quote']);
    });

    test('is found under its interface and under itself, with one instance', () => {
      const container = stocked().discover([Quote]);
      expect(container.get<Rule>()).toBe(container.get(Quote));
    });

    test('is scanned under its interface, and has it once', () => {
      const container = stocked();
      container.scan([Quote]).asInterfaces().asCollection();
      expect([container.get<Rule>().check(), container.getAll<Rule>().length]).toEqual(['checked', 1]);
    });

    test('keeps its type parameters', () => {
      @replaced
      class Box<T> implements Store<T> {
        constructor(readonly item: T) {}
      }
      const container = stocked();
      container.register<Store<Any>>().to(Box);
      expect(container.get<Store<Rates>>().item).toBe(container.get(Rates));
    });
  },
);

test('a replacement adds its own parameters, properties, interfaces and disposer', () => {
  const timed = (cls: Class, _context: unknown): any =>
    class extends cls implements Timed {
      spare?: Rates;
      constructor(
        readonly clock: Clock,
        rates: Rates,
      ) {
        super(rates);
      }
      dispose = () => {};
    };
  @timed
  class Quote implements Rule {
    constructor(readonly rates: Rates) {}
    check = () => 'checked';
  }
  const container = stocked(({ name }) => name === 'spare');
  container.scan([Quote]).asInterfaces();
  expect(faults(container)).toContain('disposable-transient');
  expect(container.get<Timed>()).toMatchObject({ clock: new Clock(), rates: new Rates(), spare: new Rates() });
  expect(container.get<Rule>().check()).toBe('checked');
});

describe('a replacement with marked members of its own', () => {
  const timed = (cls: Class, _context: unknown): any => {
    class WithClock extends cls {
      @PropertyInject() clock!: Clock;
      @OnActivate() startTimer() {
        this.started.push('timer');
      }
    }
    return WithClock;
  };
  const proxied = (cls: Class, _context: unknown) => proxy(cls);
  const extended = (cls: Class, _context: unknown) => subclass(cls);
  const kept = () => undefined;

  test.each(Object.entries({ kept, proxied, extended }))('keeps them beside those of the original: %s', (_, outer) => {
    @outer
    @timed
    @Injectable({ lifetime: 'singleton' })
    class Quote {
      readonly started: string[] = [];
      @PropertyInject() rates!: Rates;
      @OnActivate() open() {
        this.started.push('open');
      }
    }
    const container = stocked().discover([Quote]);
    container.verify();
    const { rates, clock, started } = container.get(Quote) as Quote & Timed;
    expect([rates, clock, started.sort()]).toEqual([new Rates(), new Clock(), ['open', 'timer']]);
    expect(container.get(Quote)).toBe(container.get(Quote));
  });

  test('keeps them if the original has none', () => {
    @timed
    class Quote {
      readonly started: string[] = [];
    }
    expect({ ...stocked().create(Quote) }).toEqual({ clock: new Clock(), started: ['timer'] });
  });
});

test('a Proxy of a class, or a function with its prototype, needs what the class does and is a key beside it', () => {
  class Quote {
    constructor(readonly rates: Rates) {}
  }
  const wrapped = Object.assign(wrapper(Quote), { prototype: Quote.prototype });
  const container = stocked();
  const classes: (typeof Quote)[] = [Quote, proxy(Quote), wrapped];
  for (const cls of classes) container.register(cls).singleton();
  const quotes = classes.map((cls) => container.get(cls));
  expect([new Set(quotes).size, ...quotes.map(({ rates }) => rates.rate)]).toEqual([3, 2, 2, 2]);
});

test('a class that has the static members of another does not take on its metadata', () => {
  class Quote {
    constructor(readonly rates: Rates) {}
  }
  const { prototype, name, length, ...statics } = Object.getOwnPropertyDescriptors(Quote) as any;
  const Copy = Object.defineProperties(new Function('return class Copy { constructor(a) {} }')(), statics);
  expect(thrown(() => stocked().create(Copy)).code).toBe('missing-metadata');
});

describe('two classes that one function made', () => {
  const storeOf = <T>() =>
    class implements Store<T> {
      constructor(
        readonly item: T,
        readonly clock: Clock,
      ) {}
    };
  const RatesStore = storeOf<Rates>();
  const ClockStore = storeOf<Lazy<Clock>>();

  test('are two keys, and each has its own type arguments', () => {
    const container = stocked();
    container.register(RatesStore).singleton();
    container.register(ClockStore).singleton();
    container.verify();
    expect(container.get(RatesStore)).toEqual({ item: new Rates(), clock: new Clock() });
    expect(container.get(ClockStore).item.value).toBe(container.get(Clock));
  });

  test('do not answer for each other', () => {
    const container = stocked();
    container.register(RatesStore);
    expect([container.has(RatesStore), container.has(ClockStore)]).toEqual([true, false]);
  });

  test('are told apart by the constant that a type names', () => {
    class Report {
      constructor(readonly store: InstanceType<typeof RatesStore>) {}
    }
    const container = stocked();
    container.register(ClockStore);
    container.register(RatesStore);
    expect(container.create(Report).store.item).toBeInstanceOf(Rates);
  });

  test('implement the forms that their calls give', () => {
    const container = stocked();
    container.scan([RatesStore]).asInterfaces();
    expect([container.has<Store<Rates>>(), container.has<Store<Clock>>()]).toEqual([true, false]);
  });

  test('stay apart among many', () => {
    const classes = Array.from(
      { length: 12 },
      (_, n) =>
        class {
          n = n;
        },
    );
    const container = new Container();
    for (const cls of classes) container.register(cls).singleton();
    container.verify();
    expect(classes.map((cls) => container.get(cls).n)).toEqual([...classes.keys()]);
  });
});
