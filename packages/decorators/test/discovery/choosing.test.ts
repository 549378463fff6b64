import { Container, type Any, type Family, type Keyed, type Lazy } from '@tenon/core';
import { Injectable, Named, Provides } from '@tenon/decorators';
import { faults, messageOf, rejected, thrown } from '../../../core/test/support';

interface Mailer {
  readonly via: string;
}
interface Health {
  readonly healthy: boolean;
}
let built: string[];
beforeEach(() => (built = []));

@Injectable({ lifetime: 'singleton' })
class Smtp implements Mailer {
  via = 'smtp';
  constructor() {
    built.push('smtp');
  }
}
@Injectable({ lifetime: 'singleton' })
class Relay implements Mailer, Health {
  via = 'relay';
  healthy = true;
  constructor() {
    built.push('relay');
  }
}
@Injectable({ primary: true })
class Preferred implements Mailer {
  via = 'preferred';
}
@Injectable({ fallback: true })
class Spare implements Mailer {
  via = 'spare';
}
@Injectable()
class Signup {
  constructor(readonly mailer: Mailer) {}
}

const found = (...classes: object[]) => new Container().discover(classes);
const vias = (container: Container) => container.getAll<Mailer>().map(({ via }) => via);

describe('several classes that share an interface', () => {
  it('are no fault until one is asked for', () => {
    expect(faults(found(Smtp, Relay))).toEqual([]);
    expect(messageOf(() => found(Smtp, Relay, Signup).verify())).toMatchSnapshot();
    expect(thrown(() => found(Smtp, Relay).get<Mailer>()).message).toMatch(
      /^ambiguous-binding[^]*Smtp[^]*Relay[^]*primary/,
    );
  });

  it('are each asked for by a Keyed', () => {
    @Named('a')
    @Injectable()
    class One extends Smtp {}
    @Named('a')
    @Injectable()
    class Other extends Smtp {}
    @Injectable()
    class Router {
      constructor(_mailers: Keyed<Mailer>) {}
    }
    expect([faults(found(One, Other)), faults(found(One, Other, Router))]).toEqual([[], ['ambiguous-binding']]);
  });

  it('are each asked for by a Family', () => {
    interface Handler<C> {
      handle(command: C): void;
    }
    @Injectable()
    class One implements Handler<Signup> {
      handle() {}
    }
    @Injectable()
    class Other extends One {}
    @Injectable()
    class Bus {
      constructor(readonly handlers: Family<Handler<Any>>) {}
    }
    expect([faults(found(One, Other)), faults(found(One, Other, Bus))]).toEqual([[], ['ambiguous-binding']]);
    expect(found(One, Bus).get(Bus).handlers.for(Signup)).toBeInstanceOf(One);
  });

  it('give way to a primary, and two of those are ambiguous', () => {
    @Injectable({ primary: true })
    class Rival extends Smtp {}
    expect(found(Smtp, Preferred, Relay).get<Mailer>().via).toBe('preferred');
    expect(faults(found(Preferred, Rival, Signup))).toEqual(['ambiguous-binding']);
  });

  it('leave a fallback unused, unless it is alone', () => {
    expect([found(Spare, Smtp).get<Mailer>().via, found(Spare).get<Mailer>().via]).toEqual(['smtp', 'spare']);
  });
});

