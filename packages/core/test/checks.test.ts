import { Container, named, token, value, type Any, type Factory, type Lazy, type Named, type Owned } from '@tenon/core';
import { faults, messageOf, pathOf, thrown } from './support';

interface Mailer {
  send(): void;
}
class SmtpMailer implements Mailer {
  send() {}
}
class LoggingMailer implements Mailer {
  constructor(readonly inner: Mailer) {}
  send() {}
}
class Clock {}
class OrderService {
  constructor(
    readonly clock: Clock,
    readonly mailer: Mailer,
  ) {}
}
class OrdersController {
  constructor(readonly orders: OrderService) {}
}

function orders() {
  const container = new Container();
  container.register(OrdersController);
  container.register(OrderService);
  container.register(Clock).singleton();
  return container;
}

const report = (container: Container) => messageOf(() => container.verify());

describe('missing-binding', () => {
  it('has the path, the place and the line to add', () => {
    const container = orders();
    expect(report(container)).toMatchSnapshot();
    const [{ path, location, ...rest }] = container.diagnose();
    expect(path.map(({ name, member }) => [name, member])).toEqual([
      ['OrdersController', 'parameter 1, "orders"'],
      ['OrderService', 'parameter 2, "mailer"'],
      ['Mailer', undefined],
    ]);
    expect(location).toEqual({
      file: expect.stringMatching(/test\/checks\.test\.ts$/),
      line: 15,
      column: expect.any(Number),
    });
    expect(rest).toMatchObject({ code: 'missing-binding', severity: 'error', hints: [] });
  });

  it.each<[string, (container: Container) => unknown]>([
    ['a class that implements the interface', (container) => container.register(SmtpMailer)],
    ['a binding under a name', (container) => container.register<Mailer>().to(SmtpMailer).named('smtp')],
    ['a collection', (container) => container.append<Mailer>().to(SmtpMailer)],
    [
      'a condition that does not hold',
      (container) => container.register<Mailer>().to(SmtpMailer).whenInjectedInto(Clock),
    ],
    ['a near name', (container) => container.register(token<number>('Mailre')).toValue(1)],
    [
      'another type of the same name',
      (container) => {
        interface Mailer {
          post(): void;
        }
        container.register<Mailer>().toValue({ post() {} });
      },
    ],
  ])('points to %s', (_, add) => {
    const container = orders();
    add(container);
    expect(report(container)).toMatchSnapshot();
  });

  it('points to the interface of a class that is registered only under that', () => {
    const container = orders();
    container.register<Mailer>().to(SmtpMailer);
    expect(messageOf(() => container.get(SmtpMailer))).toMatchSnapshot();
  });

  it('gives the line to add for a class, a token, a name and a collection', () => {
    const container = new Container();
    const fixes = [
      () => container.get(Clock),
      () => container.get(token<string>('DB_URL')),
      () => container.get<Named<Mailer, 'smtp'>>(),
      () => container.getAll<Mailer>(),
    ].map((resolve) => thrown(resolve).diagnostics[0].fix);
    expect(fixes).toMatchSnapshot();
  });

  it('is one diagnostic for fifty consumers, by its shortest path', () => {
    const container = orders();
    for (let i = 0; i < 50; i++)
      container.register(token<object>(`deep ${i}`)).toFactory((each) => each, [OrdersController]);
    container.register(token<object>('near')).toFactory((mailer: Mailer) => mailer);
    const error = thrown(() => container.verify());
    expect([error.diagnostics.length, pathOf(error)]).toEqual([1, ['near', 'Mailer']]);
  });

  it('stops only the resolves that it concerns', () => {
    const container = orders();
    expect(container.get(Clock)).toBeInstanceOf(Clock);
    for (let i = 0; i < 2; i++)
      expect(pathOf(thrown(() => container.get(OrderService)))).toEqual(['OrderService', 'Mailer']);
  });
});

