// Makes the project that the build benchmark compiles: features of ten files, wired with Tenon.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const PARTS = ['model', 'ports', 'store', 'rules', 'mapper', 'events', 'service', 'controller', 'wiring', 'index'];

const SHARED = `
export interface Logger {
  info(message: string, fields?: Record<string, unknown>): void;
}
export interface Clock {
  now(): Date;
}
export interface Entity {
  readonly id: string;
}
export interface Repository<T extends Entity> {
  find(id: string): Promise<T | undefined>;
  list(where: (item: T) => boolean): Promise<T[]>;
  save(item: T): Promise<void>;
}
export interface Rule<T> {
  check(item: T): string[];
}
export type Result<T> = { ok: true; value: T } | { ok: false; problems: string[] };
`;

/** Feature n uses feature n / 2, so the features form a tree. */
function feature(n) {
  const name = `Item${n}`;
  const parent = n > 0 ? (n - 1) >> 1 : undefined;
  const ifParent = (text) => (parent === undefined ? '' : text);
  return {
    model: `
import type { Entity } from '../shared.js';

export type ${name}State = 'draft' | 'open' | 'closed';
export interface ${name}Line {
  readonly sku: string;
  readonly quantity: number;
  readonly price: number;
}
export interface ${name} extends Entity {
  readonly state: ${name}State;
  readonly lines: readonly ${name}Line[];
  readonly createdAt: Date;
}
export function totalOf${n}(item: ${name}): number {
  return item.lines.reduce((sum, { quantity, price }) => sum + quantity * price, 0);
}
`,
    ports: `
import type { Result } from '../shared.js';
import type { ${name}, ${name}Line } from './model.js';

export interface ${name}Api {
  create(id: string, lines: ${name}Line[]): Promise<Result<${name}>>;
  close(id: string): Promise<Result<${name}>>;
  open(): Promise<${name}[]>;
}
export interface ${name}View {
  id: string;
  total: string;
  skus: string[];
}
`,
    store: `
import type { Logger, Repository } from '../shared.js';
import type { ${name} } from './model.js';

export class ${name}Store implements Repository<${name}> {
  private readonly rows = new Map<string, ${name}>();

  constructor(private readonly log: Logger) {}

  async find(id: string): Promise<${name} | undefined> {
    return this.rows.get(id);
  }

  async list(where: (item: ${name}) => boolean): Promise<${name}[]> {
    return [...this.rows.values()].filter(where).sort((a, b) => a.id.localeCompare(b.id));
  }

  async save(item: ${name}): Promise<void> {
    this.rows.set(item.id, item);
    this.log.info('saved', { id: item.id, count: this.rows.size });
  }
}
`,
    rules: `
import type { Clock, Rule } from '../shared.js';
import { totalOf${n}, type ${name} } from './model.js';

export class ${name}Rules implements Rule<${name}> {
  constructor(private readonly clock: Clock) {}

  check(item: ${name}): string[] {
    const problems = item.lines.filter((line) => line.quantity <= 0).map((line) => \`\${line.sku} has no quantity\`);
    if (totalOf${n}(item) > 10_000) problems.push('too large');
    if (item.createdAt > this.clock.now()) problems.push('in the future');
    return problems;
  }
}
`,
    mapper: `
import { totalOf${n}, type ${name} } from './model.js';
import type { ${name}View } from './ports.js';

export function viewOf${n}(item: ${name}): ${name}View {
  const skus = [...new Set(item.lines.map(({ sku }) => sku))].sort();
  return { id: item.id, total: totalOf${n}(item).toFixed(2), skus };
}
`,
    events: `
import type { ${name} } from './model.js';

type Listener = (kind: 'created' | 'closed', item: ${name}) => void | Promise<void>;

export class ${name}Events {
  private readonly listeners = new Set<Listener>();

  on(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  async publish(...event: Parameters<Listener>): Promise<void> {
    await Promise.all([...this.listeners].map(async (listener) => listener(...event)));
  }
}
`,
    service: `
${ifParent(`import type { Item${parent}Api } from '../feature${parent}/index.js';`)}
import type { Clock, Repository, Result, Rule } from '../shared.js';
import { ${name}Events } from './events.js';
import type { ${name}, ${name}Line } from './model.js';
import type { ${name}Api } from './ports.js';

export class ${name}Service implements ${name}Api {
  constructor(
    private readonly store: Repository<${name}>,
    private readonly rule: Rule<${name}>,
    private readonly events: ${name}Events,
    private readonly clock: Clock,
    ${ifParent(`readonly parent: Item${parent}Api,`)}
  ) {}

  async create(id: string, lines: ${name}Line[]): Promise<Result<${name}>> {
    const item: ${name} = { id, lines, state: 'open', createdAt: this.clock.now() };
    const problems = this.rule.check(item);
    if (problems.length > 0) return { ok: false, problems };
    await this.store.save(item);
    await this.events.publish('created', item);
    return { ok: true, value: item };
  }

  async close(id: string): Promise<Result<${name}>> {
    const found = await this.store.find(id);
    if (found?.state !== 'open') return { ok: false, problems: ['not open'] };
    const item = { ...found, state: 'closed' as const };
    await this.store.save(item);
    await this.events.publish('closed', item);
    return { ok: true, value: item };
  }

  open(): Promise<${name}[]> {
    return this.store.list(({ state }) => state === 'open');
  }
}
`,
    controller: `
import type { Logger } from '../shared.js';
import { viewOf${n} } from './mapper.js';
import type { ${name}Api, ${name}View } from './ports.js';

export class ${name}Controller {
  constructor(
    private readonly api: ${name}Api,
    private readonly log?: Logger,
  ) {}

  async list(): Promise<${name}View[]> {
    return (await this.api.open()).map(viewOf${n});
  }

  async close(id: string): Promise<{ status: number; body: ${name}View | string[] }> {
    const result = await this.api.close(id);
    this.log?.info('closing', { id, ok: result.ok });
    return result.ok ? { status: 200, body: viewOf${n}(result.value) } : { status: 409, body: result.problems };
  }
}
`,
    wiring: `
import type { Container } from '@tenon/core';
import type { Repository, Rule } from '../shared.js';
import { ${name}Controller } from './controller.js';
import { ${name}Events } from './events.js';
import type { ${name} } from './model.js';
import type { ${name}Api } from './ports.js';
import { ${name}Rules } from './rules.js';
import { ${name}Service } from './service.js';
import { ${name}Store } from './store.js';

export function wire${n}(container: Container): void {
  container.register<Repository<${name}>>().to(${name}Store).singleton();
  container.register<Rule<${name}>>().to(${name}Rules).singleton();
  container.register<${name}Api>().to(${name}Service);
  container.register(${name}Events).singleton();
  container.register(${name}Controller);
}
`,
    index: `
export * from './model.js';
export * from './ports.js';
export * from './wiring.js';
`,
  };
}

export function writeProject(dir, fileCount) {
  const features = Array.from({ length: fileCount / PARTS.length }, (_, n) => n);
  const compilerOptions = {
    target: 'es2022',
    module: 'node20',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    sourceMap: true,
    rootDir: 'src',
    outDir: 'dist',
  };
  const files = {
    'package.json': JSON.stringify({ name: 'app', type: 'module' }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/shared.ts': SHARED,
    'src/main.ts': `
import { Container } from '@tenon/core';
import type { Clock, Logger } from './shared.js';
${features.map((n) => `import { wire${n} } from './feature${n}/index.js';`).join('\n')}

const container = new Container();
container.register<Logger>().toValue(console);
container.register<Clock>().toValue({ now: () => new Date() });
${features.map((n) => `wire${n}(container);`).join('\n')}
container.verify();
`,
  };
  for (const n of features)
    for (const [part, text] of Object.entries(feature(n))) files[`src/feature${n}/${part}.ts`] = text;
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text.trimStart());
  }
}
