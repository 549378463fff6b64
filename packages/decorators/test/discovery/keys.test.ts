import { EventEmitter } from 'node:events';
import { Container, keyOf, named, token, type Keyed, type Named as NamedType } from '@tenon/core';
import { Injectable, Named } from '@tenon/decorators';
import type { OnModuleInit } from '@tenon/modules';
import { faults, messageOf, thrown } from '../../../core/test/support';
import { REFLECTED, STANDARD, withoutCompiler } from '../support';

interface Reader {
  read(): string;
}
interface Store extends Reader {
  write(): void;
}
abstract class Device {}
class Part extends Device {}

@Injectable({ lifetime: 'singleton' })
class Disk extends Part implements Store, Disposable, OnModuleInit {
  read = () => 'disk';
  write() {}
  onModuleInit() {}
  [Symbol.dispose]() {}
}

describe('what a found class provides', () => {
  it('is itself and each interface and abstract class that it declares, at any depth, with one instance', () => {
    const container = new Container().discover([Disk]);
    const disk = container.get(Disk);
    expect(disk).toBeInstanceOf(Disk);
    for (const other of [container.get<Store>(), container.get<Reader>(), container.get(Device)])
      expect(other).toBe(disk);
  });

  it('is no concrete base, global type or life-cycle interface', () => {
    @Injectable()
    class Bus extends EventEmitter {}
    const container = new Container().discover([Disk, Bus]);
    const keys = [Part, keyOf<Disposable>(), keyOf<OnModuleInit>(), EventEmitter];
    expect(keys.map((key) => container.has(key))).toEqual([false, false, false, false]);
  });

  it('is what "as" lists, in place of what it declares', () => {
    const MAIN = token<Reader>('MAIN');
    @Injectable({ lifetime: 'singleton', as: [MAIN, Part, keyOf<Disposable>(), 'tape'] })
    class Tape extends Disk {}
    const container = new Container().discover([Tape]);
    expect(container.has<Store>()).toBe(false);
    for (const key of [MAIN, Part, keyOf<Disposable>(), token.for('tape')])
      expect(container.get<unknown>(key)).toBe(container.get(Tape));
  });

  it('is only itself with an empty "as"', () => {
    @Injectable({ as: [] })
    class Tape extends Disk {}
    const container = new Container().discover([Tape]);
    expect([container.has(Tape), container.has<Reader>(), container.has(Device)]).toEqual([true, false, false]);
  });

  it('is every form of a generic, with one instance for each', () => {
    interface Repository<T> {
      all(): T[];
    }
    @Injectable({ lifetime: 'singleton' })
    class Memory<T> implements Repository<T> {
      all = (): T[] => [];
    }
    const container = new Container().discover([Memory]);
    expect(container.get<Repository<Disk>>()).toBe(container.get<Memory<Disk>>());
    expect(container.get<Repository<Part>>()).not.toBe(container.get<Repository<Disk>>());
  });

  it('follows the type parameters of a generic to wherever its interface has them', () => {
    interface Mapper<From, To> {
      map(from: From): To;
    }
    @Injectable()
    class Reading<To extends Reader> implements Mapper<string, To> {
      constructor(readonly target: To) {}
      map = () => this.target;
    }
    const container = new Container().discover([Reading, Disk]);
    expect(container.get<Mapper<string, Store>>().map('')).toBe(container.get(Disk));
    expect(container.has<Mapper<number, Store>>()).toBe(false);
  });

  it('is nothing if it is abstract', () => {
    @Injectable()
    abstract class Half extends Disk {}
    const container = new Container().discover([Half, Disk]);
    expect([container.has(Half), faults(container)]).toEqual([false, []]);
  });

  it('answers only the name of its @Named', () => {
    @Named('backup')
    @Injectable({ lifetime: 'singleton' })
    class Tape extends Disk {}
    const container = new Container().discover([Tape]);
    expect([container.has<Store>(), container.has(Tape)]).toEqual([false, false]);
    expect(container.get<NamedType<Store, 'backup'>>()).toBe(container.get(named(Tape, 'backup')));
    expect(container.get<Keyed<Reader>>().names).toEqual(['backup']);
  });

  it.each([STANDARD, REFLECTED])('is only itself and its "as" if it was not compiled (%j)', (options) => {
    const library = withoutCompiler(
      `export const READER = token('READER');
       export abstract class Base {}
       @Injectable({ as: [READER], lifetime: 'singleton' }) export class File extends Base {}
       @Injectable({ deps: [READER] }) export class Viewer extends Base { constructor(public reader) { super(); } }`,
      options,
    );
    const container = new Container().discover(library);
    expect(container.get<any>(library.Viewer).reader).toBe(container.get(library.File));
    expect(container.has(library.Base)).toBe(false);
  });
});

