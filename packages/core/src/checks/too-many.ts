import type { Graph } from '../graph/graph';
import type { Finding } from './finding';

const MOST = 7;

export function* tooManyDependencies({ nodes }: Graph): Iterable<Finding> {
  for (const node of nodes) {
    if (node.members.length <= MOST) continue;
    const needs = node.inputs.filter(({ kind }) => kind !== 'constant' && kind !== 'Assisted').length;
    if (needs <= MOST) continue;
    yield {
      fault: {
        code: 'too-many-dependencies',
        message: `${node.name} has ${needs} dependencies.`,
        fix: 'see whether it does more than one job, or whether some of them belong behind one service.',
        subjects: [node.binding],
      },
      way: () => [node],
    };
  }
}
