import { AsyncLocalStorage } from 'node:async_hooks';

class Visit {}

/** A container from a copy of the core that was loaded where Node's modules cannot be asked for, as on workerd. */
function containerWithoutNode() {
  let core!: typeof import('@tenon/core');
  jest.isolateModules(() => void (core = jest.requireActual('@tenon/core')));
  const container = new core.Container();
  container.register(Visit).scoped();
  return container;
}

const { getBuiltinModule } = process;
const supply = () => Object.assign(globalThis, { AsyncLocalStorage });
beforeEach(() => Object.assign(process, { getBuiltinModule: undefined }));
afterEach(() => {
  Object.assign(process, { getBuiltinModule });
  Reflect.deleteProperty(globalThis, 'AsyncLocalStorage');
});

async function keepsScopeAcrossAwait(container: ReturnType<typeof containerWithoutNode>) {
  const scope = container.createScope();
  return (await scope.run(() => Promise.resolve().then(() => container.get(Visit)))) === scope.get(Visit);
}

test('a global AsyncLocalStorage is found, as edge runtimes have it', async () => {
  supply();
  expect(await keepsScopeAcrossAwait(containerWithoutNode())).toBe(true);
});

test('the error says how to supply one, and that works after the core has loaded', async () => {
  const container = containerWithoutNode();
  await expect(keepsScopeAcrossAwait(container)).rejects.toThrow('Object.assign(globalThis, { AsyncLocalStorage })');
  supply();
  expect(await keepsScopeAcrossAwait(container)).toBe(true);
});

test('supplying one inside a scope loses no scope that is open', () => {
  const container = containerWithoutNode();
  const [outer, inner] = [container.createScope(), container.createScope()];
  outer.run(() => {
    supply();
    expect(inner.run(() => container.get(Visit))).toBe(inner.get(Visit));
    expect(container.get(Visit)).toBe(outer.get(Visit));
  });
});
