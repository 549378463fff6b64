import type { PathStep } from '../diagnostics/diagnostic';
import { compact, plainLocation } from '../diagnostics/fault';
import { describeMember } from '../model/definition';
import type { BoundStep, MissingStep, Step } from '../model/plan';
import { isService, isShown } from '../model/steps';
import { nameOf } from '../model/types';
import { locationOf, nameOfStep } from './names';

/** Gives the `id` of a step in `container.inspect()`. */
export type NodeIds = (step: Step) => number | undefined;

const NOTES = { unbound: 'not registered', hidden: 'not visible', bare: undefined, broken: undefined };

function noteOn(step: BoundStep | MissingStep, withLifetime: boolean): string | undefined {
  if (step.kind === 'missing') return NOTES[step.reason];
  if (step.kind === 'alias') return 'alias';
  const key = nameOf(step.key);
  const notes = [];
  if (step.inner) notes.push(`decorates ${key}`);
  else if (key !== nameOfStep(step)) notes.push(`as ${key}`);
  if (withLifetime) notes.push(step.lifetime);
  return notes.join(', ') || undefined;
}

/** A way through the graph as a diagnostic shows it: its services, each with the member that leads on. */
export function pathOf(way: readonly Step[], withLifetimes = false, idOf?: NodeIds): PathStep[] {
  return way.flatMap((step, i) => {
    if (!isShown(step)) return [];
    const member = isService(step) ? step.members[step.inputs.indexOf(way[i + 1])] : undefined;
    return compact({
      name: nameOfStep(step),
      member: member && describeMember(member),
      note: noteOn(step, withLifetimes),
      location: plainLocation(locationOf(step)),
      registeredAt: withLifetimes && step.kind !== 'missing' ? plainLocation(step.binding.location) : undefined,
      node: idOf?.(step),
    });
  });
}
