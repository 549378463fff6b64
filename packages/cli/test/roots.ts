// Composition roots in plain JavaScript, which load quickly.

export const ODD_NAMES = [
  '</script><img src=x onerror="alert(1)">',
  '<!-- <script>',
  `"quoted" 'twice' \\N \\`,
  'Map<A, B[]> {x} (y) |z|',
  'two\nlines',
  '日本語 сервис 🙂',
  '%%{init}%% `code` **bold** &amp; #35; $$x$$',
  '__proto__',
];

/** A chain of services with those names. The last one is missing. */
export const oddRoot = `
  import { Container, token } from '@tenon/core';
  const container = new Container();
  const keys = ${JSON.stringify(ODD_NAMES)}.map((name) => token(name));
  keys.slice(1).forEach((next, i) => container.register(keys[i]).toFactory((_) => ({}), [next]));
  export default container;`;

/** Each service needs the logger and up to three later ones. Service1500 also needs what nothing provides. */
export const largeRoot = (size: number) => `
  import { Container, token } from '@tenon/core';
  const container = new Container();
  const keys = Array.from({ length: ${size - 1} }, (_, i) => token('Service' + i));
  const logger = token('Logger');
  container.register(logger).toValue({});
  keys.forEach((key, i) => {
    const needs = [logger, keys[i + 1 + (i % 7)], keys[i + 20 + (i % 13)], keys[2 * i + 50], i === 1500 && token('Mailer')];
    container.register(key).toFactory(() => ({}), needs.filter(Boolean)).singleton();
  });
  export default container;`;

/** A root module. UsersModule does not export Users, which Orders needs. */
export const moduleRoot = `
  import { token } from '@tenon/core';
  import { Injectable } from '@tenon/decorators';
  import { Module } from '@tenon/modules';
  const service = (cls, ...deps) => (Injectable({ deps })(cls), cls);
  const module = (cls, metadata) => (Module(metadata)(cls), cls);
  const URL = token('Url');
  const Db = service(class Db {}, URL);
  const Users = service(class Users {}, Db);
  const Stock = service(class Stock {}, Db);
  const Orders = service(class Orders {}, Stock, Users);
  const DataModule = module(class DataModule {}, { providers: [Db, { provide: URL, useValue: 'hunter2' }], exports: [Db] });
  const UsersModule = module(class UsersModule {}, { imports: [DataModule], providers: [Users] });
  export default module(class AppModule {}, { imports: [DataModule, UsersModule], providers: [Orders, Stock] });`;

/** A fault at the end of a path of this many services. */
export const chainRoot = (length: number) => `
  import { Container, token } from '@tenon/core';
  const container = new Container();
  const keys = Array.from({ length: ${length} }, (_, i) => token('ServiceNumber' + i));
  keys.slice(1).forEach((next, i) => container.register(keys[i]).toFactory((_) => ({}), [next]));
  export default container;`;

const parts = Array.from({ length: 125 }, (_, i) => `Part${i}`);

/** Too large for one view. Billing is registered first, but the shortest way to the missing Mailer is from shipping. */
export const foldersApp = {
  'folders/tsconfig.json': { compilerOptions: { target: 'es2022', lib: ['esnext'], module: 'node20', types: [] } },
  'folders/parts/services.ts': `${parts.map((name) => `export class ${name} {}`).join('\n')}
    export class Wide { constructor(${parts.slice(0, 20).map((name) => `p${name}: ${name}`)}) {} }`,
  'folders/types.ts': `export interface Mailer { send(): void }
    export interface Prices { of(): number }
    export interface ApplicationEventEnvelope<T> { event: T }
    export interface ShipmentOfAnOrderWasCancelled { cancelled: true }
    export interface ShipmentOfAnOrderWasDelivered { delivered: true }`,
  'folders/billing/services.ts': `import type { Mailer, Prices } from '../types.js';
    export class Settings {}
    export class Invoices { constructor(mailer: Mailer) {} }
    export class Accounts { constructor(invoices: Invoices) {} }
    export class SqlPrices { of = () => 1 }
    export class Caching { of = () => 1; constructor(inner: Prices) {} }
    export class Timing { of = () => 1; constructor(inner: Prices) {} }`,
  'folders/shipping/services.ts': `import type { Mailer } from '../types.js';
    export class Settings {}
    export class Labels { constructor(mailer: Mailer) {} }
    export class TransactionalOutboxRepository<T> {}`,
  'folders/root.ts': `import { Container, type Any } from '@tenon/core';
    import * as billing from './billing/services.js';
    import * as parts from './parts/services.js';
    import { Labels, Settings, TransactionalOutboxRepository } from './shipping/services.js';
    import type * as types from './types.js';
    class Reports {
      constructor(
        billed: billing.Settings,
        shipped: Settings,
        cancelled: TransactionalOutboxRepository<types.ApplicationEventEnvelope<types.ShipmentOfAnOrderWasCancelled>>,
        delivered: TransactionalOutboxRepository<types.ApplicationEventEnvelope<types.ShipmentOfAnOrderWasDelivered>>,
      ) {}
    }
    const container = new Container();
    for (const cls of [billing.Invoices, billing.Accounts, billing.Settings, Labels, Settings, Reports]) container.register(cls);
    container.register<TransactionalOutboxRepository<Any>>().to(TransactionalOutboxRepository);
    container.register<types.Prices>().to(billing.SqlPrices);
    container.decorate<types.Prices>().with(billing.Caching);
    container.decorate<types.Prices>().with(billing.Timing);
    container.scan(parts).asSelf();
    export default container;`,
};
