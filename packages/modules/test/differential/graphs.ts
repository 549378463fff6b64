/** Random module graphs as plain data, and their modules for either framework. */

export const [DEFAULT, TRANSIENT, REQUEST] = [0, 1, 2];
const KEYS = 9;
/** Nothing ever provides it. */
const ABSENT = KEYS;

export interface ProviderPlan {
  key: number;
  kind: 'class' | 'useClass' | 'useValue' | 'useFactory' | 'asyncFactory' | 'useExisting';
  scope: number;
  needs: { key: number; optional: boolean }[];
  exported: boolean;
}

export interface ModulePlan {
  imports: number[];
  reExports: number[];
  global: boolean;
  /** A `twin` is a second dynamic module of the class before it. */
  form: 'static' | 'dynamic' | 'promised' | 'twin';
  providers: ProviderPlan[];
}

/** A provider needs only lower keys, since a cycle can hang NestJS. Most needs are aimed at what is nearby. */
export function randomPlan(seed: number): ModulePlan[] {
  let state = Math.imul(seed, 0x9e3779b1);
  const random = () => {
    let t = (state = (state + 0x6d2b79f5) | 0);
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const chance = (p: number) => random() < p;
  const pick = <T>(items: readonly T[]) => items[Math.floor(random() * items.length)];
  const range = (n: number) => [...Array(n).keys()];

  const count = pick([2, 3, 4, 5, 6]);
  const plan: ModulePlan[] = [];
  for (const i of range(count)) {
    const imports = range(count).filter((j) => j !== i && j > 0 && chance(j > i ? 0.45 : 0.08));
    if (i > 0 && !plan.some((each) => each.imports.includes(i))) pick(plan).imports.push(i);
    const form =
      plan.at(-1)?.form === 'dynamic' && chance(0.5)
        ? 'twin'
        : pick(['static', 'static', 'dynamic', 'promised'] as const);
    plan.push({ imports, reExports: [], global: i > 0 && chance(0.2), form: i ? form : 'static', providers: [] });
  }
  // A module is passed on by its class, and so twins go together.
  const classOf = (i: number) => (plan[i].form === 'twin' ? i - 1 : i);
  for (const module of plan) {
    const classes = module.imports.filter(() => chance(0.4)).map(classOf);
    module.reExports = module.imports.filter((i) => classes.includes(classOf(i)));
  }

  const scoped = new Set<number>();
  const transientsBehind = (key: number): ProviderPlan[] =>
    plan
      .flatMap(({ providers }) => providers.filter((each) => each.key === key))
      .flatMap((each) => {
        const under = () => each.needs.flatMap((need) => transientsBehind(need.key));
        return each.kind === 'useExisting' ? under() : each.scope === TRANSIENT ? [each, ...under()] : [];
      });
  for (const key of range(KEYS)) {
    const owners = new Set([pick(plan), ...(chance(0.35) ? [pick(plan)] : [])]);
    for (const module of owners) {
      const near = new Set([...module.imports, ...range(count).filter((i) => plan[i].global)]);
      for (const i of near) for (const j of plan[i].reExports) near.add(j);
      const offered = [...near].flatMap((i) => plan[i].providers.filter(({ exported }) => exported));
      const nearby = [...module.providers, ...offered].map((each) => each.key).filter((each) => each < key);
      const wanted = new Set(nearby.length ? range(pick([0, 1, 2, 3])).map(() => pick(nearby)) : []);
      const beyond = [...near]
        .flatMap((i) => plan[i].imports)
        .flatMap((i) => plan[i].providers.map((each) => each.key));
      if (chance(0.06) && beyond.some((each) => each < key)) wanted.add(pick(beyond.filter((each) => each < key)));
      if (key > 0 && chance(0.01)) wanted.add(pick(range(key)));
      // A consumer that reaches one transient twice may get one instance from NestJS, and gets two from Tenon.
      const held = new Set<ProviderPlan>();
      for (const need of wanted) {
        if (transientsBehind(need).some((each) => held.has(each))) wanted.delete(need);
        else for (const each of transientsBehind(need)) held.add(each);
      }

      let kind = pick(['class', 'useClass', 'useValue', 'useFactory', 'asyncFactory', 'useExisting'] as const);
      if ((kind === 'useExisting' && !wanted.size) || (kind === 'class' && (key % 3 || owners.size > 1)))
        kind = 'useClass';
      const keys = [...wanted].slice(0, kind === 'useValue' ? 0 : kind === 'useExisting' ? 1 : undefined);
      const isOwn = (need: number) => module.providers.some((each) => each.key === need);
      const needs = keys.map((need) => ({ key: need, optional: isOwn(need) && chance(0.2) }));
      const hasScope = kind !== 'useValue' && kind !== 'useExisting';
      if (hasScope && chance(0.1)) needs.push({ key: ABSENT, optional: true });
      const holdsScoped = keys.some((need) => scoped.has(need));
      const scopes =
        holdsScoped && chance(0.9) ? [REQUEST, REQUEST, TRANSIENT] : [DEFAULT, DEFAULT, DEFAULT, TRANSIENT, REQUEST];
      const scope = hasScope ? pick(scopes) : DEFAULT;
      if (scope === REQUEST || holdsScoped) scoped.add(key);
      module.providers.push({ key, kind, scope, needs, exported: chance(0.7) });
    }
  }
  return plan;
}

export interface Made {
  label: string;
  deps: (Made | undefined)[];
}

/** Made by `Function`, so that the compiler does not describe it, and its decorators are all that both sides know. */
const plainClass: (name: string) => any = new Function(
  'name',
  `return { [name]: class { constructor() { this.deps = [...arguments]; } } }[name];`,
) as any;

/** `kit` has the decorators of NestJS or of Tenon. Nothing else differs. */
export function build(plan: ModulePlan[], kit: any) {
  const keys = [...Array(KEYS + 1).keys()].map(
    (i) => [plainClass(`k${i}`), `k${i}`, Symbol.for(`k${i}`)][i % 3] as any,
  );
  const classes: any[] = [];
  const modules: any[] = [];
  const promises: Promise<unknown>[] = [];

  function provider({ key, kind, scope, needs }: ProviderPlan, label: string) {
    const provide = keys[key];
    if (kind === 'useValue') return { provide, useValue: { label, deps: [] } };
    if (kind === 'useExisting') return { provide, useExisting: keys[needs[0].key] };
    if (kind === 'useFactory' || kind === 'asyncFactory') {
      const inject = needs.map(({ key, optional }) => (optional ? { token: keys[key], optional } : keys[key]));
      const make = (...deps: unknown[]) => ({ label, deps });
      return {
        provide,
        scope,
        inject,
        useFactory: kind === 'useFactory' ? make : async (...deps: unknown[]) => make(...deps),
      };
    }
    const cls = kind === 'class' ? provide : plainClass(label);
    Object.assign(cls.prototype, { label });
    needs.forEach(({ key, optional }, index) => {
      kit.Inject(keys[key])(cls, undefined, index);
      if (optional) kit.Optional()(cls, undefined, index);
    });
    kit.Injectable(kind === 'class' ? { scope } : undefined)(cls);
    return kind === 'class' ? cls : { provide, useClass: cls, scope };
  }

  plan.forEach(({ form }, i) => {
    classes[i] = form === 'twin' ? classes[i - 1] : plainClass(`M${i}`);
    modules[i] = form === 'static' ? classes[i] : { module: classes[i] };
  });
  plan.forEach(({ imports, reExports, global, form, providers }, i) => {
    const entry = (j: number) =>
      j < i
        ? kit.forwardRef(() => modules[j])
        : plan[j].form === 'promised'
          ? (promises[j] ??= Promise.resolve(modules[j]))
          : modules[j];
    const metadata = {
      imports: imports.map(entry),
      providers: providers.map((each) => provider(each, `m${i}.k${each.key}`)),
      exports: [
        ...providers.filter(({ exported }) => exported).map(({ key }) => keys[key]),
        ...reExports.map((j) => classes[j]),
      ],
    };
    if (form !== 'twin') kit.Module(form === 'static' ? metadata : {})(classes[i]);
    if (form !== 'static') Object.assign(modules[i], metadata, { global });
    else if (global) kit.Global()(classes[i]);
  });
  return { keys, modules };
}
