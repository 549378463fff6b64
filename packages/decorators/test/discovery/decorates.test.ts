import { Container, keyOf, named, type Factory } from '@tenon/core';
import { Decorates, Injectable, Named } from '@tenon/decorators';
import { faults, messageOf, thrown } from '../../../core/test/support';
import { LEGACY, STANDARD, withoutCompiler } from '../support';

interface Mailer {
  readonly via: string;
}
@Injectable({ lifetime: 'singleton' })
class Smtp implements Mailer {
  via = 'smtp';
}
abstract class Wrapper implements Mailer {
  readonly via: string;
  constructor(inner: Mailer) {
    this.via = `${new.target.name}(${inner.via})`;
  }
}
@Decorates()
class Retrying extends Wrapper {}
@Decorates({ order: -1 })
class Signing extends Wrapper {}

const found = (...classes: object[]) => new Container().discover(classes);

it('wraps the key that it implements and takes, and provides no key itself', () => {
  const container = found(Smtp, Retrying);
  expect([faults(container), container.has(Retrying), container.has(Wrapper)]).toEqual([[], false, false]);
  expect(container.get<Mailer>().via).toBe('Retrying(smtp)');
  expect(container.getAll<Mailer>()).toEqual([container.get<Mailer>()]);
  expect(container.get(Smtp).via).toBe('smtp');
});

it('wraps it however it was registered', () => {
  const container = found(Retrying);
  container.register<Mailer>().toValue({ via: 'value' });
  container.append<Mailer>().toFactory(() => ({ via: 'element' }));
  expect([container.get<Mailer>().via, container.getAll<Mailer>()[0].via]).toEqual([
    'Retrying(value)',
    'Retrying(element)',
  ]);
});

it('has the lowest order innermost, and explicit decorators outside', () => {
  const container = new Container();
  container.decorate<Mailer>().withFactory((inner) => ({ via: `explicit(${inner.via})` }));
  expect(container.discover([Retrying, Smtp, Signing]).get<Mailer>().via).toBe('explicit(Retrying(Signing(smtp)))');
});

it('refuses equal orders on one binding', () => {
  @Decorates()
  class Logging extends Wrapper {}
  const container = found(Smtp, Retrying, Logging);
  expect(messageOf(() => container.verify())).toMatchSnapshot();
  expect(() => container.get<Mailer>()).toThrow(/order/);
});

it('does not add that the decorators of that binding wrap nothing', () => {
  @Decorates()
  class Logging extends Wrapper {}
  interface Queue {
    size: number;
  }
  @Decorates()
  class Bounded implements Queue {
    size = 1;
    constructor(readonly inner: Queue) {}
  }
  const diagnostics = found(Smtp, Retrying, Signing, Logging, Bounded).diagnose();
  expect(diagnostics.map(({ code }) => code)).toEqual(['ambiguous-binding', 'unused-decorator']);
  expect(diagnostics[1].message).toContain('Bounded');
});

it('allows equal orders that never meet', () => {
  @Decorates({ profile: 'test' })
  class Recording extends Wrapper {}
  expect(found(Smtp, Retrying, Recording).get<Mailer>().via).toBe('Retrying(smtp)');
  expect(new Container({ profiles: ['test'] }).discover([Smtp, Recording]).get<Mailer>().via).toBe('Recording(smtp)');
});

it('wraps generic keys, as far as its constraint goes', () => {
  interface Handler<C> {
    handle(command: C): string;
  }
  interface Safe {
    safe: true;
  }
  class Read implements Safe {
    safe = true as const;
  }
  class Write {}
  @Injectable()
  class Anything<C> implements Handler<C> {
    handle = (_: C) => 'done';
  }
  @Decorates()
  class Twice<C extends Safe> implements Handler<C> {
    constructor(private readonly inner: Factory<Handler<C>>) {}
    handle = (command: C) => `${this.inner().handle(command)} again`;
  }
  const container = found(Anything, Twice);
  expect(container.get<Handler<Read>>().handle(new Read())).toBe('done again');
  expect(container.get<Handler<Write>>().handle(new Write())).toBe('done');
});

it('wraps a class that it extends, and takes its own options from @Injectable', () => {
  @Injectable({ lifetime: 'transient' })
  @Decorates()
  class Cached extends Smtp {
    constructor(readonly inner: Smtp) {
      super();
    }
  }
  const container = found(Smtp, Cached);
  const [one, other] = [container.get(Smtp), container.get(Smtp)] as Cached[];
  expect(one).not.toBe(other);
  expect(one.inner).toBeInstanceOf(Smtp);
  expect(one.inner).toBe(other.inner);
});

it('wraps only one name with @Named', () => {
  @Named('bulk')
  @Decorates()
  class Throttled extends Wrapper {}
  const container = found(Smtp, Throttled);
  container.register<Mailer>().toValue({ via: 'bulk' }).named('bulk');
  expect([container.get<Mailer>().via, container.get(named<Mailer>('bulk')).via]).toEqual(['smtp', 'Throttled(bulk)']);
});

it('is a suspicion if it wraps nothing', () => {
  expect(found(Retrying).diagnose()).toMatchObject([{ severity: 'info', suspicion: true }]);
  found(Retrying).verify();
  expect(messageOf(() => new Container({ strict: true }).discover([Retrying]).verify())).toMatchSnapshot();
});

it('takes the options that the fixes of its faults name', () => {
  @Decorates({ lifetime: 'scoped', suppress: { 'unused-decorator': 'a child may have a mailer' } })
  class PerScope extends Wrapper {}
  expect(found(PerScope).diagnose()).toEqual([]);
  const container = found(Smtp, PerScope);
  expect(container.createScope().get<Mailer>()).not.toBe(container.createScope().get<Mailer>());
});

it.each([STANDARD, LEGACY])('works without the compiler, from "as" and "deps" (%j)', (options) => {
  const library = withoutCompiler(
    `export const NAME = token('NAME');
     @Injectable({ as: [NAME] }) export class Plain { text = 'a'; }
     @Decorates() @Injectable({ as: [NAME], deps: [NAME] })
     export class Loud { constructor(inner) { this.text = inner.text + '!'; } }`,
    options,
  );
  expect(new Container().discover(library).get<any>(library.NAME).text).toBe('a!');
});

describe('a class that does not say what it wraps', () => {
  interface Logger {
    log(): void;
  }
  @Decorates()
  class Silent {
    constructor(_inner: Mailer) {}
  }
  @Decorates()
  class Alone extends Smtp {}
  @Decorates()
  class Both extends Smtp implements Logger {
    constructor(_inner: Mailer, _logger: Logger) {
      super();
    }
    log() {}
  }
  @Decorates()
  @Injectable({ primary: true })
  class Primary extends Wrapper {}

  it.each([Silent, Alone, Both, Primary])('is refused: %p', (cls) => {
    expect(thrown(() => found(cls)).code).toBe('invalid-decorator');
    expect(messageOf(() => found(cls))).toMatchSnapshot();
  });

  it('can say it with "as"', () => {
    @Decorates()
    @Injectable({ as: [keyOf<Mailer>()] })
    class Told extends Both {}
    const container = found(Smtp, Told);
    container.register<Logger>().toValue(console);
    expect(container.get<Mailer>()).toBeInstanceOf(Told);
    expect(container.get<Logger>()).toBe(console);
  });
});
