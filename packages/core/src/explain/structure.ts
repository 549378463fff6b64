/** The words for services that do not fit together. */
import { unmarkedParameters } from '../checks/one-cause';
import { aside, count, list } from '../diagnostics/format';
import { describeMember } from '../model/definition';
import type { FaultOf, Obstacle, StructureFault } from '../model/faults';
import type { ServiceStep, Step } from '../model/plan';
import { isService, serviceUnder, takesArguments } from '../model/steps';
import { labelOf, nameOf } from '../model/types';
import { className } from '../read/classes';
import { dialectOf, giveLifetime } from './dialect';
import { locationOf, nameOfStep } from './names';
import type { Wording, Wordings } from './wording';

function describeObstacle({ why, step, first }: Obstacle): string {
  const name = nameOfStep(step);
  return {
    'not-a-class': `it passes through ${name}`,
    decorator: `${name} is a decorator`,
    async: `${name} is asynchronous`,
    transient: `${name} is transient`,
    'other-lifetime': `${name} and ${nameOfStep(first)} have different lifetimes`,
  }[why];
}

function fixOfCycle({ start, next, context }: FaultOf<'cycle'>): string {
  const key = nameOf(next.key);
  const wait = `as in Lazy<${key}> or Factory<${key}>.`;
  const takesOwnKey = next === start || (next.kind === 'alias' && next.inner === start);
  const mayWrap = takesOwnKey && !context.obstacle && nameOfStep(start) !== key;
  if (!mayWrap || !isService(start) || start.inner || !start.cls) {
    const share = 'move what they share into a service of its own';
    if (!isService(start) || context.obstacle) return `${share}; or let one wait, ${wait}`;
    return `let ${nameOfStep(start)} take Lazy<${key}> in place of ${key}, and read its value only after construction; or ${share}.`;
  }
  const decorate = start.binding.found
    ? 'mark it @Decorates() in place of @Injectable()'
    : `register that one, and add this one with decorate<${key}>().with(${className(start.cls)})`;
  return `if it wraps another ${key}, ${decorate}. Otherwise let it wait, ${wait}`;
}

function torn({ services }: FaultOf<'torn'>): Wording {
  const [first, second] = services;
  const name = nameOfStep(first);
  const describe = ({ binding: { key, role, module, location }, lifetime }: ServiceStep): string =>
    `${lifetime} as ${nameOf(key)}${role === 'element' ? '[]' : ''}${module ? ` in ${module.name}` : ''}${aside(location)}`;
  const modules = [...new Set(services.map(({ binding }) => binding.module))];
  const owners = modules.length > 1 && modules.every(Boolean) ? modules.map((module) => module!.name) : undefined;
  const dialect = dialectOf(first.binding);
  const remedy = owners
    ? `provide it in ${owners[0]} only, export it there, and import ${owners[0]} in the others`
    : dialect.shareOne(name);
  return {
    message: `${name} has ${services.length} registrations${owners ? `, in ${list(owners)}` : ''}, and each makes its own instance.`,
    hints: [`It is ${list(services.map(describe))}.`],
    fix: `${remedy}; or, if that is meant, ${dialect.suppress('torn-lifetime')}.`,
    location: second.binding.location,
  };
}

function fixOfArguments(called: Step): string {
  const types = called.assisted.map(({ key }) => nameOf(key)).join(', ');
  const wanted = `Factory<${nameOf(called.key)}${types && `, [${types}]`}>`;
  return types
    ? `ask for ${wanted}, or call create() with those arguments.`
    : `ask for ${wanted}; or mark the parameters that the caller supplies as Assisted<T>.`;
}

function fixOfCount({ called, caller }: FaultOf<'argument-count'>): string {
  const unmarked = typeof caller === 'object' ? unmarkedParameters(called, caller) : [];
  if (unmarked.length === 0) return fixOfArguments(called);
  const edits = unmarked.map(({ member }) => `Assisted<${nameOf(member.type)}> for ${describeMember(member)}`);
  return `in ${nameOfStep(serviceUnder(called))}, write ${list(edits)}, which the caller supplies.`;
}

function callerOf({ caller }: FaultOf<'argument-count'>): string {
  if (caller === undefined) return 'injecting it';
  return typeof caller === 'string' ? caller : nameOf(caller);
}

function describeDecorator(decorator: Step): string {
  return isService(decorator) && decorator.cls ? `the decorator ${nameOfStep(decorator)}` : 'a decorator';
}

