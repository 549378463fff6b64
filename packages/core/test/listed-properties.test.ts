/** Each property is offered to a selector once, however many sources tell of it. */
import { Container, keyOf, type PropertyInfo, type PropertySelector } from '@tenon/core';
import { Inject, Optional, PropertyInject } from '@tenon/decorators';
import { Button, Tagged, Widget, audited, type Auditor, type Clock as LibraryClock } from './library/widgets';
import { faults } from './support';

class Clock {}
class Rates {}
type Class = new (...args: any[]) => any;
const plain = (source: string, Base?: unknown) => new Function('Base', `return ${source}`)(Base);

function stocked(propertySelector?: PropertySelector) {
  const container = new Container({ propertySelector, strict: true });
  container.register(Clock).singleton();
  container.register(Rates).singleton();
  container.register<LibraryClock>().toValue({ now: () => 0 });
  return container;
}

function offeredBy(use: (container: Container) => unknown) {
  const offered: PropertyInfo[] = [];
  use(stocked((property) => (offered.push(property), false)));
  return offered;
}
const namesBy = (use: (container: Container) => unknown) => offeredBy(use).map(({ name }) => name);

function diagnosed(container: Container, cls: Class) {
  container.register(cls);
  container.diagnose();
}

const symbolOf = (name: string): symbol => Symbol(name);

describe('a property whose name is computed', () => {
  const keys = { first: symbolOf('first'), second: symbolOf('second') };
  const key = (name: keyof typeof keys) => keys[name] as any;

  test('is told from another that no file can name either', () => {
    class Page {
      [key('first')]!: Clock;
      [key('second')]!: Rates;
    }
    expect(namesBy((container) => container.create(Page))).toHaveLength(2);
  });

  test('is one property if a subclass declares it again', () => {
    class Page {
      [key('first')]!: Clock;
    }
    class Article extends Page {
      [key('first')]!: Clock;
    }
    expect(offeredBy((container) => container.create(Article)).map(({ owner }) => owner)).toEqual([Article]);
  });

  test('is a string if it is a number', () => {
    const INDEX = 7;
    class Page {
      [INDEX]!: Clock;
    }
    expect(stocked(({ name }) => name === '7').create(Page)[7]).toBeInstanceOf(Clock);
  });

  test("of a library's class is offered once to a subclass behind a mixin, and to buildUp", () => {
    class Label extends audited(Tagged) {}
    const expected = ['Symbol(kind)', 'auditor', 'tag'];
    expect(namesBy((container) => container.create(Label)).sort()).toEqual(expected);
    expect(namesBy((container) => container.buildUp(new Label())).sort()).toEqual(expected);
  });
});

describe('#private properties of one name', () => {
  class Base {
    @PropertyInject({ allowPrivate: true }) #value!: Clock;
    base = () => this.#value;
  }

  test('keep the mark with the class that has it, where a subclass has none', () => {
    class Heir extends Base {
      #value?: Rates;
      heir = () => this.#value;
    }
    const heir = stocked().create(Heir);
    expect([heir.base(), heir.heir()]).toEqual([new Clock(), undefined]);
  });

  test('each get their own type, also where a decorator has replaced the class', () => {
    const replaced = (cls: Class, _context: unknown): any => plain('class extends Base {}', cls);
    @replaced
    class Heir extends Base {
      @PropertyInject({ allowPrivate: true }) #value!: Rates;
      heir = () => this.#value;
    }
    const heir = stocked().create(Heir);
    expect([heir.base(), heir.heir()].map(({ constructor }) => constructor)).toEqual([Clock, Rates]);
  });

  test('each get their type argument from the call of buildUp', () => {
    class Holder<T> {
      @PropertyInject({ allowPrivate: true }) #value!: T;
      held = () => this.#value;
    }
    class Pair<A, B> extends Holder<A> {
      @PropertyInject({ allowPrivate: true }) #value!: B;
      second = () => this.#value;
    }
    const pair = stocked().buildUp(new Pair<Clock, Rates>());
    expect([pair.held(), pair.second()].map(({ constructor }) => constructor)).toEqual([Clock, Rates]);
  });
});

