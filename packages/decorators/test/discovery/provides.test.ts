import { Container, keyOf, named, token, type Named as NamedType, type TypeOf } from '@tenon/core';
import { Injectable, Named, Provides } from '@tenon/decorators';
import { faults, messageOf, thrown } from '../../../core/test/support';
import { LEGACY, REFLECTED, STANDARD, withoutCompiler } from '../support';

class Pool {
  ended = false;
  constructor(readonly url: string) {}
}
@Injectable()
class Config {
  url = 'db';
}
const found = (...classes: object[]) => new Container().discover([Config, ...classes]);

it('makes its return type from its parameters, and takes the options of a registration', async () => {
  @Injectable()
  class Databases {
    @Provides({ lifetime: 'singleton', onDispose: (pool) => (pool.ended = true) })
    static main(config: Config, suffix = '!') {
      return new Pool(config.url + suffix);
    }
  }
  const container = found(Databases);
  const pool = container.get(Pool);
  expect(container.get(Pool)).toBe(pool);
  await container.dispose();
  expect(pool).toEqual({ url: 'db!', ended: true });
});

it('is async if it returns a promise, however that is written', async () => {
  @Injectable()
  class Databases {
    @Provides({ lifetime: 'singleton' })
    @Named('replica')
    static async replica(): Promise<Pool> {
      return new Pool('replica');
    }
    @Named('plain')
    @Provides({ lifetime: 'singleton' })
    static plain() {
      return Promise.resolve(new Pool('plain'));
    }
    @Provides({ lifetime: 'singleton' })
    static typed(): Promise<NamedType<Pool, 'typed'>> {
      return Promise.resolve(new Pool('typed'));
    }
    @Named('either')
    @Provides({ lifetime: 'singleton' })
    static either(): Pool | PromiseLike<Pool> {
      return Promise.resolve(new Pool('either'));
    }
  }
  const container = found(Databases);
  expect(thrown(() => container.get(named(Pool, 'replica'))).code).toBe('async-required');
  await container.start();
  for (const name of ['replica', 'plain', 'typed', 'either']) expect(container.get(named(Pool, name)).url).toBe(name);
  expect(container.has(Pool)).toBe(false);
});

it('needs its class unless it is static', () => {
  let made = 0;
  @Named('eu')
  @Injectable({ lifetime: 'scoped' })
  class Databases {
    constructor(private readonly config: Config) {
      made++;
    }
    @Provides({ lifetime: 'scoped' })
    #main(other: Config): Pool {
      return new Pool(this.config.url + other.url);
    }
    @Named('static')
    @Provides({ lifetime: 'singleton' })
    private static other(): Pool {
      return new Pool(this.name);
    }
  }
  const scope = found(Databases).createScope();
  expect([scope.get(named(Pool, 'static')).url, made]).toEqual(['Databases', 0]);
  expect([scope.get(Pool).url, made]).toEqual(['dbdb', 1]);
});

it('is checked with its class, which the path names', () => {
  @Injectable({ lifetime: 'scoped' })
  class Databases {
    @Provides({ lifetime: 'singleton' })
    main(): Pool {
      return new Pool('');
    }
  }
  expect(messageOf(() => found(Databases).verify())).toMatchSnapshot();
});

it('provides the keys of "as" in place of its return type, with one instance', () => {
  const [MAIN, URL] = [token<Pool>('MAIN'), token<string>('URL')];
  interface Located {
    readonly url: string;
  }
  @Injectable()
  abstract class Databases {
    @Provides({ lifetime: 'transient', as: [URL] })
    static url(): string {
      return 'given';
    }
    @Provides({ lifetime: 'singleton', as: [MAIN, keyOf<Located>()], deps: [URL] })
    static main(url: string): Pool {
      return new Pool(url);
    }
  }
  const container = found(Databases);
  expect([container.has(Pool), container.has(Databases), container.get(MAIN).url]).toEqual([false, false, 'given']);
  expect(container.get<Located>()).toBe(container.get(MAIN));
});

