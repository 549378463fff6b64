import { Container, type Any, type Lazy } from '@tenon/core';

interface Rule {
  check(): string[];
}
class PriceRule implements Rule {
  check = () => ['price'];
}
class StockRule implements Rule {
  check = () => ['stock'];
}

describe('all implementations', () => {
  test('arrive in order, as an array or a rest parameter', () => {
    class Checkout {
      constructor(readonly rules: readonly Rule[]) {}
    }
    class Review {
      readonly rules: Rule[];
      constructor(...rules: Rule[]) {
        this.rules = rules;
      }
    }

    const container = new Container();
    container.collection<Rule>([StockRule, PriceRule]);
    container.register(Checkout);
    container.register(Review);

    const expected = [expect.any(StockRule), expect.any(PriceRule)];
    expect(container.get(Checkout).rules).toEqual(expected);
    expect(container.get(Review).rules).toEqual(expected);
  });

  test('survive one that fails to build', () => {
    class FraudRule implements Rule {
      constructor() {
        throw new Error('no licence');
      }
      check = () => ['fraud'];
    }
    class Checkout {
      constructor(private readonly rules: Lazy<Rule>[]) {}
      check() {
        return this.rules.flatMap((rule) => {
          try {
            return rule.value.check();
          } catch (error) {
            return `skipped: ${((error as Error).cause as Error).message}`;
          }
        });
      }
    }

    const container = new Container();
    container.collection<Rule>([PriceRule, FraudRule, StockRule]);
    container.register(Checkout);
    expect(container.get(Checkout).check()).toEqual(['price', 'skipped: no licence', 'stock']);
  });
});

describe('a composite', () => {
  test('hides many implementations behind one', () => {
    class AllRules implements Rule {
      constructor(private readonly rules: Rule[]) {}
      check = () => this.rules.flatMap((rule) => rule.check());
    }

    const container = new Container();
    container.collection<Rule>([PriceRule, StockRule]);
    container.register<Rule>().to(AllRules);
    container.verify();
    expect(container.get<Rule>().check()).toEqual(['price', 'stock']);
  });

  test('can be generic, and serves a type that has no element', () => {
    interface Validator<T> {
      validate(value: T): string[];
    }
    class User {
      name = '';
    }
    class Order {
      total = 0;
    }
    class HasName implements Validator<User> {
      validate = (user: User) => (user.name ? [] : ['no name']);
    }
    class IsFrozen<T> implements Validator<T> {
      validate = (value: T) => (Object.isFrozen(value) ? [] : ['not frozen']);
    }
    class AllValidators<T> implements Validator<T> {
      constructor(private readonly validators: Validator<T>[]) {}
      validate = (value: T) => this.validators.flatMap((each) => each.validate(value));
    }

    const container = new Container();
    container.collection<Validator<Any>>([HasName]);
    container.register<Validator<Any>>().to(AllValidators);
    const strict = container.fork();
    strict.append<Validator<Any>>().to(IsFrozen);

    expect(container.get<Validator<User>>().validate(new User())).toEqual(['no name']);
    expect(container.get<Validator<Order>>().validate(new Order())).toEqual([]);
    expect(strict.get<Validator<User>>().validate(new User())).toEqual(['no name', 'not frozen']);
  });
});

describe('a singleton that holds a collection of mixed lifetimes', () => {
  class CouponRule implements Rule {
    check = () => ['coupon'];
  }

  function wire() {
    const container = new Container();
    container.append<Rule>().to(PriceRule).singleton();
    container.append<Rule>().to(StockRule).scoped();
    container.append<Rule>().to(CouponRule).transient();
    return container;
  }

  test('gets each element by its own lifetime from a stream', async () => {
    class Checkout {
      constructor(readonly rules: Iterable<Rule>) {}
    }

    const container = wire();
    container.register(Checkout).singleton();
    container.verify();
    const { rules } = container.get(Checkout);

    const [first, again] = await container.runInScope(() => [[...rules], [...rules]]);
    const elsewhere = await container.runInScope(() => [...rules]);
    expect(first.map((rule, i) => rule === again[i])).toEqual([true, true, false]);
    expect(first.map((rule, i) => rule === elsewhere[i])).toEqual([true, false, false]);
  });

  test('is refused an array, which would keep the scoped one', () => {
    class Checkout {
      constructor(readonly rules: Rule[]) {}
    }

    const container = wire();
    container.register(Checkout).singleton();
    expect(() => container.verify()).toThrow(/^captive-dependency: Checkout is a singleton, but holds StockRule/);
  });
});
