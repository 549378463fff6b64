import { isDeclared } from '../model/types';
import { isBare } from '../plan/unusable-key';
import type { WholeCheck } from './finding';

/** A registration that nobody could ask for, such as that of `string` with no name. */
export const bareKeys: WholeCheck = ({ planner }, findings) => {
  for (const binding of planner.catalog.all()) {
    const { role, key, name } = binding;
    if (key.args === undefined && isDeclared(key)) continue;
    if ((role === 'service' || role === 'element') && name === undefined && isBare(key)) {
      findings.push({ fault: { kind: 'bare-key', binding } });
    }
  }
};
