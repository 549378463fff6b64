import { Container, token } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { pathOf, thrown } from './support';

const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
let container: Container;
beforeEach(() => void (container = new Container()));

test('inspect() says what each node and edge is, and draws a missing service once', () => {
  class Page {
    @PropertyInject(C) missing!: object;
  }
  container.append(A).to(Page);
  container
    .register(A)
    .toAsyncFactory(async (c) => c, [C])
    .when(() => true);
  container
    .decorate(A)
    .withFactory((inner) => inner)
    .when(({ implementation }) => implementation === Page);
  container.register(B).toAlias(A);
  const { nodes, edges } = container.inspect();
  expect(nodes.map(({ name, role, async, conditional }) => [name, role, async, conditional])).toEqual([
    ['C', 'service', undefined, undefined],
    ['Page', 'element', undefined, undefined],
    ['A decorator', 'decorator', undefined, true],
    ['A', 'service', true, true],
    ['B', 'service', undefined, undefined],
  ]);
  expect(edges.map(({ from, kind, to }) => `${from} ${kind} ${to}`)).toEqual([
    '1 property 0',
    '2 decorates 1',
    '3 parameter 0',
    '4 alias 3',
  ]);
});

describe('a path', () => {
  class User {}
  class Order {}
  interface Log {
    readonly label: string;
  }

  it('marks an alias, and the key that a class stands for', () => {
    class Broken implements Log {
      label = '';
      constructor(
        readonly user: User | null,
        readonly order: Order,
      ) {}
    }
    const LOG = token<Log>('LOG');
    const container = new Container();
    container.register<Log>().to(Broken);
    container.register(LOG).toAlias<Log>();
    const error = thrown(() => container.get(LOG));
    expect(pathOf(error)).toEqual(['LOG', 'Broken', 'Order']);
    expect(error.diagnostics[0].path.map(({ note }) => note)).toEqual(['alias', 'as Log', 'not registered']);
  });
});

test('only a fault of lifetimes says where each service on its path is registered', () => {
  container.register(A).toFactory((b) => b, [B]);
  expect(container.diagnose()[0].path.filter((step) => 'registeredAt' in step)).toEqual([]);
});
