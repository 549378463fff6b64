/** Turns modules into the bindings of a container. */
import { Container, TenonError, type ContainerOptions, type Diagnostic } from '@tenon/core';
import { ContainerHandle, KeyView, startProvider, summaryOf, toDiagnostic, type Binding } from '@tenon/core/internal';
import { loadModules, type Modules } from './loader';
import type { ModuleOverrides } from './module-overrides';
import { moduleRefBinding } from './module-ref';
import { isObject } from './values';
import { underEachKey, type LoadedModule } from './visibility';

/** An object that holds a container under this key stands for that container, for the command line. */
export const COMPOSITION_ROOT: unique symbol = Symbol.for('tenon.root');

/** The class of a module is its last provider. An empty one would only clutter the graph. */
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

/** Refuses what would take effect only in part, or not at all, in an app that has started. */
export function assertLoadableLater({ all, added }: Modules, running: () => Container): void {
  const earlier = [...all.values()]
    .filter((module) => !added.includes(module))
    .flatMap(({ providers }) => providers.flatMap(underEachKey));
  const faults: Diagnostic[] = [];
  const refuse = ({ module, location }: Binding, problem: string): void => {
    const message = `${module!.name} is loaded after the start, so it cannot ${problem}.`;
    const fix = 'import the module from the root module, or move that entry to one that is.';
    faults.push(toDiagnostic({ code: 'invalid-module', message, fix, location }));
  };
  for (const { providers, controllers } of added) {
    for (const binding of controllers) refuse(binding, `add the controller ${KeyView.ofBinding(binding).text}`);
    for (const binding of providers.filter(({ role }) => role !== 'service')) {
      const key = KeyView.ofBinding(binding);
      const name = key.text;
      const touched = earlier.filter((each) => key.covers(each));
      if (binding.isPart && touched.some((each) => each.isPart)) refuse(binding, `add to ${name}[], which is in use`);
      if (!binding.isPart && touched.length) refuse(binding, `decorate ${name}, which is in use`);
    }
  }
  // A found class is an element of the collection of each of its keys.
  const found = added
    .flatMap(({ providers }) => providers)
    .filter((each) => each.found && each.role === 'service' && each.name === undefined);
  const app = found.length > 0 ? new ContainerHandle(running()) : undefined;
  const collected = app?.collectedKeys() ?? [];
  for (const binding of found.filter((each) => app!.admits(each))) {
    const key = collected.find((each) => underEachKey(binding).some((provided) => each.covers(provided)));
    if (key) refuse(binding, `add to ${key.text}[], which is in use`);
  }
  if (faults.length) throw new TenonError(faults);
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
