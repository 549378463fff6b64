import { EventEmitter } from 'node:events';
import { Container, type Assisted, type Factory, type Lazy, type Named } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { RateLimiter, type Ticker } from './app/vendor';

describe("injecting a base class's private property", () => {
  class Modal {}
  class BasePage {
    private modal!: Modal;
    dialog = () => this.modal;
  }
  class OrdersPage extends BasePage {}

  function wire(container: Container) {
    container.register(Modal);
    container.register(OrdersPage);
    return container;
  }

  test('is refused, with the member, its owner and the way out', () => {
    const container = wire(new Container({ propertySelector: (p) => p.name === 'modal' }));
    expect(() => container.verify()).toThrow(/^inaccessible-property: .*BasePage\.modal.*private.*allowPrivate/s);
  });

  test('works once the selector allows it', () => {
    const container = new Container({
      propertySelector: (property) => (property.name === 'modal' ? { allowPrivate: true } : false),
    });
    container.register(Modal);
    container.register(OrdersPage);
    expect(container.get(OrdersPage).dialog()).toBeInstanceOf(Modal);
  });

  test('works once the base class allows it', () => {
    class OpenPage {
      @PropertyInject({ allowPrivate: true }) private modal!: Modal;
      dialog = () => this.modal;
    }
    class CartPage extends OpenPage {}

    const container = new Container();
    container.register(Modal);
    container.register(CartPage);
    expect(container.get(CartPage).dialog()).toBeInstanceOf(Modal);
  });
});

describe('a hidden constructor', () => {
  class Config {
    url = 'shop.db';
  }
  class Pool {
    opened = false;
    private constructor(readonly config: Config) {}
    static open(config: Config) {
      return Object.assign(new Pool(config), { opened: true });
    }
  }

  test('is refused', () => {
    const container = new Container();
    container.register(Config);
    container.register(Pool);
    expect(() => container.verify()).toThrow(/^inaccessible-constructor: .*Pool.*toFactory.*allowPrivate/s);
  });

  test('is called if the registration allows it', () => {
    const container = new Container();
    container.register(Config);
    container.register(Pool).to(Pool, { allowPrivate: true });
    expect(container.get(Pool)).toMatchObject({ opened: false, config: { url: 'shop.db' } });
  });

  test('is left to a static factory method, whose parameters are injected', () => {
    const container = new Container();
    container.register(Config);
    container.register(Pool).toFactory(Pool.open);
    expect(container.get(Pool)).toMatchObject({ opened: true, config: { url: 'shop.db' } });
  });
});

test('an overloaded constructor is refused until a dependency list picks a signature', () => {
  class Cache {}
  class Db {}
  class Catalog {
    constructor(db: Db);
    constructor(db: Db, cache: Cache);
    constructor(
      readonly db: Db,
      readonly cache?: Cache,
    ) {}
  }

  const container = new Container();
  container.register(Db);
  container.register(Cache);
  const unsure = container.fork();
  unsure.register(Catalog);
  expect(unsure.diagnose()).toMatchObject([{ code: 'ambiguous-constructor' }]);

  container.register(Catalog, [Db, Cache]);
  expect(container.get(Catalog).cache).toBeInstanceOf(Cache);
});

test('an expensive singleton is put off until it is used, even past start()', async () => {
  let builds = 0;
  class SearchIndex {
    size = ++builds;
  }
  class SearchPage {
    constructor(readonly index: Lazy<SearchIndex>) {}
  }

  const container = new Container();
  container.register(SearchIndex).singleton();
  container.register(SearchPage);
  await container.start();
  const page = container.get(SearchPage);
  expect(builds).toBe(0);

  expect(page.index.value).toBe(container.get(SearchPage).index.value);
  expect(builds).toBe(1);
});

describe('a connection string and a number', () => {
  test('are passed by parameter name', () => {
    class Db {
      constructor(
        readonly url: string,
        readonly poolSize = 5,
        readonly timeout = 30,
      ) {}
    }

    const container = new Container();
    container.register(Db).withArguments({ url: 'shop.db', timeout: 2 });
    expect(container.get(Db)).toEqual({ url: 'shop.db', poolSize: 5, timeout: 2 });
  });

  test('are registered once under a name', () => {
    class Db {
      constructor(
        readonly url: Named<string, 'db.url'>,
        readonly poolSize: Named<number, 'db.poolSize'>,
      ) {}
    }

    const container = new Container();
    container.register<string>().toValue('shop.db').named('db.url');
    container.register<number>().toValue(0).named('db.poolSize');
    container.register(Db);
    expect(container.get(Db)).toEqual({ url: 'shop.db', poolSize: 0 });
  });
});

test('an object that a framework created is filled, with services that refer to each other', () => {
  class Orders {
    @PropertyInject() customers!: Customers;
  }
  class Customers {
    @PropertyInject() orders!: Orders;
  }
  class Widget {
    @PropertyInject() orders!: Orders;
  }

  const container = new Container();
  container.register(Orders).singleton();
  container.register(Customers).singleton();
  container.verify();

  const widget = new Widget();
  container.buildUp(widget);
  expect(widget.orders).toBe(container.get(Orders));
  expect(widget.orders.customers.orders).toBe(widget.orders);
});

test('run-time arguments mix with injected ones', () => {
  class Storage {}
  class Upload {
    constructor(
      readonly name: Assisted<string>,
      readonly storage: Storage,
      readonly bytes: Assisted<number>,
    ) {}
  }
  class Uploader {
    constructor(readonly begin: Factory<Upload, [name: string, bytes: number]>) {}
  }

  const container = new Container();
  container.register(Storage).singleton();
  container.register(Upload);
  container.register(Uploader);
  container.verify();

  const { begin } = container.get(Uploader);
  const storage = container.get(Storage);
  expect(begin('a.png', 10)).toEqual({ name: 'a.png', bytes: 10, storage });
  expect(begin('b.png', 20)).toEqual({ name: 'b.png', bytes: 20, storage });
  expect(begin('c.png', 30).storage).toBe(storage);
});

describe('a third-party class with no decorators', () => {
  test('gets the interface that its declaration file names', () => {
    const ticker = { now: () => 7 };
    const container = new Container();
    container.register<Ticker>().toValue(ticker);
    container.register(RateLimiter).withArguments({ perSecond: 3 });
    container.verify();
    expect(container.get(RateLimiter)).toEqual({ ticker, perSecond: 3 });
  });

  test("can be one of Node's own", () => {
    class Auditor {
      constructor(readonly events: EventEmitter) {}
    }

    const container = new Container();
    container.register(EventEmitter).singleton();
    container.register(Auditor);
    container.verify();
    expect(container.get(Auditor).events).toBe(container.get(EventEmitter));
  });
});
