/** Properties whose names are symbols, are computed, or are private to one class. */
import { Container, type PropertyInfo } from '@tenon/core';
import { Optional, PropertyInject } from '@tenon/decorators';
import { expectDiagnostics, expectNone } from './diagnostics/support';

class Clock {}
class Log {}
const clock = new Clock();
const log = new Log();
const CLOCK = Symbol('CLOCK');
const NAME = 'timer';

function stocked(propertySelector?: (property: PropertyInfo) => boolean) {
  const container = new Container({ propertySelector });
  container.register(Clock).toValue(clock);
  container.register(Log).toValue(log);
  return container;
}

test('a selector injects properties that are named by a symbol or by a constant', () => {
  class Base {
    [CLOCK]!: Clock;
  }
  class Page extends Base {
    override [CLOCK]: Clock = undefined!;
    [NAME]!: Clock;
  }
  const names: string[] = [];
  const page = stocked(({ name, key }) => (names.push(name), key === Clock)).create(Page);
  expect([page[CLOCK] === clock, page.timer === clock, names]).toEqual([true, true, ['Symbol(CLOCK)', 'timer']]);
});

test('a mark reaches a property whose symbol only a call gives', () => {
  class Page {
    // @ts-expect-error -- TypeScript wants a constant here, and JavaScript does not.
    @PropertyInject() [Symbol.for('clock')]!: Clock;
  }
  expect(Reflect.get(stocked().create(Page), Symbol.for('clock'))).toBe(clock);
});

test('a class and its base each have their own #private property of one name', () => {
  class Base {
    @PropertyInject({ allowPrivate: true }) #helper!: Clock;
    ofBase = () => this.#helper;
  }
  class Page extends Base {
    @PropertyInject({ allowPrivate: true }) #helper!: Log;
    ofPage = () => this.#helper;
  }
  const page = stocked().create(Page);
  expect([page.ofBase() === clock, page.ofPage() === log]).toEqual([true, true]);
});

test('a mark on a symbol that is out of reach belongs to the one such property of its own class', () => {
  const hidden = (description: string): any => Symbol.for(description);
  class Base {
    // @ts-expect-error -- TypeScript wants a constant here, and JavaScript does not.
    [hidden('a')]!: Log;
  }
  class Page extends Base {
    // @ts-expect-error -- The same.
    @PropertyInject() [hidden('b' + 'c')]!: Clock;
  }
  expect(Reflect.get(stocked().create(Page), Symbol.for('bc'))).toBe(clock);
});

test('a strict container looks at each class that one factory makes', () => {
  class Page {
    @PropertyInject() clock!: Clock;
  }
  const made = [new Log(), Object.assign(new Page(), { clock }), new Page()];
  const container = new Container({ strict: true });
  container.register(Log).toFactory(() => made.shift()!);
  expect([container.get(Log), container.get(Log)]).toEqual([log, { clock }]);
  expect(() => container.get(Log)).toThrow('unset-property');
});

test('a subclass narrows the type of a marked property, and keeps the mark', () => {
  class FastClock extends Clock {}
  class Base {
    @PropertyInject() clock!: Clock;
  }
  class Page extends Base {
    declare clock: FastClock;
  }
  const container = stocked();
  container.register(FastClock);
  expect(container.create(Page).clock).toBeInstanceOf(FastClock);
});

test('an instance property and a static one of the same name are two', () => {
  class Page {
    static clock: Log;
    clock!: Clock;
  }
  expect(stocked((property) => !property.static).create(Page).clock).toBe(clock);
});

describe('a value or a factory leaves a marked property unset', () => {
  class Hidden {
    @PropertyInject({ allowPrivate: true }) #clock: Clock;
    constructor(given?: Clock) {
      this.#clock = given!;
    }
    read = () => this.#clock;
  }
  class Guarded {
    #log?: Log;
    @PropertyInject()
    set log(value: Log) {
      this.#log = value;
    }
    get log(): Log {
      if (!this.#log) throw new Error('not injected');
      return this.#log;
    }
  }
  class WriteOnly {
    @PropertyInject()
    set log(_value: Log) {}
  }
  class Page {
    @PropertyInject() clock!: Clock;
    @PropertyInject() log!: Log;
    @PropertyInject() spare?: Log;
  }
  expectDiagnostics({
    'that is #private': (container) => container.register(Hidden).toValue(new Hidden()),
    'that its base marks': (container) => container.register(Page).toValue(new (class Article extends Page {})()),
    'whose getter throws': (container) => container.register(Guarded).toValue(new Guarded()),
    'in a decorator, and another too'(container) {
      container.register(Page).toValue(Object.assign(new Page(), { clock, log }));
      container.decorate(Page).withFactory((_inner) => new Page());
    },
  });
  expectNone({
    'a #private one that is set': (container) => container.register(Hidden).toValue(new Hidden(clock)),
    'a Proxy, which has no #private members': (container) =>
      container.register(Hidden).toValue(new Proxy(new Hidden(), {})),
    'a property that has no mark, or is optional'(container) {
      class Form {
        @PropertyInject() clock: Clock = clock;
        @Optional() @PropertyInject() log!: Log;
        draft!: Log;
      }
      container.register(Form).toValue(new Form());
    },
    'a setter with no getter': (container) => container.register(WriteOnly).toValue(new WriteOnly()),
    'a factory with a hook, which may set it': (container) =>
      container
        .register(Page)
        .toFactory(() => new Page())
        .onActivate(() => {}),
  });
});

describe('a selected property cannot be set', () => {
  const selecting = (register: (container: Container) => unknown) => () => {
    const container = stocked(() => true);
    register(container);
    return container;
  };
  expectDiagnostics({
    'since its symbol is out of reach': selecting((container) =>
      container.register(
        class Page {
          // @ts-expect-error -- TypeScript wants a constant here, and JavaScript does not.
          [Symbol.for('clock')]!: Clock;
        },
      ),
    ),
    'since its type is no key': selecting((container) =>
      container.register(
        class Page {
          title = '';
          data: any;
        },
      ),
    ),
    'since it is hidden, read-only or only a getter': selecting((container) =>
      container.register(
        class Page {
          private own!: Clock;
          protected shared!: Clock;
          readonly fixed!: Clock;
          get derived(): Clock {
            return this.own;
          }
        },
      ),
    ),
    'since it is inherited and #private': selecting((container) => {
      class Base {
        #clock = clock;
        static readonly log: Log;
        toString() {
          return String(this.#clock);
        }
      }
      container.register(class Page extends Base {});
    }),
    'since its prototype has made it read-only': selecting((container) => {
      class Page {
        declare clock: Clock;
      }
      Object.defineProperty(Page.prototype, 'clock', { value: clock });
      container.register(Page);
    }),
  });
});
