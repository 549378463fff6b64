/** Reads what NestJS's decorators have recorded. */
import type { DynamicModule, Type } from '@nestjs/common';
import { isClass } from '@tenon/core/internal';
import { isNestModuleClass, isObject, reflected, type ListName } from '@tenon/modules/internal';

type Entry = { provide?: unknown; useClass?: unknown; scope?: unknown; module?: unknown; forwardRef?(): unknown };

function metadataOf<T>(key: string, cls: unknown): T | undefined {
  return isClass(cls) ? reflected<T>(key, cls) : undefined;
}

/** What each promised module has turned out to be. */
const settled = new WeakMap<object, unknown>();

/** Gives what a `forwardRef` or a settled promise stands for, and anything else as it is. */
export function unwrap(entry: unknown): unknown {
  const named = (entry as Entry | undefined)?.forwardRef?.() ?? entry;
  return settled.get(named as object) ?? named;
}

/** Whether an entry of `imports` can be read only later. */
export function isDeferred(entry: unknown): boolean {
  return isObject(entry) && !isClass(entry) && ('then' in entry || 'forwardRef' in entry);
}

/** Awaits the promised modules among these, and among those whose exports they may pass on. */
export async function settleModules(entries: readonly unknown[]): Promise<void> {
  // A promised module that rejects while an earlier one is awaited would count as unhandled.
  for (const entry of entries) if (entry instanceof Promise) entry.catch(() => undefined);
  // A forwardRef may name a module whose file is still loading, so it is not called before the next microtask.
  await undefined;
  const reached = new Set(entries);
  for (const entry of reached) {
    const named = unwrap(entry);
    const module = await named;
    if (module !== named) settled.set(named as object, module);
    if (!isNestModule(module)) continue;
    const passesOn = listOf(module, 'exports').some((each) => !providersOf(module).has(tokenOf(unwrap(each))));
    if (passesOn) for (const each of listOf(module, 'imports')) reached.add(each);
  }
}

const classOf = (module: unknown): unknown => (isClass(module) ? module : (module as Entry | undefined)?.module);
const tokenOf = (provider: unknown): unknown =>
  isClass(provider) ? provider : ((provider as Entry)?.provide ?? provider);

export function isNestModule(value: unknown): value is Type | DynamicModule {
  if (!isClass(value)) return isObject(value) && isClass((value as Entry).module);
  return isNestModuleClass(value);
}

function listOf(module: unknown, list: ListName): unknown[] {
  const added = isClass(module) ? [] : ((module as DynamicModule)[list] ?? []);
  return [...(metadataOf<unknown[]>(list, classOf(module)) ?? []), ...added];
}

function providersOf(module: unknown): Map<unknown, unknown> {
  return new Map(listOf(module, 'providers').map((each) => [tokenOf(each), each]));
}

/** The scope of a class or custom provider. NestJS widens it if a dependency is request-scoped. */
export function statedScope(provider: unknown): unknown {
  if (isClass(provider)) return metadataOf<Entry>('scope:options', provider)?.scope;
  return isObject(provider) ? ((provider as Entry).scope ?? statedScope((provider as Entry).useClass)) : undefined;
}

/** The tokens that these modules export or pass on, each with its scope. */
export function exportsOf(modules: readonly unknown[]): Map<unknown, unknown> {
  const found = new Map<unknown, unknown>();
  const reached = new Set(modules);
  for (const module of reached) {
    const providers = providersOf(module);
    for (const entry of listOf(module, 'exports').map(unwrap)) {
      const token = tokenOf(entry);
      if (providers.has(token)) {
        if (!found.has(token)) found.set(token, statedScope(providers.get(token)));
      } else {
        const passedOn = listOf(module, 'imports').filter((each) => classOf(unwrap(each)) === classOf(entry));
        for (const each of passedOn.map(unwrap).filter(isNestModule)) reached.add(each);
      }
    }
  }
  return found;
}

/** The tokens that a class or factory asks for. */
export function tokensNeededBy(metatype: unknown, inject: readonly unknown[] | null | undefined): unknown[] {
  if (inject)
    return inject.map((each) => unwrap(isObject(each) && !isClass(each) && 'token' in each ? each.token : each));
  const parameters = [...(metadataOf<unknown[]>('design:paramtypes', metatype) ?? [])];
  for (const { index, param } of metadataOf<{ index: number; param: unknown }[]>('self:paramtypes', metatype) ?? [])
    parameters[index] = param;
  const properties = metadataOf<{ type: unknown }[]>('self:properties_metadata', metatype) ?? [];
  return [...parameters, ...properties.map(({ type }) => type)].map(unwrap);
}
