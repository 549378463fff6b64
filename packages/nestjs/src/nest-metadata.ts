/** Reads what NestJS's decorators have recorded. */
import type { DynamicModule, Type } from '@nestjs/common';
import { isClass } from '@tenon/core/internal';
import { isObject } from '@tenon/modules/internal';

type List = 'imports' | 'providers' | 'controllers' | 'exports';
type Entry = { provide?: unknown; useClass?: unknown; scope?: unknown; module?: unknown; forwardRef?(): unknown };

function reflected<T>(key: string, cls: unknown): T | undefined {
  return isClass(cls)
    ? (Reflect as unknown as { getMetadata(...args: unknown[]): T }).getMetadata(key, cls)
    : undefined;
}

/** What each promised module has turned out to be. */
const settled = new WeakMap<object, unknown>();

export function follow(entry: unknown): unknown {
  const named = (entry as Entry | undefined)?.forwardRef?.() ?? entry;
  return settled.get(named as object) ?? named;
}

/** Whether an entry of `imports` can be read only later. */
export function isDeferred(entry: unknown): boolean {
  return isObject(entry) && !isClass(entry) && ('then' in entry || 'forwardRef' in entry);
}

/** Awaits the promised modules among these, and among those whose exports they may pass on. */
export async function settleModules(entries: readonly unknown[]): Promise<void> {
  // One that rejects while an earlier one is awaited would count as unhandled.
  for (const entry of entries) if (entry instanceof Promise) entry.catch(() => undefined);
  // A forwardRef names a module of a file that is still loading.
  await undefined;
  const reached = new Set(entries);
  for (const entry of reached) {
    const named = follow(entry);
    const module = await named;
    if (module !== named) settled.set(named as object, module);
    if (!isNestModule(module)) continue;
    const passesOn = listOf(module, 'exports').some((each) => !providersOf(module).has(tokenOf(follow(each))));
    if (passesOn) for (const each of listOf(module, 'imports')) reached.add(each);
  }
}

const classOf = (module: unknown): unknown => (isClass(module) ? module : (module as Entry | undefined)?.module);
const tokenOf = (provider: unknown): unknown =>
  isClass(provider) ? provider : ((provider as Entry)?.provide ?? provider);

export function isNestModule(value: unknown): value is Type | DynamicModule {
  if (!isClass(value)) return isObject(value) && isClass((value as Entry).module);
  return ['imports', 'providers', 'controllers', 'exports'].some((list) => reflected(list, value));
}

function listOf(module: unknown, list: List): unknown[] {
  const added = isClass(module) ? [] : ((module as DynamicModule)[list] ?? []);
  return [...(reflected<unknown[]>(list, classOf(module)) ?? []), ...added];
}

function providersOf(module: unknown): Map<unknown, unknown> {
  return new Map(listOf(module, 'providers').map((each) => [tokenOf(each), each]));
}

/** The scope of a class or custom provider. NestJS widens it if a dependency is request-scoped. */
export function statedScope(provider: unknown): unknown {
  if (isClass(provider)) return reflected<Entry>('scope:options', provider)?.scope;
  return isObject(provider) ? ((provider as Entry).scope ?? statedScope((provider as Entry).useClass)) : undefined;
}

/** The tokens that these modules export or pass on, each with its scope. */
export function exportsOf(modules: readonly unknown[]): Map<unknown, unknown> {
  const found = new Map<unknown, unknown>();
  const reached = new Set(modules);
  for (const module of reached) {
    const providers = providersOf(module);
    for (const entry of listOf(module, 'exports').map(follow)) {
      const token = tokenOf(entry);
      if (providers.has(token)) {
        if (!found.has(token)) found.set(token, statedScope(providers.get(token)));
      } else {
        const passedOn = listOf(module, 'imports').filter((each) => classOf(follow(each)) === classOf(entry));
        for (const each of passedOn.map(follow).filter(isNestModule)) reached.add(each);
      }
    }
  }
  return found;
}

/** The tokens that a class or factory asks for. */
export function tokensNeededBy(metatype: unknown, inject: readonly unknown[] | null | undefined): unknown[] {
  if (inject)
    return inject.map((each) => follow(isObject(each) && !isClass(each) && 'token' in each ? each.token : each));
  const parameters = [...(reflected<unknown[]>('design:paramtypes', metatype) ?? [])];
  for (const { index, param } of reflected<{ index: number; param: unknown }[]>('self:paramtypes', metatype) ?? [])
    parameters[index] = param;
  const properties = reflected<{ type: unknown }[]>('self:properties_metadata', metatype) ?? [];
  return [...parameters, ...properties.map(({ type }) => type)].map(follow);
}
