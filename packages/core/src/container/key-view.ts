/** A key as Tenon's other packages see it, with none of the types that stand for it inside the core. */
import type { Binding, Class, Module } from '../model/binding';
import type { Dependency, Name } from '../model/keys';
import type { SourceLocation, TypeData } from '../model/metadata';
import { identityOf, labelOf, nameIn, nameOf, quote, textOf, wrap } from '../model/types';
import { isClass } from '../read/classes';
import { settle } from '../read/dependencies';
import { asksFor, idsOf } from '../read/identity';
import { carriedType, dependency, leadingKey, toType } from '../read/requests';

export class KeyView {
  private constructor(
    readonly type: TypeData,
    readonly name: Name | undefined,
  ) {}

  /** Whether a value is a class, a token or a dependency. */
  static accepts(value: unknown): boolean {
    return isClass(value) || carriedType(value) !== undefined;
  }

  /** Throws if the value is no key. `where` completes "… is undefined", as in "the key of get()". */
  static of(value: unknown, where: string, at?: SourceLocation): KeyView {
    return new KeyView(toType(value, where, at), undefined);
  }

  /** The first argument of a method, which the compiler fills in for `method<T>()`. Throws if it has not. */
  static leading(args: readonly unknown[], method: string): KeyView {
    return new KeyView(leadingKey(args, 1, method), undefined);
  }

  static ofBinding({ key, name }: Binding): KeyView {
    return new KeyView(key, name);
  }

  /** A key for a class that has no metadata, which compiled code knows by this id. */
  static declare(cls: Class, id: string): Dependency<unknown> {
    return dependency({ id, ref: () => cls });
  }

  /** For `named(key, name)`, that key with that name. For any other, this. */
  get named(): KeyView {
    const { type } = this;
    return type.id === 'Named' ? new KeyView(type.args![0], nameIn(type)) : this;
  }

  /** All the ids by which it is known. Two keys that match have one in common. */
  get ids(): readonly string[] {
    return idsOf(this.type);
  }

  /** Its class or token, if that is at hand. */
  get value(): unknown {
    return identityOf(this.type);
  }

  /** For messages, without its name. */
  get text(): string {
    return nameOf(this.type);
  }

  /** For messages, with its name. */
  get label(): string {
    return labelOf(this.type, this.name);
  }

  /** How it is written as a value, in a list. */
  get spelling(): string {
    const { type, text } = this;
    return (this.value ?? type.class) && !type.args ? text : `keyOf<${text}>()`;
  }

  /** Is equal for equal keys with equal names. */
  get signature(): string {
    return `${textOf(this.type, true)} ${quote(this.name)}`;
  }

  /** Whether a binding provides this key or a form of it. With no name, it covers the named bindings too. */
  covers(binding: Binding): boolean {
    const { type, name = binding.name } = this;
    return name === binding.name && (asksFor(type, binding.key) || asksFor(binding.key, type));
  }

  /** Asks for it as a provider of the module would. */
  seenFrom<T>(module: Module): Dependency<T> {
    return dependency(wrap('InModule', settle(this.type), module));
  }
}
