/** When two registrations clash, when they make two instances by mistake, and when they differ on purpose. */
import { Container, named, token, value, type Any, type Factory } from '@tenon/core';
import { faults } from '../support';
import { expectDiagnostics, expectNone } from './support';

interface Reader {}
interface Writer {}
interface Store<T> {
  item?: T;
}
class Disk implements Reader, Writer {
  constructor(readonly path = '/') {}
}
class Tape implements Reader {}
class Cache<T> implements Store<T> {
  item?: T;
}
const [A, B] = [token<any>('A'), token<any>('B')];
const [one, other] = [() => ({}), () => ({})];

type Wire = (registration: any) => any;
/** The compiler does not see these calls, which therefore have lists. */
const disk =
  (path: string): Wire =>
  (r) =>
    r.to(Disk, [value(path)]);

describe('two fallbacks for one key', () => {
  const metadata = {};
  const RECIPES: Record<string, [Wire, Wire]> = {
    class: [(r) => r.to(Tape), (r) => r.to(Cache)],
    'dependency list': [(r) => r.to(Disk, [B]), (r) => r.to(Disk, [named(B, 'x')])],
    factory: [(r) => r.toFactory(one), (r) => r.toFactory(other)],
    "factory's list": [(r) => r.toFactory(one, [B]), (r) => r.toFactory(one, [B, B])],
    'kind of factory': [(r) => r.toFactory(one), (r) => r.toAsyncFactory(one)],
    value: [(r) => r.toValue(1), (r) => r.toValue('1')],
    alias: [(r) => r.toAlias(B), (r) => r.toAlias(named(B, 'x'))],
    'kind of provider': [(r) => r.toScopeValue(), (r) => r.toValue(1)],
    lifetime: [(r) => r.to(Tape).scoped(), (r) => r.to(Tape).singleton()],
    tag: [(r) => r.to(Tape).scoped('a'), (r) => r.to(Tape).scoped('b')],
    argument: [(r) => r.to(Disk).withArguments({ path: 'a' }), (r) => r.to(Disk).withArguments({ path: 'b' })],
    hook: [(r) => r.to(Tape).onActivate(one), (r) => r.to(Tape).onActivate(other)],
    disposer: [(r) => r.toValue(1).onDispose(one), (r) => r.toValue(1).onDispose(other)],
    owner: [(r) => r.to(Tape).externallyOwned(), (r) => r.to(Tape)],
    metadata: [(r) => r.to(Tape).withMetadata(metadata), (r) => r.to(Tape).withMetadata({})],
  };
  function faultsOf(...wires: Wire[]) {
    const container = new Container();
    container.register(B).toValue('b');
    container.register(B).toValue('x').named('x');
    for (const wire of wires) wire(container.register(A)).asFallback();
    return faults(container);
  }

  test.each(Object.keys(RECIPES))('are one if they are alike, and clash if the %s differs', (name) => {
    const [first, second] = RECIPES[name];
    expect([faultsOf(first, first), faultsOf(first, second)]).toEqual([[], ['duplicate-binding']]);
  });

  test('clash if only two of three are alike', () => {
    const [first, second] = RECIPES.value;
    expect(faultsOf(first, first, second)).toEqual(['duplicate-binding']);
  });
});

describe('a duplicate', () => {
  expectDiagnostics({
    'that stands three times'(container) {
      container.register(A).toValue(1).named('a');
      container.register(A).toFactory(one).named('a');
      container.register(A).toScopeValue().named('a');
    },
    'of an array beside its elements'(container) {
      container.append<Reader>().to(Tape);
      container.register<Reader[]>().toValue([]);
    },
    'of an open generic'(container) {
      container.register<Store<Any>>().to(Cache);
      container.register<Store<Any>>().toFactory(() => ({}));
    },
  });
  expectNone({
    "an array in a child, beside a parent's elements"(parent) {
      parent.append<Reader>().to(Tape);
      const child = parent.createChild();
      child.register<Reader[]>().toValue([]);
      return child;
    },
    'an array beside elements of another name'(container) {
      container.append<Reader>().to(Tape).named('old');
      container.register<Reader[]>().toValue([]);
    },
    'open generics with different constraints'(container) {
      class Readers<T extends Reader> implements Store<T> {}
      class Writers<T extends Writer> implements Store<T> {}
      container.register<Store<Any>>().to(Readers);
      container.register<Store<Any>>().to(Writers);
    },
  });
});

