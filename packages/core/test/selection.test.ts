import { Container, keyOf, named, token, type InjectionSite, type Keyed, type Lazy, type Named } from '@tenon/core';
import { eachStrategy } from './strategies';
import { faults, messageOf, pathOf, thrown } from './support';

interface Log {
  readonly label: string;
}
const labelled = (label: string): Log => ({ label });

class Orders {
  constructor(readonly log: Log) {}
}
class RushOrders extends Orders {}
class Billing {
  constructor(readonly log: Log) {}
}
class Checkout {
  constructor(readonly billing: Billing) {}
}

function shop() {
  const container = new Container();
  for (const cls of [Orders, RushOrders, Billing]) container.register(cls);
  container.register(Checkout);
  return container;
}

eachStrategy(() => {
  describe('a name', () => {
    enum Region {
      North,
      South = 'south',
    }
    const SECRET = Symbol('secret');

    it('can be a string, a number, a symbol or an enum member, which all differ', () => {
      class Reader {
        constructor(
          readonly text: Named<Log, '0'>,
          readonly north: Named<Log, Region.North>,
          readonly south: Named<Log, Region.South>,
          readonly secret: Named<Log, typeof SECRET>,
        ) {}
      }
      const container = new Container();
      container.register(Reader);
      container.register<Log>().toValue(labelled('text')).named('0');
      container.register<Log>().toValue(labelled('north')).named(Region.North);
      container.register<Log>().toValue(labelled('south')).named(Region.South);
      container.register<Log>().toValue(labelled('secret')).named(SECRET);
      container.register<Log>().toValue(labelled('other')).named(Symbol('secret'));
      container.verify();
      for (const [member, log] of Object.entries(container.get(Reader))) expect(log.label).toBe(member);
    });

    it('neither answers a request without one, nor is answered by a binding without one', () => {
      const container = shop();
      container.register<Log>().toValue(labelled('audit')).named('audit');
      expect(thrown(() => container.get<Log>()).code).toBe('missing-binding');
      expect(thrown(() => container.get(named(Orders, 'audit'))).code).toBe('missing-binding');
      expect([container.has<Log>(), container.has(named<Log>('audit'))]).toEqual([false, true]);
    });

    it('makes a primitive a key', () => {
      const container = new Container();
      container.register<string>().toValue('shop.db').named('file');
      container.register<number>().toValue(80).named('file');
      expect([container.get<Named<string, 'file'>>(), container.get(named<number>('file'))]).toEqual(['shop.db', 80]);
    });

    it('is chosen at run time by Keyed', () => {
      const container = new Container();
      const made = jest.fn(() => labelled('b'));
      container.register<Log>().toValue(labelled('plain'));
      container.register<Log>().toValue(labelled('a')).named('alpha');
      container.register<Log>().toFactory(made, []).named(2);
      const logs = container.get<Keyed<Log>>();
      expect([logs.names, logs.has('alpha'), logs.has('2'), logs.get('alpha').label]).toEqual([
        ['alpha', 2],
        true,
        false,
        'a',
      ]);
      expect(made).not.toHaveBeenCalled();
      expect(thrown(() => logs.get('alpah')).message).toContain('Did you mean "alpha"?');
    });

    it('is found among many', () => {
      const container = new Container();
      for (let i = 0; i < 30; i++)
        container
          .register<Log>()
          .toValue(labelled(`#${i}`))
          .named(i);
      container.verify();
      for (let i = 0; i < 30; i++) expect(container.get(named<Log>(i)).label).toBe(`#${i}`);
    });
  });

  describe('a conditional binding', () => {
    it('beats an unconditional one, which beats a fallback', () => {
      const container = shop();
      container.register<Log>().toValue(labelled('fallback')).asFallback();
      container.register<Log>().toValue(labelled('orders')).whenInjectedInto(Orders);
      const withPlain = container.fork();
      withPlain.register<Log>().toValue(labelled('plain'));
      const labels = (each: Container) => [Orders, RushOrders, Billing].map((cls) => each.get(cls).log.label);
      expect(labels(container)).toEqual(['orders', 'orders', 'fallback']);
      expect(labels(withPlain)).toEqual(['orders', 'orders', 'plain']);
      expect(faults(withPlain)).toEqual([]);
    });

    it('is told the key, the consumer and the member, when the graph is planned and never again', () => {
      const test = jest.fn((_site: InjectionSite) => true);
      const container = shop();
      container.register<Log>().toValue(labelled('any')).when(test);
      for (let i = 0; i < 20; i++) container.get(Billing);
      expect(test.mock.calls).toEqual([[{ key: keyOf<Log>(), consumer: Billing, member: 'log' }]]);
      expect(test.mock.calls[0][0].key).toBe(keyOf<Log>());
    });

    it('needs all of its conditions', () => {
      const container = shop();
      container
        .register<Log>()
        .toValue(labelled('rush'))
        .whenInjectedInto(Orders)
        .when(({ consumer }) => consumer !== Orders);
      expect(container.get(RushOrders).log.label).toBe('rush');
      expect(thrown(() => container.get(Orders)).message).toContain('its condition does not hold here');
    });

    it('ties with another that holds', () => {
      const container = shop();
      container.register<Log>().toValue(labelled('orders')).whenInjectedInto(Orders);
      container.register<Log>().toValue(labelled('rush')).whenInjectedInto(RushOrders);
      expect(container.get(Orders).log.label).toBe('orders');
      expect(thrown(() => container.get(RushOrders)).code).toBe('ambiguous-binding');
    });

    it.each([
      ['throws', (site: InjectionSite) => site.consumer!.name === ''],
      ['is async', (async () => false) as never],
    ])('is a fault if its test %s', (_, test) => {
      const container = new Container();
      container.register<Log>().toValue(labelled('x')).when(test);
      expect(thrown(() => container.tryGet<Log>()).code).toBe('invalid-registration');
    });

    it('sees any consumer up the chain with whenWithin, through Lazy too', () => {
      class Basket {
        constructor(readonly checkout: Lazy<Checkout>) {}
      }
      const container = shop();
      container.register(Basket);
      container.register<Log>().toValue(labelled('plain'));
      container.register<Log>().toValue(labelled('basket')).whenWithin(Basket);
      container.verify();
      expect(container.get(Basket).checkout.value.billing.log.label).toBe('basket');
      expect(container.get(Checkout).billing.log.label).toBe('plain');
    });

    it.each(['singleton', 'scoped'] as const)('cannot look past a %s consumer, but can start at one', (lifetime) => {
      const container = shop();
      container.register<Log>().toValue(labelled('plain'));
      container.register<Log>().toValue(labelled('checkout')).whenWithin(Checkout);
      const crossing = container.fork();
      crossing.override(Billing)[lifetime]();
      const error = thrown(() => crossing.createScope().get(Checkout));
      expect([error.code, pathOf(error)]).toEqual(['unreachable-condition', ['Checkout', 'Billing']]);
      container.override(Checkout)[lifetime]();
      expect(container.createScope().get(Checkout).billing.log.label).toBe('checkout');
    });

    it('need not answer a direct resolve for the graph to verify', () => {
      const container = new Container();
      container.register(Checkout);
      container.register(Billing);
      container.register<Log>().toValue(labelled('checkout')).whenWithin(Checkout);
      expect(faults(container)).toEqual([]);
    });
  });

  describe('a fallback', () => {
    it('never answers an unknown name', () => {
      const container = new Container();
      container.register<Log>().toValue(labelled('fallback')).asFallback();
      expect(thrown(() => container.get(named<Log>('audit'))).code).toBe('missing-binding');
    });

    it('ties with another', () => {
      const container = new Container();
      container.register<Log>().toValue(labelled('a')).asFallback();
      container.register<Log>().toValue(labelled('b')).asFallback();
      expect(faults(container)).toEqual(['duplicate-binding']);
    });
  });

  describe('InjectionSite', () => {
    class SiteLog implements Log {
      readonly label: string;
      constructor(site: InjectionSite) {
        this.label = `${site.consumer?.name}.${site.member}`;
      }
    }

    it('tells a transient where it is going', () => {
      const container = shop();
      container.register<Log>().to(SiteLog);
      container.verify();
      const logs = [container.get(Orders).log, container.get(Checkout).billing.log, container.get<Log>()];
      expect(logs.map(({ label }) => label)).toEqual(['Orders.log', 'Billing.log', 'undefined.undefined']);
    });

    it('is refused to a shared service', () => {
      const container = shop();
      container.register<Log>().to(SiteLog).scoped();
      expect(thrown(() => container.verify()).message).toContain('only a transient can');
    });
  });

  describe('an alias', () => {
    class FileLog implements Log {
      readonly label = 'file';
    }

    it('gives the instance of its target, through other aliases and names', () => {
      const LOG = token<Log>('log');
      const container = shop();
      container.register(FileLog).scoped().named('main');
      container.register(LOG).toAlias(named(FileLog, 'main'));
      container.register<Log>().toAlias(LOG);
      container.verify();
      const scope = container.createScope();
      expect(scope.get(Orders).log).toBe(scope.get(named(FileLog, 'main')));
    });

    it('is a fault if it leads nowhere, or back to itself', () => {
      const [A, B] = [token<Log>('A'), token<Log>('B')];
      const container = new Container();
      container.register(A).toAlias(B);
      const error = thrown(() => container.fork().tryGet(A));
      expect([error.code, pathOf(error)]).toEqual(['missing-binding', ['A', 'B']]);
      container.register(B).toAlias(A);
      expect(faults(container)).toEqual(['cycle']);
    });
  });
});

describe('one declaration that stands for two classes', () => {
  const version = () => {
    class Client {}
    class Consumer {
      constructor(readonly client: Client) {}
    }
    return { Client, Consumer };
  };

  it('is told apart where the class is at hand, and is otherwise ambiguous, with both places', () => {
    const [one, two] = [version(), version()];
    const container = new Container();
    container.register(one.Client);
    container.register(two.Client);
    expect(container.create(two.Consumer).client).toBeInstanceOf(two.Client);
    expect(container.get(one.Client)).toBeInstanceOf(one.Client);
    expect(messageOf(() => container.get<InstanceType<typeof one.Client>>())).toMatchSnapshot();
  });
});
