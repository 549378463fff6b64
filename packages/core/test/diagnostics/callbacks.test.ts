/** A function that is asked while the graph is planned gives no answer, or a registration has no effect. */
import { Container, token, type Any, type Lazy } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { expectDiagnostics, expectNone } from './support';

interface Rule {
  check(): boolean;
}
interface Store<T> {
  item?: T;
}
class Stock implements Rule {
  check = () => true;
}
class Lookalike {
  check = () => true;
}
class Clock {
  zone?: Stock;
}
const App = token<unknown>('App');
const plain = (source: string) => new Function(`return ${source}`)();
const fail = (): never => {
  throw new Error('no answer\nand a second line');
};
const selecting = (propertySelector: any) => () => {
  const container = new Container({ propertySelector });
  container.register(Clock);
  return container;
};

describe('a function gives no answer', () => {
  expectDiagnostics({
    'where() throws': (container) => container.scan([Stock]).where(fail).asSelf(),
    'the named() of a scan gives no name': (container) =>
      container
        .scan([Stock])
        .named(() => undefined as never)
        .asSelf(),
    'a condition throws a string'(container) {
      container.register(Stock).when(() => {
        throw 'no answer';
      });
      container.register(App).toFactory((stock: Stock) => stock);
    },
    'a condition is async'(container) {
      container.register(Stock).when((async () => true) as never);
      container.register(App).toFactory((stock: Stock) => stock);
    },
    'fillMissing() throws': (container) =>
      container
        .fillMissing(fail)
        .register(App)
        .toFactory((stock: Stock) => stock),
    'a selector throws': selecting(fail),
    'a selector is async': selecting(async () => true),
    'a lazy key gives no key'(container) {
      class Page {
        @PropertyInject(() => undefined as never) clock!: Clock;
      }
      container.register(Page);
    },
  });
});

describe('a scan', () => {
  expectDiagnostics({
    'with no target': (container) => container.scan([Stock]),
    'that keeps no class': (container) => container.scan([Stock]).except(Stock).asSelf(),
    'for two types that no class has': (container) =>
      container.scan([Stock, Clock]).implementing<Rule>().implementing(Clock).asSelf(),
    'for an interface, of a class that was not compiled': (container) =>
      container
        .scan([Stock, plain('class Foreign {}')])
        .implementing<Rule>()
        .asSelf(),
    'that leaves out a class with the right members': (container) =>
      container.scan([Stock, Lookalike]).implementing<Rule>().asSelf(),
  });
  expectNone({
    'a scan that suppresses a class with the right members': (container) =>
      container.scan([Stock, Lookalike]).implementing<Rule>().asSelf().suppress('undeclared-match', 'it is no rule'),
    'a scan for a class, of a class that was not compiled': (container) =>
      container
        .scan([Stock, plain('class Foreign {}')])
        .implementing(Stock)
        .asSelf(),
    'a class that is like one of two types, and unlike the other': (container) =>
      container.scan([Lookalike]).implementing<Rule>().implementing(Clock).asCollection(),
  });
});

describe('a type has the members of another', () => {
  class Checked<T extends Rule> implements Store<T> {}
  expectDiagnostics({
    'and initialize() passes it over'(container) {
      container.register(Lookalike);
      container.initialize<Rule>(() => {});
    },
    'and a constraint passes it over'(container) {
      container.register<Store<Any>>().to(Checked);
      container.register(App).toFactory((store?: Store<Lookalike>) => [store]);
    },
    'or may have, since it was not compiled'(container) {
      container.register(plain('class Foreign {}'));
      container.initialize<Rule>(() => {});
    },
  });
  expectNone({
    'an initializer that suppresses it'(container) {
      container.register(Lookalike);
      container.initialize<Rule>(() => {}).suppress('undeclared-match', 'it is no rule');
    },
    'a class that suppresses it'(container) {
      container.register(Lookalike).suppress('undeclared-match', 'it is no rule');
      container.initialize<Rule>(() => {});
    },
    'a constraint that suppresses it'(container) {
      container.register<Store<Any>>().to(Checked).suppress('undeclared-match', 'it is no rule');
      container.register(App).toFactory((store?: Store<Lookalike>) => [store]);
    },
    'a class whose member is of another kind'(container) {
      container.register(
        class Flag {
          check = true;
        },
      );
      container.initialize<Rule>(() => {});
    },
  });
});

describe('a decorator', () => {
  expectDiagnostics({
    'that takes nothing to wrap'(container) {
      container.register<Rule>().to(Stock);
      container.decorate<Rule>().with(Lookalike);
    },
    'that takes only other services, of which one needs its key'(container) {
      class Checker {
        constructor(readonly rule?: Lazy<Rule>) {}
      }
      class Guarded implements Rule {
        constructor(
          readonly checker: Lazy<Checker>,
          readonly clock: Clock,
        ) {}
        check = () => true;
      }
      container.register(Checker);
      container.register(Clock);
      container.register<Rule>().to(Stock);
      container.decorate<Rule>().with(Guarded);
    },
    'of an interface whose class is an element under its own key'(container) {
      container.append(Stock);
      container.decorate<Rule>().withFactory((inner) => inner);
    },
    'that wraps nothing, and lacks a dependency': (container) =>
      container.decorate<Rule>().withFactory((inner, _clock: Clock) => inner),
  });
  expectNone({
    'one that is left to a child container': (container) => [
      container.register(Clock),
      container.decorate<Rule>().withFactory((inner) => inner),
    ],
    'one that is suppressed'(container) {
      container.register(Stock);
      container
        .decorate<Rule>()
        .withFactory((inner) => inner)
        .suppress('unused-decorator', 'children register rules');
    },
  });
});
