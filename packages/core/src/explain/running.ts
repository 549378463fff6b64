/** The words for what goes wrong while a plan runs. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError } from '../diagnostics/error';
import { toDiagnostic, type DiagnosticDraft } from '../diagnostics/fault';
import { summarise } from '../diagnostics/format';
import { MAX_ARGUMENTS, MAX_OBJECTS, overLimit } from '../diagnostics/limits';
import type { ServiceStep, Step } from '../model/plan';
import type { DisposalError, RunFault, SelfWait, Subject } from '../model/run-faults';
import { isSingleton } from '../model/steps';
import { first, isOpen, labelOf, nameOf, quote } from '../model/types';
import { isToken, tokenCode } from './code';
import { errorOf } from './diagnostics';
import { dialectOf } from './dialect';
import { nameOfStep } from './names';
import { pathOf } from './path';
import { adviseOnNames } from './similar-names';

type Of<Kind extends RunFault['kind']> = RunFault & { kind: Kind };

/** The errors of resolves that had no scope. If one comes out of a singleton's constructor, `threw` rewords it. */
const outsideScopes = new WeakSet<TenonError>();

const nameOfSubject = (subject: Subject): string => ('kind' in subject ? nameOfStep(subject) : subject.name);

function disposed({ what, tag }: Of<'disposed'>): DiagnosticDraft {
  return {
    code: 'scope-disposed',
    message: `the ${what}${what === 'scope' && typeof tag === 'string' ? ` tagged "${tag}"` : ''} has been disposed.`,
    fix:
      what === 'scope'
        ? 'await the work before the scope ends; or keep the scope open with scope.hold(); or give the work a scope of its own with runInScope().'
        : 'dispose the container last, once all work has ended.',
  };
}

function noScope({ service, isInOtherScope, spansAwaits }: Of<'no-scope'>): DiagnosticDraft {
  const { tag } = service;
  const option = tag === undefined ? '' : `{ tag: ${quote(tag)} }`;
  const lost = spansAwaits
    ? 'A callback from a pool or an event emitter can lose the ambient scope: wrap it in scope.bind().'
    : 'This platform has no AsyncLocalStorage, so the ambient scope ends at the first await: pass the scope along. ' +
      "On Cloudflare Workers, turn on nodejs_compat; or import it from 'node:async_hooks' and call Object.assign(globalThis, { AsyncLocalStorage }).";
  const what = service.kind === 'scope-value' ? 'a scope value' : 'scoped';
  return {
    code: 'no-active-scope',
    message: `${nameOfStep(service)} is ${what}, and no scope${tag === undefined ? '' : ` tagged ${quote(tag)}`} is active.`,
    hints: isInOtherScope ? [] : [lost],
    fix: `resolve it from container.createScope(${option}), or inside container.runInScope(${option && `${option}, `}scope => …).`,
  };
}

function noValue(service: ServiceStep): DiagnosticDraft {
  const name = nameOfStep(service);
  const set = isToken(service.key) ? `scope.set(${tokenCode(service.key)}, value)` : `scope.set<${name}>(value)`;
  return {
    code: 'missing-scope-value',
    message: `this scope has no value for ${name}.`,
    fix: service.key.scopeValue
      ? `resolve it in a scope that supplies one, such as that of a request. In a test, call ${set}.`
      : `call ${set} on this scope or an outer one, before the resolve.`,
  };
}

function changedInChild({ key }: ServiceStep): DiagnosticDraft {
  const name = nameOf(key);
  return {
    code: 'scope-mismatch',
    message: `a parent container asked for ${name} in the scope of a child, which builds it differently.`,
    hints: [`A parent never sees a child's bindings, and a scope cannot have two of ${name}.`],
    fix: "resolve from the scope or from the child. If a parent's singleton asked, register that in the child too.",
  };
}

function waysToWaitFor({ lifetime, binding }: ServiceStep): string {
  if (lifetime !== 'singleton') return `use getAsync(); start() builds only singletons, and this is ${lifetime}.`;
  if (isOpen(binding.key)) return 'use getAsync(); start() builds only those forms of a generic that a service needs.';
  return 'await container.start() first, or use getAsync().';
}

