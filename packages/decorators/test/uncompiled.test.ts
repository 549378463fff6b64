import { Container, TenonError, token } from '@tenon/core';
import { LEGACY, REFLECTED, STANDARD, messageOf, thrown, withoutCompiler } from './support';

const MODES = Object.entries({
  'legacy decorators': LEGACY,
  'legacy decorators and assigned fields': { ...LEGACY, useDefineForClassFields: false },
  'standard decorators': STANDARD,
  'standard decorators and assigned fields': { useDefineForClassFields: false },
});

describe.each(MODES)('with lists and %s', (_, options) => {
  const run = (source: string) => withoutCompiler(source, options);

  it('lifetimes, lists and marked properties work, and are inherited', () => {
    const { container, Heir, Own, Clock } = run(`
      const URL = token('url');
      @Injectable({ lifetime: 'singleton' }) export class Clock {}
      @Injectable({ lifetime: 'scoped', deps: [Clock, named(URL, 'main')] })
      class Base {
        @PropertyInject(URL) @Named('replica') replica;
        @Inject(() => Later) later;
        @Inject('absent') @Optional() absent = 'initial';
        constructor(public clock, public url) {}
      }
      export class Heir extends Base { @PropertyInject(Clock) second; field = 1; }
      export class Own extends Base { constructor() { super('own', 'own'); } }
      class Later { later = true; }

      export const container = new Container();
      for (const cls of [Clock, Heir, Own, Later]) container.register(cls);
      for (const name of ['main', 'replica']) container.register(URL).toValue(name).named(name);
    `);
    container.verify();
    const [scope, clock] = [container.createScope(), container.get(Clock)];
    const properties = { replica: 'replica', later: { later: true }, absent: 'initial' };
    expect({ ...scope.get(Heir) }).toEqual({ ...properties, clock, url: 'main', second: clock, field: 1 });
    expect({ ...scope.get(Own) }).toEqual({ ...properties, clock: 'own', url: 'own' });
    expect(scope.get(Heir)).toBe(scope.get(Heir));
  });

  it('a class with no metadata is refused, and never given undefined', () => {
    const { Greeter, Page } = run(`
      @Injectable() export class Greeter { constructor(clock) {} }
      export class Page { @PropertyInject() log; }
    `);
    expect(thrown(() => new Container().create(Greeter)).message).toMatch(
      /^missing-metadata[^]*Greeter[^]*@tenon\/compiler\/vite, \/esbuild/,
    );
    expect(thrown(() => new Container().create(Page)).message).toMatch(/^missing-metadata.*Page\.log/);
  });

  it.each(['static shared', 'get computed() { return 1; }'])('the guard sees `%s`', (member) => {
    const { Page } = run(`export class Page { @PropertyInject('url', { allowPrivate: true }) ${member} }`);
    expect(thrown(() => new Container().create(Page)).code).toBe('inaccessible-property');
  });

  it.each([
    [
      'class A { @PropertyInject() run() {} }',
      /@PropertyInject is on (A\.)?run, which is a method[^]*does not inject into methods/,
    ],
    ['class A { @Injectable() field }', /@Injectable is on (A\.)?field, which is a property[^]*put it on a class/],
    ['@Optional() class A {}', /@Optional is on A, which is a class/],
    ['@Injectable class A {}', /@Injectable is used with no parentheses/],
    ['class A { @PropertyInject field }', /@PropertyInject is used with no parentheses/],
    ['class A { @Optional field }', /@Optional is used with no parentheses/],
    ['@Injectable({ singleton: true }) class A {}', /the unknown option "singleton"/],
    ["@Injectable('singleton') class A {}", /got a string/],
    ["@Injectable({ lifetime: 'request' }) class A {}", /"request", which is not a lifetime/],
    ["class A { @Inject('a') @PropertyInject('b') field }", /is given two keys/],
  ])('`%s` is invalid-decorator', (source, message) => {
    const error = thrown(() => run(source));
    expect([error.code, error.message]).toEqual(['invalid-decorator', expect.stringMatching(message)]);
  });

  it('a key from an import cycle is refused where it is written', () => {
    expect(thrown(() => run('class A { @Inject(undefined) field }')).message).toMatch(
      /^invalid-key.*field is undefined[^]*import cycle/,
    );
  });
});

describe('with standard decorators alone', () => {
  it('a #private field is refused unless it is allowed', () => {
    const { Refused, Allowed } = withoutCompiler(
      `export class Refused { @PropertyInject('url') #url; }
       export class Allowed { @PropertyInject('url', { allowPrivate: true }) #url; get url() { return this.#url; } }`,
      STANDARD,
    );
    const container = new Container();
    container.register(token.for('url')).toValue('shop.db');
    expect(thrown(() => container.create(Refused)).code).toBe('inaccessible-property');
    expect(container.create(Allowed)).toHaveProperty('url', 'shop.db');
  });
});

