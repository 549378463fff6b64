import { Container, all, named, token, type Factory, type Keyed, type Lazy, type Meta, type Named } from '@tenon/core';
import { eachStrategy } from './strategies';
import { faults, thrown } from './support';

interface Rule {
  check(): string;
}
class Price implements Rule {
  check = () => 'price';
}
class Stock implements Rule {
  check = () => 'stock';
}
class Fraud implements Rule {
  check = () => 'fraud';
}
class AllRules implements Rule {
  constructor(readonly rules: readonly Rule[]) {}
  check = () => `all(${checks(this.rules)})`;
}

const checks = (rules: Iterable<Rule>): string[] => [...rules].map((rule) => rule.check());

function rules() {
  const container = new Container();
  container.append<Rule>().to(Stock).singleton().withMetadata({ cost: 1 });
  container.collection<Rule>([Price, Fraud]);
  return container;
}

eachStrategy(() => {
  describe('a collection', () => {
    it('keeps its order, in every spelling', () => {
      class Checker {
        readonly rest: Rule[];
        constructor(
          readonly plain: Rule[],
          readonly generic: ReadonlyArray<Rule>,
          readonly each: Iterable<Rule>,
          ...rest: Rule[]
        ) {
          this.rest = rest;
        }
      }
      const container = rules();
      const { plain, generic, each, rest } = container.create(Checker);
      for (const given of [plain, generic, each, rest, container.getAll<Rule>(), container.get(all<Rule>())]) {
        expect(checks(given)).toEqual(['stock', 'price', 'fraud']);
      }
    });

    it('gives each element its own lifetime, and each consumer its own array', () => {
      const container = rules();
      const [one, two] = [container.getAll<Rule>(), container.getAll<Rule>()];
      expect(one.map((rule, i) => rule === two[i])).toEqual([true, false, false]);
      one.length = 0;
      expect(container.getAll<Rule>()).toHaveLength(3);
    });

    it('has to be declared, even to be empty', () => {
      const container = new Container();
      container.register<Rule>().to(Price);
      const declared = container.fork();
      declared.collection<Rule>([]);
      expect(thrown(() => container.getAll<Rule>()).code).toBe('missing-binding');
      expect([container.tryGet<Rule[]>(), declared.tryGet<Rule[]>()]).toEqual([undefined, []]);
    });

    it('does not answer a request for one', () => {
      expect(thrown(() => rules().get<Rule>()).message).toContain('Rule is a collection');
    });

    it('leaves a composite out of itself', () => {
      const container = rules();
      container.register<Rule>().to(AllRules);
      container.append<Rule>().to(AllRules);
      container.verify();
      expect(container.get<Rule>().check()).toBe('all(stock,price,fraud)');
      expect(container.getAll<Rule>()).toHaveLength(4);
    });

    it('keeps named elements for those who ask for the name', () => {
      const container = rules();
      container.append<Rule>().to(Fraud).named('strict');
      container.collection<Rule>([Price]).named('strict');
      container.collection<Rule>([]).named('lax');
      expect(checks(container.get<Named<Rule[], 'strict'>>())).toEqual(['fraud', 'price']);
      expect(container.get(named(all<Rule>(), 'lax'))).toEqual([]);
      expect(container.getAll<Rule>()).toHaveLength(3);
      const byName = container.get<Keyed<Rule[]>>();
      expect([byName.names, checks(byName.get('strict'))]).toEqual([
        ['strict', 'lax'],
        ['fraud', 'price'],
      ]);
    });

    it('has conditional elements where they hold, and fallbacks where nothing else does', () => {
      const container = new Container();
      container.append<Rule>().to(Price).whenInjectedInto(AllRules);
      container.append<Rule>().to(Stock).asFallback();
      expect(checks(container.create(AllRules).rules)).toEqual(['price']);
      expect(checks(container.getAll<Rule>())).toEqual(['stock']);
    });

    it('puts a marker on each element', () => {
      const container = rules();
      expect(checks(container.get<Lazy<Rule>[]>().map(({ value }) => value))).toEqual(['stock', 'price', 'fraud']);
      expect(container.get<Factory<Rule>[]>()[2]()).toBeInstanceOf(Fraud);
      expect(container.get<Meta<Rule, object>[]>().map(({ metadata }) => metadata)).toEqual([{ cost: 1 }, {}, {}]);
    });

    it('as a stream, resolves each element when the iteration reaches it', () => {
      const made = jest.fn(() => new Price());
      const container = new Container();
      container.append<Rule>().to(Stock);
      container.append<Rule>().toFactory(made, []);
      const each = container.get<Iterable<Rule>>();
      const [first] = each;
      expect([first.check(), made.mock.calls.length]).toEqual(['stock', 0]);
      expect([...each, ...each]).toHaveLength(4);
      expect(made).toHaveBeenCalledTimes(2);
    });

    it('can be computed as a whole, but not both ways', () => {
      const container = new Container();
      container.register<Rule[]>().toFactory(() => [new Fraud()]);
      const both = container.fork();
      expect(checks([...container.getAll<Rule>(), ...container.get<Iterable<Rule>>()])).toEqual(['fraud', 'fraud']);
      expect(thrown(() => container.get<Lazy<Rule>[]>()).message).toContain('is computed as a whole');
      both.append<Rule>().to(Price);
      expect(faults(both)).toEqual(['duplicate-binding']);
      expect(thrown(() => both.getAll<Rule>()).code).toBe('duplicate-binding');
    });

    it('is replaced as a whole by an override', () => {
      const container = rules();
      container.override<Rule[]>().toValue([new Price()]);
      container.verify();
      expect(checks(container.getAll<Rule>())).toEqual(['price']);
    });

    it('is captive in a singleton if one element is scoped, unless it is a stream', () => {
      const [ARRAY, STREAM] = [token<object>('array'), token<object>('stream')];
      const container = rules();
      container
        .append<Rule>()
        .toFactory(() => new Price())
        .scoped();
      container
        .register(STREAM)
        .toFactory((each: Iterable<Rule>) => each)
        .singleton();
      expect(faults(container)).toEqual([]);
      container
        .register(ARRAY)
        .toFactory((each: Rule[]) => each)
        .singleton();
      expect(faults(container)).toEqual(['captive-dependency']);
    });
  });
});
