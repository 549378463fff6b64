/** Turns modules into the bindings of a container. */
import { Container, type ContainerOptions } from '@tenon/core';
import { ContainerHandle, startProvider, summaryOf, type Binding } from '@tenon/core/internal';
import { loadModules, type Modules } from './loader';
import type { ModuleOverrides } from './module-overrides';
import { moduleRefBinding } from './module-ref';
import { isObject } from './values';
import type { LoadedModule } from './visibility';

/** An object that holds a container under this key stands for that container, for the command line. */
export const COMPOSITION_ROOT: unique symbol = Symbol.for('tenon.root');

/** The class of a module is its last provider. An empty class is built only on demand, to keep it out of the graph. */
function classBinding(module: LoadedModule): Binding {
  const { cls, location } = module;
  return startProvider('provide', [cls]).binding.with({ location, module, onDemand: summaryOf(cls).isEmpty });
}

export function addModules(
  container: ContainerHandle,
  { added }: Modules,
  adapt = (binding: Binding): Binding => binding,
): void {
  for (const module of added) {
    for (const binding of [moduleRefBinding(module), ...module.providers, ...module.controllers, classBinding(module)])
      container.add(adapt(binding));
  }
}

export async function assemble(
  root: unknown,
  options?: ContainerOptions,
  overrides?: ModuleOverrides,
): Promise<{ container: Container; modules: Modules }> {
  const container = new Container(options);
  const modules = await loadModules(root, 'the root module', undefined, overrides);
  addModules(new ContainerHandle(container), modules);
  return { container, modules };
}

/** The container of a root module, unlocked. Nothing has been built or checked. */
export async function containerOf(root: unknown): Promise<Container> {
  if (isObject(root) && COMPOSITION_ROOT in root) return root[COMPOSITION_ROOT] as Container;
  return (await assemble(root)).container;
}
