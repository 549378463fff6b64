import { Container, Scope, TenonError, all, factory, lazy, named, token } from '@tenon/core';
import { eachStrategy } from './strategies';
import { rejected, tick } from './support';

const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
let container: Container;
beforeEach(() => void (container = new Container()));

eachStrategy(() => {
  test('a Lazy that was taken outside any scope resolves in the ambient scope of its first use', () => {
    container
      .register(A)
      .toFactory(() => ({}))
      .scoped();
    const later = container.get(lazy(A));
    const scope = container.createScope();
    expect(scope.run(() => later.value)).toBe(scope.get(A));
  });

  test('only a singleton is built outside the ambient scope', () => {
    const seen = () => container.get(Scope) === scope;
    container
      .register(A)
      .toFactory(() => [seen()])
      .singleton();
    container
      .register(B)
      .toFactory((a) => [...a, seen()], [A])
      .scoped();
    const scope: Scope = container.createScope();
    expect(scope.run(() => container.get(B))).toEqual([false, true]);
  });

  test("a parent's factory works in the scope of a child that leaves its service alone", () => {
    container
      .register(A)
      .toFactory(() => ({}))
      .scoped()
      .named('main');
    container
      .append(B)
      .toFactory((a) => ({ a }), [named(A, 'main')])
      .scoped();
    const getAll = container.get(factory(all(B)));
    const child = container.createChild();
    for (const key of [A, B]) child.register(key).toValue('unrelated');
    const scope = child.createScope();
    expect(scope.run(getAll)[0]).toBe(scope.get(all(B))[0]);
  });
});

test('without AsyncLocalStorage, as in a browser, the ambient scope lasts until run() returns', async () => {
  const { getBuiltinModule } = process;
  let core!: typeof import('@tenon/core');
  Object.assign(process, { getBuiltinModule: undefined });
  await jest
    .isolateModulesAsync(async () => void (core = jest.requireActual('@tenon/core')))
    .finally(() => Object.assign(process, { getBuiltinModule }));
  const page = new core.Container();
  page
    .register(A)
    .toFactory(() => ({}))
    .scoped();
  const [outer, inner] = [page.createScope(), page.createScope()];
  const got = outer.run(() => [inner.run(() => page.get(A)), page.get(A)]);
  expect([got[0] === inner.get(A), got[1] === outer.get(A)]).toEqual([true, true]);
  const error = await rejected(outer.run(() => tick().then(() => page.get(A))));
  expect(error).toBeInstanceOf(TenonError);
  expect(error.message).toContain(
    'This platform has no AsyncLocalStorage, so the ambient scope ends at the first await',
  );
});
