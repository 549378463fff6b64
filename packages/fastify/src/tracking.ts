/**
 * Tracks the handlers and hooks that are added after the plugin. Each runs in the scope of its own request, holds that
 * scope until its promise settles, and is checked at once if `inject` made it.
 */
import type { Container } from '@tenon/core';
import { isThenable } from '@tenon/core/request';
import type { FastifyInstance, FastifyRequest, RouteOptions } from 'fastify';
import { exchangeOf, type FastifyExchange } from './exchange';
import { binderOf, type Callback } from './inject';
import { HAS_OWN_HOOK, finishUnanswered, commitBeforeSend } from './send';

/** The steps that lead to an answer. They are refused once the scope has ended. */
const STEPS_BEFORE = ['onRequest', 'preParsing', 'preValidation', 'preHandler'];
/** The steps that send an answer or clear up. They run even after the scope has ended. */
const STEPS_AFTER = ['preSerialization', 'onSend', 'onError', 'onResponse', 'onTimeout', 'onRequestAbort'];
const HOOKS = [...STEPS_BEFORE, ...STEPS_AFTER];

const TRACKED = Symbol.for('tenon.fastify.watched');

/** The functions that need no wrapper: the plugin's own hooks, and the wrappers themselves. */
const tracked = new WeakSet<object>();

export function markTracked<F extends object>(hook: F): F {
  tracked.add(hook);
  return hook;
}

function runHandler(exchange: FastifyExchange, call: () => unknown): unknown {
  const result = exchange.track(call);
  if (result === exchange.reply || !isThenable(result)) return result;
  return result.then((value) => {
    const isUnanswered = value === undefined && exchange.isAbandoned && !exchange.reply.sent && !exchange.hasEnded;
    return isUnanswered ? finishUnanswered(exchange) : value;
  });
}

/** `step` is the name of a hook, `handler` or `errorHandler`. What is not a function is left for Fastify to refuse. */
function track<F>(value: F, step: string, container: Container): F {
  if (typeof value !== 'function' || tracked.has(value)) return value;
  const callback = binderOf(value as Callback)?.(container) ?? (value as Callback);
  const position = step === 'errorHandler' ? 1 : 0;
  const runsLate = step === 'errorHandler' || STEPS_AFTER.includes(step);
  // A proxy keeps the name, the length and the kind of the function, all of which Fastify reads.
  const wrapper = new Proxy(callback, {
    apply(target, self, args) {
      const exchange = exchangeOf(args[position] as FastifyRequest);
      const call = (): unknown => Reflect.apply(target, self, args);
      if (!exchange) return call();
      if (runsLate && exchange.hasEnded) return exchange.enter(call);
      return step === 'handler' ? runHandler(exchange, call) : exchange.track(call);
    },
  });
  return markTracked(wrapper) as F;
}

export function trackRoute(route: RouteOptions, container: Container): void {
  const steps = route as unknown as Record<string, unknown>;
  for (const step of ['handler', 'errorHandler', ...HOOKS]) {
    const given = steps[step];
    if (given === undefined) continue;
    steps[step] = Array.isArray(given)
      ? given.map((each) => track(each, step, container))
      : track(given, step, container);
  }
  steps.onSend = [
    ...[route.onSend ?? []].flat().filter((hook) => hook !== commitBeforeSend),
    markTracked(commitBeforeSend),
  ];
  route.config = { ...route.config, [HAS_OWN_HOOK]: true };
}

/** Makes an `onClose` hook wait for the drain. Fastify runs the last one first, and it may dispose the container. */
function afterDrain(hook: unknown, instance: FastifyInstance): unknown {
  if (typeof hook !== 'function') return hook;
  return new Proxy(hook, {
    apply: (target, self, args) => instance.requestScope.drain().then(() => Reflect.apply(target, self, args)),
  });
}

/** Fastify announces each route, but not its other callbacks. So the methods that add them are wrapped, as tracers do. */
export function trackContext(instance: FastifyInstance): void {
  if (TRACKED in instance) return;
  const methods = instance as unknown as Record<string, Callback>;
  const { addHook, setErrorHandler, setNotFoundHandler } = methods;
  // A child context inherits these methods, and may have a container of its own.
  Object.assign(instance, {
    [TRACKED]: true,
    addHook(this: FastifyInstance, name: string, hook: unknown) {
      if (name === 'onClose') return addHook.call(this, name, afterDrain(hook, this));
      return addHook.call(this, name, HOOKS.includes(name) ? track(hook, name, this.requestScope.container) : hook);
    },
    setErrorHandler(this: FastifyInstance, handler: unknown) {
      return setErrorHandler.call(this, track(handler, 'errorHandler', this.requestScope.container));
    },
    setNotFoundHandler(this: FastifyInstance, ...args: unknown[]) {
      return setNotFoundHandler.apply(
        this,
        args.map((arg) => track(arg, 'handler', this.requestScope.container)),
      );
    },
  });
}
