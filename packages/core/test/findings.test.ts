/** Graphs at the edge of a check, each with the whole of what `diagnose()` says about it. */
import { Container, named, owned, token, type Any, type Assisted, type Factory, type Lazy } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';

interface Mailer {
  send(): void;
}
class Smtp implements Mailer {
  send() {}
}
class Clock {}
class Report {
  constructor(
    readonly title: Assisted<string>,
    readonly pages: Assisted<number>,
  ) {}
}
class Page {
  constructor(readonly mailer: Mailer) {}
}
class Site {
  constructor(readonly page: Page) {}
}
const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
class Left {
  @PropertyInject(B) right!: object;
}
class Right {
  @PropertyInject(A) left!: object;
}
interface Store<T> {
  item?: T;
}
const make = () => ({});
const plain = (source: string) => new Function(`return ${source}`)();

function findings(build: (container: Container) => unknown) {
  const container = new Container();
  const built = build(container);
  return (built instanceof Container ? built : container)
    .diagnose()
    .map(({ severity, code, message, path, hints, fix }) =>
      [`${severity} ${code}: ${message}`, path.map(({ name }) => name).join(' > '), ...hints, fix]
        .filter(Boolean)
        .join('\n  '),
    )
    .join('\n')
    .replace(/[\w/.-]+\.ts:\d+(:\d+)?/g, 'here');
}

type Graphs = Record<string, (container: Container) => unknown>;

const FAULTY: Graphs = {
  'a factory with arguments for a class that takes none'(container) {
    container.register(Clock);
    container.register(A).toFactory((clock: Factory<Clock, [string]>) => clock);
  },
  'a factory with too few arguments, and one with a wrong primitive'(container) {
    container.register(Report);
    container.register(A).toFactory((report: Factory<Report, [string]>) => report);
    container.register(B).toFactory((report: Factory<Report, [string, boolean]>) => report);
  },
  'a shared class with assisted parameters, which is injected'(container) {
    container.register(Report).scoped();
    container.register(A).toFactory((report: Report) => report);
  },
  'a bare element': (container) => container.append<number>().toValue(1),
  'a singleton with one scoped dependency among others'(container) {
    container.register(A).toFactory(make, [B, C]).singleton();
    container.register(B).toValue(1);
    container.register(C).toScopeValue();
  },
  'an error, a warning and a remark, which come in that order'(container) {
    container.register(A).toFactory(make, [Clock]).singleton();
    container.register(Clock);
    container.register(B).toFactory(make).onDispose(make);
    container.register(C).toFactory(make, [Smtp]);
  },
  'a whenWithin across a shared service'(container) {
    container.register(Site);
    container.register(Page).scoped();
    container.register<Mailer>().to(Smtp);
    container.register<Mailer>().toValue(new Smtp()).whenWithin(Site);
  },
  'a loop of properties with two lifetimes'(container) {
    container.register(A).to(Left).scoped();
    container.register(B).to(Right).scoped('job');
  },
  'a loop of properties through an Owned'(container) {
    class Holder {
      @PropertyInject(owned(A)) self!: object;
    }
    container.register(A).to(Holder).scoped();
  },
  'a loop of properties with a transient'(container) {
    container.register(A).to(Left).scoped();
    container.register(B).to(Right);
  },
  'a loop of properties with an async member'(container) {
    container.register(A).to(Left).scoped();
    container
      .register(B)
      .to(Right)
      .scoped()
      .onActivateAsync(async () => {});
  },
  'eight dependencies'(container) {
    container.register(B).toValue(1);
    container.register(A).toFactory(make, Array(8).fill(B));
  },
  'a child that replaces what a shared singleton holds'(container) {
    container.register(A).toFactory(make, [B]).singleton();
    container.register(B).toValue(1);
    const child = container.createChild();
    child.register(B).toValue(2);
    return child;
  },
  'a class that is torn between an element and a service'(container) {
    container.append<Mailer>().to(Smtp).singleton();
    container.register(Smtp).scoped();
  },
  'a list that is too long, and one that is too short'(container) {
    container.register(A).to(Page, [B, B] as never);
    container.register(B).toValue(1);
    container.register(C).to(plain('class Pair { constructor(a, b) {} }'), [B] as never);
  },
  'a factory and a class that were not compiled'(container) {
    (container as any).register(A).toFactory(plain('(a) => a'));
    (container as any).register(plain('class Plain { constructor(a) {} }'));
    (container as any).register(plain('class Fixed {}')).withArguments({ url: 'x' });
  },
  'an argument that names no parameter': (container) => container.register(Clock).withArguments({ zone: 1 } as never),
  'a registration with no provider': (container) => container.register(A),
  'a decorator with no class, and one that takes nothing to wrap'(container) {
    container.register<Mailer>().toValue(new Smtp());
    container.decorate<Mailer>().with(Smtp);
    container.decorate(A);
  },
  'a scan that says nothing of how to register': (container) => container.scan([Clock]),
  'a scan that finds nothing': (container) => container.scan([Clock]).implementing<Mailer>().asSelf(),
  'two conditions that both match'(container) {
    container.register(Page);
    container.register<Mailer>().to(Smtp).whenInjectedInto(Page);
    container
      .register<Mailer>()
      .toFactory(() => new Smtp())
      .when(() => true);
  },
  'conditions that throw or return a promise'(container) {
    container.register(A).toFactory(make, [B, C]);
    container.register(B).toValue(1).when(plain('() => { throw new Error("no config") }'));
    container
      .register(C)
      .toValue(1)
      .when((async () => true) as never);
  },
  'a key whose only binding has an unmet condition'(container) {
    container.register(Page);
    container.register<Mailer>().to(Smtp).whenInjectedInto(Site);
  },
  'a key that has only names, and a name that it lacks'(container) {
    container.register(A).toFactory(make, [B, named(B, 'mian')]);
    container.register(B).toValue(1).named('main');
  },
  'a name for a key that has only an unnamed binding'(container) {
    container.register(A).toFactory(make, [named(B, 'main')]);
    container.register(B).toValue(1);
  },
  'one service where there is a collection, and the other way round'(container) {
    container.append<Mailer>().to(Smtp);
    container.register(Page);
    container.register(Clock);
    container.register(A).toFactory((clocks: Clock[]) => clocks);
  },
  'another form of a generic'(container) {
    container.register<Store<Clock>>().toValue({});
    container.register(A).toFactory((store: Store<Page>) => store);
  },
  'two tokens with one description'(container) {
    container.register(token('B')).toValue(1);
    container.register(A).toFactory(make, [B]);
  },
  'parameters that cannot be keys'(container) {
    container
      .register(A)
      .toFactory((a: any, b: string, c: { id: 1 }, d: Clock | Smtp, e: Store<Any>) => [a, b, c, d, e]);
  },
  'an alias of itself, and one of nothing'(container) {
    container.register(A).toAlias(A);
    container.register(B).toAlias(C);
  },
  'an override that names no binding'(container) {
    container.register(A).toValue(1).named('main');
    container.override(A).toValue(2);
  },
  'a marker inside a collection that is computed'(container) {
    container.register<Clock[]>().toValue([]);
    container.register(A).toFactory((clocks: Lazy<Clock>[]) => clocks);
  },
};

