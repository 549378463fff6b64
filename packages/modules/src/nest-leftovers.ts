/** Finds what only NestJS would act on. If Tenon ignored it, requests would share state or a guard would not run. */
import { token } from '@tenon/core';
import { KeyView, className, marksOf, summaryOf, type Binding } from '@tenon/core/internal';
import { adopt, describeMember, isNestToken, nestInjectionsOf, reflected, type NestInjection } from './nest-injections';
import { LISTS, type Class } from './values';

export interface Leftover {
  readonly problem: string;
  readonly fix: string;
}

const ENHANCERS = ['APP_GUARD', 'APP_INTERCEPTOR', 'APP_PIPE', 'APP_FILTER'];
const AS_MIDDLEWARE = 'write it as Express middleware, and mount that before mountApp(app) or in @Controller().';

/** Whether a class has NestJS's `@Module`. */
export function isNestModuleClass(cls: Class): boolean {
  return LISTS.some((list) => reflected(list, cls));
}

/** What NestJS's `@Inject` asks for in the class of a provider. A list of dependencies takes the place of its parameters. */
export function injectionsOf({ cls, provider }: Binding): NestInjection[] {
  if (!cls) return [];
  const isListed = (provider?.kind === 'class' && provider.deps) || marksOf(cls)?.deps;
  return nestInjectionsOf(cls).filter(({ member }) => !isListed || typeof member !== 'number');
}

export function adoptNestInjections(binding: Binding): void {
  injectionsOf(binding).forEach(adopt);
}

export function leftoverOf(binding: Binding): Leftover | undefined {
  const { text: name, value } = KeyView.ofBinding(binding);
  if (ENHANCERS.includes(name) && value === token.for(name))
    return { problem: `is an ${name}, which Tenon would never run`, fix: AS_MIDDLEWARE };
  const { cls } = binding;
  if (!cls) return undefined;
  if (reflected<{ scope?: number }>('scope:options', cls)?.scope && !(binding.lifetime ?? summaryOf(cls).lifetime)) {
    return {
      problem: `is ${className(cls)}, which has NestJS's @Injectable, and Tenon does not read that`,
      fix: 'import Injectable from @tenon/modules there. If the class is not yours, build it with useFactory.',
    };
  }
  const member = injectionsOf(binding).find(({ token }) => !isNestToken(token))?.member;
  if (member === undefined) return undefined;
  return {
    problem: `is ${className(cls)}, whose ${describeMember(member)} has a decorator of NestJS's that was given no token`,
    fix: 'this is usually an import cycle. Break it, or write @Inject(forwardRef(() => TheClass)).',
  };
}

/** `@Controller` of `@tenon/express` gives a class this method, which looks for NestJS's guards and the like. */
const LEFTOVERS = Symbol.for('tenon.controller.leftovers');

export function leftoverOfController(cls: Class): Leftover | undefined {
  const found = (cls as { [LEFTOVERS]?(): Leftover | undefined })[LEFTOVERS]?.();
  return found && { problem: `is ${className(cls)}, which ${found.problem}`, fix: found.fix };
}

export function leftoverOfModule(cls: Class): Leftover | undefined {
  if (typeof cls.prototype.configure !== 'function') return undefined;
  return { problem: 'has a configure() method for middleware, which Tenon would never call', fix: AS_MIDDLEWARE };
}
