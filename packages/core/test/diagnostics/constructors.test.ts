/** Classes and factories that Tenon cannot call as they are registered. */
import { Container, assisted, factory, token, type Assisted, type Factory } from '@tenon/core';
import { messageOf } from '../support';
import { expectDiagnostics, expectNone } from './support';

class Clock {}
class Db {}
const App = token<unknown>('App');
/** The compiler does not see these classes. */
const plain = (source: string, Base?: unknown) => new Function('Base', `return ${source}`)(Base);

describe('a hidden constructor', () => {
  expectDiagnostics({
    'beside a static method with no parameters'(container) {
      class Pool {
        static size = 1;
        static describe() {}
        static open() {
          return new Pool();
        }
        private constructor() {}
      }
      container.register(App).to(Pool as never);
    },
    'beside an async static method with parameters'(container) {
      class Pool {
        static async connect(_db: Db) {
          return new Pool();
        }
        private constructor() {}
      }
      container.register(App).to(Pool as never);
    },
    'that is inherited'(container) {
      class Resource {
        protected constructor() {}
      }
      class Pool extends Resource {}
      container.register(App).to(Pool as never);
    },
  });
});

describe('an unfinished registration', () => {
  expectDiagnostics({
    'of a token': (container) => container.register(App),
    'of a decorator': (container) => [container.register(Clock), container.decorate(Clock)],
    'of an abstract class'(container) {
      abstract class Shape {}
      container.register(Shape);
    },
    'that stands twice': (container) => [container.register(App), container.register(App).toAlias(Clock)],
  });
});

describe('a class that was not compiled', () => {
  expectDiagnostics({
    'with parameters': (container) => container.register(plain('class Mailer { constructor(a, b) {} }')),
    'with no name': (container) => container.register(plain('(0, class { constructor(a) {} })')),
    'with a list that is too short': (container) => [
      container.register(Clock),
      container.register(plain('class Mailer { constructor(a, b) {} }'), [Clock] as never),
    ],
    'with a rest parameter': (container) => container.register(plain('class Rules { constructor(...all) {} }')),
    'that reads its arguments': (container) => container.register(plain('function Old() { this.all = arguments }')),
    'that keeps its rest parameter from its base': (container) =>
      container.register(plain('class Rules extends Base { constructor(...all) { super(1) } }', Clock)),
    'with an argument by name': (container) =>
      container.register(plain('class Mailer { constructor(host) {} }')).withArguments({ host: 'a' }),
  });
  expectNone({
    'one that passes its arguments on': (container) =>
      container.register(plain('class Wrapper extends Base { constructor(...all) { super( ...all) } }', Clock)),
    'one that only has the word in a string': (container) =>
      container.register(plain('class Wrapper extends Base { text = "constructor ()" }', Clock)),
    'one with a default value': (container) => container.register(plain('class Rules { constructor(all = []) {} }')),
    'one whose method has a rest parameter': (container) => container.register(plain('class Log { say(...all) {} }')),
    'a function with no arguments': (container) => container.register(plain('function Old() {}')),
    'one with an empty list': (container) =>
      container.register(plain('class Rules { constructor(...all) {} }'), [] as never),
    'one whose arguments are given by index': (container) =>
      container.register(plain('class Mailer { constructor(host, port) {} }')).withArguments({ 0: 'a', 1: 25 }),
  });

  test('fails create() in a strict container only, if it may need something', () => {
    const Rules = plain('class Rules { constructor(...all) {} }');
    expect(new Container().create(Rules)).toBeInstanceOf(Rules);
    expect(messageOf(() => new Container({ strict: true }).create(Rules))).toMatchSnapshot();
  });

  test('does not fail get() in a strict container, since verify() reports it', () => {
    const Rules = plain('class Rules { constructor(...all) {} }');
    const container = new Container({ strict: true });
    container.register(Rules);
    expect(container.get(Rules)).toBeInstanceOf(Rules);
    expect(() => container.verify()).toThrow('missing-metadata');
  });
});

