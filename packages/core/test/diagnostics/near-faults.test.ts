/** Graphs that are one step from a fault, and faults that are one step from another. */
import { Container, token, type Any, type Assisted, type Factory, type Lazy } from '@tenon/core';
import { expectDiagnostics, expectNone } from './support';

interface Mailer {
  send?(): void;
}
class Smtp implements Mailer {}
class Memory implements Mailer {}
class Clock {}
class Page {
  constructor(readonly mailer: Mailer) {}
}
interface Store<T> {
  item?: T;
}
const ROOT = token<unknown>('Root');

describe('the arguments of a factory', () => {
  type Title = string;
  class Report {
    constructor(
      readonly title: Assisted<Title>,
      readonly clock: Assisted<Clock>,
    ) {}
  }

  expectNone({
    'a primitive for an alias of it, or a subclass for a class'(container) {
      class Stopwatch extends Clock {}
      container.register(Report);
      container.register(ROOT).toFactory((make: Factory<Report, [string, Stopwatch]>) => make);
    },
    'a class that another parameter takes too'(container) {
      class Stopwatch extends Clock {}
      class Race {
        constructor(_start: Assisted<Clock>, _lap: Assisted<Stopwatch>) {}
      }
      container.register(Race);
      container.register(ROOT).toFactory((make: Factory<Race, [Stopwatch, Stopwatch]>) => make);
    },
    'eight parameters of which one is assisted'(container) {
      class Wide {
        constructor(
          _a: Clock,
          _b: Clock,
          _c: Clock,
          _d: Clock,
          _e: Clock,
          _f: Clock,
          _g: Clock,
          _h: Assisted<string>,
        ) {}
      }
      container.register(Clock);
      container.register(Wide);
    },
  });

  expectDiagnostics({
    'are not judged for a class that cannot be built'(container) {
      abstract class Draft {}
      container.register(Draft);
      container.register(ROOT).toFactory((make: Factory<Draft, [string]>) => make);
    },
    'are not offered to a property, or to a parameter that is assisted already'() {
      class Letter {
        clock!: Clock;
        constructor(_to: Assisted<string>) {}
      }
      const selecting = new Container({ propertySelector: ({ name }) => name === 'clock' });
      selecting.register(Clock);
      selecting.register(Letter);
      selecting
        .register(ROOT)
        .toFactory((_a: Factory<Letter, [string, Clock]>, _b: Factory<Letter, [string, string]>) => 0);
      return selecting;
    },
    'are offered to the unmarked parameter, though the assisted one has another type'(container) {
      class Letter {
        constructor(_pages: Assisted<number>, _clock: Clock, _mailer: Mailer) {}
      }
      container.register(Letter);
      container.register(ROOT).toFactory((make: Factory<Letter, [Clock, Mailer]>) => make);
      container.register(token('Other')).toFactory((make: Factory<Letter, [number, Clock, Mailer]>) => make);
    },
    'are too many for an alias or a value'(container) {
      container.register(Smtp);
      container.register<Mailer>().toAlias(Smtp);
      container.register(Clock).toValue({});
      container.register(ROOT).toFactory((_a: Factory<Mailer, [string]>, _b: Factory<Clock, [string]>) => 0);
    },
  });
});

describe('a condition that cannot be reached', () => {
  class Shared {
    constructor(readonly page: Page) {}
  }
  class Admin {
    constructor(readonly shared: Shared) {}
  }
  class Public {
    constructor(readonly page: Page) {}
  }
  function site(container: Container) {
    container.register<Mailer>().to(Smtp).singleton();
    container.register(Page).transient();
    container.register(Shared).scoped();
    container.register(Admin).scoped();
    container.register(Public).scoped();
  }

  expectDiagnostics({
    'is reported for its own class only'(container) {
      site(container);
      container.register<Mailer>().to(Memory).whenWithin(Admin);
      container.register<Mailer>().toValue({}).whenWithin(Public);
    },
  });
  expectNone({
    'a condition on the shared service itself'(container) {
      site(container);
      container.register<Mailer>().to(Memory).whenWithin(Shared);
    },
  });
});

describe('a loop', () => {
  class Ping {
    pong!: Pong;
    constructor(readonly clock: Clock) {}
  }
  class Pong {
    ping!: Ping;
  }
  function loop(pong: 'singleton' | 'scoped') {
    const container = new Container({ propertySelector: ({ name }) => name !== 'clock' });
    container.register(Clock).singleton();
    container.register(Ping).scoped();
    container.register(Pong)[pong]();
    return container;
  }
  expectNone({ 'properties, with a parameter that leads out of it': () => loop('scoped') });
  expectDiagnostics({
    'of properties with two lifetimes': () => loop('singleton'),
    'through an alias of another service'(container) {
      class Outbox implements Mailer {
        constructor(readonly page: Page) {}
      }
      container.register(Page);
      container.register(Outbox);
      container.register<Mailer>().toAlias(Outbox);
    },
  });
});

