/**
 * One mistake can leave a parameter without a binding, or a decorator with nothing to wrap. Only the mistake is
 * reported, since its fix cures both.
 */
import type { Member } from '../model/definition';
import type { TypeData } from '../model/metadata';
import type { Step } from '../model/plan';
import { isService, serviceUnder } from '../model/steps';
import { NONE, textOf } from '../model/types';
import { nearestName } from '../model/similar-names';
import type { Finding } from './finding';

/** A member, and the step that fills it. */
export interface Filled {
  readonly member: Member;
  readonly input: Step;
}

function parametersOf(step: Step): Filled[] {
  if (!isService(step)) return [];
  return step.members.flatMap((member, i) => (member.index === undefined ? [] : [{ member, input: step.inputs[i] }]));
}

/** The parameters that have the types of a `Factory`'s extra arguments, and are not marked `Assisted`. */
export function unmarkedParameters(called: Step, factory: TypeData): readonly Filled[] {
  const given = factory.args!.slice(1).map((type) => textOf(type));
  for (const { key } of called.assisted) if (given.includes(textOf(key))) given.splice(given.indexOf(textOf(key)), 1);
  const free = parametersOf(serviceUnder(called)).filter(({ input }) => input.kind !== 'Assisted');
  // One that has no binding is likelier meant than one that has.
  const byLikelihood = [...free.filter(isUnfilled), ...free.filter((each) => !isUnfilled(each))];
  const found = given.flatMap((text) => {
    const index = byLikelihood.findIndex(({ member }) => textOf(member.type) === text);
    return index < 0 ? [] : byLikelihood.splice(index, 1);
  });
  return found.length === given.length ? found : NONE;
}

const isUnfilled = ({ input }: Filled): boolean => input.kind === 'missing';

/** The parameter that a stray name in `withArguments` was meant for: one that is spelt nearly so, or the only one unfilled. */
function meantParameter(service: Step, name: string): Filled | undefined {
  const parameters = parametersOf(service);
  const near = nearestName(
    name,
    parameters.flatMap(({ member }) => member.name ?? NONE),
  );
  const unfilled = parameters.filter(isUnfilled);
  return (
    parameters.find(({ member }) => near !== undefined && member.name === near) ??
    (unfilled.length === 1 ? unfilled[0] : undefined)
  );
}

/** Where two orders are equal, none of the key's decorators is applied, so each of them wraps nothing. */
function withoutTiedDecorators(findings: readonly Finding[]): Finding[] {
  const tied = findings.flatMap(({ fault }) => (fault.kind === 'equal-orders' ? [fault.decorators[0].key.id] : []));
  return findings.filter(({ fault }) => fault.kind !== 'idle-decorator' || !tied.includes(fault.decorator.key.id));
}

/** Drops the findings that only follow from another, and adds to that other the parameter that it concerns. */
export function withoutConsequences(findings: readonly Finding[]): Finding[] {
  const explained = new Set<Step | undefined>();
  const causes = findings.map((finding): Finding => {
    const { fault, at } = finding;
    if (fault.kind === 'argument-count' && typeof fault.caller === 'object') {
      for (const { input } of unmarkedParameters(fault.called, fault.caller).filter(isUnfilled)) explained.add(input);
    }
    const meant = fault.kind === 'stray-argument' && at && meantParameter(at, fault.name);
    if (!meant) return finding;
    if (isUnfilled(meant)) explained.add(meant.input);
    return { ...finding, fault: { ...fault, meant: meant.member.name ?? meant.member.index } };
  });
  return withoutTiedDecorators(causes).filter(({ at }) => !at || !explained.has(at));
}
