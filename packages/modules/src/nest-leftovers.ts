/** Finds what only NestJS would act on. Passed over, it would share a request's state, or drop a guard. */
import { token } from '@tenon/core';
import { className, identityOf, marksOf, nameOf, ownLifetime, type Binding, type Class } from '@tenon/core/internal';

export interface Leftover {
  readonly problem: string;
  readonly fix: string;
}

const ENHANCERS = ['APP_GUARD', 'APP_INTERCEPTOR', 'APP_PIPE', 'APP_FILTER'];
const AS_MIDDLEWARE = 'write it as Express middleware, and mount that before mountApp(app) or in @Controller().';

function reflected<T>(key: string, cls: Class): T | undefined {
  return (Reflect as { getMetadata?(key: string, target: object): T }).getMetadata?.(key, cls);
}

export function isNestModule(cls: Class): boolean {
  return ['imports', 'providers', 'controllers', 'exports'].some((list) => reflected(list, cls));
}

function nestDecoratorOn(binding: Binding): string | undefined {
  const { provider, cls } = binding;
  if (!cls) return undefined;
  if (reflected<{ scope?: number }>('scope:options', cls)?.scope && !ownLifetime(binding)) return 'Injectable';
  const marks = marksOf(cls);
  const isListed = (provider?.kind === 'class' && provider.deps) || marks?.deps;
  const parameters = reflected<{ index: number }[]>('self:paramtypes', cls);
  if (!isListed && parameters?.some(({ index }) => !marks?.parameters[index])) return 'Inject';
  return reflected('self:properties_metadata', cls) && !marks?.properties.length ? 'Inject' : undefined;
}

export function leftoverOf(binding: Binding): Leftover | undefined {
  const name = nameOf(binding.key);
  if (ENHANCERS.includes(name) && identityOf(binding.key) === token.for(name))
    return { problem: `is an ${name}, which Tenon would never run`, fix: AS_MIDDLEWARE };
  const decorator = nestDecoratorOn(binding);
  if (!decorator) return undefined;
  return {
    problem: `is ${className(binding.cls!)}, which has NestJS's @${decorator}, and Tenon does not read that`,
    fix: `import ${decorator} from @tenon/modules there. If the class is not yours, build it with useFactory.`,
  };
}

export function leftoverOfModule(cls: Class): Leftover | undefined {
  if (typeof cls.prototype.configure !== 'function') return undefined;
  return { problem: 'has a configure() method for middleware, which Tenon would never call', fix: AS_MIDDLEWARE };
}
