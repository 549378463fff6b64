import { Container, token, type Any, type Scope } from '@tenon/core';
import { Optional, PropertyInject } from '@tenon/decorators';
import { messageOf, thrown } from './support';

class Logger {}
interface View {
  logger: Logger;
}
class Page implements View {
  @PropertyInject() logger!: Logger;
  @PropertyInject() spare?: Logger;
  @PropertyInject() @Optional() other!: Logger;
}

function services(strict = false) {
  const container = new Container({ strict });
  container.register(Logger);
  return container;
}
const codes = (container: Container) => container.diagnose().map(({ code, severity }) => `${severity} ${code}`);

describe('a marked property of an object that Tenon does not build', () => {
  it.each<[string, (container: Container) => unknown]>([
    ['a factory only calls new', (c) => c.register(Page).toFactory(() => new Page())],
    ['the key is an interface', (c) => c.register<View>().toAsyncFactory(async () => new Page())],
    ['a value lacks it', (c) => c.register<View>().toValue(new Page())],
  ])('is a suspicion if %s', (_, register) => {
    const [lenient, strict] = [services(), services(true)];
    register(lenient);
    register(strict);
    expect([codes(lenient), codes(strict)]).toEqual([['info unset-property'], ['warning unset-property']]);
  });

  it('is reported with what to do', () => {
    const container = services(true);
    container.register<View>().toFactory(() => new Page());
    expect(messageOf(() => container.verify())).toMatchSnapshot();
  });

  it.each<[string, (container: Container) => unknown]>([
    ['buildUp', (c) => c.register(Page).toFactory((scope: Scope) => scope.buildUp(new Page()))],
    ['the factory', (c) => c.register(Page).toFactory((logger: Logger) => Object.assign(new Page(), { logger }))],
    [
      'a hook',
      (c) =>
        c
          .register(Page)
          .toFactory(() => new Page())
          .onActivate((page) => (page.logger = new Logger())),
    ],
  ])('is no fault if %s sets it', (_, register) => {
    const container = services(true);
    register(container);
    container.verify();
    expect(container.get(Page).logger).toBeInstanceOf(Logger);
  });

  it('fails the resolve in a strict container, if only the object itself shows it', () => {
    const make = (): View => new Page();
    const [lenient, strict] = [services(), services(true)];
    for (const container of [lenient, strict]) container.register<View>().toFactory(() => make());
    strict.verify();
    expect(lenient.get<View>().logger).toBeUndefined();
    expect(thrown(() => strict.get<View>()).code).toBe('unset-property');
  });

  it('can be suppressed', () => {
    const container = services(true);
    container
      .register(Page)
      .toFactory(() => new Page())
      .suppress('unset-property', 'the router sets it');
    container.verify();
    expect(container.get(Page).logger).toBeUndefined();
  });

  it('is not looked for by reading a Proxy', () => {
    const settings = new Proxy({}, { get: () => JSON.parse('{') });
    const container = services(true);
    container.register(token<object>('settings')).toValue(settings);
    expect(codes(container)).toEqual([]);
  });
});

describe('the guard', () => {
  it('leaves the initial value of a #private property that has no binding', () => {
    class Unbound {}
    class Quiet {
      @PropertyInject({ allowPrivate: true }) #unbound: Unbound | null = new Unbound();
      peek = () => this.#unbound;
    }
    expect(services().create(Quiet).peek()).toBeInstanceOf(Unbound);
  });

  it('leaves to the constructor what an heir declares again as a parameter property', () => {
    abstract class Base {
      abstract readonly logger: Logger;
    }
    class Heir extends Base {
      constructor(readonly logger: Logger) {
        super();
      }
    }
    const [own, container] = [new Logger(), new Container({ propertySelector: ({ key }) => key === Logger })];
    container.register(Heir).withArguments({ logger: own });
    expect(container.get(Heir).logger).toBe(own);
  });

  it('shows a selector the key that a type parameter has in each form of a class', () => {
    class Other {}
    class Open<T> {
      held!: T;
    }
    class Closed<T> {
      private held!: T;
    }
    const container = new Container({ propertySelector: ({ key }) => key === Logger });
    container.register(Logger);
    container.register<Open<Any>>().to(Open);
    container.register<Closed<Any>>().to(Closed);
    expect(container.get<Open<Other>>().held).toBeUndefined();
    expect(container.get<Open<Logger>>().held).toBeInstanceOf(Logger);
    expect(container.get<Closed<Other>>()).toBeInstanceOf(Closed);
    expect(thrown(() => container.get<Closed<Logger>>()).code).toBe('inaccessible-property');
  });

  it('refuses a selector that answers with a promise', () => {
    const container = new Container({ propertySelector: (async () => false) as never });
    expect(thrown(() => container.create(Page)).message).toContain('returned a promise, which is not an answer');
  });
});
