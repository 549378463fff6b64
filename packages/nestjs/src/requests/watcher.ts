/** Tells an exchange how NestJS's handling went. NestJS answers errors itself, so the server never sees them. */
import type { CanActivate, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { defer, type Observable } from 'rxjs';
import { concatMap, finalize, tap } from 'rxjs/operators';
import { callsOfRequest, type Calls } from './calls';
import { isOnlyField, type ResolveInfo } from './graphql';
import { commitWithResponse, responseOf } from './http';
import { currentMessage, type MessageExchange } from './messages';

/** What differs between the kinds of handler that NestJS has. */
interface Kind {
  /** Gives nothing for a handler that is not watched. */
  callsOf(args: unknown[]): Calls | undefined;
  /** Runs when the first handler of an exchange reaches the guards. */
  begin?(calls: Calls, args: unknown[]): void;
  /** Whether the `beforeSend` callbacks run as soon as the handler has a result. */
  commits(calls: Calls, args: unknown[]): boolean;
}

const KINDS: Partial<Record<string, Kind>> = {
  http: {
    callsOf: ([request]) => callsOfRequest(request),
    begin: (calls) => responseOf(calls).once('finish', () => calls.wasRefused && calls.exchange.fail()),
    // A handler that has responded by itself had to commit first. If it did not, that is reported.
    commits: (calls) => !responseOf(calls).headersSent,
  },
  graphql: {
    // The error of a nested field is a part of the answer, and does not fail the request.
    callsOf: ([, , context, info]) =>
      (info as ResolveInfo | undefined)?.path?.prev ? undefined : callsOfRequest(context),
    begin(calls, [, , context]) {
      calls.request = context as object;
      commitWithResponse(calls);
    },
    commits: (_, [, , context, info]) => !!info && isOnlyField(info as ResolveInfo, context as object),
  },
  rpc: {
    callsOf: currentMessage,
    commits: ({ exchange }) => (exchange as MessageExchange).hasOneHandler,
  },
};

/** The arguments of each call that has been counted. A message can pass two watchers, and the outer one counts. */
const [guarded, intercepted] = [new WeakSet<object>(), new WeakSet<object>()];

/** Goes ahead of every other guard, and around every other interceptor. */
class Watcher implements CanActivate, NestInterceptor {
  constructor(private readonly kinds: Partial<Record<string, Kind>>) {}

  canActivate(context: ExecutionContext): boolean {
    const [kind, args] = [this.kinds[context.getType()], context.getArgs()];
    const calls = kind?.callsOf(args);
    if (!kind || !calls || guarded.has(args)) return true;
    guarded.add(args);
    if (++calls.started === 1) kind.begin?.(calls, args);
    return true;
  }

  intercept(context: ExecutionContext, next: { handle(): Observable<unknown> }): Observable<unknown> {
    const [kind, args] = [this.kinds[context.getType()], context.getArgs()];
    const calls = kind?.callsOf(args);
    if (!kind || !calls || intercepted.has(args)) return next.handle();
    intercepted.add(args);
    calls.admitted++;
    const { exchange } = calls;
    return defer(() => {
      exchange.hold();
      return exchange
        .enter(() => next.handle())
        .pipe(
          concatMap(async (value) => {
            if (kind.commits(calls, args)) await exchange.complete();
            return value;
          }),
          tap({ error: () => exchange.fail(), complete: () => calls.succeeded++ }),
          finalize(() => exchange.release()),
        );
    });
  }
}

const globalWatcher = new Watcher(KINDS);
const messageWatcher = new Watcher({ rpc: KINDS.rpc });

/** The part of NestJS's `ApplicationConfig` that is used here. */
interface Enhancers {
  getGlobalGuards(): unknown[];
  getGlobalInterceptors(): unknown[];
}

export function watchApp(config: Enhancers): void {
  for (const list of [config.getGlobalGuards(), config.getGlobalInterceptors()])
    if (!list.includes(globalWatcher)) list.unshift(globalWatcher);
}

/** A microservice that is connected to an HTTP app runs none of that app's global guards and interceptors. */
export function watchMessagesOf(controller: object): void {
  for (const key of ['__guards__', '__interceptors__']) {
    const list: unknown[] = Reflect.getMetadata(key, controller) ?? [];
    if (!list.includes(messageWatcher)) Reflect.defineMetadata(key, [messageWatcher, ...list], controller);
  }
}
