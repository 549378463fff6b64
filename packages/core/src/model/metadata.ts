/**
 * The metadata that the compiler writes into users' code, as the core sees it once it is unpacked. The compiler is built
 * with this file too. The metadata ships inside published packages, so a field can be added here, but none can change
 * its meaning without a new format.
 */

/** A place in the source. `file` is relative to the project, with forward slashes. Lines and columns start at 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/**
 * A type. The `id` of a declared type (a class, interface, enum, alias, or the variable that holds a
 * token) contains `#`: `package#Export` or `package:path#Name`. These ids are reserved:
 *
 * | `id` | Stands for | Fields |
 * |---|---|---|
 * | `string` `number` `boolean` `bigint` `symbol` `object` `void` `undefined` `null` `never` | Itself | |
 * | `unknown` `any` | Itself, as a type argument only; `any` only where a default supplied it | |
 * | `literal` | A literal type | `value` |
 * | `union` `intersection` | Members in a canonical order | `args` |
 * | `tuple` | A tuple | `args` |
 * | `anonymous` | An object or function type with no name | `value`: canonical text, where `$0`, `$1`… stand for `args`; `name`; `members` |
 * | `digest` | A long `detail` or `aliasOf` | `value` |
 * | `param` | A type parameter of the class or function being described | `value`: its index; `name` |
 * | `unresolved` | `any`, `unknown`, a failed import or an erased type parameter | `name`: as written; `value`: why, as a clause |
 * | `Any` `Scope` `InjectionSite` | The marker | |
 * | `Optional` `Nullable` | `T \| undefined`, `T \| null` (both: `Optional` of `Nullable`) | `args`: `[T]` |
 * | `Array` `Iterable` `Promise` | `T[]` in any spelling, and the two library types | `args`: `[T]` |
 * | `Lazy` `Owned` `Keyed` `Family` `Meta` `TypeOf` `Assisted` | The marker (`Meta` drops its second argument) | `args`: `[T]` |
 * | `Factory` | The marker | `args`: `[T, ...argument types]`; `value`: how many are required, if not all |
 * | `Named` | The marker | `args`: `[T]`; `value`: the name, or `ref` for a symbol |
 *
 * `Inject<typeof KEY>` is the declared type of `KEY`: the token's variable, or the class.
 */
export interface TypeData {
  /** Present on a type that is passed as a key. */
  readonly $tenon?: number;
  readonly id: string;
  /** For messages. If absent, it is what follows the `#`. */
  readonly name?: string;
  /** Defaults are filled in, except that a class with only default arguments has none. */
  readonly args?: readonly TypeData[];
  /** How many of the last `args` are the defaults, which messages leave out. */
  readonly defaults?: number;
  readonly value?: unknown;
  /** It is a class that is not abstract. This only shapes the advice in messages. */
  readonly class?: true;
  /** The class, token or symbol, where the file has it as a value anyway. It can throw or give `undefined`. */
  readonly ref?: () => unknown;
  /** On a type argument of a declared type: all that it declares with `extends` and `implements`, transitively. */
  readonly supers?: readonly TypeData[];
  /** On a type argument of a declared type, a constraint, or the key of a `@tenonShape` call. */
  readonly members?: readonly MemberData[];
  /** The declaration is tagged `@tenonScopeValue`: it needs no registration, and a scope supplies it. */
  readonly scopeValue?: true;
  /** It is a class that `discover()` would find, and has no `ref`. This only shapes the advice in messages. */
  readonly marked?: true;
  /** It is the variable that holds a token. This only shapes the advice in messages. */
  readonly token?: true;
  /** On an alias that is a key of its own: what it stands for. */
  readonly aliasOf?: TypeData;
  /** What tells it from other types with the same `id`, `value` and `args`, such as the module behind a `typeof`. */
  readonly detail?: TypeData;
  /** It is from format 1, which had no `detail`, so it matches a type with any. Only the core sets this. */
  readonly loose?: true;
  /** On a class that a function made: the ids of the constants that hold it. */
  readonly holders?: readonly string[];
  /** It is a top-level class of an application, so a second class with this id is the same one, loaded again. */
  readonly unique?: true;
  /** On a class: the declaration of something that it extends or implements was not found, so `supers` may lack some. */
  readonly incomplete?: true;
  /** Within a constraint or the key of a `@tenonShape` call: one for each of `args`. */
  readonly variance?: readonly Variance[];
}

/**
 * When `Box<A>` is assignable to `Box<B>`. With `out`, if `A` is assignable to `B`; with `in`, if `B` is to `A`; with
 * `both`, if each is to the other; with `either`, if one is.
 */
export type Variance = 'out' | 'in' | 'both' | 'either' | 'unknown';

/** A required public member, with just enough of its type to notice a match by shape. */
export type MemberData = readonly [name: string, kind: 'string' | 'number' | 'boolean' | 'function' | 'other'];

export interface TypeParameterData {
  readonly name: string;
  readonly constraint?: TypeData;
  readonly default?: TypeData;
}

export interface ParameterData {
  /** Absent for a destructured parameter. */
  readonly name?: string;
  readonly type: TypeData;
  /** Written with `?` or a default value. */
  readonly optional?: true;
  readonly rest?: true;
  /** The members of an object of dependencies: a `Services<T>`, or an inline object type that is not optional. */
  readonly fields?: readonly FieldData[];
}

