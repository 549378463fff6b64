/** The advice for found classes that a profile, a name or a tie keeps from their consumer. */
import { Container, token, type Any, type Named as NamedType } from '@tenon/core';
import { Decorates, Injectable, Named, Provides } from '@tenon/decorators';
import { expectDiagnostics } from '../../../core/test/diagnostics/support';

interface Mailer {
  send?(): void;
}
@Injectable()
class Page {
  constructor(readonly mailer: Mailer) {}
}

function mailer(options: Parameters<typeof Injectable>[0]) {
  @Injectable(options)
  class Smtp implements Mailer {}
  return Smtp;
}

expectDiagnostics({
  'a method whose class has one of its profiles, and which lacks its own'() {
    @Injectable({ profile: ['test', 'staging'] })
    class Mailers {
      @Provides({ lifetime: 'transient', profile: 'cloud' })
      mailer(): Mailer {
        return {};
      }
    }
    return new Container({ profiles: ['test'] }).discover([Page, Mailers]);
  },
  'more than five classes that a profile leaves out'(container) {
    container.discover([Page, ...['a', 'b', 'c', 'd', 'e', 'f'].map((profile) => mailer({ profile }))]);
  },
  'a class that a profile leaves out, and that has another name'(container) {
    @Named('bulk')
    @Injectable({ profile: 'cloud' })
    class Bulk implements Mailer {}
    container.discover([Page, Bulk]);
  },
  'two primary classes beside a plain one'(container) {
    @Injectable({ primary: true })
    class Bulk implements Mailer {}
    @Injectable({ primary: true })
    class Memory implements Mailer {}
    container.discover([Page, Bulk, Memory, mailer({})]);
  },
  'a list with no element'(container) {
    @Injectable()
    class Fanout {
      constructor(_all: Mailer[], _bulk: NamedType<Mailer[], 'bulk'>) {}
    }
    container.discover([Fanout]);
  },
  'a marked class that is registered under a name only'(container) {
    container.register<Mailer>().toValue({});
    container.register(Page).named('home');
    container.register(token('Site')).toFactory((page: Page) => page);
  },
  'a decorator that wraps nothing, beside an open generic of another key'(container) {
    interface Store<T> {
      item?: T;
    }
    class Cache<T> implements Store<T> {}
    @Decorates()
    class Retrying implements Mailer {
      constructor(readonly inner: Mailer) {}
    }
    container.register<Store<Any>>().to(Cache);
    container.discover([Retrying]);
  },
});

test('a class that has lost its keys is drawn as an unused class', () => {
  const Smtp = mailer({});
  const container = new Container().discover([Page, Smtp]);
  container.override<Mailer>().toValue({});
  expect(container.inspect().nodes.filter(({ unused }) => unused)).toMatchObject([{ name: 'Smtp', kind: 'class' }]);
});