function mustWait(service: ServiceStep): DiagnosticDraft {
  const later = `Behind a Lazy, Factory, Keyed or stream, ask for a promise, as in Factory<Promise<${nameOf(service.key)}>>.`;
  return {
    code: 'async-required',
    message: `${nameOfStep(service)} is made asynchronously, so get() cannot wait for it.`,
    fix: `${waysToWaitFor(service)} ${later}`,
  };
}

function unknownName({ keyed: { key, names }, name }: Of<'unknown-name'>): DiagnosticDraft {
  return {
    code: 'missing-binding',
    message: `nothing is registered for ${labelOf(first(key), name)}.`,
    hints: [names.length ? adviseOnNames(name, names) : 'It has no named bindings.'],
    fix: 'ask has(name) first if the name comes from outside; or register a binding with that name.',
  };
}

/** The faults whose error is one diagnostic, with the way as its path. */
const REFUSALS = {
  disposed,
  'no-scope': noScope,
  'no-value': ({ service }: Of<'no-value'>) => noValue(service),
  'changed-in-child': ({ service }: Of<'changed-in-child'>) => changedInChild(service),
  'must-wait': ({ service }: Of<'must-wait'>) => mustWait(service),
  'unknown-name': unknownName,
  'made-undefined': ({ service }: Of<'made-undefined'>): DiagnosticDraft => ({
    code: 'construction-failed',
    message: `the factory of ${nameOfStep(service)} returned undefined.`,
    fix: 'return the service. To say that there is none, return null.',
  }),
  'unawaited-hook': ({ service }: Of<'unawaited-hook'>): DiagnosticDraft => ({
    code: 'async-required',
    message: `an onActivate or initialize function of ${nameOfStep(service)} returned a promise, which nothing would await.`,
    fix: 'use .onActivateAsync(), and resolve with getAsync() or after start().',
  }),
  reentered: ({ step }: Of<'reentered'>): DiagnosticDraft => ({
    code: 'cycle',
    message: `${nameOfStep(step)} was asked for while it was being built.`,
    hints: ['A constructor, factory or onActivate resolved something that needs it in turn.'],
    fix: 'keep the Lazy or Factory, and use it after construction.',
  }),
  thenable: ({ step: { key } }: Of<'thenable'>): DiagnosticDraft => ({
    code: 'thenable-service',
    message: `${nameOf(key)} has a "then" method, so a promise cannot deliver it.`,
    fix: `use get(), after start() if it is asynchronous; or inject it; or ask for Lazy<${nameOf(key)}>.`,
  }),
  'too-many-arguments': ({ service }: Of<'too-many-arguments'>): DiagnosticDraft =>
    overLimit(
      `${nameOfStep(service)} would get`,
      MAX_ARGUMENTS,
      'arguments',
      'take an array in place of the rest parameter.',
    ),
  'too-many-objects': ({ step }: Of<'too-many-objects'>): DiagnosticDraft => {
    const fix = 'a transient is built anew for each way to it. Make those that many share scoped or singletons.';
    return overLimit(`resolving ${nameOfStep(step)} would build`, MAX_OBJECTS, 'objects', fix);
  },
};

/** A singleton is built outside any scope, so to open one, as the plain fix says, would not help. */
function fromSingleton(diagnostic: Diagnostic, singleton: ServiceStep): Diagnostic {
  const [name, scoped] = [nameOfStep(singleton), diagnostic.path.at(-1)!.name];
  return {
    ...diagnostic,
    message: `${scoped} needs a scope, but the singleton ${name} asked for it while it was being built.`,
    hints: [
      `A singleton is built outside any scope, even if one is active. It would keep the first scope's ${scoped}.`,
    ],
    fix: `ask for it in a method of ${name}, at each use, and not while ${name} is built; or ${dialectOf(singleton.binding).makeScoped(name)}.`,
  };
}

