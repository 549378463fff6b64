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
