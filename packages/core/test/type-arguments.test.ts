/** Which type arguments meet a constraint, and which forms of a generic count as a wider one. */
import { Container, keyOf, optional, type Any, type Constructor, type Key, type TypeOf } from '@tenon/core';
import { thrown } from './support';

class Entity {
  id = 1;
}
class User extends Entity {
  name = '';
}
class Order extends Entity {
  total = 1;
}
class Lookalike {
  id = 1;
  name = '';
}
class Note {
  text = '';
}
interface HasName {
  name: string;
}
class Pet implements HasName {
  name = '';
}
enum Kind {
  A = 'a',
  B = 'b',
}
enum Level {
  Low,
  High,
}
type Id = string;
type Party = User | Order;
type Row = { id: number };
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
/** So long that only a digest of it is kept. */
type Code<Prefix extends string> = `${Prefix}${Digit}${Digit}`;

type Verdict = 'yes' | 'no' | 'reported';

function verdictOf(container: Container, applies: () => boolean): Verdict {
  if (container.diagnose().some(({ code }) => code === 'undeclared-match')) return 'reported';
  return applies() ? 'yes' : 'no';
}

describe('initialize() takes a class that extends', () => {
  class Out<T> {
    declare readonly value: T;
  }
  class In<T> {
    declare take: (value: T) => void;
  }
  class Both<T> {
    declare map: (value: T) => T;
  }
  class Either<T> {
    take(_value: T) {}
  }
  class Keys<T> {
    declare key: keyof T;
  }
  class Pair<A, B> {
    declare readonly both: [A, B];
  }

  test.each<[string, Verdict, Constructor<object>, Key]>([
    ['Out<User> for Out<Entity>', 'yes', class extends Out<User> {}, keyOf<Out<Entity>>()],
    ['Out<Entity> for Out<User>', 'reported', class extends Out<Entity> {}, keyOf<Out<User>>()],
    ['Out<Note> for Out<User>', 'no', class extends Out<Note> {}, keyOf<Out<User>>()],
    ['Out<Lookalike> for Out<User>', 'reported', class extends Out<Lookalike> {}, keyOf<Out<User>>()],
    ['In<Entity> for In<User>', 'yes', class extends In<Entity> {}, keyOf<In<User>>()],
    ['In<Note> for In<User>', 'no', class extends In<Note> {}, keyOf<In<User>>()],
    ['Both<User> for Both<Entity>', 'reported', class extends Both<User> {}, keyOf<Both<Entity>>()],
    ['Both<Note> for Both<Entity>', 'no', class extends Both<Note> {}, keyOf<Both<Entity>>()],
    ['Either<User> for Either<Entity>', 'yes', class extends Either<User> {}, keyOf<Either<Entity>>()],
    ['Either<Entity> for Either<User>', 'yes', class extends Either<Entity> {}, keyOf<Either<User>>()],
    ['Keys<Note> for Keys<Entity>', 'reported', class extends Keys<Note> {}, keyOf<Keys<Entity>>()],
    ['Pair<User, Note> for Pair<Entity, Note>', 'yes', class extends Pair<User, Note> {}, keyOf<Pair<Entity, Note>>()],
    ['Pair<User, Note> for Pair<Entity, Pet>', 'no', class extends Pair<User, Note> {}, keyOf<Pair<Entity, Pet>>()],
    ['Out<never> for Out<User>', 'yes', class extends Out<never> {}, keyOf<Out<User>>()],
    ['Out<User> for Out<never>', 'reported', class extends Out<User> {}, keyOf<Out<never>>()],
    ['Out<User> for Out<object>', 'yes', class extends Out<User> {}, keyOf<Out<object>>()],
    ['Out<string> for Out<object>', 'no', class extends Out<string> {}, keyOf<Out<object>>()],
    ['Out<null> for Out<object>', 'no', class extends Out<null> {}, keyOf<Out<object>>()],
    ['Out<undefined> for Out<void>', 'yes', class extends Out<undefined> {}, keyOf<Out<void>>()],
    ['Out<null> for Out<void>', 'no', class extends Out<null> {}, keyOf<Out<void>>()],
    ['Out<User | Order> for Out<Entity>', 'yes', class extends Out<User | Order> {}, keyOf<Out<Entity>>()],
    ['Out<Party> for Out<Entity>', 'yes', class extends Out<Party> {}, keyOf<Out<Entity>>()],
    ['Out<User> for Out<Party>', 'yes', class extends Out<User> {}, keyOf<Out<Party>>()],
    ['Out<User | Note> for Out<Entity>', 'no', class extends Out<User | Note> {}, keyOf<Out<Entity>>()],
    ['Out<User> for Out<Entity | null>', 'yes', class extends Out<User> {}, keyOf<Out<Entity | null>>()],
    ['Out<null> for Out<Entity | null>', 'yes', class extends Out<null> {}, keyOf<Out<Entity | null>>()],
    ['Out<null> for Out<Entity | undefined>', 'no', class extends Out<null> {}, keyOf<Out<Entity | undefined>>()],
    [
      'Out<undefined> for Out<Note | undefined>',
      'yes',
      class extends Out<undefined> {},
      keyOf<Out<Note | undefined>>(),
    ],
    ['Out<User & Pet> for Out<HasName>', 'yes', class extends Out<User & Pet> {}, keyOf<Out<HasName>>()],
    ['Out<Entity & Pet> for Out<User>', 'reported', class extends Out<Entity & Pet> {}, keyOf<Out<User>>()],
    ['Out<Entity & Pet> for Out<Note>', 'no', class extends Out<Entity & Pet> {}, keyOf<Out<Note>>()],
    ['Out<User> for Out<Entity & Note>', 'no', class extends Out<User> {}, keyOf<Out<Entity & Note>>()],
    ['Out<User> for Out<Readonly<Entity>>', 'yes', class extends Out<User> {}, keyOf<Out<Readonly<Entity>>>()],
    ['Out<User> for Out<Required<Entity>>', 'reported', class extends Out<User> {}, keyOf<Out<Required<Entity>>>()],
    ['Out<User> for Out<Row>', 'reported', class extends Out<User> {}, keyOf<Out<Row>>()],
    ['Out<Note> for Out<{ id: number }>', 'no', class extends Out<Note> {}, keyOf<Out<{ id: number }>>()],
    ['Out<User> for Out<{ id: string }>', 'no', class extends Out<User> {}, keyOf<Out<{ id: string }>>()],
    ['Out<User> for Out<{ id: Date }>', 'reported', class extends Out<User> {}, keyOf<Out<{ id: Date }>>()],
    ['Out<User[]> for Out<Entity[]>', 'yes', class extends Out<User[]> {}, keyOf<Out<Entity[]>>()],
    ['Out<Note[]> for Out<Entity[]>', 'no', class extends Out<Note[]> {}, keyOf<Out<Entity[]>>()],
    ['Out<User[]> for Out<Iterable<Entity>>', 'yes', class extends Out<User[]> {}, keyOf<Out<Iterable<Entity>>>()],
    ['Out<[User, Order]> for Out<Entity[]>', 'yes', class extends Out<[User, Order]> {}, keyOf<Out<Entity[]>>()],
    ['Out<[User]> for Out<Iterable<Entity>>', 'yes', class extends Out<[User]> {}, keyOf<Out<Iterable<Entity>>>()],
    ['Out<[User]> for Out<[Entity]>', 'yes', class extends Out<[User]> {}, keyOf<Out<[Entity]>>()],
    ['Out<[User]> for Out<[User, Note]>', 'no', class extends Out<[User]> {}, keyOf<Out<[User, Note]>>()],
    ['Out<[User]> for Out<[User, Note?]>', 'reported', class extends Out<[User]> {}, keyOf<Out<[User, Note?]>>()],
    ['Out<User> for Out<User[]>', 'no', class extends Out<User> {}, keyOf<Out<User[]>>()],
    ['Out<User> for Out<[User]>', 'no', class extends Out<User> {}, keyOf<Out<[User]>>()],
    ['Out<User> for Out<Promise<User>>', 'no', class extends Out<User> {}, keyOf<Out<Promise<User>>>()],
    ['a template for Out<Id>', 'reported', class extends Out<`a${string}`> {}, keyOf<Out<Id>>()],
    ["a template for Out<'ab'>", 'reported', class extends Out<`a${string}`> {}, keyOf<Out<'ab'>>()],
    ['Out<User[]> for Out<unknown[]>', 'yes', class extends Out<User[]> {}, keyOf<Out<unknown[]>>()],
    ['In<unknown> for In<User>', 'yes', class extends In<unknown> {}, keyOf<In<User>>()],
    ['Out<Promise<User>> for one of Entity', 'yes', class extends Out<Promise<User>> {}, keyOf<Out<Promise<Entity>>>()],
    ['Out<string> for Out<{ length }>', 'reported', class extends Out<string> {}, keyOf<Out<{ length: number }>>()],
    ['Out<number> for Out<{ length }>', 'no', class extends Out<number> {}, keyOf<Out<{ length: number }>>()],
    ['Out<() => void> for Out<HasName>', 'reported', class extends Out<() => void> {}, keyOf<Out<HasName>>()],
    ['Out<{ a: 1 }> for Out<HasName>', 'no', class extends Out<{ a: 1 }> {}, keyOf<Out<HasName>>()],
    ["Out<'a'> for Out<string>", 'yes', class extends Out<'a'> {}, keyOf<Out<string>>()],
    ["Out<'a'> for Out<number>", 'no', class extends Out<'a'> {}, keyOf<Out<number>>()],
    ["Out<'a'> for Out<'b'>", 'no', class extends Out<'a'> {}, keyOf<Out<'b'>>()],
    ["Out<'a'> for Out<'a' | 'b'>", 'yes', class extends Out<'a'> {}, keyOf<Out<'a' | 'b'>>()],
    ["Out<'a'> for Out<Id>", 'reported', class extends Out<'a'> {}, keyOf<Out<Id>>()],
    ['Out<Id> for Out<string>', 'yes', class extends Out<Id> {}, keyOf<Out<string>>()],
    ["Out<'ab'> for a template", 'reported', class extends Out<'ab'> {}, keyOf<Out<`a${string}`>>()],
    ['Out<Kind> for Out<string>', 'yes', class extends Out<Kind> {}, keyOf<Out<string>>()],
    ['Out<Kind.A> for Out<Kind>', 'yes', class extends Out<Kind.A> {}, keyOf<Out<Kind>>()],
    ['Out<Kind.A> for Out<Kind.B>', 'no', class extends Out<Kind.A> {}, keyOf<Out<Kind.B>>()],
    ["Out<Kind.A> for Out<'a'>", 'reported', class extends Out<Kind.A> {}, keyOf<Out<'a'>>()],
    ['Out<0> for Out<Level>', 'reported', class extends Out<0> {}, keyOf<Out<Level>>()],
    ['Out<Level> for Out<Kind>', 'no', class extends Out<Level> {}, keyOf<Out<Kind>>()],
    ['a long union for Out<string>', 'yes', class extends Out<Code<'a'>> {}, keyOf<Out<string>>()],
    ['a long union for Out<number>', 'no', class extends Out<Code<'a'>> {}, keyOf<Out<number>>()],
    ['a long union for Out<string | 1>', 'yes', class extends Out<Code<'a'>> {}, keyOf<Out<string | 1>>()],
    ["a long union for Out<'a' | 'b'>", 'reported', class extends Out<Code<'a'>> {}, keyOf<Out<'a' | 'b'>>()],
  ])('%s: %s', (_, verdict, cls, key) => {
    const container = new Container();
    let isInitialized = false;
    container.register(cls);
    container.initialize(key, () => void (isInitialized = true));
    expect(verdictOf(container, () => (container.get(cls), isInitialized))).toBe(verdict);
  });
});

