import { Container, type Any, type Family, type TypeOf } from '@tenon/core';
import { Journal, PlaceOrder, SendReceipt, type Handler, type Idempotent } from './app/commands';
import * as handlers from './app/handlers';

describe('scanned handlers under transaction, validation and retry', () => {
  class Transactional<C> implements Handler<C> {
    constructor(
      private readonly inner: Handler<C>,
      private readonly journal: Journal,
    ) {}
    handle(command: C) {
      this.journal.lines.push('begin');
      try {
        this.inner.handle(command);
        this.journal.lines.push('commit');
      } catch (error) {
        this.journal.lines.push('rollback');
        throw error;
      }
    }
  }

  class Retrying<C extends Idempotent> implements Handler<C> {
    constructor(private readonly inner: Handler<C>) {}
    handle(command: C) {
      try {
        this.inner.handle(command);
      } catch {
        this.inner.handle(command);
      }
    }
  }

  class Validating<C extends object> implements Handler<C> {
    constructor(private readonly inner: Handler<C>) {}
    handle(command: C) {
      if (!Object.values(command).every(Boolean)) throw new Error('a field is empty');
      this.inner.handle(command);
    }
  }

  class Bus {
    constructor(private readonly handlers: Family<Handler<Any>>) {}
    send(command: object) {
      this.handlers.for(command.constructor).handle(command);
    }
  }

  function start() {
    const container = new Container();
    container.scan(handlers).implementing<Handler<Any>>().asInterfaces();
    container.decorate<Handler<Any>>().with(Transactional);
    container.decorate<Handler<Any>>().with(Retrying);
    container.decorate<Handler<Any>>().with(Validating);
    container.register(Journal).singleton();
    container.register(Bus).singleton();
    container.verify();
    return { bus: container.get(Bus), lines: container.get(Journal).lines };
  }

  test('a command reaches its own handler, in a transaction', () => {
    const { bus, lines } = start();
    bus.send(new PlaceOrder(2));
    expect(lines).toEqual(['begin', 'ordered 2', 'commit']);
  });

  test('the last decorator is the outermost, so an invalid command begins no transaction', () => {
    const { bus, lines } = start();
    expect(() => bus.send(new PlaceOrder(0))).toThrow('a field is empty');
    expect(lines).toEqual([]);
  });

  test('a command that meets the constraint is tried again', () => {
    const { bus, lines } = start();
    bus.send(new SendReceipt('r1'));
    expect(lines).toEqual(['begin', 'rollback', 'begin', 'sent r1', 'commit']);
  });

  test('any other is tried once', () => {
    const { bus, lines } = start();
    expect(() => bus.send(new PlaceOrder(6))).toThrow('out of stock');
    expect(lines).toEqual(['begin', 'rollback']);
  });

  test('a command with no handler is named in the error', () => {
    class Refund {}
    expect(() => start().bus.send(new Refund())).toThrow(/^missing-binding: .*Handler<Refund>/);
  });
});

test('set-up code runs on everything that implements an interface, through base classes too', () => {
  interface Auditable {
    auditor: string | undefined;
  }
  class Invoices implements Auditable {
    auditor: string | undefined;
  }
  class CreditNotes extends Invoices {}
  class Catalog {}

  const container = new Container();
  container.initialize<Auditable>((instance) => (instance.auditor = 'finance'));
  container.register(Invoices);
  container.register(CreditNotes);
  container.register(Catalog);
  container.verify();

  expect(container.get(Invoices).auditor).toBe('finance');
  expect(container.get(CreditNotes).auditor).toBe('finance');
  expect(container.get(Catalog)).not.toHaveProperty('auditor');
});

test('a scanned class is resolved by a base interface, as the same instance', () => {
  interface Reader {
    read(): string;
  }
  interface Store extends Reader {
    write(text: string): void;
  }
  class MemoryStore implements Store {
    private text = '';
    read = () => this.text;
    write = (text: string) => void (this.text = text);
  }

  const container = new Container();
  container.scan([MemoryStore]).asInterfaces().singleton();
  container.verify();

  container.get<Store>().write('kept');
  expect(container.get<Reader>().read()).toBe('kept');
});

test('reusable groups register by convention and share a generic repository', () => {
  interface Repository<T> {
    readonly table: string;
    readonly rows: T[];
  }
  class MemoryRepository<T> implements Repository<T> {
    readonly table: string;
    readonly rows: T[] = [];
    constructor(type: TypeOf<T>) {
      this.table = `${type.name.toLowerCase()}s`;
    }
  }
  interface User {
    name: string;
  }
  interface Order {
    total: number;
  }
  class UserService {
    constructor(readonly users: Repository<User>) {}
  }
  class OrderService {
    constructor(
      readonly orders: Repository<Order>,
      readonly users: Repository<User>,
    ) {}
  }
  class OrderMapper {}

  const isService = (cls: { name: string }) => cls.name.endsWith('Service');
  const storage = (c: Container) => c.register<Repository<Any>>().to(MemoryRepository).singleton();
  const users = (c: Container) => c.use(storage).scan([UserService]).where(isService).asSelf();
  const orders = (c: Container) => c.use(storage).scan([OrderService, OrderMapper]).where(isService).asSelf();

  const container = new Container().use(users).use(orders);
  container.verify();

  const service = container.get(OrderService);
  expect([service.orders.table, service.users.table]).toEqual(['orders', 'users']);
  expect(service.users).toBe(container.get(UserService).users);
  expect(container.has(OrderMapper)).toBe(false);
});
