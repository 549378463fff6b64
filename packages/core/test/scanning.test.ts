import { Container, all, named, type Any, type Keyed } from '@tenon/core';
import * as exporters from './plugins/exporters';
import { BaseExporter, Csv, Pdf, Unrelated, Zipping, type Closable, type Exporter } from './plugins/exporters';
import { faults, thrown } from './support';

const registered = (container: Container) =>
  container
    .inspect()
    .nodes.map(({ name }) => name)
    .sort();
const written = (all: Exporter[]) => all.map((exporter) => exporter.write());

describe('scan', () => {
  it.each([
    ['a namespace', exporters],
    ['an array', [Csv, Pdf, Unrelated, BaseExporter, Csv]],
    ['the result of a glob', { './a.ts': { Csv, Pdf }, './b.ts': exporters }],
  ])('takes each concrete class of %s once', (_, source) => {
    const container = new Container();
    container.scan(source).asSelf();
    expect(registered(container)).toEqual(['Csv', 'Pdf', 'Unrelated']);
  });

  it('filters with implementing, where and except', () => {
    const container = new Container();
    container.scan(exporters).implementing(BaseExporter).asSelf();
    container
      .scan(exporters)
      .where((cls) => cls !== Pdf)
      .except(Csv)
      .asSelf();
    expect(registered(container)).toEqual(['Csv', 'Unrelated']);
  });

  it("gives all of a class's interfaces one instance", () => {
    const container = new Container();
    container.scan([Csv]).asSelf().asInterfaces().singleton();
    container.verify();
    const all = [container.get<Exporter>(), container.get<Closable>(), container.get(BaseExporter), container.get(Csv)];
    expect(new Set(all).size).toBe(1);
  });

  it('is a duplicate if two classes provide what it asked for, and otherwise only for one who asks', () => {
    const [asked, unasked] = [new Container(), new Container()];
    asked.scan(exporters).implementing<Exporter>().asInterfaces();
    unasked.scan(exporters).asInterfaces();
    expect([faults(asked), faults(unasked)]).toEqual([['duplicate-binding'], []]);
    expect(thrown(() => unasked.get<Exporter>()).code).toBe('ambiguous-binding');
  });

  it('names each class', () => {
    const container = new Container();
    container
      .scan(exporters)
      .implementing<Exporter>()
      .named((cls) => cls.name)
      .asInterfaces();
    container.verify();
    expect([container.get<Keyed<Exporter>>().names, container.get(named<Exporter>('Pdf')).write()]).toEqual([
      ['Csv', 'Pdf'],
      'pdf',
    ]);
  });

  it('takes a class that consumes its own key only as a decorator', () => {
    const container = new Container();
    container.scan(exporters).implementing<Exporter>().asCollection();
    expect(written(container.fork().getAll<Exporter>())).toEqual(['csv', 'pdf']);
    container.scan([Zipping, Pdf]).implementing<Exporter>().asDecorators();
    expect(written(container.getAll<Exporter>())).toEqual(['zip(csv)', 'zip(pdf)']);
  });

  it('registers each form of a generic that a class implements, and can be overridden', () => {
    interface Handler<C> {
      handle(command: C): void;
    }
    class Both implements Handler<Csv>, Handler<Pdf> {
      handle() {}
    }
    const container = new Container();
    container.scan([Both]).implementing<Handler<Any>>().asInterfaces().singleton();
    const fork = container.fork();
    expect(container.get<Handler<Csv>>()).toBe(container.get<Handler<Pdf>>());
    expect(container.has<Handler<Unrelated>>()).toBe(false);
    fork.override<Handler<Pdf>>().toValue({ handle() {} });
    expect([fork.get<Handler<Csv>>() instanceof Both, fork.get<Handler<Pdf>>() instanceof Both]).toEqual([true, false]);
  });

  it('warns of a class that fits only by shape', () => {
    class Lookalike {
      write = () => '';
    }
    const container = new Container();
    container.scan([Pdf, Lookalike]).implementing<Exporter>().asInterfaces();
    expect(faults(container)).toEqual(['undeclared-match']);
  });

  it('is a fault if it has no ending, finds nothing, or its filter throws', () => {
    const container = new Container();
    container.scan(exporters);
    container.scan([Unrelated]).implementing<Exporter>().asSelf();
    container
      .scan([Pdf])
      .where(() => JSON.parse('{'))
      .asSelf();
    expect(faults(container)).toEqual(['incomplete-registration', 'invalid-registration', 'invalid-registration']);
  });

  it('refuses what is no module', () => {
    for (const source of [undefined, './plugins', Promise.resolve(exporters), [Csv, undefined]]) {
      expect(thrown(() => new Container().scan(source as never)).code).toBe('invalid-registration');
    }
  });
});

describe('a scan for a collection', () => {
  interface Entity {
    id: number;
  }
  class User implements Entity {
    id = 1;
  }
  let container: Container;
  beforeEach(() => void (container = new Container()));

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
});

describe('what a scan registers', () => {
  class User {}
  interface Log {
    readonly label: string;
  }

  class FileLog implements Log {
    label = 'file';
  }
  class RotatingLog extends FileLog {}

  it('declares its collection even if it finds no element', () => {
    const container = new Container();
    container.scan([User]).implementing<Log>().asCollection();
    expect(container.getAll<Log>()).toEqual([]);
  });

  it("yields a key that it was not asked for to a registration, even a parent's", () => {
    const parent = new Container();
    parent.register<Log>().toValue({ label: 'stated' });
    const child = parent.createChild();
    child.scan([FileLog]).asInterfaces();
    expect(child.get<Log>().label).toBe('stated');
  });

  it('registers a class once if it is both itself and what was asked for', () => {
    const container = new Container();
    container.scan([FileLog]).implementing(FileLog).asSelf().asInterfaces();
    expect(faults(container)).toEqual([]);
  });

  it('does not look for classes in the arrays of a record', () => {
    const container = new Container();
    container.scan({ FileLog, others: [RotatingLog] }).asSelf();
    expect([container.has(FileLog), container.has(RotatingLog)]).toEqual([true, false]);
  });
});