describe('a constraint', () => {
  interface Of<T> {
    item?: T;
  }
  class Text<T extends string> implements Of<T> {}
  class Objects<T extends object> implements Of<T> {}
  class Entities<T extends Entity> implements Of<T> {}
  class WithId<T extends { id: number }> implements Of<T> {}
  class Rows<T extends Row> implements Of<T> {}
  class Parties<T extends Party> implements Of<T> {}
  class Lists<T extends readonly Entity[]> implements Of<T> {}
  class NamedEntities<T extends Entity & HasName> implements Of<T> {}
  class Sized<T extends { length: number }> implements Of<T> {}
  class Partials<T extends Partial<Entity>> implements Of<T> {}
  class Promises<T extends Promise<Entity>> implements Of<T> {}
  class Switches<T extends 'on' | 'off'> implements Of<T> {}

  test.each<[string, Verdict, Constructor<object>, Key]>([
    ["string, with 'a'", 'yes', Text, keyOf<Of<'a'>>()],
    ['string, with an enum of strings', 'yes', Text, keyOf<Of<Kind>>()],
    ['string, with an alias of it', 'yes', Text, keyOf<Of<Id>>()],
    ['string, with number', 'no', Text, keyOf<Of<number>>()],
    ['string, with a class', 'no', Text, keyOf<Of<User>>()],
    ['object, with a class', 'yes', Objects, keyOf<Of<User>>()],
    ['object, with a literal', 'no', Objects, keyOf<Of<1>>()],
    ['object, with boolean', 'no', Objects, keyOf<Of<boolean>>()],
    ['a class, with a union of its subclasses', 'yes', Entities, keyOf<Of<User | Order>>()],
    ['a class, with a union of one and null', 'no', Entities, keyOf<Of<User | null>>()],
    ['a class, with an intersection that has it', 'yes', Entities, keyOf<Of<User & Note>>()],
    ['a class, with never', 'yes', Entities, keyOf<Of<never>>()],
    ['a class, with a type that has its members', 'reported', Entities, keyOf<Of<Row>>()],
    ['an object type, with a class that has its members', 'yes', WithId, keyOf<Of<Lookalike>>()],
    ['an object type, with a class that lacks them', 'no', WithId, keyOf<Of<Note>>()],
    ['an object type, with an intersection', 'yes', WithId, keyOf<Of<Note & Entity>>()],
    ['an alias of an object type, with itself', 'yes', Rows, keyOf<Of<Row>>()],
    ['an alias of an object type, with its members', 'reported', Rows, keyOf<Of<Entity>>()],
    ['an alias of a union, with a member', 'yes', Parties, keyOf<Of<Order>>()],
    ['an alias of a union, with their base', 'no', Parties, keyOf<Of<Entity>>()],
    ['an array, with one of a subclass', 'yes', Lists, keyOf<Of<User[]>>()],
    ['an array, with a tuple', 'yes', Lists, keyOf<Of<[User, Order]>>()],
    ['an array, with its element', 'no', Lists, keyOf<Of<User>>()],
    ['an intersection, with both parts', 'yes', NamedEntities, keyOf<Of<Order & Pet>>()],
    ['an intersection, with one part', 'no', NamedEntities, keyOf<Of<Order>>()],
    ['an intersection, with one part and the members of the other', 'reported', NamedEntities, keyOf<Of<User>>()],
    ['a length, with a string', 'reported', Sized, keyOf<Of<'a'>>()],
    ['a length, with an array', 'reported', Sized, keyOf<Of<User[]>>()],
    ['a length, with a boolean', 'no', Sized, keyOf<Of<boolean>>()],
    ['a promise, with one of a subclass', 'yes', Promises, keyOf<Of<Promise<User>>>()],
    ['a promise, with its value', 'no', Promises, keyOf<Of<User>>()],
    ['a Partial, with a subclass', 'yes', Partials, keyOf<Of<User>>()],
    ['a union of literals, with one of them', 'yes', Switches, keyOf<Of<'on'>>()],
    ['a union of literals, with another', 'no', Switches, keyOf<Of<'auto'>>()],
  ])('of %s: %s', (_, verdict, cls, key) => {
    const container = new Container();
    container.register<Of<Any>>().to(cls);
    container.register(Note).toFactory(() => new Note(), [optional(key)]);
    expect(verdictOf(container, () => container.has(key))).toBe(verdict);
  });
});

