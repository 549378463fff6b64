/** Checks where the modules of `@tenon/modules` are in a NestJS app: each belongs behind one bridge. */
import { Logger } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { className, createError } from '@tenon/core/internal';
import { declarationOf, isNestModuleClass, type Class, type Modules } from '@tenon/modules/internal';

/** Every module class that some call of `forRoot` has taken in. */
const bridged = new WeakSet<Class>();

/** The static modules with providers that the bridges of each app have booted so far. */
const booted = new WeakMap<ModulesContainer, Set<Class>>();

export function noteBridged({ added }: Modules): void {
  for (const { cls } of added) bridged.add(cls);
}

/** NestJS takes a class with Tenon's `@Module` for an empty module, so its providers would never start. */
export function refuseStrayModules(modules: ModulesContainer): void {
  for (const { metatype } of modules.values()) {
    const cls = metatype as Class;
    const declaration = declarationOf(cls);
    if (!declaration?.metadata.providers?.length || bridged.has(cls) || isNestModuleClass(cls)) continue;
    const name = className(cls);
    throw createError(
      'invalid-module',
      `a NestJS module imports ${name}, which has Tenon's @Module, so NestJS would take it for an empty one.`,
      `import TenonModule.forRoot({ module: ${name} }) in its place; or, if you have a forRoot(), import ${name} in its root module.`,
      declaration.location,
    );
  }
}

/** A module behind two bridges is only warned of, since that may be meant, as for one that has no state. */
export function warnOfSharedModules(modules: ModulesContainer, { added }: Modules): void {
  const earlier = booted.get(modules) ?? new Set();
  booted.set(modules, earlier);
  for (const { cls, isDynamic, providers } of added) {
    if (isDynamic || providers.length === 0) continue;
    if (earlier.has(cls)) {
      new Logger('TenonModule').warn(
        `Two calls of TenonModule.forRoot() each load ${className(cls)}. Each call makes a container of its own, so its ` +
          'singletons are built and started twice. Call forRoot() once, with a root module that imports all that has moved.',
      );
    }
    earlier.add(cls);
  }
}
