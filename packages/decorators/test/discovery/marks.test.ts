/** Marks in their less usual places: under other decorators, on objects of dependencies, and on odd methods. */
import { Container, named, token, type Named as WithName } from '@tenon/core';
import { Decorates, Inject, Injectable, Named, OnActivate, Provides } from '@tenon/decorators';
import { faults, thrown } from '../../../core/test/support';
import { LEGACY, REFLECTED, withoutCompiler } from '../support';

interface Mailer {
  readonly via: string;
}
interface Rule {
  readonly name: string;
}
const found = (...classes: object[]) => new Container().discover(classes);

test('a key that `as` has twice, or that is the class itself, is provided once', () => {
  const { Smtp, container, Outbox } = withoutCompiler(
    `export const Outbox = token('Outbox');
    export class Smtp {}
    Injectable({ as: [Outbox, Outbox, Smtp] })(Smtp);
    export const container = new Container().discover([Smtp]);`,
    LEGACY,
  );
  expect([faults(container), container.get(Outbox), container.get(Smtp)]).toEqual([[], new Smtp(), new Smtp()]);
});

test('@Decorates leaves the options that it does not state to @Injectable', async () => {
  const ended: string[] = [];
  @Injectable({ lifetime: 'singleton' })
  class Smtp implements Mailer {
    via = 'smtp';
  }
  @Decorates()
  @Injectable({ onDispose: () => ended.push('retrying') })
  class Retrying implements Mailer {
    via = 'retrying';
    constructor(readonly inner: Mailer) {}
  }
  const container = found(Smtp, Retrying);
  container.get<Mailer>();
  await container.dispose();
  expect(ended).toEqual(['retrying']);
});

test('decorators are applied by their order, however they are declared', () => {
  abstract class Wrapper implements Mailer {
    readonly via: string;
    constructor(inner: Mailer) {
      this.via = `${inner.via} ${new.target.name}`;
    }
  }
  @Decorates({ order: 3 })
  class C extends Wrapper {}
  @Decorates({ order: 1 })
  class A extends Wrapper {}
  @Decorates({ order: 2 })
  class B extends Wrapper {}
  @Decorates({ order: 2 })
  class Tied extends Wrapper {}
  const container = found(C, A, B);
  const tied = container.fork().discover([Tied]);
  for (const each of [container, tied]) each.register<Mailer>().toValue({ via: 'value' });
  expect(container.get<Mailer>().via).toBe('value A B C');
  expect(thrown(() => tied.get<Mailer>()).message).toContain('2 decorators');
});

test('the key of a found class is not decorated, though the class is registered under a key that is', () => {
  @Injectable({ lifetime: 'singleton' })
  class Smtp {
    via = 'smtp';
  }
  const container = found(Smtp);
  container.register<Mailer>().to(Smtp);
  container.decorate<Mailer>().withFactory((inner) => ({ via: `retrying ${inner.via}` }));
  expect([container.get<Mailer>().via, container.get(Smtp).via]).toEqual(['retrying smtp', 'smtp']);
});

describe('a collection of found classes', () => {
  @Injectable()
  class Length implements Rule {
    name = 'length';
  }
  @Injectable()
  class Rules {
    @Provides({ lifetime: 'transient' }) digit(): Rule {
      return { name: 'digit' };
    }
  }
  const namesIn = (container: Container) => container.getAll<Rule>().map(({ name }) => name);

  test('has once a class that is also appended, directly or through an alias', () => {
    const [direct, aliased] = [found(Length), found(Length)];
    direct.append<Rule>().to(Length);
    aliased.append<Rule>().toAlias(Length);
    expect([namesIn(direct), namesIn(aliased)]).toEqual([['length'], ['length']]);
  });

  test('has once a class that is registered under another key, and appended through that', () => {
    const container = found(Length);
    const Other = token<Rule>('Other');
    container.register(Other).to(Length);
    container.append<Rule>().toAlias(Length);
    expect(namesIn(container)).toEqual(['length']);
  });

  test('follows an override of a method, and not one of the interface of a class', () => {
    const [method, cls] = [found(Rules), found(Length)];
    for (const container of [method, cls]) container.override<Rule>().toValue({ name: 'fake' });
    expect([namesIn(method), namesIn(cls)]).toEqual([['fake'], ['length']]);
  });
});

