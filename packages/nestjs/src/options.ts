/** What crosses between NestJS and Tenon, as `forRoot` is told it. */
import type { DynamicModule, ForwardReference, Scope } from '@nestjs/common';
import type { ClassKey, Resolvable, SourceLocation } from '@tenon/core';
import { KeyView, checkOptions, createError, isClass, kindOf } from '@tenon/core/internal';
import type { InjectionToken } from '@tenon/modules';
import { IMPORT_CYCLE, isObject, toKey } from '@tenon/modules/internal';
import { exportsOf, unwrap, isDeferred, isNestModule, statedScope } from './nest-metadata';

/** What NestJS knows a provider by. */
export type NestToken = ClassKey<unknown> | string | symbol;

/** A Tenon service for NestJS to inject: under its own key, or under the token that `provide` gives it. */
export type NestExport = NestToken | { readonly provide: NestToken; readonly useExisting: InjectionToken };

/**
 * What Tenon services can inject: all that a NestJS module exports; or one provider of any module, under its own token
 * or under the key that `provide` gives it. State the `scope` of one that is request-scoped through its dependencies.
 */
export type NestImport =
  | NestToken
  | DynamicModule
  | { readonly provide: InjectionToken; readonly useExisting: NestToken; readonly scope?: Scope };

/** A NestJS module that is known only later: a promise, as `ConfigModule.forRoot()` gives, or a `forwardRef`. */
export type DeferredNestImport = PromiseLike<DynamicModule> | ForwardReference;

/** The options of `TenonModule.forRoot`, besides its `container` or `module`. */
export interface TenonModuleOptions<Entry = NestImport> {
  /** From Tenon to NestJS. */
  readonly exports?: readonly NestExport[];
  /** From NestJS to Tenon. */
  readonly imports?: readonly Entry[];
  /** Every NestJS module can inject the exports. */
  readonly global?: boolean;
}

/** A service that crosses the bridge: its token in NestJS, and its key in Tenon. */
export interface Crossing {
  readonly token: NestToken;
  readonly key: Resolvable<unknown>;
}

export interface Import extends Crossing {
  readonly scope: unknown;
  /** It was not listed itself, and only comes with a module. */
  readonly isImplied: boolean;
}

export interface Settings {
  readonly exports: readonly Crossing[];
  readonly imports: readonly Import[];
  readonly nestModules: NonNullable<DynamicModule['imports']>;
  readonly global: boolean;
  readonly at: SourceLocation | undefined;
}

type Fields = Partial<Record<string, unknown>>;

const A_LIST = { accepts: (value: unknown): boolean => value === null || Array.isArray(value), fix: 'pass an array.' };
const ANY_VALUE = { accepts: () => true, fix: '' };
const RULES = { container: ANY_VALUE, module: ANY_VALUE, exports: A_LIST, imports: A_LIST, global: ANY_VALUE };

export function refuse(message: string, fix: string, at?: SourceLocation): never {
  throw createError('invalid-module', message, fix, at);
}

export function isToken(value: unknown): value is NestToken {
  return isClass(value) || typeof value === 'string' || typeof value === 'symbol';
}

function readCrossing(entry: unknown, side: 'exports' | 'imports', index: number, at?: SourceLocation): Crossing {
  const place = `${side}[${index}] of TenonModule.forRoot()`;
  const { provide = entry, useExisting = entry } = (isClass(entry) ? {} : Object(entry)) as Fields;
  const isPair = provide !== entry || useExisting !== entry;
  const [token, key] = side === 'exports' ? [provide, useExisting] : [useExisting, provide];
  if (!isToken(token) || (isPair && key === entry)) {
    const pair = side === 'exports' ? "provide: 'NAME', useExisting: key" : "provide: key, useExisting: 'NAME'";
    const fix =
      entry === undefined
        ? `${IMPORT_CYCLE} Break the cycle.`
        : `NestJS knows only classes, strings and symbols. For another key, write { ${pair} }.`;
    refuse(`${place} is ${isPair ? 'not a pair of a NestJS token and a key' : kindOf(entry)}.`, fix, at);
  }
  KeyView.of(toKey(key), `the key in ${place}`, at);
  return { token, key: toKey(key) };
}

/** The options of `forRoot`, whose shape has been checked. */
export interface CheckedOptions {
  readonly exports: readonly unknown[];
  readonly imports: readonly unknown[];
  readonly global: boolean;
  readonly at: SourceLocation | undefined;
}

export function readOptions(options: unknown, at: SourceLocation | undefined): CheckedOptions {
  if (!isObject(options) || ['container', 'module'].filter((name) => name in options).length !== 1) {
    const fix = 'write TenonModule.forRoot({ container, exports: […] }), or { module: RootModule, exports: […] }.';
    refuse('TenonModule.forRoot() needs either a container or a module.', fix, at);
  }
  checkOptions(options, {
    name: 'TenonModule.forRoot()',
    rules: RULES,
    refuse: (message, fix) => refuse(message, fix, at),
  });
  const listed = (name: string): unknown[] => Array.from(((options as Fields)[name] ?? []) as unknown[]);
  const given = {
    exports: listed('exports'),
    imports: listed('imports'),
    global: (options as Fields).global === true,
    at,
  };
  // A bad entry is refused at once, and not through a promise.
  for (const side of ['exports', 'imports'] as const) {
    for (const [index, entry] of given[side].entries())
      if (side === 'exports' || !(isDeferred(entry) || isNestModule(entry))) readCrossing(entry, side, index, at);
  }
  return given;
}

/** Call it once the promised modules have settled. */
export function toSettings({ exports, imports, global, at }: CheckedOptions): Settings {
  const entries = imports.map(unwrap);
  const nestModules = entries.filter(isNestModule);
  const stated = entries.flatMap((entry, index): Import[] => {
    if (isNestModule(entry)) return [];
    const crossing = readCrossing(entry, 'imports', index, at);
    const scope = (isToken(entry) ? undefined : (entry as Fields).scope) ?? statedScope(crossing.token);
    return [{ ...crossing, scope, isImplied: false }];
  });
  const implied = [...exportsOf(nestModules)].flatMap(([token, scope]) =>
    isToken(token) ? [{ token, key: toKey(token), scope, isImplied: true }] : [],
  );
  return {
    exports: exports.map((entry, index) => readCrossing(entry, 'exports', index, at)),
    imports: [...stated, ...implied],
    nestModules,
    global,
    at,
  };
}
