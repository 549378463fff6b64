/** Edges of planning: constraints of every form, nested markers, overrides and advice. */
import { Container, keyOf, meta, named, token } from '@tenon/core';
import type { Any, Factory, Family, Keyed, Lazy, Meta, Named, Owned } from '@tenon/core';
import { faults, thrown } from './support';

interface Store<T> {
  item?: T;
}
interface Entity {
  id: number;
}
interface Dated {
  date(): Date;
}
interface Command<R> {
  result?: R;
}
class User implements Entity {
  id = 1;
}
class Post implements Entity, Dated, Command<string> {
  id = 1;
  date = () => new Date();
}
class Lookalike {
  id = 1;
}
class Clock {}

let container: Container;
beforeEach(() => void (container = new Container()));

describe('a constraint', () => {
  class OfEntity<T extends Entity> implements Store<T> {}
  class OfBoth<T extends Entity & Dated> implements Store<T> {}
  class OfEither<T extends Entity | Clock> implements Store<T> {}
  class OfObject<T extends object> implements Store<T> {}
  class OfString<T extends string> implements Store<T> {}
  class OfShape<T extends { id: number; date(): Date }> implements Store<T> {}
  class OfField<T extends { id: number }> implements Store<T> {}
  class OfCommand<T extends Command<unknown>> implements Store<T> {}
  class OfAnyCommand<T extends Command<any>> implements Store<T> {}
  class OfNumberCommand<T extends Command<number>> implements Store<T> {}
  class OfUnknown<T extends unknown> implements Store<T> {} // eslint-disable-line @typescript-eslint/no-unnecessary-type-constraint -- it is the case

  const forms = {
    User: keyOf<Store<User>>(),
    Post: keyOf<Store<Post>>(),
    Lookalike: keyOf<Store<Lookalike>>(),
    Clock: keyOf<Store<Clock>>(),
    'User|Post': keyOf<Store<User | Post>>(),
    'User|Clock': keyOf<Store<User | Clock>>(),
    'User&Dated': keyOf<Store<User & Dated>>(),
    string: keyOf<Store<string>>(),
    number: keyOf<Store<number>>(),
    "'a'": keyOf<Store<'a'>>(),
    one: keyOf<Store<1>>(),
  };

  test.each<[any, string]>([
    [OfEntity, 'User Post User|Post User&Dated'],
    [OfBoth, 'Post User&Dated'],
    [OfEither, 'User Post Clock User|Post User|Clock User&Dated'],
    [OfObject, 'User Post Lookalike Clock User|Post User|Clock User&Dated'],
    [OfString, "string 'a'"],
    [OfField, 'User Post Lookalike User|Post User&Dated'],
    [OfShape, 'Post User&Dated'],
    [OfCommand, 'Post'],
    [OfAnyCommand, 'Post'],
    [OfNumberCommand, ''],
    [OfUnknown, Object.keys(forms).join(' ')],
  ])('of %p admits: %s', (cls, admitted) => {
    container.register<Store<Any>>().to(cls);
    const served = Object.entries(forms).filter(([, key]) => container.has(key));
    expect(served.map(([name]) => name).join(' ')).toBe(admitted);
  });

  test.each<[any]>([[OfEntity], [OfEither]])('of %p warns of a union in which one member only looks right', (cls) => {
    container.register<Store<Any>>().to(cls);
    container.register(token('Both')).toFactory((store?: Store<User | Lookalike>) => [store]);
    expect(faults(container)).toEqual(['undeclared-match']);
  });
});

