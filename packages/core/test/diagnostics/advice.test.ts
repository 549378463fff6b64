/** The fix for a missing binding names the likeliest slip, and offers code that fits the key. */
import { Container, all, named, stream, token, type Any, type Inject, type Named } from '@tenon/core';
import { expectDiagnostics } from './support';

interface Mailer {
  send(): void;
}
interface Queue {
  size(): number;
}
interface Store<T> {
  item?: T;
}
class Smtp implements Mailer, Queue {
  send() {}
  size = () => 0;
}
class Page {
  constructor(readonly mailer: Mailer) {}
}
class Clock {}
class User {
  id = 1;
}
const App = token<unknown>('App');
const make = () => ({});
const needing = (container: Container, ...keys: any[]) => container.register(App).toFactory(make, keys);

describe('a class that implements the key is registered', () => {
  expectDiagnostics({
    'as itself': (container) => [container.register(Page), container.register(Smtp)],
    'under another interface, as a transient': (container) => [
      container.register(Page),
      container.register<Queue>().to(Smtp),
    ],
    'under another interface, as a singleton': (container) => [
      container.register(Page),
      container.register<Queue>().to(Smtp).singleton(),
    ],
    'as an element of another collection': (container) => [
      container.register(Page),
      container.append<Queue>().to(Smtp).singleton(),
    ],
    'under a form of the generic that it does not implement'(container) {
      class Users implements Store<User> {}
      container.register<Store<Clock>>().to(Users).singleton();
      container.register(App).toFactory((users: Store<User>) => users);
    },
    'four times, of which three are listed'(container) {
      class Ses extends Smtp {}
      class Postmark extends Smtp {}
      class Sendgrid extends Smtp {}
      for (const cls of [Smtp, Ses, Postmark, Sendgrid]) container.register(cls);
      container.register(Page);
    },
    'as itself, and a name is asked for'(container) {
      container.register(Smtp);
      container.register(App).toFactory((mailer: Named<Mailer, 'bulk'>) => mailer);
    },
  });
});

describe('the key is near another', () => {
  expectDiagnostics({
    'a class that is registered only under its interface'(container) {
      container.register<Mailer>().to(Smtp);
      needing(container, Smtp);
    },
    'a promise of a registered service'(container) {
      container.register(Clock);
      container.register(App).toFactory((clock: Promise<Clock>) => clock);
    },
    'a promise of a service that is missing too': (container) =>
      container.register(App).toFactory((clock: Promise<Clock>) => clock),
    'a misspelt shared token'(container) {
      container.register(token.for('database')).toValue(1);
      needing(container, token.for('databsae'));
    },
    'a class with nearly the same name'(container) {
      class Clocks {}
      container.register(Clocks);
      needing(container, Clock);
    },
    'a class whose near name only a decorator has'(container) {
      class Clocks {}
      container.decorate(Clocks).withFactory((inner) => inner);
      needing(container, Clock);
    },
    'a class with the same name'(container) {
      container.register((() => class Clock {})());
      needing(container, Clock);
    },
    'a read-only view of a registered type'(container) {
      container.register(User);
      container.register(App).toFactory((user: Readonly<User>) => user);
    },
    'a view of a view of a registered generic'(container) {
      container.register<Store<User>>().toValue({});
      container.register(App).toFactory((users: Partial<Readonly<Store<User>>>) => users);
    },
    'a name among many'(container) {
      for (const name of 'abcdefghi') container.register(Clock).named(name);
      needing(container, named(Clock, 'z'));
    },
    'a name among eight, which are all listed'(container) {
      for (const name of [1, 2, 3, 4, 5, 6, 7, Symbol('spare')]) container.register(Clock).named(name);
      needing(container, Clock);
    },
    'a name beside others and an unnamed binding'(container) {
      container.register(Clock);
      container.register(Clock).named('utc');
      needing(container, named(Clock, 'local'));
    },
    'a stream of what is a single service'(container) {
      container.register(Clock);
      needing(container, stream(Clock));
    },
    'a stream of what is a collection under another name'(container) {
      container.append(Clock).named('zones');
      needing(container, stream(Clock));
    },
    'a single service where there is a collection'(container) {
      container.append(Clock);
      needing(container, Clock);
    },
    'a name with two slips, one with three, and a short one with one'(container) {
      for (const name of ['secondary', 'eu']) container.register(Clock).named(name);
      needing(container, ...['Secnodry', 'xecnodry', 'us', 'secondar'].map((name) => named(Clock, name)));
    },
    'a binding whose condition does not hold'(container) {
      container.register<Mailer>().to(Smtp).whenInjectedInto(Clock);
      container.register(Page);
    },
    'a generic whose constraint is not met'(container) {
      class Users<T extends User> implements Store<T> {}
      container.register<Store<Any>>().to(Users);
      container.register(App).toFactory((clocks: Store<Clock>) => clocks);
    },
  });
});

describe('the line to add', () => {
  const PORT = token<number>('the port');
  expectDiagnostics({
    'for a token names its variable': (container) => needing(container, PORT),
    'for a token that is asked for by its type': (container) =>
      container.register(App).toFactory((port: Inject<typeof PORT>) => port),
    'for a token in no variable uses its description': (container) => needing(container, token('Db')),
    'for a token whose description is no identifier has a gap': (container) => needing(container, token('the db')),
    'for a shared token has its string': (container) => needing(container, token.for('cache')),
    'for a shared token has its global symbol': (container) => needing(container, token.for(Symbol.for('cache'))),
    'for a token of a local symbol has a gap': (container) => needing(container, token.for(Symbol('cache'))),
    'for a named class': (container) => needing(container, named(Clock, 'utc')),
    'for a named collection': (container) => needing(container, named(all(Clock), 'zones')),
    'for a generic class'(container) {
      class Cache<T> {
        item?: T;
      }
      container.register(App).toFactory((cache: Cache<User>) => cache);
    },
    'for an alias of a primitive, a function or an object type gives a value'(container) {
      type Port = number;
      type Send = (to: string) => void;
      type Sender = { send: (to: string) => void };
      type Limits = { most: number };
      container.register(App).toFactory((_port: Port, _send: Send, _sender: Sender, _limits: Limits) => 1);
    },
    'for a named type with no declaration shows it as it is written'(container) {
      container
        .register(App)
        .toFactory(
          (
            _pair: Named<[string, number], 'a'>,
            _choice: Named<'on' | 'off', 'b'>,
            _both: Named<Mailer & Queue, 'c'>,
            _nested: Store<Clock[] | null>,
            _maybe: Store<Clock | undefined>,
          ) => 1,
        );
    },
  });
});

describe("Tenon's own types are no services", () => {
  expectDiagnostics({
    Container: (container) => container.register(App).toFactory((inner: Container) => inner),
    Token: (container) => container.register(App).toFactory((key: typeof App) => key),
  });
});