export const STRUCTURE: Wordings<StructureFault> = {
  cycle(fault) {
    const { start, next, context } = fault;
    const rule = 'A loop of properties needs synchronous, undecorated classes that are all singletons or all scoped';
    return {
      message: `${nameOfStep(start)} needs itself${next === start ? '' : `, through ${nameOfStep(next)}`}.`,
      hints: context.obstacle ? [`${rule}, but ${describeObstacle(context.obstacle)}.`] : [],
      fix: fixOfCycle(fault),
      location: locationOf(start),
    };
  },

  captive({ holder, held }) {
    const [singleton, scoped] = [nameOfStep(holder), nameOfStep(held)];
    return {
      message: `${singleton} is a singleton, but holds ${scoped}, which is ${held.kind === 'scope-value' ? 'a scope value' : 'scoped'}.`,
      hints: [`It would keep the first scope's ${scoped}, and use it in every later scope.`],
      fix: `${dialectOf(holder.binding).makeScoped(singleton)}; or take a Factory<${nameOf(held.key)}> and call it at each use, which resolves in the scope of that call.`,
      location: locationOf(holder),
    };
  },

  'captive-transient': ({ holder, held, context }) => ({
    message: `${nameOfStep(holder)} is a singleton, and keeps one ${nameOfStep(held)}, which is transient.`,
    fix: `nothing, if that is meant. Otherwise take a Factory<${nameOf(context.key)}>, or make it a singleton too.`,
    location: locationOf(holder),
  }),

  torn,

  shadowed({ singleton, key, replacement }) {
    const [name, label] = [nameOfStep(singleton), labelOf(key, replacement.name)];
    return {
      message: `a child container replaces ${label}, but shares the parent's ${name}, which keeps the parent's ${label}.`,
      fix: `register ${name} in the child too; or make it scoped; or, if that is meant, add .suppress('shadowed-binding', reason).`,
      location: replacement.location,
    };
  },

  outranked({ loser, winner, consumer }) {
    const label = labelOf(loser.key, loser.name);
    return {
      message: `a child container registers ${label}, but ${nameOfStep(consumer)} still gets the parent's, which has a condition${aside(winner.location)}.`,
      hints: ["A binding with a condition beats one with none, even a child container's."],
      fix: "write override in place of register, which replaces the conditional binding too; or, if that is meant, add .suppress('shadowed-binding', reason).",
      location: loser.location,
    };
  },

  'short-circuit'({ consumer, taken, key, meant, decorator }) {
    const [name, cls, proper] = [nameOfStep(consumer), nameOfStep(taken), nameOf(key)];
    const missed = decorator ? describeDecorator(decorator) : `the ${meant.lifetime} lifetime`;
    const suppress = consumer.binding.found
      ? dialectOf(consumer.binding).suppress('short-circuit')
      : `add .suppress('short-circuit', reason) to ${name}`;
    return {
      message: `${name} takes the class ${cls}, and so bypasses ${missed} of ${proper}.`,
      hints: [`${cls} is what provides ${proper}${aside(meant.binding.location)}.`],
      fix: `ask for ${proper}; or, if that is meant, ${suppress}.`,
      location: locationOf(consumer),
    };
  },

  'disposable-transient'({ service }) {
    const { binding } = service;
    const disown = binding.found ? 'add { externallyOwned: true }' : 'mark it .externallyOwned()';
    return {
      message: `${nameOfStep(service)} is transient and needs disposing, but no scoped service or singleton owns it.`,
      hints: ['Taken from the container outside a scope, it belongs to the caller, and Tenon never disposes it.'],
      fix: `${giveLifetime(binding, 'scoped')}; or take an Owned<${nameOf(service.key)}>; or, if callers dispose it, ${disown}.`,
      location: binding.location,
    };
  },

  'too-many-dependencies': (fault) => ({
    message: `${nameOfStep(fault.service)} has ${fault.count} dependencies.`,
    fix: 'see whether it does more than one job, or whether some of them belong behind one service.',
  }),

  'shared-assisted': ({ service }) => ({
    message: `${nameOfStep(service)} is ${service.lifetime} and has Assisted parameters, which only a transient can.`,
    hints: ['A shared instance would keep the arguments of its first caller.'],
    fix: `${giveLifetime(service.binding, 'transient')}${service.binding.found ? '' : ', or give the arguments with .withArguments()'}.`,
    location: service.binding.location,
  }),

  'argument-count'(fault) {
    const { called, least, most } = fault;
    const takes = count(called.assisted.length, 'Assisted parameter');
    const passed = takesArguments(called, least, 0) ? most : least;
    return {
      message: `${nameOfStep(serviceUnder(called))} has ${takes}, but ${callerOf(fault)} passes ${count(passed, 'argument')}.`,
      fix: fixOfCount(fault),
    };
  },

  'argument-type': ({ called, factory, position, given, wanted }) => ({
    message: `argument ${position + 1} of ${nameOf(factory)} is ${nameOf(given)}, but ${nameOfStep(serviceUnder(called))} takes ${nameOf(wanted)} there.`,
    fix: fixOfArguments(called),
  }),
};