describe('an open generic', () => {
  interface Pair<A, B> {
    items?: [A, B];
  }

  test('that repeats a parameter answers only equal arguments, and beats one that is wholly open', () => {
    class Twins<T> implements Pair<T, T> {}
    class OfUser<B> implements Pair<User, B> {}
    class Mixed<A, B> implements Pair<A, B> {}
    container.register<Pair<Any, Any>>().to(Twins);
    container.register<Pair<Any, Any>>().to(OfUser);
    expect([container.has<Pair<Store<Post>, Store<Post>>>(), container.has<Pair<Post, User>>()]).toEqual([true, false]);
    const other = new Container();
    other.register<Pair<Any, Any>>().to(Mixed);
    other.register<Pair<Any, Any>>().to(OfUser);
    expect([other.get<Pair<User, Post>>(), other.get<Pair<Post, User>>()]).toStrictEqual([new OfUser(), new Mixed()]);
  });

  test('tells literal arguments apart', () => {
    container.register<Store<'a'>>().toValue({ item: 'a' });
    expect([container.has<Store<'a'>>(), container.has<Store<'b'>>()]).toEqual([true, false]);
  });

  test('can take its type argument itself', () => {
    class Holder<T> implements Store<T> {
      constructor(readonly item: T) {}
    }
    container.register<Store<Any>>().to(Holder);
    container.register(Clock);
    expect(container.get<Store<Clock>>().item).toBeInstanceOf(Clock);
  });

  test('that grows without end says how', () => {
    class Growing<T> implements Store<T> {
      constructor(readonly next: Lazy<Store<T[]>>) {}
    }
    container.register<Store<Any>>().to(Growing);
    const [{ message, hints }] = thrown(() => container.get<Store<Clock>>()).diagnostics;
    expect([message, hints[0]]).toEqual([
      'Growing needs ever larger forms of Store<Any>, without end.',
      'Store<Clock> leads to Store<Clock[]>, and so on. Lazy does not help: every form is planned.',
    ]);
  });

  test('is named in messages as it is written', () => {
    const keys = [
      keyOf<Pair<User, Post>>(),
      keyOf<Store<User & Dated>>(),
      keyOf<Store<[User, 'a']>>(),
      keyOf<Store<{ id: 1 }>>(),
    ];
    expect(keys.map((key) => key.description)).toEqual([
      'Pair<User, Post>',
      'Store<Dated & User>',
      'Store<[User, "a"]>',
      'Store<{ id: 1; }>',
    ]);
  });

  test('that is erased, or has an erased argument, is refused', () => {
    const ask = <T>() => [() => container.get<T>(), () => container.get<Store<T>>(), () => container.has<Store<T>>()];
    expect(ask().map((each) => thrown(each).diagnostics[0].message)).toEqual([
      'T is not a key: it is a type parameter, which is erased before the code runs.',
      'Store<T> is not a key: as for T, it is a type parameter, which is erased before the code runs.',
      'Store<T> is not a key: as for T, it is a type parameter, which is erased before the code runs.',
    ]);
  });
});

describe('nested markers', () => {
  test('each element of a collection can be promised, behind any marker that resolves later', async () => {
    container.append(Clock).toAsyncFactory(async () => new Clock());
    const promises = [
      container.get<Lazy<Promise<Clock>>[]>()[0].value,
      container.get<Factory<Promise<Clock>>[]>()[0](),
      container.get<Meta<Promise<Clock>, object>[]>()[0].value,
      ...container.get<Iterable<Promise<Clock>>>(),
    ];
    expect(await Promise.all(promises)).toStrictEqual(Array(4).fill(new Clock()));
  });

  test('elsewhere a promise is a key like any other', () => {
    const [one, element] = [Promise.resolve(new Clock()), Promise.resolve(new Clock())];
    container.register<Promise<Clock>>().toValue(one);
    container.append<Promise<Clock>>().toValue(element);
    expect(container.get<Owned<Promise<Clock>>>().value).toBe(one);
    expect(container.get<Promise<Clock>[]>()[0]).toBe(element);
  });

  test('a name on the elements chooses the collection', () => {
    container.append(Clock).named('a');
    container.append(Clock).named('a');
    container.append(Clock);
    expect([container.get<Named<Clock, 'a'>[]>().length, container.get<Lazy<Named<Clock, 'a'>>[]>().length]).toEqual([
      2, 2,
    ]);
  });

  test('a Keyed lists only the names that it can serve', () => {
    container.register<Store<User>>().toValue({}).named('users');
    container.register<Store<Post>>().toValue({}).named('posts');
    container
      .register<Store<User>>()
      .toValue({})
      .named('never')
      .when(() => false);
    expect(container.get<Keyed<Store<User>>>().names).toEqual(['users']);
    expect(container.get<Keyed<Lazy<Store<User>>>>().names).toEqual(['users']);
    expect(container.tryGet<Keyed<Clock>>()).toBeUndefined();
  });

  test('a Family can give markers, and needs an open argument', () => {
    container.register<Store<User>>().toValue({ item: new User() });
    expect((container.get<Family<Lazy<Store<Any>>>>().for(User) as any).value).toEqual({ item: new User() });
    expect(thrown(() => container.tryGet<Family<Store<User>>>()).diagnostics[0].message).toBe(
      'Family<Store<User>> has no open argument for a class to fill.',
    );
  });

  test('a decorator gets another binding of its own key by name', () => {
    const Text = token<string>('Text');
    container.register(Text).toValue('main').named('main');
    container.register(Text).toValue('spare').named('spare');
    container
      .decorate(Text)
      .withFactory((inner, spare) => `${inner}+${spare}`, [named(Text, 'spare')])
      .named('main');
    expect(container.get(named(Text, 'main'))).toBe('main+spare');
  });

  test("a child's elements replace a collection that its parent computes", () => {
    container.register<User[]>().toValue([]);
    const child = container.createChild();
    child.append(User);
    expect([container.getAll(User).length, child.getAll(User).length]).toEqual([0, 1]);
  });
});

