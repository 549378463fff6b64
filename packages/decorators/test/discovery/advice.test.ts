/** A fault among found classes is put in the terms of decorators. */
import { Container, token, type Assisted, type Inject, type InjectionSite, type Named as NamedType } from '@tenon/core';
import { Decorates, Injectable, Named, Provides } from '@tenon/decorators';
import { expectDiagnostics, expectNone } from '../../../core/test/diagnostics/support';

interface Mailer {
  send(): void;
}
class Clock {}
const PORT = token<number>('PORT');

@Injectable()
class Page {
  constructor(readonly mailer: Mailer) {}
}
@Injectable()
class Smtp implements Mailer {
  send() {}
}
@Decorates()
class Retrying implements Mailer {
  constructor(readonly inner: Mailer) {}
  send() {}
}

describe('a found class lacks', () => {
  expectDiagnostics({
    'a class, a name, a token, a collection or a primitive'(container) {
      @Injectable()
      class Needy {
        constructor(
          _clock: Clock,
          _utc: NamedType<Clock, 'utc'>,
          _bulk: NamedType<Mailer, 'bulk'>,
          _port: Inject<typeof PORT>,
          _all: Iterable<Mailer>,
          _host: NamedType<string, 'host'>,
        ) {}
      }
      container.discover([Needy]);
    },
    'a key, since its parameter has none'(container) {
      @Injectable()
      class Needy {
        constructor(_host: string, _options: any) {}
      }
      container.discover([Needy]);
    },
    'a marked class that was not found'(container) {
      @Injectable()
      class Needy {
        constructor(_smtp: Smtp) {}
      }
      container.discover([Needy]);
    },
    'what is found only under a name'(container) {
      @Injectable()
      @Named('bulk')
      class Bulk implements Mailer {
        send() {}
      }
      @Injectable()
      class Needy {
        constructor(_mailer: Mailer, _bulk: Bulk) {}
      }
      container.discover([Needy, Bulk]);
    },
    'the interface of a class that is registered by hand': (container) => container.discover([Page]).register(Smtp),
  });
});

describe('a class that is registered by hand lacks', () => {
  expectDiagnostics({
    'an interface, beside found classes'(container) {
      @Injectable()
      class Other {}
      container.discover([Other]).register(Page);
    },
    'a marked class, with no discover()': (container) => container.register(PORT).toFactory((_smtp: Smtp) => 1),
  });
});

describe('a profile leaves out what is needed', () => {
  @Injectable({ profile: ['production', 'staging'] })
  class Ses implements Mailer {
    send() {}
  }
  @Injectable({ profile: 'cloud' })
  class Mailers {
    @Provides({ lifetime: 'singleton', profile: 'europe' })
    static mailer(): Mailer {
      return new Smtp();
    }
  }
  const under =
    (profiles: string[], ...classes: object[]) =>
    () =>
      new Container({ profiles }).discover([Page, ...classes]);
  expectDiagnostics({
    'in a container with none': under([], Ses),
    'in a container with others': under(['test', 'local'], Ses, Mailers),
    'since it is misspelt': under(['local', 'prodution'], Ses),
    'though its class has one that fits': under(['cloud'], Mailers),
    'in a child': () => under(['test'], Ses)().createChild(),
  });
});

describe('the fix names an option of a decorator', () => {
  expectDiagnostics({
    'for a class that takes its own interface'(container) {
      @Injectable()
      class Logging implements Mailer {
        constructor(readonly inner: Mailer) {}
        send() {}
      }
      container.discover([Logging]);
    },
    'for a bypassed decorator'(container) {
      @Injectable()
      class Direct {
        constructor(readonly smtp: Smtp) {}
      }
      container.discover([Direct, Smtp, Retrying]);
    },
    'for a disposable transient, a captive and a shared class with arguments'(container) {
      @Injectable()
      class Connection {
        dispose() {}
      }
      @Injectable({ lifetime: 'scoped' })
      class Session {}
      @Injectable({ lifetime: 'singleton' })
      class Cache {
        constructor(_session: Session, _size: Assisted<number>) {}
      }
      container.discover([Connection, Session, Cache]);
    },
    'for a constraint that passes a type over'(container) {
      interface Queue<T> {
        item?: T;
      }
      class Lookalike {
        send() {}
      }
      @Injectable()
      class Outbox<T extends Mailer> implements Queue<T> {}
      container.discover([Outbox]);
      container.register(PORT).toFactory((_queue?: Queue<Lookalike>) => 1);
    },
    'for a decorator that wraps nothing': (container) => container.discover([Retrying]),
    'for a name on a method that provides nothing'(container) {
      @Injectable()
      class Mailers {
        @Named('bulk')
        mailer() {}
      }
      container.discover([Mailers]);
    },
    'for a shared class that asks where it goes'(container) {
      @Injectable({ lifetime: 'scoped' })
      class Log {
        constructor(readonly site: InjectionSite) {}
      }
      container.discover([Log]);
    },
    'for two that are both primary'(container) {
      @Injectable({ primary: true })
      class Ses implements Mailer {
        send() {}
      }
      @Injectable()
      class Mailers {
        @Provides({ lifetime: 'singleton', primary: true })
        mailer(): Mailer {
          return new Smtp();
        }
      }
      container.discover([Page, Smtp, Ses, Mailers]);
    },
  });
  expectNone({
    'a decorator of an open generic that nothing has asked for yet'(container) {
      interface Queue<T> {
        item?: T;
      }
      @Injectable()
      class Memory<T> implements Queue<T> {}
      @Decorates()
      class Logged<T> implements Queue<T> {
        item?: T;
        constructor(readonly inner: Queue<T>) {}
      }
      container.discover([Memory, Logged]);
    },
    'a class that suppresses its warning, though it is registered by hand'(container) {
      @Injectable({ suppress: { 'disposable-transient': 'callers close it' } })
      class Connection {
        dispose() {}
      }
      container.register(Connection);
    },
  });
});
