import { Container } from '@tenon/core';

interface Mailer {
  send(to: string): string;
}
class SmtpMailer implements Mailer {
  send = (to: string) => `smtp to ${to}`;
}
class Signup {
  constructor(readonly mailer: Mailer) {}
}

describe('one class behind several interfaces', () => {
  interface Reader {
    read(): string;
  }
  interface Writer {
    write(text: string): void;
  }
  class Store implements Reader, Writer {
    private text = '';
    read = () => this.text;
    write = (text: string) => void (this.text = text);
  }

  test('is one instance through aliases', () => {
    const container = new Container();
    container.register(Store).singleton();
    container.register<Reader>().toAlias(Store);
    container.register<Writer>().toAlias(Store);
    container.verify();

    container.get<Writer>().write('kept');
    expect(container.get<Reader>().read()).toBe('kept');
  });

  test('is reported when it is two by mistake', () => {
    const container = new Container();
    container.register<Reader>().to(Store).singleton();
    container.register<Writer>().to(Store).singleton();
    expect(() => container.verify()).toThrow(/^torn-lifetime: Store has 2 registrations.*\.toAlias\(Store\)/s);
  });
});

test('the object graph can be read as data', () => {
  const container = new Container();
  container.register<Mailer>().to(SmtpMailer).singleton();
  container.register(Signup).scoped();

  const { nodes, edges } = container.inspect();
  const label = (id: number) => `${nodes[id].name} (${nodes[id].lifetime})`;
  expect(edges.map(({ from, member, to }) => `${label(from)} -${member}-> ${label(to)}`)).toEqual([
    'Signup (scoped) -mailer-> SmtpMailer (singleton)',
  ]);
});

test('a class that is injected in place of its interface is reported', () => {
  class Throttled implements Mailer {
    constructor(private readonly inner: Mailer) {}
    send = (to: string) => this.inner.send(to);
  }
  class Newsletter {
    constructor(readonly mailer: SmtpMailer) {}
  }

  const container = new Container();
  container.register(SmtpMailer).singleton();
  container.register<Mailer>().toAlias(SmtpMailer);
  container.decorate<Mailer>().with(Throttled);
  container.register(Newsletter);
  expect(() => container.verify()).toThrow(
    'short-circuit: Newsletter takes the class SmtpMailer, and so bypasses the decorator Throttled of Mailer.',
  );
});

test('a test swaps one service, and leaves the real container as it was', () => {
  const container = new Container();
  container.register<Mailer>().to(SmtpMailer).singleton();
  container.register(Signup).singleton();
  const real = container.get(Signup);

  const copy = container.fork();
  copy.override<Mailer>().toValue({ send: (to) => `fake to ${to}` });

  expect(copy.get(Signup).mailer.send('ada')).toBe('fake to ada');
  expect(container.get(Signup)).toBe(real);
  expect(real.mailer.send('ada')).toBe('smtp to ada');
});

describe('start-up proves that everything can be built', () => {
  test('verify() reports every fault in the wiring at once', () => {
    class Session {}
    class Cache {
      constructor(readonly session: Session) {}
    }

    const container = new Container();
    container.register(Signup);
    container.register(Session).scoped();
    container.register(Cache).singleton();
    expect(() => container.verify()).toThrow(/^found 2 faults.*missing-binding.*Mailer.*captive-dependency.*Cache/s);
  });

  test('dryRun() also finds a constructor that throws', async () => {
    class BrokenMailer extends SmtpMailer {
      constructor() {
        super();
        throw new Error('SMTP_HOST is not set');
      }
    }

    const container = new Container();
    container.register<Mailer>().to(BrokenMailer).scoped();
    container.register(Signup).scoped();
    container.verify();
    await expect(container.dryRun()).rejects.toMatchObject({
      code: 'construction-failed',
      cause: { message: 'SMTP_HOST is not set' },
    });
  });

  test('dryRun() says what it could not try', async () => {
    interface User {
      name: string;
    }
    class Profile {
      constructor(readonly user: User) {}
    }

    const container = new Container();
    container.register<Mailer>().to(SmtpMailer).singleton();
    container.register(Signup).scoped();
    container.register<User>().toScopeValue();
    container.register(Profile).scoped();
    const { built, skipped } = await container.dryRun();
    expect(built).toBe(2);
    expect(skipped).toEqual([{ name: 'Profile', reason: 'it needs the scope value User' }]);
  });
});
