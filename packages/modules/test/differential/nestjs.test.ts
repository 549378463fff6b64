/**
 * Runs random module graphs on real NestJS and on Tenon. Where Tenon alone refuses one, NestJS itself has to show that
 * it is a case of the table in docs/modules.md. TENON_GRAPHS=3000 makes a longer run.
 */
import * as nest from '@nestjs/common';
import { ContextIdFactory, NestFactory } from '@nestjs/core';
import * as tenon from '@tenon/modules';
import { containerOf } from '@tenon/modules/internal';
import {
  DEFAULT,
  REQUEST,
  TRANSIENT,
  build,
  randomPlan,
  type Made,
  type ModulePlan,
  type ProviderPlan,
} from './graphs';

const GRAPHS = Number(process.env.TENON_GRAPHS ?? 300);

type Resolve = (module: number, key: number) => Promise<Made>;

async function bootNest(plan: ModulePlan[]) {
  const { keys, modules } = build(plan, nest);
  const options = { logger: false, abortOnError: false } as const;
  const app = await NestFactory.createApplicationContext(modules[0], options).catch((error) => {
    if (!/can't resolve dependencies/.test(error.message)) throw error;
  });
  if (!app) return undefined;
  const request = (): Resolve => {
    const id = ContextIdFactory.create();
    return (module, key) => app.select(modules[module]).resolve(keys[key], id, { strict: true });
  };
  return { request };
}

async function bootTenon(plan: ModulePlan[]) {
  const { keys, modules } = build(plan, tenon);
  const app = await tenon.createApp(modules[0]);
  const request = (): Resolve => {
    const scope = app.container.createScope();
    return (module, key) => app.select(modules[module]).resolve(keys[key], scope);
  };
  return { request };
}

/** What each provider gives in two requests. Instances are numbered as they are met, so sharing shows. */
async function observe(plan: ModulePlan[], app: { request(): Resolve }) {
  const numbers = new Map<Made, number>();
  const describe = (made: Made | undefined): string => {
    if (!made) return 'none';
    if (numbers.has(made)) return `#${numbers.get(made)}`;
    numbers.set(made, numbers.size);
    return `${made.label}#${numbers.get(made)}(${made.deps.map(describe).join(' ')})`;
  };
  // Asked directly, NestJS keeps a transient for each request. An alias of one is seen through its consumers alone.
  const mayBeTransient = (key: number): boolean =>
    plan.some(({ providers }) =>
      providers.some((each) => each.key === key && (each.scope === TRANSIENT || isAliasOfTransient(each))),
    );
  const isAliasOfTransient = ({ kind, needs }: ProviderPlan) => kind === 'useExisting' && mayBeTransient(needs[0].key);
  const lines = [];
  for (const resolve of [app.request(), app.request()])
    for (const [i, { providers }] of plan.entries())
      for (const { key } of providers.filter((each) => !isAliasOfTransient(each)))
        lines.push(`m${i}.k${key}: ${describe(await resolve(i, key))}`);
  return lines;
}

const PROBE = 8;

/** The module whose provider NestJS injects for a key, in the same graph with nothing else that could fail. */
async function nestChoice(plan: ModulePlan[], module: number, key: number, without?: number) {
  const bare = plan.map((each, i) => ({
    ...each,
    providers: each.providers
      .filter((provider) => provider.key === key && i !== without)
      .map((provider) => ({ ...provider, kind: 'useValue' as const })) as ModulePlan['providers'],
  }));
  bare[module].providers.push({
    key: PROBE,
    kind: 'useFactory',
    scope: DEFAULT,
    needs: [{ key, optional: false }],
    exported: false,
  });
  const probe = await (await bootNest(bare))?.request()(module, PROBE);
  return probe && Number(probe.deps[0]!.label[1]);
}

/** Whether NestJS chose between two providers by nothing but their order. */
async function hasEqualRival(plan: ModulePlan[], module: number, key: number) {
  const chosen = await nestChoice(plan, module, key);
  const local = plan.map((each) => ({ ...each, global: false }));
  // The order of global modules follows from the whole tree, so here it is enough that there is a second one.
  if ((await nestChoice(local, module, key)) === undefined)
    return (await nestChoice(plan, module, key, chosen)) !== undefined;
  for (const first of plan.keys()) {
    // The imports that lead to `first` come before the others, the nearest first.
    const near = new Set([first]);
    for (const target of near) plan.forEach(({ reExports }, i) => reExports.includes(target) && near.add(i));
    const rank = (i: number) => (near.has(i) ? [...near].indexOf(i) : plan.length);
    const reordered = local.map((each) => ({ ...each, imports: each.imports.toSorted((a, b) => rank(a) - rank(b)) }));
    if ((await nestChoice(reordered, module, key)) !== chosen) return true;
  }
  return false;
}

/** Tenon's faults, each with the provider that it is in. */
async function faultsOf(plan: ModulePlan[]) {
  const { modules } = build(plan, tenon);
  const container = await containerOf(modules[0]);
  const { nodes, diagnostics } = container.inspect();
  const keyIn = (name: string) => Number(/k(\d)/.exec(name)![1]);
  return diagnostics
    .filter(({ severity }) => severity !== 'info')
    .map(({ code, path }) => {
      const node = nodes[path.at(code === 'captive-dependency' ? 0 : -2)!.node!];
      // Twins have one class, so the name leaves two modules to try.
      const first = Number(node.module![1]);
      const key = keyIn(node.key);
      const candidates = plan[first + 1]?.form === 'twin' ? [first, first + 1] : [first];
      const owners = candidates.filter((i) => plan[i].providers.some((each) => each.key === key));
      return { code, owners, key, wanted: keyIn(path.at(-1)!.name) };
    });
}

async function some<T>(items: T[], test: (item: T) => Promise<boolean>) {
  return (await Promise.all(items.map(test))).includes(true);
}

async function compare(plan: ModulePlan[]) {
  const faults = await faultsOf(plan);
  const inNest = await bootNest(plan);
  if (!faults.length) {
    expect(inNest).toBeDefined();
    expect(await observe(plan, await bootTenon(plan))).toEqual(await observe(plan, inNest!));
    return 'same instances';
  }
  await expect(bootTenon(plan)).rejects.toThrow();
  if (faults.some(({ code }) => code === 'missing-binding')) {
    if (!inNest) return 'both refuse';
    // NestJS finds the fault of a request-scoped or transient provider only when that is first used.
    await expect(observe(plan, inNest)).rejects.toThrow("can't resolve dependencies");
    return 'NestJS fails later';
  }
  if (!inNest) throw new Error('Only NestJS misses a provider.');

  const isAmbiguous = faults.some(({ code }) => code === 'ambiguous-binding');
  for (const { code, owners, key, wanted } of faults) {
    if (code === 'ambiguous-binding') {
      expect(await some(owners, (module) => hasEqualRival(plan, module, wanted))).toBe(true);
    } else {
      // NestJS made a singleton request-scoped.
      const isPerRequest = async (module: number) =>
        plan[module].providers.find((each) => each.key === key)!.scope !== REQUEST &&
        (await inNest.request()(module, key)) !== (await inNest.request()(module, key));
      expect([code, await some(owners, isPerRequest)]).toEqual(['captive-dependency', true]);
    }
  }
  return isAmbiguous ? 'two candidates' : 'captive';
}

test('Tenon and NestJS agree on what resolves and on what is shared', async () => {
  const outcomes: Record<string, number> = {};
  for (let seed = 1; seed <= GRAPHS; seed++) {
    const plan = randomPlan(seed);
    const outcome = await compare(plan).catch((error) => {
      error.message = `seed ${seed}: ${JSON.stringify(plan)}\n${error.message}`;
      throw error;
    });
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  if (process.env.TENON_GRAPHS) console.log(outcomes);
  expect(Object.keys(outcomes).sort()).toEqual([
    'NestJS fails later',
    'both refuse',
    'captive',
    'same instances',
    'two candidates',
  ]);
  expect(outcomes['same instances']).toBeGreaterThan(GRAPHS / 2);
}, 600_000);
