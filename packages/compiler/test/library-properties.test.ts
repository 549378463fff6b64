/** The property guard, over the shapes that libraries publish and that the generated hierarchies do not have. */
import { Container, TenonError, type PropertySelector } from '@tenon/core';
import { compilers, sources } from './compile';

const FILES = {
  'node_modules/vendor/package.json': { name: 'vendor' },
  'node_modules/vendor/index.d.ts': `export declare class Logger { log(): void }
    export declare class Hidden { private logService; private helpService; private given; constructor(given?: Logger) }
    export declare class Defaulted { log: Logger; constructor(log?: Logger) }
    export declare class Holder<T> { heldService: T }
    export declare class Augmented {}
    export interface Widget { logService: Logger }
    export declare const Widget: { new (): Widget };
    export declare function Frozen<T>(cls: new () => T): new () => Readonly<T>;
    export declare const Untyped: any;`,
  // As a minifier leaves it, with no class under its own name.
  'node_modules/vendor/index.js': `exports.Logger = class a { log() {} };
    exports.Hidden = class b { logService; helpService() {} constructor(given) { this.given = given } };
    exports.Defaulted = class c { constructor(log = 'its own') { this.log = log } };
    exports.Holder = class d { heldService };
    exports.Augmented = class e {};
    exports.Widget = class f {};
    exports.Frozen = () => class g {};
    exports.Untyped = class Untyped { logService };`,
  'src/mixed.ts': `import { Defaulted } from 'vendor';
    export const Mixin = <B extends new (...args: any[]) => object>(base: B) => class extends base {};
    export const Mixed = Mixin(Defaulted);`,
  'src/main.ts': `import type { Container, Named } from '@tenon/core';
    import { Augmented, Frozen, Hidden, Holder, Logger, Untyped, Widget } from 'vendor';
    import { Mixed, Mixin } from './mixed.js';
    // @ts-ignore
    import type { Lost } from 'nowhere';
    declare module 'vendor' { interface Augmented { logService: Logger } }
    class Source { logService!: Logger }
    const Audited = <T,>() => class { auditService!: Named<T, 'audit'> };

    export { Logger };
    export const provide = (c: Container) => {
      c.register(Logger).singleton();
      c.register(Logger).named('audit').singleton().suppress('torn-lifetime', 'each has its own');
    };
    export class OnHidden extends Hidden {}
    export class OnMixed extends Mixed {}
    export class OnHolder extends Mixin(Holder<Logger>) {}
    export class OnAugmented extends Augmented {}
    export class OnWidget extends Widget {}
    export class OnFrozen extends Frozen(Source) {}
    export class OnUntyped extends Untyped {}
    export class OnAudited extends Audited<Logger>() {}
    export class OnError extends Error { constructor() { super('lost') } }
    export class WithLost { lost!: Lost; anything: any }
    export const widget = (c: Container) => c.create(Widget);
    export const holder = (c: Container) => c.buildUp(new Holder<Logger>());
    export const untyped = (c: Container) => c.buildUp(new Untyped());`,
};

const byName: PropertySelector = ({ name }) => name.endsWith('Service');

describe.each(Object.entries(compilers))('compiled by %s', (_, compile) => {
  let app: any;
  beforeAll(() => (app = compile(sources(FILES))('main')));
  const byKey: PropertySelector = ({ key }) => key === app.Logger;

  function containerOf(propertySelector: PropertySelector, cls?: any, strict = false) {
    const container = new Container({ propertySelector, strict });
    app.provide(container);
    if (cls) container.register(cls);
    return container;
  }
  const said = (container: Container) => container.diagnose().map(({ code, message }) => `${code}: ${message}`);

  it.each([
    ['OnAugmented', 'logService', 'that an augmentation adds to a base'],
    ['OnWidget', 'logService', 'of a base that is declared as a variable'],
    ['OnHolder', 'heldService', 'of a generic base under a mixin'],
  ])('injects %s.%s, a property %s', (name, property) => {
    for (const selector of [byName, byKey]) {
      const container = containerOf(selector, app[name]);
      expect(said(container)).toEqual([]);
      expect(container.get<any>(app[name])[property]).toBe(container.get(app.Logger));
    }
  });

  it('injects a class that is declared as a variable, and a generic one in buildUp', () => {
    expect(app.widget(containerOf(byKey)).logService).toBeInstanceOf(app.Logger);
    expect(app.holder(containerOf(byKey)).heldService).toBeInstanceOf(app.Logger);
  });

  it("keeps the name that a function's class asks for", () => {
    const container = containerOf(byKey, app.OnAudited);
    const { auditService } = container.get<any>(app.OnAudited);
    expect(auditService).toBeInstanceOf(app.Logger);
    expect(auditService).not.toBe(container.get(app.Logger));
  });

  it('fills a defaulted parameter of a minified base, under a mixin that another file applied', () => {
    const container = containerOf(byName, app.OnMixed);
    expect(container.get<any>(app.OnMixed).log).toBe(container.get(app.Logger));
  });

  it('refuses what a mapped type makes read-only', () => {
    expect(said(containerOf(byName, app.OnFrozen))).toEqual([expect.stringMatching(/logService.* is read-only/)]);
  });

  it('refuses a private field, and does not take a private method for one', () => {
    expect(said(containerOf(byName, app.OnHidden))).toEqual([
      'inaccessible-property: Hidden.logService, which OnHidden inherits, is private, so it cannot be injected.',
    ]);
  });

  it('suspects a private member whose type is hidden from a selector that reads the key', () => {
    containerOf(byKey, app.OnHidden).verify();
    expect(() => containerOf(byKey, app.OnHidden, true).verify()).toThrow(TenonError);
    const [{ message, hints, fix }, ...others] = containerOf(byKey, app.OnHidden).diagnose();
    expect([message, ...hints, fix, ...others]).toEqual([
      'the propertySelector goes by key, but Tenon cannot tell the key of "logService" in Hidden.',
      'The type is not known: a declaration file leaves out the type of a private member. If it is a service, nothing injects it.',
      "if nothing there needs injecting, say so before the selector reads the key, as in p => p.access !== 'private' && p.key === …. Otherwise select it by its name.",
    ]);
    expect(said(containerOf((p) => p.access !== 'private' && p.key === app.Logger, app.OnHidden))).toEqual([]);
  });

  it('suspects a type whose import fails, and not one that is any', () => {
    expect(said(containerOf(byKey, app.WithLost))).toEqual([expect.stringContaining('the key of "lost" in WithLost')]);
  });

  it('suspects a base that has no types, and none of the standard library', () => {
    expect(said(containerOf(byName, app.OnUntyped))).toEqual([
      'unjudged-property: Untyped, which OnUntyped extends, has no metadata, so the propertySelector is not asked about its fields.',
    ]);
    expect(said(containerOf(byKey, app.OnError))).toEqual([]);
  });

  it('sees the unset fields of an object that has no types', () => {
    expect(() => app.untyped(containerOf(byName))).toThrow('Tenon cannot tell what Untyped.logService needs');
  });
});
