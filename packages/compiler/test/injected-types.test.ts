/** The types of parameters and properties that `emitDecoratorMetadata` cannot record. */
import { Container } from '@tenon/core';
import { compilers, sources } from './compile';

const FILES = {
  'src/repo.ts': `export class Repo {}`,
  'src/effect.ts': `export class Unloaded {}\nthrow new Error('An import was added.');`,
  'src/main.ts': `import { keyOf } from '@tenon/core';
    import { Injectable, PropertyInject } from '@tenon/decorators';
    import type { Repo } from './repo.js';
    import type { Unloaded } from './effect.js';
    import { Unloaded as AlsoUnloaded } from './effect.js';
    interface Logger { name: string }
    interface Store<T> { item: T }
    export const LOGGER = keyOf<Logger>(), DATES = keyOf<Store<Date>>(), REPOS = keyOf<Store<Repo>>();
    @Injectable() export class Early { constructor(readonly late: Late) {} }
    @Injectable() export class Late {}
    @Injectable() export class Typed { constructor(readonly repo: Repo, a?: Unloaded, b?: AlsoUnloaded) {} }
    @Injectable() export class Quiet { constructor(readonly log: Logger | null) {} }
    @Injectable() export class Both { constructor(readonly dates: Store<Date>, readonly repos: Store<Repo>) {} }
    @Injectable() export class Page { @PropertyInject() log!: Logger }`,
};

describe.each([
  ['a plugin', { experimentalDecorators: true, useDefineForClassFields: true }],
  ['a plugin', { useDefineForClassFields: false }],
  ['tenon build', { experimentalDecorators: true, useDefineForClassFields: false }],
  ['tenon build', { useDefineForClassFields: true }],
] as const)('compiled by %s under %j', (name, options) => {
  const logger = { name: 'log' };
  let app: any;
  let container: Container;
  beforeAll(() => {
    const load = compilers[name](sources(FILES, options), options);
    app = { ...load('main'), ...load('repo') };
  });
  beforeEach(() => {
    container = new Container();
  });
  const get = (name: string, ...others: string[]): any => {
    for (const each of [name, ...others]) container.register(app[each]);
    return container.get(app[name]);
  };

  test('a constructor can name a class that is declared further down', () => {
    expect(get('Early', 'Late').late).toBeInstanceOf(app.Late);
  });

  test('a class that is imported as a type resolves, and no import is added', () => {
    expect(get('Typed', 'Repo').repo).toBeInstanceOf(app.Repo);
  });

  test('Logger | null gets the logger', () => {
    container.register(app.LOGGER).toValue(logger);
    expect(get('Quiet').log).toBe(logger);
  });

  test('Logger | null gets null if there is none', () => {
    expect(get('Quiet').log).toBeNull();
  });

  test('two forms of one generic are two services', () => {
    container.register(app.DATES).toValue('dates');
    container.register(app.REPOS).toValue('repos');
    expect(get('Both')).toEqual({ dates: 'dates', repos: 'repos' });
  });

  test('a marked property is set', () => {
    container.register(app.LOGGER).toValue(logger);
    expect(get('Page').log).toBe(logger);
  });
});