describe('with reflect-metadata', () => {
  const CLOCK = '@Injectable() export class Clock {}';

  it('classes need no key, and the decorators supply the rest', () => {
    const { Heir, Clock } = withoutCompiler(
      `${CLOCK}
      class Absent {}
      @Injectable() class Service {
        @PropertyInject() property: Clock;
        constructor(public clock: Clock, @Named('utc') public utc: Clock, @Inject('url') public url: string, @Optional() public absent?: Absent) {}
      }
      export class Heir extends Service {}`,
      REFLECTED,
    );
    const container = new Container();
    container.register(Clock).singleton();
    container.register(Clock).toValue('utc').named('utc');
    container.register(token.for('url')).toValue('shop.db');
    const clock = container.get(Clock);
    expect({ ...container.create<object, []>(Heir) }).toStrictEqual({
      property: clock,
      clock,
      utc: 'utc',
      url: 'shop.db',
      absent: undefined,
    });
  });

  it.each([
    'Mailer',
    'Clock[]',
    '() => Clock',
    'string',
    'number',
    'Promise<Clock>',
    'Lazy<Clock>',
    'Scope',
    'InjectionSite',
    'undefined',
  ])('a parameter of the type %s is missing-metadata', (type) => {
    const source = `${CLOCK} interface Mailer {} @Injectable() export class Service { constructor(given: ${type}) {} }`;
    const { Service } = withoutCompiler(source, REFLECTED);
    expect(thrown(() => new Container().create(Service)).code).toBe('missing-metadata');
  });

  it('that error explains itself', () => {
    const source = 'interface Mailer {} @Injectable() export class Service { constructor(mailer: Mailer) {} }';
    expect(messageOf(() => new Container().create(withoutCompiler(source, REFLECTED).Service))).toMatchSnapshot();
  });

  it("an undecorated subclass with a constructor is not given its base's dependencies", () => {
    const { Heir } = withoutCompiler(
      `${CLOCK} @Injectable() class Base { constructor(clock: Clock) {} }
       export class Heir extends Base { constructor(url: string) { super(new Clock()); } }`,
      REFLECTED,
    );
    expect(thrown(() => new Container().create(Heir)).code).toBe('missing-metadata');
  });

  it('a parameter of a method with no @Provides is refused', () => {
    const { A } = withoutCompiler("export class A { run(@Inject('a') a) {} }", REFLECTED);
    expect(thrown(() => new Container().create(A)).message).toContain('a method parameter, but no @Provides');
  });
});

describe('in plain JavaScript', () => {
  it('a rest parameter takes single services as they are', () => {
    const { Clock, Holder } = withoutCompiler(
      'export class Clock {} export class Holder { constructor(...held) { this.held = held; } }',
      STANDARD,
    );
    for (const deps of [[Clock], [Clock, Clock]]) {
      const container = new Container();
      container.register(Clock);
      container.register(Holder, deps as never);
      expect(container.get(Holder)).toEqual({ held: deps.map(() => expect.any(Clock)) });
    }
  });

  it('a list fills a rest parameter, a default stays, and withArguments goes by index', () => {
    const { container, Checker, Client } = withoutCompiler(
      `const RULE = token('rule');
      export class Checker { constructor(limit, ...rules) { Object.assign(this, { limit, rules }); } }
      export class Client { constructor(url, retries = 3) { Object.assign(this, { url, retries }); } }
      export const container = new Container();
      for (const rule of ['a', 'b']) container.append(RULE).toValue(rule);
      container.register(Checker, [value(5), all(RULE)]);
      container.register(Client).withArguments({ 0: 'shop.db' });`,
      STANDARD,
    );
    container.verify();
    expect({ ...container.get(Checker), ...container.get(Client) }).toEqual({
      limit: 5,
      rules: ['a', 'b'],
      url: 'shop.db',
      retries: 3,
    });
  });
});

describe.each([MODES[0], MODES[2]])('a second copy of Tenon, with %s', (_, options) => {
  it('marks classes and throws errors that this copy understands', async () => {
    let copy!: typeof import('@tenon/core');
    await jest.isolateModulesAsync(async () => {
      copy = { ...jest.requireActual('@tenon/core'), ...jest.requireActual('@tenon/decorators') };
    });
    expect(copy.Container).not.toBe(Container);
    const { Page, URL } = withoutCompiler(
      `export const URL = token('url');
       @Injectable({ lifetime: 'singleton', deps: [lazy(URL)] })
       export class Page { @Inject('title') title; constructor(public url) {} }`,
      options,
      copy,
    );
    const container = new Container();
    container.register(Page);
    container.register(URL).toValue('shop.db');
    container.register(token.for('title')).toValue('Shop');
    expect(container.get(Page)).toMatchObject({ title: 'Shop', url: { value: 'shop.db' } });
    expect(container.get(Page)).toBe(container.get(Page));
    expect(container.has(token('url'))).toBe(false);
    expect(() => new copy.Container().get(Page)).toThrow(TenonError);
    expect(container).toBeInstanceOf(copy.Container);
  });
});

it.each([
  'object',
  'number[]',
  '() => void',
  'string',
  'number',
  'boolean',
  'symbol',
  'bigint',
  'Promise<1>',
  'Map<1, 1>',
  'Set<1>',
  'Date',
])('a parameter of the type %s is unknown to reflection', (type) => {
  const { Page } = withoutCompiler(`@Injectable() export class Page { constructor(a: ${type}) {} }`, REFLECTED);
  expect(thrown(() => new Container().create(Page)).code).toBe('missing-metadata');
});

it("a class of the user's with the name of a built-in is known to reflection", () => {
  const source = 'export class Map {} @Injectable() export class Page { constructor(readonly map: Map) {} }';
  const exports = withoutCompiler(source, REFLECTED);
  const container = new Container();
  container.register(exports.Map);
  expect(container.create<any, []>(exports.Page).map).toBeInstanceOf(exports.Map);
});