function threw(cause: unknown, way: readonly Step[]): TenonError {
  const path = pathOf(way);
  if (cause instanceof TenonError && cause.diagnostics[0].path.length) {
    // A constructor resolved something in turn. Its error keeps its code, and the path grows.
    const singleton = way.findLast(isSingleton) as ServiceStep | undefined;
    const diagnostics = cause.diagnostics
      .map((each) => (singleton && outsideScopes.has(cause) ? fromSingleton(each, singleton) : each))
      .map((each) => ({ ...each, path: [...path, ...each.path] }));
    return new TenonError(diagnostics, 'cause' in cause ? { cause: cause.cause } : {});
  }
  const message = `building ${path.at(-1)?.name ?? nameOf(way[0].key)} threw: ${summarise(cause)}`;
  const fix =
    'see `cause` for what was thrown, and where. Nothing half-built is kept, so the next resolve tries again.';
  return new TenonError([toDiagnostic({ code: 'construction-failed', message, fix }, path)], { cause });
}

/** An observer is Tenon's own code, whose error lacks only the path. */
function observerThrew(error: unknown, way: readonly Step[]): TenonError {
  if (!(error instanceof TenonError)) return threw(error, way);
  return new TenonError(
    [toDiagnostic(error.diagnostics[0], pathOf(way))],
    'cause' in error ? { cause: error.cause } : {},
  );
}

function several(errors: readonly TenonError[]): TenonError {
  const causes = errors.map((error) => ('cause' in error ? error.cause : error));
  const diagnostics = errors.flatMap((error) => error.diagnostics);
  return new TenonError(diagnostics, { cause: causes[0], errors: causes });
}

function disposalFailed(errors: readonly DisposalError[]): TenonError {
  const describe = ([subject, error]: DisposalError): Diagnostic =>
    toDiagnostic({
      code: 'disposal-failed',
      message: `disposing ${subject ? nameOfSubject(subject) : 'what a failed resolve had built'} threw: ${summarise(error)}`,
      hints: ['Every other disposer has run.'],
      fix: 'see `errors` for what was thrown, and where.',
    });
  return new TenonError(errors.map(describe), { errors: errors.map(([, error]) => error) });
}

const WAYS_OUT = {
  resolve:
    'let one of them do without the other while it is being built: keep the Lazy or Factory, and use it afterwards.',
  disposal: 'call dispose() without awaiting it there, or call it from outside. The disposal goes on.',
};

export function selfWaitError({ caller, loop, isCertain }: SelfWait, fix: string): TenonError {
  const names = loop.map(nameOfSubject).filter((name, i, all) => name !== all[i - 1]);
  const name = nameOfSubject(caller);
  const message = `${name} ${isCertain ? 'waits' : 'seems to wait'} for itself: ${[name, ...names].join(' → ')}.`;
  const path = names.map((each) => ({ name: each }));
  return new TenonError([toDiagnostic({ code: 'cycle', message, fix }, path)]);
}

/** The error for a call with the wrong number of arguments for the `Assisted` parameters of a step. */
export function argumentCountError(called: Step, caller: string, count: number): TenonError {
  return errorOf({ kind: 'argument-count', called, caller, least: count, most: count }, [called]);
}

/** `way` leads from what was asked for to where the fault is. */
export function explainRunFault(fault: RunFault, way: readonly Step[]): TenonError {
  switch (fault.kind) {
    case 'threw':
      return threw(fault.error, way);
    case 'observer-threw':
      return observerThrew(fault.error, way);
    case 'several':
      return several(fault.errors as TenonError[]);
    case 'disposal-failed':
      return disposalFailed(fault.errors);
    case 'self-wait':
      return selfWaitError(fault, WAYS_OUT[fault.on]);
    case 'too-few-arguments':
      return argumentCountError(fault.step, 'the call', fault.count);
    default: {
      const word = REFUSALS[fault.kind] as (fault: RunFault) => DiagnosticDraft;
      const error = new TenonError([toDiagnostic(word(fault), pathOf(way))]);
      if (fault.kind === 'no-scope' && !fault.isInOtherScope) outsideScopes.add(error);
      return error;
    }
  }
}
