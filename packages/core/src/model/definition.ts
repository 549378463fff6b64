import type { SourceLocation, TypeData } from './metadata';
import { quote } from './types';

/** A parameter or property, and what it asks for. */
export interface Member {
  readonly type: TypeData;
  readonly name: string | undefined;
  /** Of a parameter. A property has none. */
  readonly index?: number;
  readonly rest?: boolean;
  /** Of a property. It is given the instance, the value, and whether that only stands for an absent binding. */
  readonly assign?: (instance: object, value: unknown, absent: boolean) => void;
  readonly location?: SourceLocation;
}

/** `parameter 2, "mailer"` or `property "log"`. */
export function describeMember({ name, index }: Pick<Member, 'name' | 'index'>): string {
  if (index === undefined) return `property ${quote(name)}`;
  return `parameter ${index + 1}${name === undefined ? '' : `, ${quote(name)}`}`;
}