describe('the options of a registration', () => {
  const ended: string[] = [];
  @Injectable({ lifetime: 'scoped', tag: 'job', onDispose: (pool) => pool.end() })
  class Pool {
    end = () => ended.push('end');
    dispose = () => ended.push('dispose');
  }
  @Injectable({ lifetime: 'singleton', externallyOwned: true })
  class Borrowed {
    dispose = () => ended.push('borrowed');
  }
  @Injectable({ suppress: { 'disposable-transient': 'each caller disposes its own' } })
  class Handle {
    dispose() {}
  }
  const ways: [string, (container: Container) => unknown][] = [
    ['found', (container) => container.discover([Pool, Borrowed, Handle])],
    ['registered', (container) => [container.register(Pool), container.register(Borrowed), container.register(Handle)]],
    ['scanned', (container) => container.scan([Pool, Borrowed, Handle]).asSelf()],
  ];

  it.each(ways)('hold for a class that is %s', async (_, add) => {
    ended.length = 0;
    const container = new Container();
    add(container);
    expect(faults(container)).toEqual([]);
    const job = container.createScope({ tag: 'job' });
    expect(job.createScope().get(Pool)).toBe(job.get(Pool));
    container.get(Borrowed);
    await container.dispose();
    expect(ended).toEqual(['end']);
  });

  it("give way to the registration's own", async () => {
    ended.length = 0;
    const container = new Container();
    container.register(Pool).singleton().externallyOwned();
    container.get(Pool);
    await container.dispose();
    expect(ended).toEqual([]);
  });

  it("leave the lifetime to the container's default", () => {
    @Injectable()
    class Plain {}
    const isShared = (container: Container) => container.discover([Plain]).get(Plain) === container.get(Plain);
    expect([isShared(new Container()), isShared(new Container({ defaultLifetime: 'singleton' }))]).toEqual([
      false,
      true,
    ]);
  });
});

describe('a subclass', () => {
  @Named('base')
  @Injectable({ lifetime: 'singleton', profile: 'never', as: [keyOf<Reader>()], externallyOwned: true })
  class Base implements Store {
    read = () => '';
    write() {}
  }

  it('is found only by a mark of its own', () => {
    class Heir extends Disk {}
    expect(new Container().discover([Disk, Heir]).has(Heir)).toBe(false);
  });

  it('inherits the lifetime, and no other option', async () => {
    @Injectable()
    class Heir extends Base {
      dispose = jest.fn();
    }
    const container = new Container().discover([Heir]);
    const heir = container.get(Heir);
    expect(container.get<Store>()).toBe(heir);
    await container.dispose();
    expect(heir.dispose).toHaveBeenCalled();
  });

  it('does not displace its base', () => {
    @Injectable()
    class Heir extends Disk {}
    const container = new Container().discover([Disk, Heir]);
    expect(container.get(Disk)).not.toBeInstanceOf(Heir);
    expect(thrown(() => container.get<Store>()).code).toBe('ambiguous-binding');
  });
});

describe('discover()', () => {
  it('registers a class once, though it is found twice or by a child and its parent', () => {
    const parent = new Container().discover([Disk], { Disk }).discover([Disk]);
    const child = parent.createChild().discover([Disk]);
    expect(child.getAll<Store>()).toHaveLength(1);
    expect(child.get(Disk)).toBe(parent.get(Disk));
    expect(parent.fork().discover([Disk]).getAll<Store>()).toHaveLength(1);
  });

  it('is needed: a mark alone registers nothing, and the error says so', () => {
    expect(messageOf(() => new Container().get(Disk))).toMatch(/^missing-binding[^]*discover\(/);
  });

  it('comes too late once the container is locked', () => {
    const container = new Container().discover([Disk]);
    container.verify();
    expect(thrown(() => container.discover([Disk])).code).toBe('container-locked');
  });

  it('takes an empty list', () => {
    expect(new Container().discover([]).inspect().nodes).toEqual([]);
  });

  it.each<[string, any]>([
    ['a namespace with no marked class', { Part }],
    ['undefined', undefined],
    ['a promise', Promise.resolve({ Disk })],
    ['a path that is known only at run time', './orders'],
  ])('refuses %s', (_, source) => {
    expect(messageOf(() => new Container().discover(source))).toMatchSnapshot();
  });

  it.each(['', "'./orders'"])('says that discover(%s) needs the compiler', (args) => {
    expect(thrown(() => withoutCompiler(`new Container().discover(${args})`, STANDARD)).code).toBe(
      'compiler-not-applied',
    );
  });
});

describe('a wrong option', () => {
  it.each<object>([
    { tag: 'job' },
    { primary: true, fallback: true },
    { primary: 'yes' },
    { profile: [] },
    { profile: [undefined] },
    { order: NaN },
    { as: Part },
    { as: [undefined] },
    { onDispose() {}, externallyOwned: true },
    { suppress: { cycle: 'it is fine' } },
    { suppress: { 'torn-lifetime': ' ' } },
    { name: 'a' },
  ])('is refused where the class is (%j)', (options) => {
    const declare = () => {
      @Injectable(options)
      class Wrong {}
    };
    expect(thrown(declare).diagnostics[0].location?.file).toMatch(/keys\.test\.ts$/);
    expect(messageOf(declare)).toMatchSnapshot();
  });
});