describe('type parameters that a request does not name', () => {
  interface Command<R> {
    readonly result?: R;
  }
  interface Handler<C> {
    command?: C;
  }
  class FindUser implements Command<User> {}

  test('are settled by a constraint, or else by their defaults', () => {
    class Dispatcher<C extends Command<R>, R, Log = R[]> implements Handler<C> {
      command?: C;
      constructor(
        readonly result: TypeOf<R>,
        readonly log: TypeOf<Log>,
      ) {}
    }
    const container = new Container();
    container.register<Handler<Any>>().to(Dispatcher);
    expect(container.get<Handler<FindUser>>()).toMatchObject({ result: { name: 'User' }, log: { name: 'User[]' } });
  });

  test('can be written at the registration, beside an open one', () => {
    class Cached<Backend, C> implements Handler<C> {
      command?: C;
      constructor(
        readonly backend: TypeOf<Backend>,
        readonly key: TypeOf<C>,
      ) {}
    }
    const container = new Container();
    container.register<Handler<Any>>().to(Cached<Note, Any>);
    expect(container.get<Handler<User>>()).toMatchObject({ backend: { name: 'Note' }, key: { name: 'User' } });
  });
});

test('a scan for an open generic registers the form that a class declares, if that is narrower', () => {
  interface Reader<Source, Item> {
    readonly source?: Source;
    readonly item?: Item;
  }
  class Users implements Reader<User, Note> {}
  class Notes implements Reader<Note, Note> {}
  const container = new Container();
  container.scan([Users, Notes]).implementing<Reader<Entity, Any>>().asInterfaces();
  expect([container.has<Reader<User, Note>>(), container.has<Reader<Note, Note>>()]).toEqual([true, false]);
});