describe('an error', () => {
  class Egg {
    constructor(readonly hen: Hen) {}
  }
  class Hen {
    constructor(readonly egg: Egg) {}
  }
  abstract class Shape {}

  it.each<[string, (container: Container) => unknown]>([
    ['duplicate-binding', (container) => container.register<Mailer>().toValue({ send() {} })],
    [
      'ambiguous-binding',
      (container) =>
        [1, 2].map((n) =>
          container
            .register<Mailer>()
            .to(SmtpMailer)
            .when(() => n > 0),
        ),
    ],
    ['incomplete-registration', (container) => container.register(token<string>('URL'))],
    ['incomplete-registration', (container) => container.register(Shape)],
    ['cycle', (container) => [container.register(Egg), container.register(Hen)]],
    [
      'captive-dependency',
      (container) => [container.override(OrdersController).singleton(), container.override(Clock).scoped()],
    ],
    ['unresolved-type', (container) => container.register(token<string>('URL')).toFactory((host: string) => host)],
    [
      'unresolved-type',
      (container) => container.register(token<string>('URL')).toFactory((host: unknown) => String(host)),
    ],
    ['argument-mismatch', (container) => container.override(OrderService).withArguments({ clok: new Clock() })],
  ])('%s explains itself (%#)', (code, spoil) => {
    const container = orders();
    container.register<Mailer>().to(SmtpMailer);
    spoil(container);
    expect(faults(container)).toEqual([code]);
    expect(report(container)).toMatchSnapshot();
  });

  it('comes with all the others in one report, errors first', () => {
    const container = orders();
    container.register(SmtpMailer).singleton().named(1);
    container.register<Mailer>().to(SmtpMailer).singleton().named(1);
    container.register(Egg);
    container.register(Hen);
    container.register(Clock);
    const error = thrown(() => container.verify());
    expect(error.diagnostics.map(({ code }) => code).sort()).toEqual([
      'cycle',
      'duplicate-binding',
      'missing-binding',
      'torn-lifetime',
    ]);
    expect([error.code, error.diagnostics.at(-1)!.code]).toEqual([error.diagnostics[0].code, 'torn-lifetime']);
    expect(error.message).toMatch(/^found 4 faults\./);
  });

  it('never shows a registered value or an argument', () => {
    class Client {
      constructor(
        readonly password: string,
        readonly mailer: Mailer,
      ) {}
    }
    const KEY = token<string>('key');
    const container = new Container();
    container.register(KEY).toValue('hunter2');
    container.register(KEY).toValue('hunter2').withMetadata({ secret: 'hunter2' });
    container.register(Client).withArguments({ password: 'hunter2', pasword: 'hunter2' }).singleton();
    container.register(token<string>('copy')).toFactory((text) => text, [value('hunter2')]);
    expect(faults(container)).toHaveLength(3);
    expect(JSON.stringify(container.inspect()) + report(container)).not.toContain('hunter2');
  });
});

describe('torn-lifetime', () => {
  function twice(first: 'singleton' | 'transient', second: 'singleton' | 'scoped' | 'transient') {
    const container = new Container();
    container.register(SmtpMailer)[first]();
    return { container, second: container.register<Mailer>().to(SmtpMailer)[second]() };
  }

  it('is one class with two caches, or with two lifetimes', () => {
    expect(report(twice('singleton', 'singleton').container)).toMatchSnapshot();
    expect(faults(twice('transient', 'scoped').container)).toEqual(['torn-lifetime']);
    expect(faults(twice('transient', 'transient').container)).toEqual([]);
  });

  it('is not raised by registrations that differ by name, condition or arguments', () => {
    const [byName, byCondition] = [twice('singleton', 'singleton'), twice('singleton', 'singleton')];
    byName.second.named('smtp');
    byCondition.second.whenInjectedInto(OrderService);
    const byArguments = new Container({ defaultLifetime: 'singleton' });
    byArguments.register(LoggingMailer).withArguments({ inner: new SmtpMailer() });
    byArguments.register<Mailer>().to(LoggingMailer).withArguments({ inner: new SmtpMailer() });
    expect([byName.container, byCondition.container, byArguments].flatMap(faults)).toEqual([]);
  });

  it('stops verify but no resolve, and can be suppressed with a reason', () => {
    const { container, second } = twice('singleton', 'singleton');
    expect(container.fork().get<Mailer>()).toBeInstanceOf(SmtpMailer);
    expect(thrown(() => second.suppress('torn-lifetime', ' ')).message).toContain('with no reason');
    expect(thrown(() => second.suppress('cycle' as never, 'it is fine')).message).toContain('An error has to be fixed');
    second.suppress('short-circuit', 'another code');
    expect(faults(container)).toEqual(['torn-lifetime']);
    second.suppress('torn-lifetime', 'each has its own connection');
    container.verify();
  });
});

describe('short-circuit', () => {
  class Newsletter {
    constructor(readonly mailer: SmtpMailer) {}
  }
  function mailing() {
    const container = new Container();
    container.register(SmtpMailer).singleton();
    container.register<Mailer>().toAlias(SmtpMailer);
    container.register(Newsletter);
    return container;
  }

  it("is a consumer that bypasses an interface's decorators", () => {
    const container = mailing();
    expect(faults(container)).toEqual([]);
    container.decorate<Mailer>().with(LoggingMailer);
    expect(report(container)).toMatchSnapshot();
  });

  it('or its lifetime', () => {
    const container = mailing();
    container.override<Mailer>().to(SmtpMailer).scoped().suppress('torn-lifetime', 'this test is about the other');
    expect(report(container)).toContain('bypasses the scoped lifetime of Mailer');
  });
});

