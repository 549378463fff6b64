import { list } from '../diagnostics/format';
import type { Name } from '../model/keys';
import { nearestName } from '../model/similar-names';
import { quote } from '../model/types';

export function adviseOnNames(name: Name | undefined, names: readonly Name[]): string {
  const near = nearestName(name, names);
  const guess = near === undefined ? '' : ` Did you mean ${quote(near)}?`;
  return `It is registered under the name${names.length > 1 ? 's' : ''} ${list(names.map(quote))}.${guess}`;
}
