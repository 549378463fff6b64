/** In tests, one module takes the place of another wherever that is imported. */
import type { ClassKey } from '@tenon/core';
import { className, createError, isClass, kindOf } from '@tenon/core/internal';
import { isDynamic, type DynamicModule, type ModuleImport } from './declarations';
import { isObject } from './values';

/** An entry of the option `overrideModules`. */
export interface ModuleOverride {
  /** A class stands for each module that it makes, dynamic ones too. What a `forRoot` returned stands for itself. */
  readonly module: ClassKey<unknown> | DynamicModule | PromiseLike<DynamicModule>;
  /** What to import in its place. It may itself import the module that it replaces. */
  readonly useModule: ModuleImport;
}

export function classOfModule(source: unknown): unknown {
  return isDynamic(source) ? source.module : source;
}

export class ModuleOverrides {
  private readonly entries: readonly ModuleOverride[];
  private readonly unused: Set<ModuleOverride>;

  constructor(given: unknown = []) {
    const fix = 'write overrideModules: [{ module: MailModule, useModule: FakeMailModule }].';
    if (!Array.isArray(given)) throw createError('invalid-option', `overrideModules is ${kindOf(given)}.`, fix);
    for (const [index, entry] of (given as unknown[]).entries()) {
      const { module, useModule } = Object(entry) as Partial<ModuleOverride>;
      if (!isObject(module) || !isObject(useModule))
        throw createError('invalid-option', `overrideModules[${index}] is not a pair of two modules.`, fix);
      if (given.findIndex((other) => other.module === module) < index)
        throw createError('invalid-option', `overrideModules[${index}] replaces a module a second time.`, 'keep one.');
    }
    this.entries = given;
    this.unused = new Set(given);
  }

  /** The override for an import. `within` are those whose replacement is importing it, and so do not apply again. */
  find(source: unknown, within: readonly ModuleOverride[]): ModuleOverride | undefined {
    const open = this.entries.filter((entry) => !within.includes(entry));
    const found =
      open.find(({ module }) => module === source) ?? open.find(({ module }) => module === classOfModule(source));
    if (found) this.unused.delete(found);
    return found;
  }

  /** An override that matched nothing is an error, since the test would run the real module. */
  assertAllUsed(): void {
    const [entry] = this.unused;
    if (!entry) return;
    const cls = classOfModule(entry.module);
    const name = isClass(cls) ? className(cls) : 'a promised module';
    throw createError(
      'invalid-module',
      `overrideModules replaces ${cls === entry.module ? name : `an object of ${name}`}, which no module imports.`,
      cls === entry.module ? 'remove the entry, or name the module that is imported.' : `name the class ${name}.`,
    );
  }
}
