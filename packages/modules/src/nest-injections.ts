/** Reads NestJS's `@Inject`. It stays in a class that has moved, since `@InjectRepository` and the like are built on it. */
import { isClass, marksOf } from '@tenon/core/internal';
import { Inject, Optional, PropertyInject } from '@tenon/decorators';
import { forwardRef, type ForwardReference } from './keys';
import { isObject, type Class } from './values';

/** What NestJS's `@Inject` records. Tenon's decorators write such entries too, and set `tenon` on them. */
interface Entry {
  readonly tenon?: true;
  readonly index: number;
  readonly param: unknown;
  readonly key: string | symbol;
  readonly type: unknown;
}

/** A member of a class, and the token that NestJS would inject there. */
export interface NestInjection {
  /** The class or one of its bases. */
  readonly owner: Class;
  /** The index of a parameter, or the key of a property. */
  readonly member: number | string | symbol;
  readonly token: unknown;
}

/** Names a member as the path of a diagnostic does. */
export function describeMember(member: NestInjection['member']): string {
  return typeof member === 'number' ? `parameter ${member + 1}` : `property ${String(member)}`;
}

/** Reads the metadata of a class or its bases, if `reflect-metadata` is loaded. */
export function reflected<T>(key: string, cls: object): T | undefined {
  return (Reflect as { getMetadata?(key: string, target: object): T }).getMetadata?.(key, cls);
}

function entriesOf(key: string, cls: Class): Entry[] {
  return reflected<Entry[]>(key, cls)?.filter(({ tenon }) => !tenon) ?? [];
}

/** The members that have NestJS's `@Inject` and none of Tenon's. As in NestJS, the last entry for a member wins. */
export function nestInjectionsOf(cls: Class): NestInjection[] {
  const found: NestInjection[] = [];
  for (let owner = cls; owner.prototype; owner = Object.getPrototypeOf(owner)) {
    const marks = marksOf(owner);
    const tokens = new Map<NestInjection['member'], unknown>();
    for (const { index, param } of entriesOf('self:paramtypes', owner)) {
      const { key, name } = marks?.parameters[index] ?? {};
      if (key === undefined && name === undefined) tokens.set(index, param);
    }
    const inherited = entriesOf('self:properties_metadata', Object.getPrototypeOf(owner));
    for (const entry of entriesOf('self:properties_metadata', owner)) {
      const isMarked = marks?.properties.some(({ property, marked }) => marked && property === entry.key);
      if (!isMarked && !inherited.includes(entry)) tokens.set(entry.key, entry.type);
    }
    for (const [member, token] of tokens) found.push({ owner, member, token });
  }
  return found;
}

export function isNestToken(value: unknown): boolean {
  return (
    isClass(value) ||
    typeof value === 'string' ||
    typeof value === 'symbol' ||
    (isObject(value) && 'forwardRef' in value)
  );
}

type LegacyDecorator = (target: object, property?: string | symbol, index?: number) => void;

/** Puts Tenon's decorators where NestJS's are. */
export function adopt({ owner, member, token }: NestInjection): void {
  const later = (token as Partial<ForwardReference>).forwardRef;
  const key = (later ? forwardRef(later) : token) as string;
  const isParameter = typeof member === 'number';
  // NestJS's decorator sets a private property too.
  const decorators: unknown[] = [isParameter ? Inject(key) : PropertyInject(key, { allowPrivate: true })];
  const optional = reflected<unknown[]>(isParameter ? 'optional:paramtypes' : 'optional:properties_metadata', owner);
  if (optional?.includes(member)) decorators.push(Optional());
  for (const decorate of decorators as LegacyDecorator[]) {
    if (isParameter) decorate(owner, undefined, member);
    else decorate(owner.prototype, member);
  }
}