describe('disposable-transient', () => {
  class File {
    dispose() {}
  }
  const READER = token<object>('reader');

  it('is a disposable that no scope will own', () => {
    const container = new Container();
    container.register(File);
    expect(report(container.fork())).toMatchSnapshot();
    container
      .register(READER)
      .toFactory((open: Factory<File>) => open)
      .singleton();
    expect(faults(container)).toEqual(['disposable-transient']);
  });

  it.each<[string, (container: Container) => unknown]>([
    [
      'a scoped service',
      (container) =>
        container
          .register(READER)
          .toFactory((file: File) => file)
          .scoped(),
    ],
    [
      'a singleton',
      (container) =>
        container
          .register(READER)
          .toFactory((file: Lazy<File>) => file)
          .singleton(),
    ],
    ['an Owned', (container) => container.register(READER).toFactory((open: Factory<Owned<File>>) => open)],
    ['its callers', (container) => container.override(File).externallyOwned()],
  ])('is not raised if it belongs to %s', (_, own) => {
    const container = new Container();
    container.register(File);
    own(container);
    expect(faults(container)).toEqual([]);
  });
});

describe('unused-decorator', () => {
  it('is a decorator of an interface whose class is registered only as itself, or the reverse', () => {
    const [byInterface, byClass] = [new Container(), new Container()];
    byInterface.register(SmtpMailer);
    byInterface.decorate<Mailer>().with(LoggingMailer);
    byClass.register<Mailer>().to(SmtpMailer);
    const decorator = byClass.decorate(SmtpMailer).withFactory((inner) => inner);
    expect(report(byInterface)).toMatchSnapshot();
    expect(faults(byClass)).toEqual(['unused-decorator']);
    decorator.suppress('unused-decorator', 'a child registers the class');
    expect(faults(byClass)).toEqual([]);
  });

  it('is not raised while there is nothing of that type to wrap', () => {
    const parent = new Container();
    parent.register(Clock);
    parent.decorate<Mailer>().with(LoggingMailer);
    parent.verify();
    const child = parent.createChild();
    child.register<Mailer>().to(SmtpMailer);
    child.verify();
    expect(child.get<Mailer>()).toBeInstanceOf(LoggingMailer);
  });
});

describe('the other warnings', () => {
  it('shadowed-binding explains itself', () => {
    const parent = orders();
    parent.register<Mailer>().to(SmtpMailer);
    parent.override(OrdersController).singleton();
    const child = parent.createChild();
    child.register(Clock);
    expect(report(child)).toMatchSnapshot();
  });

  it('undeclared-match keeps an authorising decorator from being skipped in silence', () => {
    interface Restricted {
      role: string;
    }
    interface Handler<C> {
      handle(command: C): void;
    }
    class Delete {
      role = 'admin';
    }
    class Authorising<C extends Restricted> implements Handler<C> {
      constructor(readonly inner: Handler<C>) {}
      handle() {}
    }
    const container = new Container();
    container.register<Handler<Delete>>().toValue({ handle() {} });
    container.decorate<Handler<Any>>().with(Authorising);
    expect(report(container)).toMatchSnapshot();
  });
});

describe('a remark', () => {
  it('is listed by diagnose, and fails nothing', () => {
    const container = orders();
    container.register<Mailer>().to(SmtpMailer);
    container.override(OrderService).singleton();
    container.register(token<object>('seven')).toFactory((...all) => all, Array<typeof Clock>(7).fill(Clock));
    container.register(token<object>('eight')).toFactory((...all) => all, Array<typeof Clock>(8).fill(Clock));
    container.verify();
    expect(container.diagnose().map(({ severity, code, message }) => [severity, code, message])).toEqual([
      ['info', 'captive-transient', 'OrderService is a singleton, and keeps one SmtpMailer, which is transient.'],
      ['info', 'too-many-dependencies', 'eight has 8 dependencies.'],
    ]);
  });
});

