import { Container, value, type Assisted, type Factory, type Lazy, type Named, type Services } from '@tenon/core';
import { faults, messageOf } from './support';

class Mailer {}
class Users {}
class Repository<T> {
  rows: T[] = [];
}

function wired() {
  const container = new Container();
  container.register(Mailer).singleton();
  container.register(Users);
  container.register(Repository);
  container.register<string>().toValue('eu').named('region');
  return container;
}

class Invite {
  readonly parts: unknown[];
  constructor({ mailer, users, sign = 'us' }: { mailer: Mailer; users: Lazy<Users>; sign?: string }) {
    this.parts = [mailer, users.value, sign];
  }
}

describe('an inline object type', () => {
  it('has each member injected by the usual rules, at every resolve', () => {
    const container = wired();
    container.register(Invite);
    for (let i = 0; i < 200; i++) expect(container.get(Invite).parts).toStrictEqual([new Mailer(), new Users(), 'us']);
  });

  it('stands among other parameters, and leaves out a member that has no binding', () => {
    class Mixed {
      constructor(
        readonly first: { mailer: Mailer; absent?: Invite },
        readonly users: Users,
        readonly second: { region: Named<string, 'region'> },
      ) {}
    }
    expect({ ...wired().create(Mixed) }).toStrictEqual({
      first: { mailer: new Mailer() },
      users: new Users(),
      second: { region: 'eu' },
    });
  });

  it('takes a default value as the mark of an optional member', () => {
    class Sized {
      size: number;
      constructor({ size: given = 3 }: { size: number }) {
        this.size = given;
      }
    }
    expect(wired().create(Sized).size).toBe(3);
  });

  it('names the member in a path', () => {
    const container = new Container();
    container.register(Invite);
    container.register(Users);
    expect(messageOf(() => container.verify())).toMatch(/Invite .* parameter 1, member "mailer"\n.*Mailer/);
    expect(
      container
        .inspect()
        .edges.map(({ member }) => member)
        .sort(),
    ).toEqual(expect.arrayContaining(['mailer', 'users']));
  });

  it('works for a factory and for the arguments of a caller', () => {
    const container = wired();
    container
      .register<string>()
      .toFactory(({ region }: { region: Named<string, 'region'> }) => `${region}!`)
      .named('loud');
    class Report {
      constructor(readonly deps: { title: Assisted<string>; loud: Named<string, 'loud'> }) {}
    }
    container.register(Report);
    expect(container.get<Factory<Report, [string]>>()('May').deps).toEqual({ title: 'May', loud: 'eu!' });
  });

  it('is left whole wherever that works already', () => {
    class Client {
      constructor(readonly options: { mailer: Mailer }) {}
    }
    class Optional {
      constructor(
        readonly options: { mailer?: Mailer } = { mailer: undefined },
        readonly more?: { users: Users },
      ) {}
    }
    class ByName {
      constructor(readonly options: Named<{ mailer: Mailer }, 'options'>) {}
    }
    const given = { mailer: new Mailer() };
    const container = wired();
    container.register(Client).withArguments({ options: given });
    container.register(Client).withArguments({ 0: given }).named('index');
    container.register(Client, [value(given)]).named('list');
    container.register<{ mailer: Mailer }>().toValue(given).named('options');
    const clients = [
      container.get(Client),
      container.get<Named<Client, 'index'>>(),
      container.get<Named<Client, 'list'>>(),
    ];
    for (const { options } of [...clients, container.create(ByName)]) expect(options).toBe(given);
    expect({ ...container.create(Optional) }).toStrictEqual({ options: { mailer: undefined }, more: undefined });
  });

  it('is no key if it is empty, callable or indexed', () => {
    class Odd {
      constructor(_a: {}, _b: { (): void; mailer: Mailer }, _c: { [name: string]: Mailer; mailer: Mailer }) {}
    }
    const container = wired();
    container.register(Odd);
    expect(faults(container)).toEqual(Array(3).fill('unresolved-type'));
  });
});

describe('withArguments', () => {
  it('fills a member', () => {
    const container = wired();
    container.register(Invite).withArguments({ sign: value('Ada') });
    expect(container.get(Invite).parts[2]).toBe('Ada');
  });

  it("gives a parameter's name precedence over a member's", () => {
    class Twice {
      constructor(
        readonly deps: { sign?: string },
        readonly sign: string,
      ) {}
    }
    const container = wired();
    container.register(Twice).withArguments({ sign: 'Ada' });
    expect({ ...container.get(Twice) }).toStrictEqual({ deps: {}, sign: 'Ada' });
  });

  it('lists the members when a name is wrong', () => {
    const container = wired();
    container.register(Invite).withArguments({ sing: 'Ada' });
    expect(messageOf(() => container.verify())).toMatch(/^argument-mismatch[^]*"users" and "sign"/);
  });
});

describe('Services<T>', () => {
  interface Common<T> {
    repository: Lazy<Repository<T>>;
    region: Named<string, 'region'>;
  }
  interface Deps<T> extends Common<T> {
    mailer: Mailer;
  }

  it('splits a named type, with its inherited and generic members', () => {
    class Generic<T> {
      constructor(readonly deps: Services<Deps<T>>) {}
    }
    class Heir extends Generic<Users> {}
    const container = wired();
    const special = new Repository<Users>();
    container.register<Repository<Users>>().toValue(special);
    container.register(Generic);
    for (const { deps } of [container.get<Generic<Users>>(), container.create(Heir)]) {
      expect(deps).toMatchObject({ region: 'eu', mailer: container.get(Mailer) });
      expect(deps.repository.value).toBe(special);
    }
  });

  it('shows through an alias, and takes intersections and mapped types', () => {
    type Few = Services<Pick<Deps<Users>, 'region'> & { users: Users }>;
    class Aliased {
      constructor(readonly deps: Few) {}
    }
    expect(wired().create(Aliased).deps).toStrictEqual({ region: 'eu', users: new Users() });
  });

  it('is needed, since a named type alone is a key', () => {
    class Whole {
      constructor(readonly deps: Deps<Users>) {}
    }
    expect(messageOf(() => wired().create(Whole))).toMatch(/^missing-binding: nothing is registered for Deps<Users>/);
  });

  it('says so if the members are not known', () => {
    class Open<T extends object> {
      constructor(readonly deps: Services<T>) {}
    }
    const container = wired();
    container.register(Open);
    expect(messageOf(() => container.get<Open<Users>>())).toMatch(/^unresolved-type.*members are known/);
  });
});
