// Plans, in the root's process, the calls that the compiler saw. None of their files is loaded for that.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Use, Uses } from '@tenon/compiler/internal';
import {
  token,
  type Container,
  type Diagnostic,
  type Resolvable,
  type SourceLocation,
  type TenonError,
} from '@tenon/core';
import type * as Requests from '@tenon/core/request';
import { placeOf } from '../text';

/** The records below use only what format 1 has, which every core reads. */
const FORMAT = { $tenon: 1 };

/** Gives the tokens of `token.for` the ids that their declarations would, had those run. */
export function declareSharedTokens({ sharedTokens }: Uses): void {
  const declare = token.for as (name: string, call: object) => unknown;
  for (const { id, name } of sharedTokens) declare(name, { ...FORMAT, call: true, id });
}

/** The project's copy of the core, since only that knows the container as its own. */
function requestsOf(root: string): typeof Requests {
  const require = createRequire(resolve(root));
  return require(require.resolve('@tenon/core/request', { paths: [resolve(root), __dirname] }));
}

/** Starts a path with its call. For a class, it names the properties again, which were planned as further parameters. */
function pathFrom(use: Use, path: Diagnostic['path']): Diagnostic['path'] {
  if ('key' in use) return [{ name: use.name, location: use.location }, ...path];
  const need = use.parameters[Number(/\d+/.exec(path[0]?.member ?? '')) - 1];
  return need?.isProperty ? path.with(0, { ...path[0], member: `property ${JSON.stringify(need.name)}` }) : path;
}

function faultsOf(use: Use, container: Container, { Injection }: typeof Requests): readonly Diagnostic[] {
  const keyOf = (type: object): Resolvable<unknown> => ({ ...FORMAT, ...type }) as unknown as Resolvable<unknown>;
  const { name, location } = use;
  try {
    if ('key' in use) new Injection(keyOf(use.key)).check(container);
    else if (!use.unless || !container.has(keyOf(use.unless))) {
      const call = { ...FORMAT, call: true, ...location, parameters: use.parameters };
      Injection.ofFunction(() => undefined, undefined, name, call).check(container);
    }
    return [];
  } catch (error) {
    const { diagnostics } = error as Partial<TenonError>;
    if (!diagnostics) throw error;
    return diagnostics.map((each) => ({
      ...each,
      path: pathFrom(use, each.path),
      location: each.location ?? location,
    }));
  }
}

/** Why a call that has this fault may be right all the same, as a sentence. */
function doubtAbout(
  { code, path }: Diagnostic,
  use: Use,
  { registrations, addsMore }: Uses,
  hasRun: (at: SourceLocation) => boolean,
): string | undefined {
  if (use.doubt) return use.doubt;
  if (code === 'ambiguous-binding') return 'At run time the call may have the class or the module that decides.';
  if (code !== 'missing-binding') return undefined;
  const missing = path.at(-1)!.name.replace(/<.*|\[\]$| named .*/s, '');
  const elsewhere = registrations.find(
    ({ key, location }) => (key.name ?? key.id.slice(key.id.indexOf('#') + 1)) === missing && !hasRun(location),
  );
  if (elsewhere) return `It is registered at ${placeOf(elsewhere.location)}, which may run later or on a condition.`;
  return addsMore && `More is registered at ${placeOf(addsMore)}, after the root has loaded.`;
}

/** Where the bindings were registered. A conditional one is left out: it may hold for a consumer that is not loaded. */
function placesOfBindings(container: Container): Set<string> {
  const { nodes } = container.inspect();
  return new Set(
    nodes.flatMap(({ registeredAt, conditional }) => (registeredAt && !conditional ? [placeOf(registeredAt)] : [])),
  );
}

/** The faults of the calls, but for those that the graph has already. It locks the container. */
export function diagnoseUses(
  container: Container,
  root: string,
  uses: Uses,
  known: readonly Diagnostic[],
): Diagnostic[] {
  if (uses.uses.length === 0) return [];
  const requests = requestsOf(root);
  const reported = new Set(known.map(({ message }) => message));
  const isStrict = Reflect.get(container, Symbol.for('tenon.container')).settings?.strict === true;
  let places: Set<string> | undefined;
  const hasRun = (at: SourceLocation): boolean => (places ??= placesOfBindings(container)).has(placeOf(at));
  return uses.uses.flatMap((use) =>
    faultsOf(use, container, requests)
      .filter(({ message }) => !reported.has(message))
      .map((fault): Diagnostic => {
        const doubt = doubtAbout(fault, use, uses, hasRun);
        if (!doubt) return fault;
        return { ...fault, severity: isStrict ? 'warning' : 'info', suspicion: true, hints: [...fault.hints, doubt] };
      }),
  );
}
