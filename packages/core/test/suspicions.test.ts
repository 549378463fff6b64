import { Container, type Any, type Lazy } from '@tenon/core';
import { faults, messageOf, rejected, thrown } from './support';

interface Config {
  retries: number;
  url: string;
}
class Logger {
  info() {}
}
const CONFIG = { retries: 5, url: 'db:' };

const suspicions = (container: Container) =>
  container
    .diagnose()
    .filter(({ suspicion }) => suspicion)
    .map(({ code }) => code);

function withClient(client: new (...args: never) => unknown, strict = false) {
  const container = new Container({ strict });
  container.register<Config>().toValue(CONFIG);
  container.register(Logger);
  container.register(client);
  return container;
}

class Client {
  constructor(readonly config?: Readonly<Config>) {}
}

describe('a suspicion', () => {
  test('is a remark that fails nothing', async () => {
    const container = withClient(Client);
    expect(container.diagnose()).toMatchObject([{ code: 'near-miss', severity: 'info', suspicion: true }]);
    await container.start();
  });

  test('is a warning in a strict container, its children and its forks', async () => {
    const container = withClient(Client, true);
    expect(container.diagnose()).toMatchObject([{ code: 'near-miss', severity: 'warning', suspicion: true }]);
    expect((await rejected(container.fork().start())).code).toBe('near-miss');
    expect(thrown(() => container.createChild().verify()).code).toBe('near-miss');
    expect(messageOf(() => container.verify())).toMatchSnapshot();
  });

  test('can be suppressed', () => {
    const container = new Container({ strict: true });
    container.register<Config>().toValue(CONFIG);
    container.register(Client).suppress('near-miss', 'it has defaults of its own');
    expect(container.diagnose()).toEqual([]);
  });

  test('is not a matter of taste, which a strict container accepts', () => {
    class Cache {
      constructor(readonly logger: Logger) {}
    }
    const container = new Container({ strict: true });
    container.register(Logger);
    container.register(Cache).singleton();
    expect(container.diagnose()).toMatchObject([{ code: 'captive-transient', severity: 'info' }]);
    container.verify();
  });
});

describe('an optional dependency that nearly matches', () => {
  type Settings = Partial<Config>;
  class WithDefault {
    constructor(readonly config: Partial<Config> = {}) {}
  }
  class Picked {
    constructor(readonly logger?: Pick<Logger, 'info'>) {}
  }
  class Nested {
    constructor(readonly config: Readonly<Omit<Config, 'url'>> | null) {}
  }
  class Aliased {
    constructor(readonly config?: Settings) {}
  }
  class Later {
    constructor(readonly config: Lazy<Required<Config> | undefined>) {}
  }
  class Destructured {
    constructor({ logger }: { logger?: Logger } = {}) {}
  }

  test.each([WithDefault, Picked, Nested, Aliased, Later, Destructured])('is a suspicion in %p', (client) => {
    expect(suspicions(withClient(client))).toEqual(['near-miss']);
  });

  test('is none if nothing like it is registered, or if an alias joins the keys', () => {
    const empty = new Container();
    empty.register(Client);
    expect(empty.diagnose()).toEqual([]);

    const joined = withClient(Client, true);
    joined.register<Readonly<Config>>().toAlias<Config>();
    joined.verify();
    expect(joined.get(Client).config).toBe(CONFIG);
  });

  test('is none between two aliases of a primitive', () => {
    type Port = number;
    type Timeout = number;
    class Server {
      constructor(readonly port?: Port) {}
    }
    const container = new Container();
    container.register<Timeout>().toValue(1);
    container.register(Server);
    expect(container.diagnose()).toEqual([]);
  });
});

test('a required dependency that nearly matches names the registered type, and offers an alias', () => {
  class Needy {
    constructor(readonly config: Readonly<Config>) {}
  }
  const [{ code, hints, fix }] = withClient(Needy).diagnose();
  expect(code).toBe('missing-binding');
  expect(hints[0]).toMatch(/^Config is registered/);
  expect(fix).toBe('container.register<Readonly<Config>>().toAlias<Config>()');
});

describe('one type under two spellings', () => {
  type Envelope<P> = { payload: P };
  interface Paid {
    amount: number;
  }
  type PaidEvent = Envelope<Paid>;
  class Topic<E> {
    readonly seen: E[] = [];
  }
  class Publisher {
    constructor(readonly topic: Topic<PaidEvent>) {}
  }
  class Subscriber {
    constructor(readonly topic: Topic<Envelope<Paid>>) {}
  }

  test('is a suspicion if it gives two singletons', () => {
    const container = new Container();
    container.register<Topic<Any>>().to(Topic).singleton();
    container.register(Publisher);
    container.register(Subscriber);
    expect(suspicions(container)).toEqual(['near-miss']);
  });

  test('is none for transients, which share nothing anyway', () => {
    const container = new Container();
    container.register<Topic<Any>>().to(Topic);
    container.register(Publisher);
    container.register(Subscriber);
    expect(container.diagnose()).toEqual([]);
  });

  test('is a suspicion if an open binding answers in place of the closed one', () => {
    const container = new Container();
    container.register<Topic<Any>>().to(Topic);
    container.register<Topic<PaidEvent>>().toValue(new Topic());
    container.register(Subscriber);
    expect(suspicions(container)).toEqual(['near-miss']);
  });

  test('is a suspicion if a decorator misses it', () => {
    const container = new Container();
    container.register<Topic<Envelope<Paid>>>().toValue(new Topic());
    container.decorate<Topic<PaidEvent>>().withFactory((inner) => inner);
    expect(suspicions(container)).toEqual(['near-miss']);
  });

  test('is a suspicion if it splits a collection', () => {
    const container = new Container();
    container.append<Topic<PaidEvent>>().toValue(new Topic());
    container.append<Topic<Envelope<Paid>>>().toValue(new Topic());
    expect(suspicions(container)).toEqual(['near-miss']);
  });

  test('is an error that offers an alias if nothing answers, and the alias settles it', () => {
    const container = new Container({ strict: true });
    container.register<Topic<PaidEvent>>().toValue(new Topic());
    container.register(Subscriber);
    expect(container.diagnose()[0].fix).toBe('container.register<Topic<Envelope<Paid>>>().toAlias<Topic<PaidEvent>>()');
    container.register<Topic<Envelope<Paid>>>().toAlias<Topic<PaidEvent>>();
    expect(faults(container)).toEqual([]);
  });
});
