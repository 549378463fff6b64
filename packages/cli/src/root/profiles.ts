import type { Container, ContainerOptions } from '@tenon/core';
import { UsageError } from '../errors';
import type { Finding, Question } from './protocol';

/** A container has this method. It comes from the project's copy of the core, so nothing is imported. */
const FORK_WITH = Symbol.for('tenon.forkWith');

/** The sets of profiles that the values of `--profile` stand for, each once. */
export function readProfileSets(values: readonly string[]): string[][] {
  const sets = values.map((value) => {
    const names = value.split(',').map((name) => name.trim());
    if (names.includes(''))
      throw new UsageError(`--profile is a list of names with commas between them, not "${value}".`);
    return names;
  });
  return [...new Map(sets.map((names) => [names.join(), names])).values()];
}

export function diagnoseUnder(
  container: Container,
  sets: Question['profiles'],
  diagnose: (container: Container) => readonly Finding[],
): readonly Finding[] {
  if (!sets) return diagnose(container);
  const forkWith = Reflect.get(container, FORK_WITH) as (changes: ContainerOptions) => Container;
  return sets.flatMap((profiles) =>
    diagnose(forkWith.call(container, { profiles })).map((each) => ({ ...each, profiles })),
  );
}
