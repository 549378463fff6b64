/**
 * A GraphQL request commits once, as a whole. Its fields share one scope, and so one unit of work: a commit after the
 * first mutation would leave the second with a transaction that nobody commits.
 */
import type { ServerResponse } from 'node:http';
import { Logger } from '@nestjs/common';
import type { Calls } from './calls';

/** The part of a resolver's fourth argument that is read here. */
export interface ResolveInfo {
  readonly path: { readonly prev?: unknown };
  readonly operation: { readonly selectionSet: { readonly selections: readonly { readonly kind: string }[] } };
}

/** Takes the place of a response that would claim a success. */
export interface Correction {
  readonly status: number;
  readonly body: string;
}

export const JSON_TYPE = 'application/json; charset=utf-8';

/** Whether this field is all that the request asks for. It can then commit by itself, and NestJS's filters see a failure. */
export function isOnlyField({ operation }: ResolveInfo, context: { req?: { body?: unknown } }): boolean {
  const { selections } = operation.selectionSet;
  return selections.length === 1 && selections[0].kind === 'Field' && !Array.isArray(context.req?.body);
}

/** Whether the response has to wait for {@link commitOperation}. Call it when the response is about to be sent. */
export function needsCommit(calls: Calls): boolean {
  if (calls.wasRefused) calls.exchange.fail();
  return !calls.exchange.isComplete && calls.succeeded > 0;
}

function withoutData(body: unknown, message: string): string {
  const correct = (result: { errors?: unknown[] } | undefined): object => ({
    errors: [...(result?.errors ?? []), { message, extensions: { code: 'NOT_COMMITTED' } }],
    data: null,
  });
  try {
    const parsed = JSON.parse(String(body));
    return JSON.stringify(Array.isArray(parsed) ? parsed.map(correct) : correct(parsed));
  } catch {
    // It is a stream, or its first part.
    return JSON.stringify(correct(undefined));
  }
}

/** Runs the `beforeSend` callbacks. If they fail or were dropped, it gives the response to send instead. */
export async function commitOperation({ exchange }: Calls, body: unknown): Promise<Correction | undefined> {
  try {
    await exchange.complete();
    return undefined;
  } catch (error) {
    if ((error as { code?: unknown } | undefined)?.code === 'request-failed')
      return { status: 200, body: withoutData(body, 'Nothing was committed, since a field failed.') };
    new Logger('TenonModule').error(error);
    return { status: 500, body: withoutData(body, 'The request could not be committed.') };
  }
}

function sendInstead(res: ServerResponse, end: ServerResponse['end'], { status, body }: Correction): void {
  if (res.headersSent) return void res.destroy();
  res.statusCode = status;
  res.removeHeader('etag');
  res.setHeader('content-type', JSON_TYPE).setHeader('content-length', Buffer.byteLength(body));
  Reflect.apply(end, res, [body]);
}

/** Express has no hook before a response, and each GraphQL driver sends in its own way. So the first byte is held back. */
export function commitBeforeResponse(calls: Calls, res: ServerResponse): void {
  const { write, end } = res;
  const held: (() => void)[] = [];
  let state: 'open' | 'waiting' | 'passing' | 'replaced' = 'open';

  function release(correction: Correction | undefined): void {
    state = correction ? 'replaced' : 'passing';
    if (correction) sendInstead(res, end, correction);
    else for (const send of held) send();
  }

  function gate<F extends (...args: never[]) => unknown>(original: F, result: unknown): F {
    const gated = (...args: unknown[]): unknown => {
      if (state === 'open') {
        state = needsCommit(calls) ? 'waiting' : 'passing';
        if (state === 'waiting')
          commitOperation(calls, args[0])
            .then(release)
            .catch((error) => res.destroy(error));
      }
      if (state === 'passing') return Reflect.apply(original, res, args);
      if (state === 'waiting') held.push(() => Reflect.apply(original, res, args));
      return result;
    };
    return gated as unknown as F;
  }

  res.write = gate(write, true);
  res.end = gate(end, res);
}