const SOUND: Graphs = {
  'a singleton that holds a transient in an Owned'(container) {
    container.register(Clock);
    container
      .register(A)
      .toFactory(make, [owned(Clock)])
      .singleton();
  },
  'a kept transient whose remark is suppressed'(container) {
    container.register(Clock).suppress('captive-transient', 'it has no state');
    container.register(A).toFactory(make, [Clock]).singleton();
  },
  'a whenWithin of the shared service itself, beside a consumer outside it'(container) {
    container.register(Site).scoped();
    container.register(Page);
    container.register<Mailer>().to(Smtp);
    container.register<Mailer>().toValue(new Smtp()).whenWithin(Site);
  },
  'a loop of properties through an alias'(container) {
    container.register(A).to(Left).scoped();
    container.register(B).toAlias(Right);
    container.register(Right).scoped();
  },
  'eight parameters, of which one is a constant'(container) {
    container.register(B).toValue(1);
    container.register(A).toFactory(make, Array(7).fill(B)).withArguments({ 7: 1 });
  },
  'a class that is taken as itself, and is an element with another lifetime on purpose'(container) {
    container.append<Mailer>().to(Smtp).singleton().suppress('torn-lifetime', 'the list has its own');
    container.register(Smtp);
    container.register(A).toFactory(make, [Smtp]);
  },
};

test.each(Object.keys(FAULTY))('%s', (name) => {
  const text = findings(FAULTY[name]);
  expect(text).not.toBe('');
  expect(text).toMatchSnapshot();
});

test.each(Object.keys(SOUND))('nothing is found in %s', (name) => {
  expect(findings(SOUND[name])).toBe('');
});