describe('a collection', () => {
  it('has every class, after the explicit elements, and each once', () => {
    const container = found(Smtp, Relay, Preferred);
    container.append<Mailer>().toValue({ via: 'value' });
    container.append<Mailer>().to(Relay);
    expect(vias(container)).toEqual(['value', 'relay', 'smtp', 'preferred']);
  });

  it('shares its instances with the other keys', () => {
    const container = found(Smtp);
    expect(container.getAll<Mailer>()[0]).toBe(container.get(Smtp));
  });

  it('goes by order, and then by line, whichever call found a class', () => {
    @Injectable({ order: 10 })
    class Last implements Mailer {
      via = 'last';
    }
    @Injectable({ order: -1 })
    class First implements Mailer {
      via = 'first';
    }
    expect(vias(found(Last, Relay, First).discover([Smtp]))).toEqual(['first', 'smtp', 'relay', 'last']);
  });

  it('leaves out named classes, and fallbacks if there is another', () => {
    @Named('bulk')
    @Injectable()
    class Bulk extends Relay {}
    expect([vias(found(Bulk, Spare, Smtp)), vias(found(Bulk, Spare))]).toEqual([['smtp'], ['spare']]);
  });

  it('is declared by a class that its profile excludes', () => {
    @Injectable({ profile: 'production' })
    class Live extends Smtp {}
    expect(vias(found(Live))).toEqual([]);
    expect(thrown(() => vias(found(Signup))).code).toBe('missing-binding');
  });

  it('does not have the composite that takes it, which counts as primary', () => {
    @Injectable()
    class Everywhere implements Mailer {
      via: string;
      constructor(mailers: Mailer[]) {
        this.via = mailers.map(({ via }) => via).join();
      }
    }
    const container = found(Smtp, Everywhere, Relay, Signup);
    expect([faults(container), container.get(Signup).mailer.via]).toEqual([[], 'smtp,relay']);
  });

  it('has what @Provides methods make', () => {
    @Injectable()
    class Mailers {
      @Provides({ lifetime: 'singleton', order: -1 })
      static early(): Mailer {
        return { via: 'method' };
      }
    }
    expect(vias(found(Smtp, Mailers))).toEqual(['method', 'smtp']);
  });
});

describe('an explicit registration', () => {
  it('beats a found class, even a primary one, with no override', () => {
    const container = found(Preferred, Smtp, Signup);
    container.register<Mailer>().toValue({ via: 'explicit' });
    expect([faults(container), container.get(Signup).mailer.via]).toEqual([[], 'explicit']);
  });

  it('loses where the other rules of choosing already decide', () => {
    const container = found(Smtp);
    container.register<Mailer>().toValue({ via: 'explicit' }).asFallback();
    expect(container.get<Mailer>().via).toBe('smtp');

    const parent = new Container();
    parent.register<Mailer>().toValue({ via: 'explicit' });
    expect(parent.createChild().discover([Smtp]).get<Mailer>().via).toBe('smtp');
  });

  it('replaces the found class that it builds, whose other keys share its instance', () => {
    @Injectable()
    class Server implements Mailer, Health {
      healthy = true;
      constructor(readonly via: string) {}
    }
    const container = found(Server);
    container.register<Mailer>().to(Server).withArguments({ via: 'given' }).singleton();
    container.verify();
    expect(container.get<Health>()).toBe(container.get<Mailer>());
    expect(container.get(Server)).toBe(container.get<Mailer>());
    expect(container.get(Server).via).toBe('given');
  });

  it('overrides all the keys of a class through the class', () => {
    const fake = { via: 'fake', healthy: false };
    const container = found(Relay);
    container.override(Relay).toValue(fake);
    for (const each of [container.get<Mailer>(), container.get<Health>(), ...container.getAll<Mailer>()])
      expect(each).toBe(fake);
  });

  it('overrides one interface, and leaves the others', () => {
    const container = found(Relay, Signup).fork();
    container.override<Mailer>().toValue({ via: 'fake' });
    expect([container.get(Signup).mailer.via, container.get<Health>().healthy]).toEqual(['fake', true]);
  });
});

