import type { Graph } from '../graph/graph';
import { isBare } from '../graph/unusable-key';
import { nameOf } from '../model/types';
import type { Finding } from './finding';

/** A registration that nobody could ask for, such as that of `string` with no name. */
export function* bareKeys({ planner }: Graph): Iterable<Finding> {
  for (const { role, key, name, location } of planner.catalog.all()) {
    if ((role !== 'service' && role !== 'element') || name !== undefined || !isBare(key)) continue;
    yield {
      fault: {
        code: 'unresolved-type',
        message: `${nameOf(key)} is registered with no name, so nothing can ask for it.`,
        hints: ['A type that has no declaration of its own does not say which value is meant.'],
        fix: 'add .named(name); or register a token or a type alias; or pass the value with .withArguments().',
        location,
      },
    };
  }
}
