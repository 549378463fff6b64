import { Container, named, type InjectionSite, type Keyed, type Meta, type Named } from '@tenon/core';
import * as exporters from './app/exporters';
import type { Exporter } from './app/exporters';

describe('an implementation is chosen by a value known at run time', () => {
  const built: string[] = [];
  beforeEach(() => void (built.length = 0));

  interface Payment {
    pay(): string;
  }
  class Card implements Payment {
    constructor() {
      built.push('Card');
    }
    pay = () => 'by card';
  }
  class Invoice implements Payment {
    constructor() {
      built.push('Invoice');
    }
    pay = () => 'by invoice';
  }

  test('by name, and only that one is built', () => {
    class Checkout {
      constructor(readonly methods: Keyed<Payment>) {}
    }

    const container = new Container();
    container.register<Payment>().to(Card).named('card');
    container.register<Payment>().to(Invoice).named('invoice');
    container.register(Checkout);

    const { methods } = container.get(Checkout);
    expect(methods.get('invoice').pay()).toBe('by invoice');
    expect(built).toEqual(['Invoice']);
    expect(() => methods.get('cash')).toThrow(/^missing-binding: .*"cash".*"card".*"invoice"/s);
  });

  test('by metadata, and only that one is built', () => {
    class Checkout {
      constructor(private readonly methods: Meta<Payment, { limit: number }>[]) {}
      pay = (amount: number) => this.methods.find(({ metadata }) => amount <= metadata.limit)?.value.pay();
    }

    const container = new Container();
    container.append<Payment>().to(Card).withMetadata({ limit: 500 });
    container.append<Payment>().to(Invoice).withMetadata({ limit: 50_000 });
    container.register(Checkout);

    expect(container.get(Checkout).pay(900)).toBe('by invoice');
    expect(built).toEqual(['Invoice']);
  });
});

test('each logger is named after its consumer', () => {
  class Logger {
    readonly name: string;
    constructor(site: InjectionSite) {
      this.name = site.consumer?.name ?? 'app';
    }
  }
  class Orders {
    constructor(readonly logger: Logger) {}
  }
  class Billing {
    constructor(
      readonly logger: Logger,
      readonly orders: Orders,
    ) {}
  }

  const container = new Container();
  container.register(Logger);
  container.register(Orders).singleton();
  container.register(Billing);
  container.verify();

  expect(container.get(Billing)).toEqual({ logger: { name: 'Billing' }, orders: { logger: { name: 'Orders' } } });
  expect(container.get(Logger).name).toBe('app');
});

test('a config file picks an implementation by its name', () => {
  interface Config {
    exporter: string;
  }

  const container = new Container();
  container.register<Config>().toValue(JSON.parse('{ "exporter": "JsonExporter" }'));
  container
    .scan(exporters)
    .implementing<Exporter>()
    .named((cls) => cls.name)
    .asInterfaces();
  container.register<Exporter>().toFactory((all: Keyed<Exporter>, config: Config) => all.get(config.exporter));
  container.verify();

  expect(container.get<Exporter>().write(['a', 'b'])).toBe('["a","b"]');
  expect(container.get<Keyed<Exporter>>().names).toEqual(['CsvExporter', 'JsonExporter']);
});

describe('two databases behind one interface', () => {
  interface Db {
    readonly url: string;
  }
  class SqlDb implements Db {
    constructor(readonly url: string) {}
  }
  class Reports {
    constructor(
      readonly main: Named<Db, 'main'>,
      readonly replica: Named<Db, 'replica'>,
      readonly scratch: Db,
    ) {}
  }

  function wire() {
    const container = new Container();
    container.register<Db>().to(SqlDb).named('main').withArguments({ url: 'main.db' }).scoped();
    container.register<Db>().to(SqlDb).named('replica').withArguments({ url: 'replica.db' }).singleton();
    container.register<Db>().to(SqlDb).withArguments({ url: ':memory:' }).asFallback();
    container.register(Reports);
    return container;
  }

  test('each has its own lifetime, and the fallback serves those who ask for no name', async () => {
    const container = wire();
    container.verify();
    const one = await container.runInScope(() => container.get(Reports));
    const other = await container.runInScope(() => container.get(Reports));

    expect([one.main.url, one.replica.url, one.scratch.url]).toEqual(['main.db', 'replica.db', ':memory:']);
    expect(one.main).not.toBe(other.main);
    expect(one.replica).toBe(other.replica);
  });

  test('the fallback gives way to an ordinary binding, and never answers a misspelt name', () => {
    const container = wire();
    container.register<Db>().toAlias(named<Db>('replica'));
    expect(container.get<Db>()).toBe(container.get(named<Db>('replica')));
    expect(() => container.get(named<Db>('replika'))).toThrow(/^missing-binding: .*"replica"/s);
  });

  test('each has its own collection of migrations', () => {
    type Migration = () => string;

    const container = wire();
    const tables = () => 'tables';
    const views = () => 'views';
    container.append<Migration>().toValue(tables).named('main');
    container.append<Migration>().toValue(views).named('replica');
    expect(container.get<Named<Migration[], 'main'>>()).toEqual([tables]);
    expect(container.get<Named<Migration[], 'replica'>>()).toEqual([views]);
  });
});

describe('each consumer gets a different implementation', () => {
  interface Storage {
    readonly kind: string;
  }
  class Disk implements Storage {
    kind = 'disk';
  }
  class Cloud implements Storage {
    kind = 'cloud';
  }
  class Writer {
    constructor(readonly storage: Storage) {}
  }
  class Archive {
    constructor(readonly writer: Writer) {}
  }
  class Backup {
    constructor(
      readonly storage: Storage,
      readonly archive: Archive,
    ) {}
  }

  function wire() {
    const container = new Container();
    container.register<Storage>().to(Disk);
    container.register(Writer);
    container.register(Archive);
    container.register(Backup);
    return container;
  }

  function kinds(container: Container) {
    container.verify();
    const backup = container.get(Backup);
    return {
      backup: backup.storage.kind,
      underBackup: backup.archive.writer.storage.kind,
      elsewhere: container.get(Archive).writer.storage.kind,
    };
  }

  test('directly', () => {
    const container = wire();
    container.register<Storage>().to(Cloud).whenInjectedInto(Backup);
    expect(kinds(container)).toEqual({ backup: 'cloud', underBackup: 'disk', elsewhere: 'disk' });
  });

  test('several levels down', () => {
    const container = wire();
    container.register<Storage>().to(Cloud).whenWithin(Backup);
    expect(kinds(container)).toEqual({ backup: 'cloud', underBackup: 'cloud', elsewhere: 'disk' });
  });

  test("from the consumer's own registration", () => {
    const container = wire();
    container.register<Storage>().to(Cloud).named('offsite');
    container.override(Backup).withArguments({ storage: named<Storage>('offsite') });
    expect(kinds(container)).toEqual({ backup: 'cloud', underBackup: 'disk', elsewhere: 'disk' });
  });
});
