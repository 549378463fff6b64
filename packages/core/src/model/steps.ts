/** Questions about one step. */
import { MARKERS } from './marker-table';
import type { BoundStep, MissingStep, ServiceStep, Step } from './plan';

export function isBound(step: Step): step is BoundStep {
  return 'binding' in step;
}

export function isService(step: Step): step is ServiceStep {
  return 'lifetime' in step;
}

/** Whether a path or a drawing shows it. The markers in between are left out. */
export function isShown(step: Step): step is BoundStep | MissingStep {
  return isBound(step) || step.kind === 'missing';
}

export function isSingleton(step: Step): step is ServiceStep & { readonly lifetime: 'singleton' } {
  return isService(step) && step.lifetime === 'singleton';
}

export function isShared(step: Step): step is ServiceStep & { readonly lifetime: 'singleton' | 'scoped' } {
  return isService(step) && step.lifetime !== 'transient';
}

/** Whether its inputs are resolved later, and not built with it. */
export function isDeferred(step: Step): boolean {
  return !isBound(step) && (MARKERS.get(step.kind)?.resolves ?? 'with-holder') !== 'with-holder';
}

/** Whether it resolves at its first use, and keeps the result. */
export function isLazy(step: Step): boolean {
  return !isBound(step) && MARKERS.get(step.kind)?.resolves === 'at-first-use';
}

export function isTemplate(step: Step): boolean {
  return isBound(step) && step.variant !== undefined && step.variant.template;
}

/** Whether its own factory or activation is awaited. */
export function isAsync(step: Step): boolean {
  if (!isService(step)) return false;
  const { provider } = step.binding;
  return (provider?.kind === 'factory' && provider.async) || hasAsyncHook(step);
}

/** Whether it cannot be built without waiting. */
export function mustWait(step: Step): boolean {
  if (!isService(step)) return false;
  const { provider } = step.binding;
  const mayBeSync = provider?.kind === 'factory' && provider.mayBeSync && step.lifetime !== 'singleton';
  return mayBeSync ? hasAsyncHook(step) : isAsync(step);
}

function hasAsyncHook({ hooks }: ServiceStep): boolean {
  return hooks.length > 0 && hooks.some((hook) => hook.async);
}

/** What a decorator wraps, or an alias stands for. */
export function innerOf(step: Step): Step | undefined {
  return isBound(step) ? step.inner : undefined;
}

/** The step under all decorators and aliases. */
export function coreOf(step: Step): Step {
  let core = step;
  for (let inner = innerOf(core); inner; inner = innerOf(core)) core = inner;
  return core;
}

/** The input that gets the arguments which a step was called with. */
export function argumentReceiverOf(step: Step): Step | undefined {
  return step.kind === 'Owned' || step.kind === 'Promise' ? step.inputs[0] : innerOf(step);
}

/** Whether a caller who passes from `least` to `most` arguments fills its `Assisted` parameters. */
export function takesArguments({ assisted }: Step, least: number, most = least): boolean {
  const required = assisted.findLastIndex(({ key }) => key.id !== 'Optional') + 1;
  return least >= required && most <= assisted.length;
}

/** The step that a marker leads to, under all decorators and aliases. */
export function serviceUnder(step: Step): Step {
  return isShown(step) || step.inputs.length === 0 ? coreOf(step) : serviceUnder(step.inputs[0]);
}
