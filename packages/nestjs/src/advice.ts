/** What the bridge can add to a diagnostic, since it sees NestJS's side too. */
import { TenonError, type Diagnostic } from '@tenon/core';
import { isClass } from '@tenon/core/internal';
import type { NestProviders } from './nest-providers';

function adviseOn(diagnostic: Diagnostic, providers: NestProviders): Diagnostic {
  const missing = diagnostic.path.at(-1);
  if (diagnostic.code !== 'missing-binding' || !missing) return diagnostic;
  const name = missing.name.replace(/<.*/s, '');
  const [found] = providers.named(name);
  if (!found) return diagnostic;
  const entry = isClass(found.token) || typeof found.token === 'symbol' ? name : `'${name}'`;
  const hint = found.isFromBridge
    ? `Another TenonModule.forRoot() exports ${name}. Each call makes a container of its own.`
    : `NestJS's ${found.module} provides ${name}.`;
  const otherwise = found.isFromBridge ? '; or call forRoot() once, with a root module that imports both' : '';
  const fix = `add ${entry} to the imports of TenonModule.forRoot()${otherwise}.`;
  return { ...diagnostic, hints: [...diagnostic.hints, hint], fix };
}

/** Where Tenon lacks what a NestJS module provides, the fix is to let it cross. */
export function withAdvice(error: unknown, providers: NestProviders): unknown {
  if (!(error instanceof TenonError)) return error;
  const diagnostics = error.diagnostics.map((each) => adviseOn(each, providers));
  if (diagnostics.every((each, index) => each === error.diagnostics[index])) return error;
  return new TenonError(diagnostics, error.cause === undefined ? {} : { cause: error.cause });
}
