import { Container, assisted, factory, token, type Assisted, type Factory } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { eachStrategy } from './strategies';
import { thrown } from './support';

const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
let container: Container;
beforeEach(() => void (container = new Container()));

eachStrategy(() => {
  test('a scoped service that resolves itself is a cycle', () => {
    container
      .register(A)
      .toFactory((self) => self(), [factory(A)])
      .scoped();
    expect(thrown(() => container.createScope().get(A)).code).toBe('cycle');
  });

  test('a factory takes as many arguments as it has assisted parameters, and ignores more', () => {
    container.register(A).toFactory((id) => ({ id }), [assisted()]);
    const make = container.get(factory<any, any[]>(A));
    expect([make(1), make(2, 3)]).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('a property is not passed to the constructor', () => {
    class Page {
      @PropertyInject(A) title!: string;
      readonly count;
      constructor() {
        this.count = arguments.length;
      }
    }
    container.register(A).toValue('title');
    expect({ ...container.create(Page) }).toEqual({ title: 'title', count: 0 });
  });

  test('an onActivate may return its instance, even a thenable one', () => {
    const query = { then() {} };
    container
      .register(A)
      .toFactory(() => query)
      .onActivate((instance) => instance);
    expect(container.get(A)).toBe(query);
  });
});

test('a hot tree of transient classes names the whole way to a constructor that throws', () => {
  let isBroken = false;
  class Disk {
    constructor() {
      if (isBroken) throw new Error('no disk');
    }
  }
  class Clock {}
  class Store {
    constructor(_clock: Clock, _disk: Disk) {}
  }
  class Orders {
    constructor(_clock: Clock, _store: Store) {}
  }
  for (const cls of [Disk, Clock, Store]) container.register(cls);
  container.register(Orders).scoped();
  for (let i = 0; i < 20; i++) container.createScope().get(Orders);
  const scope = container.createScope();
  isBroken = true;
  expect(thrown(() => scope.get(Orders)).diagnostics[0].path.map(({ name }) => name)).toEqual([
    'Orders',
    'Store',
    'Disk',
  ]);
  isBroken = false;
  expect(scope.get(Orders)).toBe(scope.get(Orders));
});

describe('a factory', () => {
  interface Log {
    readonly label: string;
  }

  it('may mention the word class', () => {
    const container = new Container();
    container.register<Log>().toFactory(() => ({ label: 'first class' }));
    expect(container.get<Log>().label).toBe('first class');
  });

  it('checks the type of an optional argument, and dryRun skips what needs one', async () => {
    class Upload {
      constructor(readonly name?: Assisted<string>) {}
    }
    const container = new Container();
    container.register(Upload);
    expect(thrown(() => container.get<Factory<Upload, [number]>>()).message).toContain('takes string there');
    expect((await container.dryRun()).skipped).toEqual([
      { name: 'Upload', reason: 'it needs arguments from its caller' },
    ]);
  });
});