describe('the owner of a property', () => {
  const ownersBy = (use: (container: Container) => unknown) =>
    Object.fromEntries(offeredBy(use).map(({ name, owner }) => [name, owner]));

  test("is the library's class that declares it", () => {
    class Submit extends Button {
      own!: Rates;
    }
    expect(ownersBy((container) => container.create(Submit))).toMatchObject({
      own: Submit,
      icon: Button,
      theme: Widget,
    });
  });

  test('is the class of the mixin that adds it', () => {
    class Page {
      clock!: Clock;
    }
    class Audited extends audited(Page) {}
    const owners = ownersBy((container) => container.create(Audited));
    expect([owners.auditor === Object.getPrototypeOf(Audited), owners.clock === Page]).toEqual([true, true]);
  });
});

test('a field of a subclass hides the getter of its base, and a getter in a subclass hides the field', () => {
  class Fixed {
    get clock(): Clock {
      return {};
    }
    rates!: Rates;
  }
  class Loose extends Fixed {
    // @ts-expect-error A field takes the place of an accessor.
    clock!: Clock;
  }
  const Frozen: typeof Fixed = plain('class extends Base { get rates() {} }', Fixed);
  const readonlyIn = (cls: Class) =>
    offeredBy((container) => diagnosed(container, cls)).filter((each) => each.readonly);
  expect(readonlyIn(Loose).map(({ name }) => name)).toEqual([]);
  expect(readonlyIn(Frozen).map(({ name }) => name)).toEqual(['clock', 'rates']);
});

test('a static property is offered even if a subclass has a parameter of its name', () => {
  class Base {
    static clock?: Clock;
    clock?: Clock;
  }
  class Heir extends Base {
    constructor(override readonly clock: Clock) {
      super();
    }
  }
  expect(offeredBy((container) => container.create(Heir)).map((each) => each.static)).toEqual([true]);
});

test('the accessors of a class with no metadata are offered, but not __proto__', () => {
  const cls = plain('class { set clock(_) {} get __proto__() {} static set rates(_) {} }');
  const offered = offeredBy((container) => diagnosed(container, cls));
  expect(offered.map((each) => [each.name, each.static])).toEqual([['clock', false]]);
});

describe('a selector that reads the key', () => {
  const byKey: PropertySelector = ({ key }) => key === Clock || key === keyOf<Auditor>();
  const faultsOf = (cls: Class) => {
    const container = stocked(byKey);
    container.register(cls);
    return faults(container);
  };

  test('may decline a marked property of an open generic, whose key is not known yet', () => {
    class Holder<T> {
      @PropertyInject() value!: T;
    }
    const container = stocked(byKey);
    container.register(Holder);
    expect(faults(container)).toEqual([]);
    expect(container.get<Holder<Clock>>().value).toBeInstanceOf(Clock);
  });

  test('does not suspect a static property, whatever its type', () => {
    class Page {
      // @ts-expect-error There is no such type.
      static unknown: Missing;
    }
    expect(faultsOf(Page)).toEqual([]);
  });

  test('suspects a property if one of its type arguments is not known', () => {
    interface Mapper<A, B> {
      map?(a: A): B;
    }
    class Page {
      // @ts-expect-error There is no such type.
      mapper!: Mapper<Clock, Missing>;
    }
    expect(faultsOf(Page)).toEqual(['unjudged-property']);
  });

  test('suspects a base with no metadata behind a mixin of ours, and not one of the engine', () => {
    const timed = <B extends Class>(Base: B) => class extends Base {};
    expect(faultsOf(timed(plain('class {}')))).toEqual(['unjudged-property']);
    expect(faultsOf(timed(Map))).toEqual([]);
  });
});

describe('a mark that gives the key', () => {
  class Absent {}

  test('keeps a type that admits undefined or null optional', () => {
    class Page {
      @Inject(Absent) maybe: Absent | undefined = 'initial';
      @Inject(Absent) @Optional() nullable!: Absent | null;
    }
    expect({ ...stocked().create(Page) }).toEqual({ maybe: 'initial', nullable: null });
  });
});

test('an absent optional property is not made', () => {
  class Absent {}
  class Page {
    declare absent?: Absent;
  }
  expect(Object.keys(stocked(() => true).create(Page))).toEqual([]);
});

test('a property named __proto__ is an ordinary one', () => {
  class Page {
    declare __proto__: Clock;
  }
  const descriptor = Object.getOwnPropertyDescriptor(stocked(() => true).create(Page), '__proto__');
  expect(descriptor).toEqual({ value: new Clock(), writable: true, enumerable: true, configurable: true });
});

test('a selector may answer with any value that is true, and that allows no private property', () => {
  class Page {
    private clock!: Clock;
  }
  const container = stocked(() => ({}) as never);
  container.register(Page);
  expect(faults(container)).toEqual(['inaccessible-property']);
});
