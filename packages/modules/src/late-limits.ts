/** What a module that is loaded after the start may not do, because it would take effect only in part or not at all. */
import { TenonError, type Container, type Diagnostic } from '@tenon/core';
import { ContainerHandle, KeyView, toDiagnostic, type Binding } from '@tenon/core/internal';
import type { Modules } from './loader';
import { underEachKey } from './visibility';

function refusal({ module, location }: Binding, problem: string): Diagnostic {
  const message = `${module!.name} is loaded after the start, so it cannot ${problem}.`;
  const fix = 'import the module from the root module, or move that entry to one that is.';
  return toDiagnostic({ code: 'invalid-module', message, fix, location });
}

/** Controllers; and decorators and elements for the keys of the modules that have started. */
function* listedTooLate({ all, added }: Modules): Iterable<Diagnostic> {
  const earlier = [...all.values()]
    .filter((module) => !added.includes(module))
    .flatMap(({ providers }) => providers.flatMap(underEachKey));
  for (const { providers, controllers } of added) {
    for (const binding of controllers) yield refusal(binding, `add the controller ${KeyView.ofBinding(binding).text}`);
    for (const binding of providers.filter(({ role }) => role !== 'service')) {
      const key = KeyView.ofBinding(binding);
      const touched = earlier.filter((each) => key.covers(each));
      if (binding.isPart && touched.some((each) => each.isPart))
        yield refusal(binding, `add to ${key.text}[], which is in use`);
      if (!binding.isPart && touched.length) yield refusal(binding, `decorate ${key.text}, which is in use`);
    }
  }
}

/** A found class is an element of the collection of each of its keys, which a running service may have taken already. */
function* foundTooLate({ added }: Modules, running: () => Container): Iterable<Diagnostic> {
  const found = added
    .flatMap(({ providers }) => providers)
    .filter((each) => each.found && each.role === 'service' && each.name === undefined);
  if (found.length === 0) return;
  const app = new ContainerHandle(running());
  const collected = app.collectedKeys();
  for (const binding of found.filter((each) => app.admits(each))) {
    const key = collected.find((each) => underEachKey(binding).some((provided) => each.covers(provided)));
    if (key) yield refusal(binding, `add to ${key.text}[], which is in use`);
  }
}

/** `running` gives a container with every provider that the app has so far. */
export function assertLoadableLater(modules: Modules, running: () => Container): void {
  const faults = [...listedTooLate(modules), ...foundTooLate(modules, running)];
  if (faults.length) throw new TenonError(faults);
}
