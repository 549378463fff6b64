/** Marks that make no sense are refused by `discover()` itself. */
import { Container, keyOf, type Any, type Lazy, type Named as NamedType } from '@tenon/core';
import { markController } from '@tenon/core/request';
import { Decorates, Injectable, Named, Provides } from '@tenon/decorators';
import { messageOf } from '../../../core/test/support';
import { STANDARD, withoutCompiler } from '../support';

interface Mailer {
  send(): void;
}
interface Store<T> {
  item?: T;
}
class Pool {}
const lifetime = 'singleton';

const CLASSES: Record<string, () => object> = {
  'a method that returns a marker'() {
    @Injectable()
    class Pools {
      @Provides({ lifetime })
      static pool(): Lazy<Pool> {
        return { value: new Pool() };
      }
    }
    return Pools;
  },
  'a method that returns an array of markers'() {
    @Injectable()
    class Pools {
      @Provides({ lifetime })
      static pools(): Lazy<Pool>[] {
        return [];
      }
    }
    return Pools;
  },
  'a method that returns a generic of any'() {
    @Injectable()
    class Stores {
      @Provides({ lifetime })
      static store(): Store<any> {
        return {};
      }
    }
    return Stores;
  },
  'a method with two names'() {
    @Injectable()
    class Pools {
      @Provides({ lifetime })
      @Named('main')
      static pool(): NamedType<Pool, 'replica'> {
        return new Pool();
      }
    }
    return Pools;
  },
  'a generic method that leaves an argument open'() {
    @Injectable()
    class Stores {
      @Provides({ lifetime })
      static store<T>(): Map<T, Any> {
        return new Map();
      }
    }
    return Stores;
  },
  'a generic method that returns its type parameter twice'() {
    @Injectable()
    class Stores {
      @Provides({ lifetime })
      static store<T>(): Map<T, T> {
        return new Map();
      }
    }
    return Stores;
  },
  'an instance method of a decorator'() {
    @Decorates()
    class Retrying implements Mailer {
      constructor(readonly inner: Mailer) {}
      send() {}
      @Provides({ lifetime })
      pool(): Pool {
        return new Pool();
      }
    }
    return Retrying;
  },
  'a decorator that is a controller'() {
    const Controller = (cls: new (inner: Mailer) => object, context: object) => markController(cls, context);
    @Decorates()
    @Controller
    class Retrying implements Mailer {
      constructor(readonly inner: Mailer) {}
      send() {}
    }
    return Retrying;
  },
  'a decorator with an order in @Injectable'() {
    @Decorates()
    @Injectable({ order: 1 })
    class Retrying implements Mailer {
      constructor(readonly inner: Mailer) {}
      send() {}
    }
    return Retrying;
  },
  'a decorator that is a fallback'() {
    @Decorates()
    @Injectable({ fallback: true })
    class Retrying implements Mailer {
      constructor(readonly inner: Mailer) {}
      send() {}
    }
    return Retrying;
  },
  'a decorator that takes its key only under another name'() {
    @Decorates()
    class Retrying implements Mailer {
      constructor(readonly inner: NamedType<Mailer, 'bulk'>) {}
      send() {}
    }
    return Retrying;
  },
  'a decorator that takes another form of its generic'() {
    @Decorates()
    class Cached implements Store<Pool> {
      item?: Pool;
      constructor(readonly inner: Store<Mailer>) {}
    }
    return Cached;
  },
  'a primitive under "as"'() {
    @Injectable({ as: [keyOf<object>()] })
    class Smtp {}
    return Smtp;
  },
  'an uncompiled decorator with unknown parameters': () =>
    withoutCompiler('@Decorates() export class Retrying { constructor(inner) {} }', STANDARD).Retrying,
  'an uncompiled decorator with no key': () =>
    withoutCompiler('@Decorates() export class Retrying {}', STANDARD).Retrying,
};

test.each(Object.keys(CLASSES))('%s', (name) => {
  const cls = CLASSES[name]();
  expect(messageOf(() => new Container().discover([cls]))).toMatchSnapshot();
});

test.each([
  '@Injectable() export class A { constructor(b) {} }',
  `@Injectable() export class A { @Provides({ lifetime: 'singleton', as: ['b'] }) static b(c) {} }`,
])('the list that is advised without the compiler is that of the decorator: %s', (source) => {
  const container = new Container().discover(withoutCompiler(source, STANDARD));
  expect(container.diagnose().map(({ message, fix }) => [message, fix.split('; or ').at(-1)])).toMatchSnapshot();
});