it('is an open generic if it is generic, whatever the order of its type parameters', () => {
  interface Pair<A, B> {
    readonly names: string;
    readonly parts?: [A, B];
  }
  @Injectable()
  class Pairs {
    @Provides({ lifetime: 'transient' })
    static pair<B, A extends Pool>(a: TypeOf<A>, b: TypeOf<B>): Pair<A, B> {
      return { names: `${a.name} ${b.name}` };
    }
  }
  const container = found(Pairs);
  expect(faults(container)).toEqual([]);
  expect(container.get<Pair<Pool, Config>>().names).toBe('Pool Config');
  expect(container.has<Pair<Config, Pool>>()).toBe(false);
});

it('is chosen among others as a class is', () => {
  @Injectable()
  class Databases {
    @Provides({ lifetime: 'singleton', fallback: true })
    static spare(): Pool {
      return new Pool('spare');
    }
    @Provides({ lifetime: 'singleton', primary: true })
    static main(): Pool {
      return new Pool('main');
    }
    @Provides({ lifetime: 'singleton' })
    static other(): Pool {
      return new Pool('other');
    }
  }
  expect([faults(found(Databases)), found(Databases).get(Pool).url]).toEqual([[], 'main']);
  const container = found(Databases);
  container.register(Pool).toValue(new Pool('explicit'));
  expect(container.get(Pool).url).toBe('explicit');
});

it('is not inherited', () => {
  @Injectable()
  class Base {
    @Provides({ lifetime: 'singleton' })
    main(): Pool {
      return new Pool('');
    }
  }
  @Injectable()
  class Heir extends Base {}
  expect(found(Heir).has(Pool)).toBe(false);
});

describe('without the compiler', () => {
  it.each([STANDARD, LEGACY])('takes "as" and "deps" (%j)', async (options) => {
    const { Values, URL } = withoutCompiler(
      `export const [HOST, URL] = [token('HOST'), token('URL')];
       @Injectable() export class Values {
         @Provides({ lifetime: 'singleton', as: [HOST] }) static host() { return 'db'; }
         @Provides({ lifetime: 'singleton', as: [URL], deps: [HOST] }) async url(host) { return 'pg://' + host; }
       }`,
      options,
    );
    expect(await new Container().discover([Values]).getAsync(URL)).toBe('pg://db');
  });

  it('reads emitDecoratorMetadata and the decorators of parameters', () => {
    const { Values, Client } = withoutCompiler(
      `export class Absent {}
       export class Client { constructor(public parts: unknown[]) {} }
       @Injectable() export class Values {
         @Named('eu') @Provides({ lifetime: 'singleton', as: ['host'] }) static host() { return 'db'; }
         @Provides({ lifetime: 'singleton' })
         client(@Inject('host') @Named('eu') host: string, @Optional() absent: Absent): Client { return new Client([host, absent]); }
       }`,
      REFLECTED,
    );
    expect(new Container().discover([Values]).get<any>(Client).parts).toEqual(['db', undefined]);
  });

  it.each([
    "@Provides({ lifetime: 'singleton' }) static url() {}",
    "@Provides({ lifetime: 'singleton', as: ['url'] }) static url(host) {}",
    '@Provides() static url() {}',
    '@Provides static url() {}',
    "@Provides({ lifetime: 'singleton' }) url = ''",
    "@Named('a') url() {}",
  ])('`%s` is an error', (member) => {
    const source = `@Injectable() class Values { ${member} }; new Container().discover([Values]).verify();`;
    expect(messageOf(() => withoutCompiler(source, STANDARD))).toMatchSnapshot();
  });
});

describe('a return type that is no key', () => {
  @Injectable()
  class Bare {
    @Provides({ lifetime: 'singleton' })
    static url(): string {
      return '';
    }
  }
  @Injectable()
  class Untyped {
    @Provides({ lifetime: 'singleton' })
    static parsed() {
      return JSON.parse('1');
    }
  }
  @Injectable()
  class Unsettled {
    @Provides({ lifetime: 'singleton' })
    static twice<T>(): Map<T, T> {
      return new Map();
    }
  }
  it.each([Bare, Untyped, Unsettled])('is refused at the method: %p', (cls) => {
    expect(messageOf(() => found(cls))).toMatchSnapshot();
  });
});
