// Programs that put many bindings in one place, where a search for each would take quadratic time. Tenon compiles this.
import { Container, token } from '@tenon/core';

interface Rule {
  readonly value: number;
}

function expectEqual(actual: number, expected: number): void {
  if (actual !== expected) throw new Error(`Expected ${expected}, and got ${actual}.`);
}

export function decorated(size: number): void {
  const container = new Container();
  for (let i = 0; i < size; i++) container.append<Rule>().toValue({ value: 1 });
  container.decorate<Rule>().withFactory((inner: Rule) => ({ value: inner.value + 1 }));
  container.verify();
  expectEqual(container.getAll<Rule>().filter(({ value }) => value === 2).length, size);
}

export function tokens(size: number): void {
  const container = new Container();
  const keys = Array.from({ length: size }, (_, i) => {
    const key = token<number>(`setting ${i}`);
    container.register(key).toValue(i);
    return key;
  });
  container.verify();
  expectEqual(keys.filter((key, i) => container.get(key) === i).length, size);
}

async function disposeFactories(container: Container, size: number): Promise<void> {
  let disposed = 0;
  const open = (): Rule & { dispose(): void } => ({ value: 1, dispose: () => void disposed++ });
  for (let i = 0; i < size; i++) container.append<Rule>().toFactory(open).scoped();
  await container.runInScope((scope) => scope.getAll<Rule>());
  expectEqual(disposed, size);
}

export const factories = (size: number): Promise<void> => disposeFactories(new Container(), size);
export const child = (size: number): Promise<void> => disposeFactories(new Container().createChild(), size);
