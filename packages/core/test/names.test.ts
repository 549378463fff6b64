import { Container, named, type Any, type Keyed, type Named, type TypeOf } from '@tenon/core';
import { thrown } from './support';

class User {}
interface Store<T> {
  describe(item?: T): string;
}
class AnyStore<T> implements Store<T> {
  constructor(readonly type: TypeOf<T>) {}
  describe = () => `any ${this.type.name}`;
}
interface Log {
  readonly label: string;
}
class Orders {
  constructor(readonly log: Log) {}
}

describe('a name', () => {
  it('can be given in the key of a registration', () => {
    const container = new Container();
    container.register<Named<Log, 'audit'>>().toValue({ label: 'audit' });
    expect([container.get(named<Log>('audit')).label, container.has<Log>()]).toEqual(['audit', false]);
  });

  it('that is known, but whose condition fails, gets the fallback that has no name', () => {
    const container = new Container();
    container.register<Log>().toValue({ label: 'audit' }).named('audit').whenInjectedInto(Orders);
    container.register<Log>().toValue({ label: 'other' }).named('other').asFallback();
    container.register<Log>().toValue({ label: 'fallback' }).asFallback();
    expect(container.get(named<Log>('audit')).label).toBe('fallback');
  });

  it("on a decorator is not among a Keyed's names", () => {
    const container = new Container();
    container.register<Log>().toValue({ label: 'a' }).named('a');
    container
      .decorate<Log>()
      .withFactory((inner) => inner)
      .named('b');
    expect(container.get<Keyed<Log>>().names).toEqual(['a']);
  });

  it('is found on an open generic among many closed ones', () => {
    const container = new Container();
    for (let i = 0; i < 12; i++)
      container
        .register<Store<User>>()
        .toValue({ describe: () => `#${i}` })
        .named(i);
    container.register<Store<Any>>().to(AnyStore).named('open');
    expect(container.get(named<Store<User>>('open')).describe()).toBe('any User');
  });
});

describe('an unknown name', () => {
  class Clock {}
  let container: Container;
  beforeEach(() => void (container = new Container()));

  test.each([
    ['replicb', true],
    ['replca', true],
    ['repllica', true],
    ['rpelica', true],
    ['REPLICA', true],
    ['rpelicb', false],
    ['xxplica', false],
    ['exlica', false],
    ['db2', false],
    ['notificatoin-sendr', true],
    ['notif-sender', false],
  ])('whether the unknown name %s is taken for a slip: %s', (name, isSlip) => {
    for (const known of ['replica', 'db1', 'notification-sender', 7]) container.register(Clock).named(known);
    expect(thrown(() => container.get(named(Clock, name))).message.includes('Did you mean')).toBe(isSlip);
  });
});