describe('a near miss', () => {
  interface Config {
    url: string;
  }
  type Settings = { url: string };
  type Options = { url: string };
  class Cache<T> implements Store<T> {}
  class Traced<T> implements Store<T> {
    constructor(readonly inner: Store<T>) {}
  }

  expectDiagnostics({
    'among the elements of an optional stream'(container) {
      container.append<Config>().toValue({ url: '' });
      container.register<Config>().toValue({ url: '' });
      container.register(ROOT).toFactory((all?: Iterable<Readonly<Config>>) => all ?? 0);
    },
    'of a closed registration, where an open one answers'(container) {
      container.register<Store<Any>>().to(Cache);
      container.register<Store<Settings>>().toValue({});
      container.register(ROOT).toFactory((store: Store<Options>) => store);
    },
  });
  expectNone({
    'two spellings that are each registered and decorated by an open decorator'(container) {
      container.register<Store<Settings>>().toValue({});
      container.register<Store<Options>>().toValue({});
      container.decorate<Store<Any>>().with(Traced);
    },
    'two spellings that an open transient answers'(container) {
      container.register<Store<Any>>().to(Cache).transient();
      container.register(ROOT).toFactory((_a: Store<Settings>, _b: Store<Options>) => 0);
    },
  });
});

describe("a child's binding", () => {
  function childOf(container: Container, add: (child: Container) => unknown) {
    container.register(Page).transient();
    const child = container.createChild();
    add(child);
    return child;
  }
  expectNone({
    'one for another form than the conditional one of the parent'(container) {
      class Shelf {
        constructor(readonly store: Store<Clock>) {}
      }
      container.register<Mailer>().to(Smtp);
      container.register(Shelf).transient();
      container.register<Store<Clock>>().toValue({}).whenInjectedInto(Shelf);
      return childOf(container, (child) => child.register<Store<Page>>().toValue({}));
    },
    'a service beside a conditional element of the parent'(container) {
      class Fanout {
        constructor(readonly all: Mailer[]) {}
      }
      container.register<Mailer>().to(Smtp);
      container.register(Fanout).transient();
      container.append<Mailer>().to(Memory).whenInjectedInto(Fanout);
      return childOf(container, (child) => child.register<Mailer>().toValue({}));
    },
  });
  expectDiagnostics({
    'that computes a whole list, to which both containers append'(container) {
      container.register<Mailer>().to(Smtp);
      container.append<Clock>().toValue({});
      return childOf(container, (child) => {
        child.append<Clock>().toValue({});
        child.register<Clock[]>().toValue([]);
      });
    },
  });
});

describe('two registrations of one class', () => {
  class Pool {
    constructor(readonly limit: unknown) {}
  }
  const made = () => class Limit {};
  const [A, B] = [token<Pool>('A'), token<Pool>('B')];

  expectNone({
    'arguments that are two classes of one function'(container) {
      const [Low, High] = [made(), made()];
      container.register(Low);
      container.register(High);
      container.register(A).to(Pool, [Low]).scoped();
      container.register(B).to(Pool, [High]).scoped();
    },
  });
  expectDiagnostics({
    'that are two overrides'(container) {
      container.register<Mailer>().to(Smtp).singleton();
      container.register(ROOT).to(Clock).singleton();
      container.override<Mailer>().to(Memory);
      container.override(ROOT).to(Memory);
    },
  });
});

describe('a remark', () => {
  expectNone({
    'too many dependencies, once it is suppressed'(container) {
      container.register(Clock);
      container
        .register(ROOT)
        .toFactory((...clocks: Clock[]) => clocks, Array(8).fill(Clock) as never)
        .suppress('too-many-dependencies', 'it only passes them on');
    },
  });
  expectDiagnostics({
    'on a transient that a singleton awaits once'(container) {
      container.register(Clock).transient();
      container
        .register(ROOT)
        .toFactory((clock: Lazy<Promise<Clock>>) => clock)
        .singleton();
    },
  });
});

describe('the line to add', () => {
  type Send = (to: string) => void;
  type Row = { id: number };
  type Callback = Send;
  expectDiagnostics({
    'is a value for a function or an object type'(container) {
      container.register(ROOT).toFactory((_send: Send, _row: Row, _callback: Callback) => 0);
    },
    'has a gap for a symbol with no description'(container) {
      container.register(ROOT).toFactory((value) => value, [token.for(Symbol())]);
    },
    'names no ids where one of two namesakes has none'(container) {
      const Other = new Function('return class Clock {}')();
      container.register(Other);
      container.register(ROOT).toFactory((clock: Clock) => clock);
    },
  });
});

expectDiagnostics({
  'a decorating factory that takes nothing to wrap'(container) {
    container.register<Mailer>().to(Smtp);
    container.decorate<Mailer>().withFactory(() => ({}));
  },
});
