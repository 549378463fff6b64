import type { Name } from './keys';

/** Whether at most `edits` letters have to be added, dropped, changed or swapped to turn `a` into `b`. */
function isWithin(a: string, b: string, edits: number): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  if (i === a.length && i === b.length) return true;
  if (edits === 0) return false;
  const rest = (fromA: number, fromB: number): boolean => isWithin(a.slice(i + fromA), b.slice(i + fromB), edits - 1);
  const areSwapped = a[i] === b[i + 1] && a[i + 1] === b[i];
  return rest(1, 1) || rest(1, 0) || rest(0, 1) || (areSwapped && rest(2, 2));
}

/** Whether one or two slips of the keyboard, or of case, turn one name into the other. */
export function isNear(a: string, b: string): boolean {
  return isWithin(a.toLowerCase(), b.toLowerCase(), Math.min(2, Math.floor(Math.min(a.length, b.length) / 4)));
}

export function nearestName(name: Name | undefined, names: readonly Name[]): Name | undefined {
  return typeof name === 'string' ? names.find((other) => typeof other === 'string' && isNear(name, other)) : undefined;
}