describe('one slip that also leaves a parameter unfilled is one fault', () => {
  class Mailer {
    constructor(
      readonly clock: Clock,
      readonly host: string,
    ) {}
  }
  expectDiagnostics({
    'a misspelt argument'(container) {
      container.register(Clock);
      container.register(Mailer).withArguments({ hsot: 'a' });
    },
    'a stray argument beside the one unfilled parameter'(container) {
      container.register(Clock);
      container.register(Mailer).withArguments({ server: 'a' });
    },
    'an index past the end'(container) {
      container.register(Clock);
      container.register(Mailer).withArguments({ 2: 'a' } as never);
    },
    'a parameter that lacks Assisted'(container) {
      container.register(Clock);
      container.register(Mailer);
      container.register(App).toFactory((make: Factory<Mailer, [string]>) => make);
    },
    'the second of two parameters that lacks Assisted'(container) {
      class Mail {
        constructor(
          readonly to: Assisted<string>,
          readonly subject: string,
        ) {}
      }
      container.register(Mail);
      container.register(App).toFactory((make: Factory<Mail, [string, string]>) => make);
    },
    'a parameter that lacks Assisted, and has a binding'(container) {
      container.register(Clock);
      container.register(Mailer).withArguments({ host: 'a' });
      container.register(App).toFactory((make: Factory<Mailer, [Clock]>) => make);
    },
  });

  describe('but these are several', () => {
    expectDiagnostics({
      'a stray argument beside two unfilled parameters': (container) =>
        container.register(Mailer).withArguments({ server: 'a' }),
      'a misspelt argument for a parameter that is filled'(container) {
        container.register(Clock);
        container.register(Mailer).withArguments({ clokc: new Clock() });
      },
      'a missing Assisted beside a missing binding'(container) {
        container.register(Mailer);
        container.register(App).toFactory((make: Factory<Mailer, [string]>) => make);
      },
      'an argument of a type that no parameter has'(container) {
        container.register(Clock);
        container.register(Mailer);
        container.register(App).toFactory((make: Factory<Mailer, [string, Db]>) => make);
      },
    });
  });
});

describe('arguments', () => {
  class Mail {
    constructor(
      readonly to: Assisted<string>,
      readonly retries?: Assisted<number>,
    ) {}
  }
  expectDiagnostics({
    'by both name and index': (container) => container.register(Mail).withArguments({ 0: 'a', to: 'b' }),
    'for a class with no parameters': (container) => container.register(Clock).withArguments({ zone: 'a' } as never),
    'of a list that is too long': (container) => container.register(Clock, [Db] as never),
    'that a Factory may leave out, though they are required'(container) {
      container.register(Mail);
      container.register(App).toFactory((make: Factory<Mail, [string?]>) => make);
    },
    'of which a Factory may pass too many'(container) {
      container.register(Mail);
      container.register(App).toFactory((make: Factory<Mail, [string, number?, boolean?]>) => make);
    },
    'of another primitive type, where the parameter is optional'(container) {
      container.register(Mail);
      container.register(App).toFactory((make: Factory<Mail, [string, boolean]>) => make);
    },
    'of two classes, in the wrong order'(container) {
      container.register<Db>().toFactory((_clock: Assisted<Clock>, _mail: Assisted<Mail>) => new Db());
      container.register(App).toFactory((make: Factory<Db, [Mail, Clock]>) => make);
    },
    'for a singleton under a decorator, which is reported once'(container) {
      container.register(Mail).singleton();
      container.decorate(Mail).withFactory((inner) => inner);
    },
  });
  expectNone({
    'a Factory that leaves out an optional one'(container) {
      container.register(Mail);
      container.register(App).toFactory((make: Factory<Mail, [string]>) => make);
    },
    'a Factory that passes another class, which may be a subtype'(container) {
      container.register<Db>().toFactory((_clock: Assisted<Clock>) => new Db());
      container.register(App).toFactory((make: Factory<Db, [Mail]>) => make);
    },
    'a factory() from a list, whose arguments are not known'(container) {
      container.register(Db).toFactory((_zone: string) => new Db(), [assisted()]);
      container.register(App).toFactory((make) => make, [factory(Db)]);
    },
  });
});