describe('a class that lost all its interfaces', () => {
  const faked = (...classes: object[]) => {
    const container = found(...classes);
    container.register<Mailer>().toValue({ via: 'fake' });
    return container;
  };

  it('does not start, and is still listed', async () => {
    const container = faked(Smtp, Signup);
    await container.start();
    expect(built).toEqual([]);
    expect(container.inspect().nodes.map(({ name }) => name)).toContain('Smtp');
  });

  it('does not start after an override or beside a primary either', async () => {
    const overridden = found(Smtp, Signup);
    overridden.override<Mailer>().toValue({ via: 'fake' });
    await overridden.start();
    await found(Smtp, Preferred, Signup).start();
    expect(built).toEqual([]);
  });

  it('is not checked', () => {
    @Injectable()
    class Broken extends Smtp {
      constructor(_missing: Health) {
        super();
      }
    }
    expect([faults(found(Broken)), faults(faked(Broken))]).toEqual([['missing-binding'], []]);
  });

  it('starts if something needs it, by its class or in a collection', async () => {
    @Injectable()
    class Direct {
      constructor(_smtp: Smtp) {}
    }
    @Injectable()
    class Many {
      constructor(_mailers: Mailer[]) {}
    }
    await faked(Smtp, Direct).start();
    await faked(Smtp, Many).start();
    expect(built).toEqual(['smtp', 'smtp']);
  });

  it('is unlike one that keeps an interface, or never had one', async () => {
    @Injectable({ lifetime: 'singleton' })
    class Cron {
      constructor() {
        built.push('cron');
      }
    }
    await faked(Relay, Cron).start();
    expect(built.sort()).toEqual(['cron', 'relay']);
  });
});

describe('profiles', () => {
  @Injectable({ profile: 'production' })
  class Live implements Mailer {
    via = 'live';
  }
  @Injectable({ profile: ['development', 'test'] })
  class Console implements Mailer {
    via = 'console';
  }
  const under = (...profiles: string[]) => new Container({ profiles }).discover([Live, Console, Signup]);

  it('decide which classes exist', () => {
    expect([under('production'), under('test'), under('local', 'development')].map(vias)).toEqual([
      ['live'],
      ['console'],
      ['console'],
    ]);
    expect(under('test').has(Live)).toBe(false);
  });

  it('fail the start when misspelt, and name the class and profile that would do', async () => {
    expect((await rejected(under('prod').start())).message).toMatch(/^missing-binding[^]*Live[^]*production/);
    expect(messageOf(() => under('prod').verify())).toMatchSnapshot();
  });

  it('are inherited by children and forks', () => {
    const parent = new Container({ profiles: ['test'] });
    const containers = [parent.fork(), parent.createChild(), parent.createChild().fork()];
    expect(containers.map((each) => each.discover([Live, Console]).get<Mailer>().via)).toEqual(
      Array(3).fill('console'),
    );
  });

  it("cover a class's methods, which can narrow them", () => {
    @Injectable({ profile: 'cloud' })
    class Cloud {
      @Provides({ lifetime: 'singleton' })
      static health(): Health {
        return { healthy: true };
      }
      @Provides({ lifetime: 'singleton', profile: 'eu' })
      static mailer(): Mailer {
        return { via: 'eu' };
      }
    }
    const has = (...profiles: string[]) => {
      const container = new Container({ profiles }).discover([Cloud]);
      return [container.has<Health>(), container.has<Mailer>()];
    };
    expect([has('eu'), has('cloud'), has('cloud', 'eu')]).toEqual([
      [false, false],
      [true, false],
      [true, true],
    ]);
  });

  it.each<any>([['test'], [[undefined]], [['']]])('have to be a list of names, unlike %j', (profiles) =>
    expect(thrown(() => new Container({ profiles })).code).toBe('invalid-option'),
  );
});

describe('the fix for a found class', () => {
  it('speaks of decorators, and not of register()', () => {
    @Injectable({ lifetime: 'scoped' })
    class Session {}
    @Injectable({ lifetime: 'singleton' })
    class Cache {
      constructor(_session: Session, _later: Lazy<Health>, _size: number) {}
    }
    @Injectable()
    class Handle {
      dispose() {}
    }
    const diagnostics = found(Session, Cache, Handle, Signup).diagnose();
    expect(new Set(diagnostics.map(({ code }) => code))).toEqual(
      new Set(['captive-dependency', 'missing-binding', 'unresolved-type', 'disposable-transient']),
    );
    for (const { fix } of diagnostics)
      expect(fix).not.toMatch(/^container\.|^register|\.(withArguments|suppress|scoped|externallyOwned)\(/);
  });
});