describe('@Provides', () => {
  test('gives a list, and a primitive that has a name', () => {
    @Injectable()
    @Named('main')
    class Settings {
      @Provides({ lifetime: 'singleton' }) rules(): Rule[] {
        return [{ name: 'length' }];
      }
      @Provides({ lifetime: 'singleton' }) port(): WithName<number, 'port'> {
        return 80;
      }
    }
    const container = found(Settings);
    expect([container.getAll<Rule>(), container.get(named<number>('port'))]).toEqual([[{ name: 'length' }], 80]);
  });

  test('refuses a type that is no service, even with a name', () => {
    const options = { lifetime: 'singleton' } as const;
    @Injectable()
    class Void {
      @Provides(options) @Named('a') make(): void {}
    }
    @Injectable()
    class Undefined {
      @Provides(options) @Named('a') make(): undefined {}
    }
    @Injectable()
    class Never {
      @Provides(options) @Named('a') make(): never {
        throw new Error();
      }
    }
    @Injectable()
    class Anything {
      @Provides(options) @Named('a') make<T>(): T {
        return 0 as T;
      }
    }
    const codes = [Void, Undefined, Never, Anything].map((cls) => thrown(() => found(cls)).code);
    expect(codes).toEqual(['invalid-key', 'invalid-key', 'invalid-key', 'unresolved-type']);
  });

  test('is awaited if reflection or the function itself says that it is async', async () => {
    require('reflect-metadata');
    const { container, A, B } = withoutCompiler(
      `export const [A, B] = [token('A'), token('B')];
      @Injectable() class Both {
        @Provides({ lifetime: 'singleton', as: [A] }) a(): Promise<number> { return Promise.resolve(1); }
        @Provides({ lifetime: 'singleton', as: [B] }) async b() { return 2; }
      }
      export const container = new Container().discover([Both]);`,
      REFLECTED,
    );
    await container.start();
    expect([container.get(A), container.get(B)]).toEqual([1, 2]);
  });

  test('names the method whose list has a bad entry', () => {
    const source = `@Injectable() class Pools { @Provides({ lifetime: 'singleton', as: [token('A')], deps: [undefined] }) open(a) {} }
      new Container().discover([Pools]);`;
    expect(() => withoutCompiler(source, LEGACY)).toThrow('dependency 1 of @Provides on Pools.open');
  });
});

describe('@OnActivate', () => {
  test('runs a #private method beside one of the same name in a base', () => {
    const ran: string[] = [];
    class Base {
      @OnActivate() #open() {
        ran.push('base');
      }
    }
    class Heir extends Base {
      @OnActivate() #open() {
        ran.push('heir');
      }
    }
    new Container().create(Heir);
    expect(ran).toEqual(['base', 'heir']);
  });

  test('may return its own instance, though that has a `then`', () => {
    class Query {
      then = () => {};
      isOpen = false;
      @OnActivate() open(): unknown {
        this.isOpen = true;
        return this;
      }
    }
    expect(new Container().create(Query).isOpen).toBe(true);
  });
});

test('a marked property names its decorator if the key is no key', () => {
  class Page {
    @Inject((() => undefined) as never) mailer!: Mailer;
  }
  expect(thrown(() => new Container().create(Page)).message).toContain('the key of @Inject()');
});

test('classes of several files are in the order of their paths, however they are passed', () => {
  const { Alpha } = require('./rules/alpha');
  const { Omega } = require('./rules/omega');
  const namesOf = (...classes: object[]) =>
    found(...classes)
      .inspect()
      .nodes.map(({ name }) => name);
  expect([namesOf(Alpha, Omega), namesOf(Omega, Alpha)]).toEqual(Array(2).fill(['Alpha', 'Omega']));
});
