import { Container, TenonError, keyOf, lazy, named, token, type Lazy } from '@tenon/core';
import { messageOf, rejected, thrown } from './support';

class Clock {}
const URL = token<string>('URL');
const unloaded = undefined as unknown as typeof Clock;
/** The compiler does not see through this, so calls on it stay as they are written. */
const untyped = (target: object) => target as Record<string, (...args: unknown[]) => unknown>;

type Mistake = [string, (container: Container) => unknown];

describe('a mistake', () => {
  it.each<Mistake>([
    ['a key from an import cycle', (container) => container.register(unloaded)],
    ['a class from an import cycle', (container) => container.register(Clock).to(unloaded)],
    ['a dependency from an import cycle', (container) => container.register(URL).toFactory(String, [unloaded])],
    ['a string as a key', (container) => container.get('Clock' as never)],
    ['an instance as a key', (container) => container.get(new Clock() as never)],
    ['a marker as a key', (container) => container.register<Lazy<Clock>>()],
    ['a bare primitive as a key', (container) => [container.register<string>().toValue('x'), container.verify()]],
    ['a function given to to', (container) => container.register(Clock).to((() => new Clock()) as never)],
    ['a class given to toFactory', (container) => container.register(Clock).toFactory(Clock as never)],
    ['a keyless call that was not compiled', (container) => untyped(container).get()],
    ['undefined as a value', (container) => container.register(URL).toValue(process.env.NOT_SET!)],
    ['two providers', (container) => untyped(container.register(URL).toValue('a')).toValue('b')],
    ['two lifetimes', (container) => container.register(Clock).singleton().scoped()],
    ['two names', (container) => container.register(Clock).named('a').named('b')],
    [
      'two ways to dispose',
      (container) =>
        container
          .register(Clock)
          .externallyOwned()
          .onDispose(() => {}),
    ],
    ['a lifetime on a value', (container) => untyped(container.register(URL).toValue('a')).scoped()],
    ['a lifetime before an alias', (container) => container.register(Clock).singleton().toAlias(Clock)],
    ['an alias of a marker', (container) => container.register(Clock).toAlias(lazy(Clock))],
    ['an async function given to use', (container) => container.use(async () => {})],
    ['a misspelt option', () => new Container({ defaultLifeTime: 'scoped' } as never)],
    ['a misspelt lifetime', () => new Container({ defaultLifetime: 'request' as never })],
    ['a tag in place of options', (container) => container.createScope('job' as never)],
    ['a registration after the lock', (container) => [container.verify(), container.register(Clock)]],
  ])('is explained: %s', (_, make) => {
    expect(messageOf(() => make(new Container()))).toMatchSnapshot();
  });

  it.each<Mistake>([
    ['a name', () => named(Clock, undefined as never)],
    ['a name that equals nothing', (container) => container.register(Clock).named(NaN)],
    ['a description', () => token(undefined as never)],
    ['a shared token', () => token.for(1 as never)],
    ['options', () => new Container(null as never)],
    ['a selector', () => new Container({ propertySelector: true as never })],
    ['a list', (container) => container.register(Clock, Clock as never)],
    ['a condition', (container) => container.register(Clock).when(true as never)],
    ['a consumer', (container) => container.register(Clock).whenWithin(unloaded)],
    ['arguments', (container) => container.register(Clock).withArguments('a' as never)],
    ['metadata', (container) => container.register(Clock).withMetadata(null as never)],
    ['a hook', (container) => container.register(Clock).onActivate(undefined as never)],
    ['a tag', (container) => container.register(Clock).scoped(1 as never)],
    ['elements', (container) => container.collection(Clock, Clock as never)],
    ['an element', (container) => container.collection(Clock, [unloaded])],
    ['a class to create', (container) => container.create(unloaded)],
    ['a function to run', (container) => container.createScope().run(1 as never)],
    ['a strictness', () => new Container({ strict: 'yes' as never })],
    ['an inherited option', () => new Container(Object.create({ concurrent: 1 }))],
    ['a list of profiles', () => new Container({ profiles: 'test' as never })],
    ['a lifetime', () => new Container({ defaultLifetime: 1 as never })],
    ['a profile', () => new Container({ profiles: ['test', ' '] })],
    ['a second tag', (container) => container.register(Clock).scoped('job').scoped('request')],
    ['an object to build up', (container) => container.buildUp(Object.create(null))],
    ['a reason', (container) => container.register(Clock).suppress('near-miss', ' ')],
    ['a code to suppress', (container) => container.register(Clock).suppress('cycle' as never, 'it is fine')],
  ])('is explained, in %s', (_, make) => {
    expect(messageOf(() => make(new Container()))).toMatchSnapshot();
  });

  it('is put at the call that has it, and not at the start of the registration', () => {
    const container = new Container();
    const [byClass, byDecorator] = [container.register(Clock), container.decorate(Clock)];
    const start = thrown(() => byClass.named(NaN)).diagnostics[0].location!.line;
    const calls = [
      () => byClass.to(unloaded),
      () => byClass.toFactory(unloaded as never),
      () => byDecorator.with(unloaded),
    ];
    expect(calls.map((call) => thrown(call).diagnostics[0].location!.line - start)).toEqual([3, 4, 5]);
  });

  it('is told apart from a missing compiler, if only a cast has hidden the call', () => {
    const container = new Container();
    container.register(Clock);
    expect(messageOf(() => untyped(container).get())).toMatchSnapshot();
  });

  it('is compiler-not-applied in every keyless call', async () => {
    const container = new Container();
    const calls = [
      ...['register', 'override', 'append', 'decorate', 'tryGet', 'getAll', 'has'].map(
        (method) => () => untyped(container)[method](),
      ),
      () => untyped(container).collection([]),
      () => untyped(container).initialize(() => {}),
      () => untyped(container.fork().register(Clock)).toAlias(),
      () => untyped(container.createScope()).set({}),
      () => untyped({ keyOf }).keyOf(),
      () => untyped({ named }).named('a'),
    ];
    expect(calls.map((call) => thrown(call).code)).toEqual(calls.map(() => 'compiler-not-applied'));
    expect((await rejected(untyped(container).getAsync() as Promise<unknown>)).code).toBe('compiler-not-applied');
  });

  it('is unsupported-metadata for a format that this release does not know', () => {
    const FromTheFuture = Object.assign(function FromTheFuture() {} as never as typeof Clock, {
      [Symbol.for('tenon.class')]: function () {
        return ['$tenon3|'];
      },
    });
    expect(messageOf(() => new Container().register(FromTheFuture))).toMatchSnapshot();
  });
});

describe('the lock', () => {
  it.each<Mistake>([
    ['a resolve', (container) => container.get(Clock)],
    ['a scope', (container) => container.createScope()],
    ['verify', (container) => container.verify()],
    ['start', (container) => container.start()],
  ])('comes with %s, and holds for a builder that was kept', (_, lock) => {
    const container = new Container();
    const registration = container.register(Clock);
    lock(container);
    expect(thrown(() => registration.singleton()).code).toBe('container-locked');
    expect(thrown(() => container.decorate(Clock)).code).toBe('container-locked');
  });

  it('does not come with has, diagnose or fork', () => {
    const container = new Container();
    expect([container.has(Clock), container.diagnose(), container.fork().tryGet(Clock)]).toEqual([
      false,
      [],
      undefined,
    ]);
    container.register(Clock);
    expect(container.has(Clock)).toBe(true);
  });
});

describe('a TenonError', () => {
  it('is an Error with a name, and nothing else passes for one', () => {
    const error = thrown(() => new Container().get(Clock));
    expect([error instanceof Error, error.name, Object.keys(error)]).toEqual([true, 'TenonError', ['code']]);
    expect([new Error('x'), null, 'x'].map((other) => other instanceof TenonError)).toEqual([false, false, false]);
  });
});
