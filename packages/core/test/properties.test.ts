import { Container, all, keyOf, token, type Lazy, type PropertyInfo, type PropertySelector } from '@tenon/core';
import { Inject, Named, Optional, PropertyInject } from '@tenon/decorators';
import { eachStrategy } from './strategies';
import { faults, messageOf, pathOf, thrown } from './support';

interface Logger {
  level: string;
}
class Vault {}
const URL = token<string>('url');

function services(propertySelector?: PropertySelector) {
  const container = new Container({ propertySelector });
  container.register<Logger>().toValue({ level: 'info' });
  container.register<Logger>().toValue({ level: 'audit' }).named('audit');
  container.register(URL).toValue('shop.db');
  container.register(Vault).singleton();
  return container;
}

class Base {
  private vault!: Vault;
  protected guarded!: Vault;
  overridden?: Logger;
  peek() {
    return [this.vault, this.guarded];
  }
}

eachStrategy(() => {
  describe('a marked property', () => {
    class Page {
      @PropertyInject() logger!: Logger;
      @PropertyInject() @Named('audit') audit!: Logger;
      @PropertyInject(URL) url!: string;
      @Inject(URL) again!: string;
      @PropertyInject() accessor vault!: Vault;
      unmarked?: Vault;
      seenByConstructor = this.unmarked ?? Reflect.get(this, 'logger');
    }

    it('is set after the constructor and before onActivate, in subclasses too', () => {
      class Article extends Page {}
      const activate = jest.fn((article: Article) => article.logger.level);
      const container = services();
      container.register(Article).onActivate(activate);
      const article = container.get(Article);
      expect({ ...article }).toEqual({
        logger: { level: 'info' },
        audit: { level: 'audit' },
        url: 'shop.db',
        again: 'shop.db',
      });
      expect(article.vault).toBe(container.get(Vault));
      expect(activate).toHaveReturnedWith('info');
    });

    it('is part of the path of a fault', () => {
      const error = thrown(() => new Container().create(Page));
      expect(error.diagnostics[0].path[0]).toMatchObject({ name: 'Page', member: 'property "logger"' });
    });

    it('keeps its initial value if it is optional and absent', () => {
      class Quiet {
        @PropertyInject() @Optional() logger: Logger = { level: 'none' };
        @PropertyInject() vault?: Vault;
        @PropertyInject() nullable!: Vault | null;
      }
      expect({ ...new Container().create(Quiet) }).toStrictEqual({
        logger: { level: 'none' },
        vault: undefined,
        nullable: null,
      });
      expect(services().create(Quiet).logger.level).toBe('info');
    });

    it('can be a setter', () => {
      class Levelled {
        level = '';
        @PropertyInject() set logger(logger: Logger) {
          this.level = logger.level;
        }
      }
      expect(services().create(Levelled).level).toBe('info');
    });

    it('is filled by buildUp, which runs no constructor and takes no ownership', async () => {
      const dispose = jest.fn();
      class Widget extends Page {
        dispose = dispose;
        constructor(readonly id: number) {
          super();
        }
      }
      const widget = new Widget(7);
      expect(await services().runInScope((scope) => scope.buildUp(widget))).toBe(widget);
      expect([widget.id, widget.url, dispose.mock.calls]).toEqual([7, 'shop.db', []]);
      expect(thrown(() => services().buildUp(Widget)).code).toBe('invalid-key');
    });

    it('may be hidden if it says allowPrivate', () => {
      class Dialog {
        @PropertyInject({ allowPrivate: true }) private a!: Vault;
        @PropertyInject({ allowPrivate: true }) protected b!: Vault;
        @PropertyInject({ allowPrivate: true }) readonly c!: Vault;
        @PropertyInject(Vault, { allowPrivate: true }) #d!: Vault;
        all() {
          return [this.a, this.b, this.c, this.#d];
        }
      }
      expect(services().create(Dialog).all()).toEqual(Array(4).fill(expect.any(Vault)));
    });
  });

  describe('a loop of properties', () => {
    class Egg {
      @PropertyInject() hen!: Hen;
    }
    class Hen {
      @PropertyInject() egg!: Egg;
      @PropertyInject() vault!: Vault;
    }

    it.each(['singleton', 'scoped'] as const)('is filled before any %s in it is activated', (lifetime) => {
      const seen: boolean[] = [];
      const container = services();
      const eggs = container.register(Egg)[lifetime]();
      const hens = container.register(Hen)[lifetime]();
      eggs.onActivate((egg) => seen.push(egg.hen.egg === egg));
      hens.onActivate((hen) => seen.push(hen.egg.hen === hen && !!hen.vault));
      container.verify();
      const scope = container.createScope();
      expect(scope.get(Hen).egg).toBe(scope.get(Egg));
      expect(seen).toEqual([true, true]);
    });

    it.each<[string, (container: Container) => unknown]>([
      ['Hen is transient', (container) => container.override(Hen).transient()],
      ['different lifetimes', (container) => container.override(Hen).scoped('farm')],
      ['Hen is asynchronous', (container) => container.override(Hen).onActivateAsync(async () => {})],
      ['Hen decorator needs itself', (container) => container.decorate(Hen).withFactory((hen) => hen)],
    ])('is a cycle if %s', (why, change) => {
      const container = services();
      container.register(Egg).scoped();
      container.register(Hen).scoped();
      change(container);
      const error = thrown(() => container.verify());
      expect([error.code, error.message]).toEqual(['cycle', expect.stringContaining(why)]);
    });

    it('leaves nothing cached if one member fails', () => {
      const activate = jest.fn().mockImplementationOnce(() => JSON.parse('{'));
      const container = services();
      container.register(Egg).singleton().onActivate(activate);
      container.register(Hen).singleton();
      expect(thrown(() => container.get(Hen)).code).toBe('construction-failed');
      expect(container.get(Hen).egg).not.toBe(activate.mock.calls[0][0]);
      expect(container.get(Egg).hen).toBe(container.get(Hen));
    });
  });
});

describe('the property selector', () => {
  it('is asked once about every property of the class and its bases, but no parameter property', () => {
    class Heir extends Base {
      static shared?: Vault;
      @PropertyInject() override overridden?: Logger = undefined;
      readonly size = 1;
      #hidden?: Lazy<Vault>;
      constructor(readonly parameter: Vault) {
        super();
      }
      get computed() {
        return this.#hidden?.value;
      }
    }
    const asked: PropertyInfo[] = [];
    services((property) => asked.push(property) > 0 && property.marked).create(Heir);
    const plain = { owner: Heir, access: 'public', static: false, readonly: false, key: Vault, marked: false };
    expect(asked).toEqual([
      { ...plain, name: 'shared', static: true },
      { ...plain, name: 'overridden', key: keyOf<Logger>(), marked: true },
      { ...plain, name: 'size', readonly: true, key: undefined },
      { ...plain, name: '#hidden', access: 'private' },
      { ...plain, name: 'computed', readonly: true },
      { ...plain, name: 'vault', owner: Base, access: 'private' },
      { ...plain, name: 'guarded', owner: Base, access: 'protected' },
    ]);
  });

  it('can select by convention', () => {
    class Controller {
      vaultService!: Vault;
      other?: Vault;
    }
    const controller = services((property) => property.name.endsWith('Service')).create(Controller);
    expect({ ...controller }).toEqual({ vaultService: expect.any(Vault) });
  });

  it("fills a generic base's property with the subclass's type argument", () => {
    class Holder<T> {
      @PropertyInject() held!: T;
    }
    class LoggerHolder extends Holder<Logger> {}
    expect(services().create(LoggerHolder).held.level).toBe('info');
  });

  it('may not decline a marked property, and a mark may not go unused', () => {
    class Marked {
      @PropertyInject() vault!: Vault;
    }
    class OnlyNamed {
      @Named('audit') logger!: Logger;
    }
    expect(thrown(() => services(() => false).create(Marked)).message).toContain('the propertySelector declined it');
    expect(thrown(() => services().create(OnlyNamed)).message).toContain('add @PropertyInject()');
  });

  it('is a fault if it throws', () => {
    const container = services(() => JSON.parse('{'));
    container.register(Base);
    expect(faults(container)).toEqual(['invalid-registration']);
  });
});

describe('the guard', () => {
  class Everything extends Base {
    static shared: Vault;
    readonly fixed!: Vault;
    #hashed?: Vault;
    get computed(): Vault | undefined {
      return this.#hashed;
    }
  }
  const selecting = (name: string, answer: ReturnType<PropertySelector> = true) =>
    services((property) => property.name === name && answer);

  it.each(['vault', 'guarded', 'shared', 'fixed', '#hashed', 'computed'])('refuses %s, and says why', (name) => {
    expect(thrown(() => selecting(name).create(Everything)).code).toBe('inaccessible-property');
    expect(messageOf(() => selecting(name).create(Everything))).toMatchSnapshot();
  });

  it.each(['vault', 'guarded', 'fixed'])('admits %s with allowPrivate', (name) => {
    expect(selecting(name, { allowPrivate: true }).create(Everything)).toHaveProperty(name, expect.any(Vault));
  });

  it.each(['shared', '#hashed', 'computed'])('never admits %s', (name) => {
    expect(thrown(() => selecting(name, { allowPrivate: true }).create(Everything)).code).toBe('inaccessible-property');
  });

  it('refuses a marked private property in verify, in a resolve and in buildUp, before anything is built', () => {
    const built = jest.fn();
    class Safe {
      // @ts-expect-error -- the decorator's type refuses it first
      @PropertyInject() private vault!: Vault;
      made = built();
    }
    const container = services();
    container.register(Safe);
    expect(messageOf(() => container.verify())).toMatchSnapshot();
    expect(pathOf(thrown(() => container.get(Safe)))).toEqual(['Safe']);
    expect(built).not.toHaveBeenCalled();
    expect(thrown(() => container.buildUp(new Safe())).code).toBe('inaccessible-property');
  });

  it('refuses a hidden constructor, unless it is allowed or left to a factory method', () => {
    class Connection {
      private constructor(readonly vault: Vault) {}
      static open(vault: Vault) {
        return new Connection(vault);
      }
    }
    const container = services();
    container.register(Connection).to(Connection, { allowPrivate: true });
    container.register(Connection).toFactory(Connection.open).named('opened');
    container.verify();
    expect(container.get(Connection).vault).toBeInstanceOf(Vault);
    const refused = services();
    refused.register(Connection);
    expect(messageOf(() => refused.verify())).toMatchSnapshot();
  });

  it('refuses an inherited protected constructor', () => {
    class Guarded {
      protected constructor() {}
    }
    class Heir extends Guarded {}
    const container = services();
    container.register(Heir);
    expect(thrown(() => container.get(Heir)).message).toContain('which it inherits from Guarded, is protected');
  });

  it('refuses overloads until a list picks one', () => {
    class Client {
      constructor(url: string);
      constructor(vault: Vault, url: string);
      constructor(readonly first: string | Vault) {}
    }
    const container = services();
    container.register(Client);
    expect(messageOf(() => container.fork().verify())).toMatchSnapshot();
    container.override(Client, [URL]);
    expect(container.get(Client).first).toBe('shop.db');
  });
});

describe('properties of one name', () => {
  class User {}
  class Order {}
  interface Log {
    readonly label: string;
  }

  it('that share a name are separate if one is static, or both are #private', () => {
    class Base {
      @PropertyInject({ allowPrivate: true }) #held!: User;
      base = () => this.#held;
    }
    class Heir extends Base {
      static log = 'static';
      @PropertyInject() log!: Log;
      @PropertyInject({ allowPrivate: true }) #held!: Order;
      @Inject('absent') nullable!: string | null;
      heir = () => this.#held;
    }
    const container = new Container();
    container.register(User);
    container.register(Order);
    container.register<Log>().toValue({ label: 'log' });
    const heir = container.create(Heir);
    expect([heir.base(), heir.heir(), heir.log.label, heir.nullable]).toStrictEqual([
      new User(),
      new Order(),
      'log',
      null,
    ]);
  });
});