describe('a long type', () => {
  interface Store<T> {
    item?: T;
  }
  /** Its argument is filled in when the program runs, and has to come to the digest that the compiler made. */
  class Table<T> {
    constructor(readonly rows: Store<{ column: Code<'a'> | Code<'b'>; row: T }>) {}
  }
  class Shelf<T> {
    constructor(readonly store: Store<{ item: T }>) {}
  }

  test('is one key wherever it is written, and differs from one that is nearly the same', () => {
    const container = new Container();
    container.register<Store<Code<'a'>>>().toValue({ item: 'a01' });
    container.register<Store<Code<'b'>>>().toValue({ item: 'b01' });
    expect([container.get<Store<Code<'a'>>>(), container.has<Store<Code<'c'>>>()]).toEqual([{ item: 'a01' }, false]);
  });

  test('can have a type parameter', () => {
    const container = new Container();
    const rows = {};
    container.register(Table<Any>);
    container.register<Store<{ column: Code<'a'> | Code<'b'>; row: User }>>().toValue(rows);
    expect(container.get<Table<User>>().rows).toBe(rows);
    expect(() => container.get<Table<Note>>()).toThrow('missing-binding');
  });

  test('can come about only when its type argument is filled in', () => {
    type Eight<T> = [T, T, T, T, T, T, T, T];
    const container = new Container();
    const store = {};
    container.register(Shelf<Any>);
    container.register<Store<{ item: [User, ...Eight<Order>, ...Eight<Note>, ...Eight<Pet>] }>>().toValue(store);
    expect(container.get<Shelf<[User, ...Eight<Order>, ...Eight<Note>, ...Eight<Pet>]>>().store).toBe(store);
    expect(() => container.get<Shelf<[Pet, ...Eight<Order>, ...Eight<Note>, ...Eight<Pet>]>>()).toThrow(
      'missing-binding',
    );
  });

  test('is no key if a part of it could not be read', () => {
    const { message } = thrown(() => new Container().get<Store<{ column: Code<'a'> | Code<'b'>; row: Set<any> }>>());
    expect(message).toContain('is not a key: it has any as a type argument.');
  });
});
