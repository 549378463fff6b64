/** Errors at run time. The path is collected while the error travels up, so a resolve that succeeds pays nothing for it. */
import { TenonError } from '../diagnostics/error';
import { toDiagnostic, type Fault } from '../diagnostics/fault';
import { summarise } from '../diagnostics/format';
import type { Node } from '../graph/node';
import { pathOf } from '../graph/path';
import { nameOf } from '../model/types';

/** Never reaches users' code. It is not changed on the way, since several callers can wait for one creation. */
export class Failure {
  constructor(
    /** Tenon's own refusal. Absent if users' code threw. */
    readonly fault: Fault | undefined,
    readonly cause?: unknown,
    readonly node?: Node,
    readonly inner?: Failure,
  ) {}
}

/** What stays the same while a failure travels up, and so tells two ways to one failure from two failures. */
export function originOf(failure: Failure): Failure {
  let origin = failure;
  while (origin.inner) origin = origin.inner;
  return origin;
}

/** One error for all that failed side by side. */
export function combine(errors: readonly TenonError[]): TenonError {
  if (errors.length === 1) return errors[0];
  const causes = errors.map((error) => ('cause' in error ? error.cause : error));
  const combined = new TenonError(
    errors.flatMap(({ diagnostics }) => diagnostics),
    { cause: causes[0], errors: causes },
  );
  if (culprits.has(errors[0])) culprits.set(combined, culprits.get(errors[0])!);
  return combined;
}

/** What to throw on, when an error passes through a node. */
export function through(error: unknown, node: Node): Failure {
  return error instanceof Failure
    ? new Failure(error.fault, error.cause, node, error)
    : new Failure(undefined, error, node);
}

export function refusal(fault: Fault, way: readonly Node[]): TenonError {
  return new TenonError([toDiagnostic(fault, pathOf(way))]);
}

/** The node at which each failed resolve stopped. */
export const culprits = new WeakMap<TenonError, Node>();

export function toError(error: unknown): unknown {
  if (!(error instanceof Failure)) return error;
  const way: Node[] = [];
  for (let at: Failure | undefined = error; at?.node; at = at.inner) way.push(at.node);
  const described = describe(error, way);
  culprits.set(described, way[way.length - 1]);
  return described;
}

function describe({ fault, cause }: Failure, way: readonly Node[]): TenonError {
  if (fault) return new TenonError([toDiagnostic(fault, pathOf(way))], cause === undefined ? {} : { cause });

  const path = pathOf(way);
  if (cause instanceof TenonError && cause.diagnostics[0].path.length) {
    // A constructor resolved something in turn. Its error keeps its code, and the path grows.
    const diagnostics = cause.diagnostics.map((each) => ({ ...each, path: [...path, ...each.path] }));
    return new TenonError(diagnostics, 'cause' in cause ? { cause: cause.cause } : {});
  }
  const message = `building ${path.at(-1)?.name ?? nameOf(way[0].key)} threw: ${summarise(cause)}`;
  const fix =
    'see `cause` for what was thrown, and where. Nothing half-built is kept, so the next resolve tries again.';
  return new TenonError([toDiagnostic({ code: 'construction-failed', message, fix }, path)], { cause });
}

export function asyncRequired(node: Node): Fault {
  const later = `Behind a Lazy, Factory, Keyed or stream, ask for a promise, as in Factory<Promise<${nameOf(node.key)}>>.`;
  return {
    code: 'async-required',
    message: `${node.name} is made asynchronously, so get() cannot wait for it.`,
    fix:
      node.lifetime === 'singleton'
        ? `await container.start() first, or use getAsync(). ${later}`
        : `use getAsync(); start() builds only singletons, and this is ${node.lifetime}. ${later}`,
  };
}

export function reentered(node: Node): Fault {
  return {
    code: 'cycle',
    message: `${node.name} was asked for while it was being built.`,
    hints: ['A constructor, factory or onActivate resolved something that needs it in turn.'],
    fix: 'keep the Lazy or Factory, and use it after construction.',
  };
}