describe('an override', () => {
  const Text = token<string>('Text');
  class First {
    constructor(readonly text: string) {}
  }
  class Second extends First {}
  const texts = () => [container.get(First).text, container.get(Second).text, container.get(Text)];
  beforeEach(() => {
    container.register(First, [Text]);
    container.register(Second, [Text]);
    container.register(Text).toValue('plain').withMetadata({ kept: true });
    container.register(Text).toValue('second').whenInjectedInto(Second);
  });

  test('with a condition replaces only the binding that has the same one', () => {
    container.override(Text).toValue('new').whenInjectedInto(Second);
    expect(texts()).toEqual(['plain', 'new', 'plain']);
  });

  test('with another condition replaces none', () => {
    container
      .override(Text)
      .toValue('new')
      .when(({ consumer }) => consumer === First);
    expect(texts()).toEqual(['new', 'second', 'plain']);
  });

  test('with none replaces them all by one instance, and keeps their metadata', () => {
    let made = 0;
    container.override(Text).toFactory(() => `new ${++made}`);
    expect(texts()).toEqual(['new 1', 'new 1', 'new 1']);
    expect(container.get(meta(Text)).metadata).toEqual({ kept: true });
  });
});

test("a child's initializer gives it its own scoped instance, and a decorating factory is not initialized again", () => {
  container.register(User).scoped();
  container.decorate(User).withFactory((inner) => inner);
  container.initialize<Entity>((entity) => void entity.id++);
  const parents = container.get<Factory<User>>();
  const child = container.createChild();
  child.initialize<Entity>((entity) => void (entity.id *= 10));
  const scope = child.createScope();
  expect([container.createScope().get(User).id, scope.get(User).id]).toEqual([2, 20]);
  expect(thrown(() => scope.run(parents)).code).toBe('scope-mismatch');
});

test('a scan leaves out a class that takes all of its own kind, and refuses one that it cannot see into', () => {
  class AsArray implements Entity {
    id = 0;
    constructor(readonly all: Entity[]) {}
  }
  class AsStream implements Entity {
    id = 0;
    constructor(readonly all: Iterable<Entity>) {}
  }
  class AsKeyed implements Entity {
    id = 0;
    constructor(readonly all: Keyed<Entity>) {}
  }
  container.scan([User, AsArray, AsStream, AsKeyed]).implementing<Entity>().asCollection();
  expect(container.fork().getAll<Entity>()).toStrictEqual([new User()]);
  container
    .scan([new Function('return class Plain {}')()])
    .implementing<Entity>()
    .asSelf();
  expect(container.diagnose()[0].message).toBe('scan() cannot tell what Plain implements.');
});

test.each([
  ['replicb', true],
  ['replca', true],
  ['repllica', true],
  ['rpelica', true],
  ['REPLICA', true],
  ['rpelicb', false],
  ['xxplica', false],
  ['exlica', false],
  ['db2', false],
  ['notificatoin-sendr', true],
  ['notif-sender', false],
])('whether the unknown name %s is taken for a slip: %s', (name, isSlip) => {
  for (const known of ['replica', 'db1', 'notification-sender', 7]) container.register(Clock).named(known);
  expect(thrown(() => container.get(named(Clock, name))).message.includes('Did you mean')).toBe(isSlip);
});
