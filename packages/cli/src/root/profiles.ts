import type { Container, ContainerOptions } from '@tenon/core';
import { UsageError } from '../errors';
import type { Finding, Question } from './protocol';

/** What a container holds under its brand. It comes from the project's copy of the core, so nothing is imported. */
interface Root {
  fork(changes: ContainerOptions): Container;
}

/** The sets of profiles that the values of `--profile` stand for, each once. */
export function readSets(values: readonly string[]): string[][] {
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
  const root = Reflect.get(container, Symbol.for('tenon.container')) as Root;
  return sets.flatMap((profiles) => diagnose(root.fork({ profiles })).map((each) => ({ ...each, profiles })));
}
