import {
  Container,
  InjectionSite,
  Scope,
  all,
  assisted,
  factory,
  keyOf,
  keyed,
  lazy,
  meta,
  named,
  optional,
  owned,
  ref,
  stream,
  token,
  value,
  type Assisted,
  type Factory,
  type Inject,
  type Lazy,
  type Meta,
  type Owned,
} from '@tenon/core';
import { eachStrategy } from './strategies';
import { faults, pathOf, thrown } from './support';

interface Metrics {
  count: number;
}
class Counter implements Metrics {
  static made = 0;
  count = ++Counter.made;
}
class Unregistered {}
class BrokenMetrics implements Metrics {
  count = 0;
  constructor(readonly missing: Unregistered) {}
}

beforeEach(() => void (Counter.made = 0));

function counting() {
  const container = new Container();
  container.register<Metrics>().to(Counter).withMetadata({ unit: 'calls' });
  return container;
}

eachStrategy(() => {
  describe('an optional dependency', () => {
    const fallback = { count: -1 };
    class Service {
      constructor(
        readonly union: Metrics | undefined,
        readonly nullable: Metrics | null,
        readonly withDefault: Metrics = fallback,
        readonly retries: number = 3,
        readonly marked?: Metrics,
      ) {}
    }

    it('is undefined, null or its default if there is no binding', () => {
      const container = new Container();
      container.register(Service);
      container.verify();
      expect({ ...container.get(Service) }).toStrictEqual({
        union: undefined,
        nullable: null,
        withDefault: fallback,
        retries: 3,
        marked: undefined,
      });
      expect(container.tryGet<Metrics>()).toBeUndefined();
    });

    it('is the service if there is one', () => {
      const container = counting();
      container.register(Service);
      const { retries, ...services } = container.get(Service);
      expect([retries, Object.values(services).map((each) => each!.count)]).toEqual([3, [1, 2, 3, 4]]);
    });

    it('still fails if its binding is broken or ambiguous', () => {
      const container = new Container();
      container.register(Service);
      container.register<Metrics>().to(BrokenMetrics);
      const error = thrown(() => container.fork().get(Service));
      expect([error.code, pathOf(error)]).toEqual(['missing-binding', ['Service', 'BrokenMetrics', 'Unregistered']]);
      expect(container.has<Metrics>()).toBe(true);
      container.register<Metrics>().to(Counter);
      expect(thrown(() => container.tryGet<Metrics>()).code).toBe('duplicate-binding');
    });

    it('can be outside a marker or inside it', () => {
      const container = new Container();
      expect(container.get<Lazy<Metrics> | undefined>()).toBeUndefined();
      expect(container.get<Lazy<Metrics | null>>().value).toBeNull();
      expect(container.get<Factory<Metrics | undefined>>()()).toBeUndefined();
    });
  });

  describe('Lazy, Meta and Factory', () => {
    it('build nothing until they are used, and only a Factory builds twice', () => {
      const container = counting();
      const later = container.get<Lazy<Metrics>>();
      const described = container.get<Meta<Metrics, { unit: string }>>();
      const make = container.get<Factory<Metrics>>();
      expect([described.metadata, Counter.made]).toEqual([{ unit: 'calls' }, 0]);
      const used = [later.value, later.value, described.value, described.value, make(), make()];
      expect(used.map(({ count }) => count)).toEqual([1, 1, 2, 2, 3, 4]);
    });

    it('are checked before they are used', () => {
      const container = new Container();
      expect(thrown(() => container.get<Lazy<Metrics>>()).code).toBe('missing-binding');
      expect(thrown(() => container.get<Factory<Owned<Metrics>>>()).code).toBe('missing-binding');
    });

    it('break a cycle, unless they are used during construction', () => {
      let eager = false;
      class Parent {
        constructor(readonly child: Lazy<Child>) {
          if (eager) void child.value;
        }
      }
      class Child {
        constructor(readonly parent: Parent) {}
      }
      const container = new Container({ defaultLifetime: 'singleton' });
      container.register(Parent);
      container.register(Child);
      const hasty = container.fork();
      container.verify();
      expect(container.get(Parent).child.value.parent).toBe(container.get(Parent));
      eager = true;
      expect(thrown(() => hasty.get(Parent)).code).toBe('cycle');
    });
  });

  describe('Assisted parameters', () => {
    class Upload {
      constructor(
        readonly name: Assisted<string>,
        readonly metrics: Metrics,
        readonly size: Assisted<number>,
        readonly note?: Assisted<string>,
      ) {}
    }
    function uploading() {
      const container = counting();
      container.register(Upload);
      return container;
    }

    it('are filled in order by a Factory, and by create', () => {
      const container = uploading();
      container.verify();
      expect(container.get<Factory<Upload, [string, number]>>()('a', 1)).toEqual(new Upload('a', { count: 1 }, 1));
      expect(container.create(Upload, 'b', 2, 'c')).toEqual(new Upload('b', { count: 2 }, 2, 'c'));
      expect(container.get<Factory<Owned<Upload>, [string, number]>>()('d', 3).value.size).toBe(3);
    });

    it('are kept apart when one call happens inside another', () => {
      class Batch {
        readonly first: Upload;
        constructor(make: Factory<Upload, [string, number]>) {
          this.first = make('inner', 0);
        }
      }
      class Job {
        constructor(
          readonly batch: Batch,
          readonly id: Assisted<string>,
        ) {}
      }
      const container = uploading();
      container.register(Batch);
      expect(container.create(Job, 'outer')).toMatchObject({ id: 'outer', batch: { first: { name: 'inner' } } });
    });

    it('must match the call in number and in type', () => {
      const container = uploading();
      for (const resolve of [
        () => container.get(Upload),
        () => container.get<Lazy<Upload>>(),
        () => container.get<Factory<Upload, [string]>>(),
        () => container.get<Factory<Upload, [number, string]>>(),
        () => container.get<Factory<Metrics, [string]>>(),
        () => container.create(Upload, 'a'),
        () => container.create(Upload, 'a', 1, 'b', 'c'),
        () => container.get(factory(Upload))(),
      ]) {
        expect(thrown(resolve).code).toBe('argument-mismatch');
      }
    });

    it('are refused to a shared service', () => {
      const container = uploading();
      container.override(Upload).singleton();
      expect(faults(container)).toEqual(['argument-mismatch']);
    });
  });

  describe('withArguments', () => {
    const PORT = token<number>('port');
    class Client {
      constructor(
        readonly host: string,
        readonly port: number,
        readonly metrics: Metrics,
        readonly kind?: unknown,
      ) {}
    }

    it('gives values and dependencies, by name or by index', () => {
      const container = counting();
      container.register(PORT).toValue(80);
      container.register<Metrics>().toValue({ count: 9 }).named('nine');
      container
        .register(Client)
        .withArguments({ host: 'x', 1: PORT, metrics: named<Metrics>('nine') })
        .withArguments({ kind: Counter });
      container.verify();
      expect(container.get(Client)).toEqual(new Client('x', 80, { count: 9 }, Counter));
    });

    it('takes a class for a key only in ref, and a token for a value only in value', () => {
      const container = counting();
      container.register(Unregistered);
      container.register(Client).withArguments({ host: 'x', port: 1, kind: ref(Unregistered) });
      container
        .register(Client)
        .withArguments({ host: 'x', port: 1, kind: value(PORT) })
        .named('token');
      expect(container.get(Client).kind).toBeInstanceOf(Unregistered);
      expect(container.get(named(Client, 'token')).kind).toBe(PORT);
    });

    it('is one fault if it misspells a parameter, though that is left without a value', () => {
      const container = counting();
      container.register(Client).withArguments({ hots: 'x', port: 1, kind: null });
      expect(faults(container)).toEqual(['argument-mismatch']);
    });
  });

  describe('a dependency list', () => {
    it('can ask for all that a type can', () => {
      const KEY = keyOf<Metrics>();
      const RESULT = token<unknown[]>('result');
      const container = counting();
      container.register(KEY).toValue({ count: -1 }).named('a');
      container.append(KEY).toValue({ count: -2 });
      container
        .register(RESULT)
        .toFactory(
          (a, absent, array, each, later, make, byName, described, own, constant, given, late, scope, site) => [
            ...[a, ...array, ...each, later.value, make(), byName.get('a'), own.value, late.value].map(
              ({ count }) => count,
            ),
            ...[absent, described.metadata, constant, given, scope, site.key],
          ],
          [
            named(KEY, 'a'),
            optional(Unregistered),
            all(KEY),
            stream(KEY),
            lazy(KEY),
            factory(KEY),
            keyed(KEY),
            meta(KEY),
            owned(KEY),
            value('constant'),
            assisted<string>(),
            lazy(ref(() => KEY)),
            Scope,
            InjectionSite,
          ],
        );
      container.verify();
      const scope = container.createScope();
      const result = scope.get(factory<unknown[], [string]>(RESULT))('given');
      expect(result).toEqual([
        -1,
        -2,
        -2,
        2,
        3,
        -1,
        1,
        4,
        undefined,
        { unit: 'calls' },
        'constant',
        'given',
        scope,
        RESULT,
      ]);
    });

    it("takes the place of the compiler's metadata", () => {
      const OTHER = token<Unregistered>('other');
      const other = new Unregistered();
      const container = new Container();
      container.register(OTHER).toValue(other);
      container.register(BrokenMetrics, [OTHER]);
      expect(container.get(BrokenMetrics).missing).toBe(other);
    });

    it('is a fault if it is too short or too long', () => {
      const container = new Container();
      container.register(Counter, [value(1)] as never);
      container.register(BrokenMetrics, [] as never);
      expect(faults(container)).toEqual(['argument-mismatch', 'missing-metadata']);
    });
  });

  describe('a constructor', () => {
    class Base<T> {
      constructor(readonly given: T) {}
    }

    it("is the base's if the class has none, with the base's type arguments filled in", () => {
      class Middle<U> extends Base<Lazy<U>> {}
      class Heir extends Middle<Metrics> {
        readonly field = 1;
      }
      expect(counting().create(Heir).given.value).toBeInstanceOf(Counter);
    });

    it("is only the class's own if it has one", () => {
      class Heir extends BrokenMetrics {
        constructor() {
          super('own');
        }
      }
      expect(new Container().create(Heir).missing).toBe('own');
    });

    it('can name a token by its type', () => {
      const URL = token<string>('url');
      class Client {
        constructor(readonly url: Inject<typeof URL>) {}
      }
      const container = new Container();
      container.register(URL).toValue('shop.db');
      expect(container.create(Client).url).toBe('shop.db');
    });
  });

  describe('create', () => {
    it('builds anew whatever is registered, and its scope disposes the result', async () => {
      const dispose = jest.fn();
      class Plugin {
        dispose = dispose;
      }
      const container = new Container();
      container.register(Plugin).singleton();
      await container.runInScope((scope) => expect(scope.create(Plugin)).not.toBe(scope.get(Plugin)));
      expect(dispose).toHaveBeenCalledTimes(1);
    });
  });
});
