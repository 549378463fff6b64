import { Container, keyOf, token, type Any } from '@tenon/core';
import { faults } from './support';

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