describe('inspect', () => {
  it('gives a broken graph as plain data, and neither builds nor locks', () => {
    const container = orders();
    const make = jest.fn(() => new SmtpMailer());
    container.register(SmtpMailer).toFactory(make, []).named('smtp').scoped('job');
    container.register(token<object>('later')).toFactory((mailer: Lazy<Named<SmtpMailer, 'smtp'>>) => mailer);
    container.decorate(Clock).withFactory((clock) => clock);
    const graph = container.inspect();
    expect(graph).toStrictEqual(JSON.parse(JSON.stringify(graph)));
    const node = (id: number) => `${graph.nodes[id].name} (${graph.nodes[id].kind})`;
    expect(
      graph.edges.map(({ from, to, kind, member, via, lazy }) => [node(from), node(to), kind, member, via, lazy]),
    ).toEqual([
      ['Clock decorator (factory)', 'Clock (class)', 'decorates', 'clock', [], false],
      ['OrderService (class)', 'Clock decorator (factory)', 'parameter', 'clock', [], false],
      ['OrderService (class)', 'Mailer (missing)', 'parameter', 'mailer', [], false],
      ['OrdersController (class)', 'OrderService (class)', 'parameter', 'orders', [], false],
      ['later (factory)', 'SmtpMailer (factory)', 'parameter', 'mailer', ['Lazy'], true],
    ]);
    expect(graph.nodes.find(({ named }) => named)).toMatchObject({
      named: 'smtp',
      lifetime: 'scoped',
      tag: 'job',
      role: 'service',
    });
    expect(graph.diagnostics[0].path.map((step) => graph.nodes[step.node!].name)).toEqual([
      'OrdersController',
      'OrderService',
      'Mailer',
    ]);
    container.register<Mailer>().toAlias(named(SmtpMailer, 'smtp'));
    expect([graph.version, container.inspect().diagnostics, make.mock.calls]).toEqual([1, [], []]);
  });
});

describe('an error at run time', () => {
  it.each<[string, (container: Container) => unknown]>([
    ['no-active-scope', (container) => container.override(Clock).scoped()],
    ['async-required', (container) => container.override(Clock).toAsyncFactory(async () => new Clock())],
    [
      'construction-failed',
      (container) =>
        container.override(Clock).toFactory((): Clock => {
          throw new Error('no time zone');
        }),
    ],
    ['scope-disposed', (container) => container.dispose()],
  ])('%s explains itself', (_, spoil) => {
    const container = orders();
    container.register<Mailer>().to(SmtpMailer);
    spoil(container);
    expect(messageOf(() => container.get(OrdersController))).toMatchSnapshot();
  });
});

describe('the advice', () => {
  /** @tenonScopeValue */
  interface Job {}
  class Work {
    constructor(readonly job: Job) {}
  }
  class Worker {
    constructor(readonly work: Work) {}
  }

  it('for a captive names the service that is held, and nothing under it', () => {
    const container = new Container();
    container.register(Work).scoped();
    container.register(Worker).singleton();
    expect(container.diagnose().map(({ message }) => message)).toEqual([
      'Worker is a singleton, but holds Work, which is scoped.',
    ]);
  });

  it('for a captive with a tag does the same', () => {
    const container = new Container();
    container.register<Mailer>().to(SmtpMailer);
    container.register(Clock).scoped();
    container.register(OrderService).scoped('request');
    container.register(OrdersController).singleton();
    expect(container.diagnose().map(({ message }) => message)).toEqual([
      'OrdersController is a singleton, but holds OrderService, which is scoped.',
    ]);
  });

  it('for a decorator that was registered as the service is to decorate', () => {
    const container = new Container();
    container.register<Mailer>().to(LoggingMailer);
    expect(container.diagnose()[0].fix).toMatch(/decorate<Mailer>\(\)\.with\(LoggingMailer\).* Lazy<Mailer> /);
  });

  it('for a value that scopes supply is to set it', () => {
    const container = new Container();
    container.register(Work).scoped();
    expect(thrown(() => container.override<Job>()).message).toContain('scope.set<Job>(value)');
    expect(thrown(() => container.createScope().get(Work)).message).toContain('scope.set<Job>(value)');
  });

  it('for a service that takes the container is to take what it needs', () => {
    const container = new Container();
    container.register(Clock).toFactory((_: Container) => new Clock());
    expect(container.diagnose()[0].fix).toMatch(/^take the services themselves.* Scope/);
  });

  it('for the type of a token is to ask for its value', () => {
    const ZONE = token<string>('ZONE');
    const container = new Container();
    container.register(ZONE).toValue('UTC');
    container.register(Clock).toFactory((_: typeof ZONE) => new Clock());
    expect(container.diagnose()[0].fix).toContain('Inject<typeof KEY>');
  });

  it('for an override of the class behind an interface names the interface', () => {
    const container = new Container();
    container.register<Mailer>().to(SmtpMailer);
    expect(thrown(() => container.override(SmtpMailer)).message).toContain('SmtpMailer provides Mailer, which is');
  });

  it('for a type argument that is any says so', () => {
    expect(thrown(() => new Container().register<Set<any>>()).message).toContain('it has any as a type argument.');
    expect(thrown(() => new Container().get<Set<any>>()).message).toContain(
      'Set<any> is not a key: it has any as a type argument.',
    );
  });
});
