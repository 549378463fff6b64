import type { Class } from '../model/binding';
import type { Lifetime } from '../model/keys';
import type { SourceLocation } from '../model/metadata';
import { dataOf, statedLifetime } from './classes';

/** What Tenon's other packages may know of a class, whatever the format of its metadata. */
export interface ClassSummary {
  /** Absent if it has no metadata. */
  readonly location: SourceLocation | undefined;
  /** What its decorators, or those of a base, state. */
  readonly lifetime: Lifetime | undefined;
  /** Building it is known to have no effect. */
  readonly isEmpty: boolean;
}

export function summaryOf(cls: Class): ClassSummary {
  const data = dataOf(cls);
  return {
    location: data,
    get lifetime(): Lifetime | undefined {
      return statedLifetime(cls);
    },
    get isEmpty(): boolean {
      const hasMembers = Reflect.ownKeys(cls.prototype).length > 1 || data?.properties?.some((each) => !each.static);
      return !!data && !data.parameters && !hasMembers && Object.getPrototypeOf(cls) === Function.prototype;
    },
  };
}