export interface FieldData {
  readonly name: string;
  readonly type: TypeData;
  /** Written with `?`, or destructured with a default value. */
  readonly optional?: true;
}

/** A field or accessor. Methods and parameter properties are left out. */
export interface PropertyData {
  /** With its `#`, if it has one. A computed name is as written, with its brackets. */
  readonly name: string;
  /** Its key is a symbol, or some other value that only the run time knows. */
  readonly computed?: true;
  /** The key of a computed name, where the file has it as a value anyway. */
  readonly ref?: () => unknown;
  readonly type: TypeData;
  /** Absent if it is the file of the record that lists it. */
  readonly file?: string;
  readonly line: number;
  readonly access?: 'protected' | 'private';
  readonly static?: true;
  readonly readonly?: true;
  readonly getterOnly?: true;
  /** Written with `?`. */
  readonly optional?: true;
}

/**
 * Gives a class a `new` expression of its own, which the engine can optimise for that class alone:
 * `(C, f, a, b) => s => { try { return new C(a(s), b(s)) } catch (e) { throw f(e, s) } }`.
 */
export type Wire = <S>(
  cls: new (...args: unknown[]) => object,
  fail: (error: unknown, scope: S) => unknown,
  ...parameters: ((scope: S) => unknown)[]
) => (scope: S) => object;

export interface ClassData extends SourceLocation {
  readonly $tenon: number;
  readonly id: string;
  /** As declared, since a minifier renames the class. If absent, it is what follows the `#`. */
  readonly name?: string;
  readonly abstract?: true;
  readonly typeParameters?: readonly TypeParameterData[];
  /** The type arguments of the `extends` clause, defaults filled in. */
  readonly baseArgs?: readonly TypeData[];
  /** Describes the base class, if that is not compiled with this one. Its own metadata wins, if it has any. */
  readonly base?: ClassData;
  /** All that the class declares with `extends` and `implements`, transitively, in terms of its own type parameters. */
  readonly supers?: readonly TypeData[];
  /** Its required public members, inherited ones too. */
  readonly members?: readonly MemberData[];
  /** Absent if the class has no constructor, or one that only passes `...args: any[]` on to its base. */
  readonly parameters?: readonly ParameterData[];
  /** The parameters as this class sees them, if it inherits its constructor from a class that a function made. */
  readonly inheritedParameters?: readonly ParameterData[];
  /** As for a type. */
  readonly unique?: true;
  /** As for a type. */
  readonly incomplete?: true;
  /** Of the constructor, if it is not public. */
  readonly access?: 'protected' | 'private';
  /** The constructor has several signatures. `parameters` is then that of the implementation, or of the longest. */
  readonly overloaded?: true;
  /** Those that the class declares, and that interfaces add by merging with it. */
  readonly properties?: readonly PropertyData[];
  /** All those of its base, if that is not a plain class but, say, what a mixin returns. Absent if they are not known. */
  readonly inherited?: readonly PropertyData[];
  /**
   * The classes under such a base that are not compiled with this one. Empty, with no `inherited`, if the base is `any`
   * or a type parameter.
   */
  readonly mixedIn?: readonly DescribedClass[];
  /** The inherited properties that its constructor declares again, as parameter properties. */
  readonly redeclared?: readonly string[];
  /** Its type has `dispose`, `Symbol.dispose` or `Symbol.asyncDispose`, even as an optional field. */
  readonly disposable?: true;
  /** Takes one function for each parameter of the constructor that runs. Only code that may run without `eval` has it. */
  readonly wire?: Wire;
}

/** A class that was not compiled, and that the run time has to find among the bases of another. */
export interface DescribedClass {
  readonly data: ClassData;
  /** The class, where the file has it as a value anyway. */
  readonly ref?: () => unknown;
}

/** The extra, last argument of a call to a function that is tagged `@tenonCall`. */
export interface CallData extends SourceLocation {
  readonly $tenon: number;
  readonly call: true;
  /** The id of the variable or static field that the call initialises. Only for `@tenonCall declaration`. */
  readonly id?: string;
  /** For `@tenonCall function`, of the first argument. For `@tenonCall method`, of the decorated method. */
  readonly parameters?: readonly ParameterData[];
  readonly typeParameters?: readonly TypeParameterData[];
  /** What the decorated method returns, or what its promise gives. Only for `@tenonCall method`. */
  readonly returns?: TypeData;
  /** The decorated method returns a promise. */
  readonly async?: true;
  /** For `@tenonCall function`, the class of a function that ends by returning a `new` expression. */
  readonly constructs?: { readonly ref: () => unknown };
  /** For `@tenonCall function`: the type of what the function gives, or has to give, requires a disposer. */
  readonly disposable?: true;
  /** For `@tenonArity`: how many parameters the handler was written with, inside any wrappers. */
  readonly arity?: number;
  /** For a factory or a `@Provides` method: what its result is known to be, extend or implement, beside its key. */
  readonly gives?: readonly TypeData[];
  /** For `@tenonCall instance`, the type of the first argument, told as if a class extended it. */
  readonly instance?: Pick<ClassData, 'inherited' | 'mixedIn'>;
}

/** The extra, first argument of a call to a function that is tagged `@tenonDiscover`, if there is something to search. */
export interface FoundData {
  readonly $tenon: number;
  /** The arguments that were searched. */
  readonly paths: readonly string[];
  /** The marked classes, by path and then by line. It can throw or give `undefined` within an import cycle. */
  readonly found: () => readonly unknown[];
}
