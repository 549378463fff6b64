import type { SourceLocation, TypeData } from './metadata';
import { quote } from './types';

/** The `index` of the instance that a `@Provides` method is called on, which comes before its parameters. */
export const RECEIVER = -1;

/** A parameter or property, and what it asks for. */
export interface Member {
  readonly type: TypeData;
  readonly name: string | undefined;
  /** Of a parameter. A property has none. */
  readonly index?: number;
  readonly rest?: boolean;
  /** It is one member of an object of dependencies. The others have the same `index`. */
  readonly field?: boolean;
  /** Of a property. It is given the instance, the value, and whether that only stands for an absent binding. */
  readonly assign?: (instance: object, value: unknown, absent: boolean) => void;
  readonly location?: SourceLocation;
}

/** `parameter 2, "mailer"` or `property "log"`. */
export function describeMember({ name, index, field }: Pick<Member, 'name' | 'index' | 'field'>): string {
  if (index === undefined) return `property ${quote(name)}`;
  if (index === RECEIVER) return 'its class';
  if (field) return `parameter ${index + 1}, member ${quote(name)}`;
  return `parameter ${index + 1}${name === undefined ? '' : `, ${quote(name)}`}`;
}
