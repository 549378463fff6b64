/** What the bridge can add to a diagnostic, since it sees NestJS's side too. */
import { Logger } from '@nestjs/common';
import { TenonError, type Diagnostic } from '@tenon/core';
import { className, isClass, type Binding } from '@tenon/core/internal';
import { describeMember, injectionsOf } from '@tenon/modules/internal';
import type { NestProviders } from './nest-providers';

/** A member with NestJS's `@Inject` or a decorator that is built on it. A module reads those, and a plain container does not. */
interface Unread {
  readonly cls: string;
  /** As a diagnostic's path has it. */
  readonly member: string;
  readonly line: string;
}

function unreadIn(bindings: readonly Binding[]): Unread[] {
  return bindings.flatMap((binding) =>
    injectionsOf(binding)
      .filter(({ owner, token }) => owner === binding.cls && (typeof token === 'string' || typeof token === 'symbol'))
      .map(({ owner, member, token }) => ({
        cls: className(owner),
        member: describeMember(member),
        line: `@Inject(${typeof token === 'string' ? `'${token}'` : String(token)})`,
      })),
  );
}

const describe = ({ cls, member }: Unread): string =>
  `On ${member} of ${cls} is a decorator of NestJS's, which a plain container does not read.`;
const fixOf = ({ line }: Unread): string => `write ${line} there, with Inject from @tenon/decorators.`;

/** This is a warning and not an error, since the member's declared type may give the same service. */
export function warnOfUnread(bindings: readonly Binding[]): void {
  for (const each of unreadIn(bindings)) new Logger('TenonModule').warn(`${describe(each)} Fix: ${fixOf(each)}`);
}

function adviseOn(diagnostic: Diagnostic, providers: NestProviders, unread: readonly Unread[]): Diagnostic {
  const consumer = diagnostic.path.findLast(({ member }) => member);
  const cause = unread.find(({ cls, member }) => cls === consumer?.name && member === consumer.member!.split(',')[0]);
  if (cause && diagnostic.severity === 'error') return { ...diagnostic, hints: [describe(cause)], fix: fixOf(cause) };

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

/** Where Tenon lacks what a NestJS module provides, the fix is to let it cross. `bindings` are those that the exports need. */
export function withAdvice(error: unknown, providers: NestProviders, bindings: readonly Binding[]): unknown {
  if (!(error instanceof TenonError)) return error;
  const unread = unreadIn(bindings);
  const diagnostics = error.diagnostics.map((each) => adviseOn(each, providers, unread));
  if (diagnostics.every((each, index) => each === error.diagnostics[index])) return error;
  return new TenonError(diagnostics, error.cause === undefined ? {} : { cause: error.cause });
}
