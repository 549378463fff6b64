import { isService } from '../model/steps';
import type { Check } from './finding';

const MOST = 7;

export const tooManyDependencies: Check = ({ steps }, findings) => {
  for (const service of steps.filter(isService)) {
    const count = service.inputs.filter(({ kind }) => kind !== 'constant' && kind !== 'Assisted').length;
    if (count <= MOST) continue;
    const subjects = [service.binding];
    findings.push({ fault: { kind: 'too-many-dependencies', service, count, subjects }, way: () => [service] });
  }
};