describe('two singletons of one class', () => {
  const twice = (first: Wire, second: Wire) => (container: Container) => {
    first(container.register<Reader>()).singleton();
    second(container.register<Writer>()).singleton();
  };
  const withPath =
    (path: string): Wire =>
    (r) =>
      r.to(Disk).withArguments({ path });
  const within =
    (cls: unknown): Wire =>
    (r) =>
      disk('a')(r).whenInjectedInto(cls);
  const when =
    (test: unknown): Wire =>
    (r) =>
      disk('a')(r).when(test);
  expectDiagnostics({
    'with equal lists': twice(disk('a'), disk('a')),
    'with equal arguments': twice(withPath('a'), withPath('a')),
    'with one condition': twice(when(one), when(one)),
    'with equal type arguments'(container) {
      container.register<Store<Tape>>().to(Cache).singleton();
      container.register(Cache<Tape>).singleton();
    },
    'of which one is an element, beside a transient'(container) {
      container.register<Writer>().to(Disk, [value('a')]);
      container
        .append<Reader>()
        .to(Disk, [value('a')])
        .singleton();
      container.register(Disk, [value('a')]).scoped();
    },
  });
  expectNone({
    'those with different lists': twice(disk('a'), disk('b')),
    'those with different arguments': twice(withPath('a'), withPath('b')),
    'those for different consumers': twice(within(Tape), within(Cache)),
    'those with different conditions': twice(when(one), when(other)),
    'those with different type arguments'(container) {
      container.register<Store<Tape>>().to(Cache).singleton();
      container.register<Store<Disk>>().to(Cache).singleton();
    },
    'one class as a decorator and as a service'(container) {
      class Traced {
        constructor(readonly inner: unknown) {}
      }
      for (const key of [A, B]) container.register(key).toValue(1);
      container.decorate(A).with(Traced, [A]);
      container.register(Traced, [B]).singleton();
    },
    'a fallback that has lost'(container) {
      container.register<Reader>().to(Tape).singleton().asFallback();
      container.register<Reader>().toValue({});
      container.register(Tape).singleton();
    },
    'one override of a singleton and a scoped element'(container) {
      container.register(Disk, [value('a')]).singleton();
      container
        .append<Reader>()
        .to(Disk, [value('b')])
        .scoped();
      container.override(Disk).to(class extends Disk {}, [value('c')]);
    },
  });
});

describe('a consumer takes a class that has an interface', () => {
  class Backup {
    constructor(readonly tape: Factory<Tape>) {}
  }
  const decorate = (container: Container) => container.decorate<Reader>().withFactory((inner) => inner);
  const wire = (container: Container) => {
    container.register(Tape);
    container.register(Backup);
    return container.register<Reader>().toAlias(Tape);
  };
  expectDiagnostics({
    'and bypasses a decorator': (container) => [wire(container), decorate(container)],
    'and bypasses a decorator, though it was not compiled'(container) {
      const Plain = new Function('return class Plain {}')();
      container.register(Plain);
      container.register<Reader>().toAlias(Plain);
      container.register(A).toFactory(one, [Plain]);
      decorate(container);
    },
    'and bypasses the lifetime of a generic'(container) {
      container.register<Store<Tape>>().to(Cache).scoped().suppress('torn-lifetime', 'to see the other fault');
      container.register(Cache<Any>);
      container.register(A).toFactory((cache: Cache<Tape>) => cache);
    },
  });
  expectNone({
    'an interface with a name': (container) => [wire(container).named('old'), decorate(container)],
    'an interface with a condition': (container) => [wire(container).when(() => true), decorate(container)],
    'a decorator of the class itself': (container) => [
      wire(container),
      container.decorate(Tape).withFactory((inner) => inner),
    ],
    'a class that is asked for by name'(container) {
      container.register(Tape).named('raw');
      container.register<Reader>().to(Tape);
      container.register(A).toFactory(one, [named(Tape, 'raw')]);
      decorate(container);
    },
    'a generic with other type arguments'(container) {
      container.register<Store<Disk>>().to(Cache).scoped();
      container.register(Cache<Any>);
      container.register(A).toFactory((cache: Cache<Tape>) => cache);
    },
    'a class with the same lifetime'(container) {
      container.register(Tape);
      container.register<Reader>().to(Tape);
      container.register(Backup);
    },
  });
});
