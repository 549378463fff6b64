/** Classes that were never compiled with Tenon are known by their declarations, wherever compiled code names them. */
import { Container, keyOf, type Any, type PropertyInfo, type PropertySelector } from '@tenon/core';
import { expectDiagnostics, expectNone } from './diagnostics/support';
import { Button, Handle, Panel, Repository, Tagged, Widget, audited, holderOf } from './library/widgets';
import type { Auditor, Clock, Icon, Source, Theme } from './library/widgets';
import { thrown } from './support';

const clock: Clock = { now: () => 1 };
const theme: Theme = { colour: 'red' };
const icon: Icon = { path: 'a.svg' };
const auditor: Auditor = { note() {} };
const themes: Source<Theme> = { load: () => theme };
const icons: Source<Icon> = { load: () => icon };

function stocked(propertySelector?: PropertySelector) {
  const container = new Container({ propertySelector });
  container.register<Clock>().toValue(clock);
  container.register<Theme>().toValue(theme);
  container.register<Icon>().toValue(icon);
  container.register<Auditor>().toValue(auditor);
  container.register<Source<Theme>>().toValue(themes);
  container.register<Source<Icon>>().toValue(icons);
  return container;
}

const KEYS: unknown[] = [keyOf<Theme>(), keyOf<Icon>(), keyOf<Auditor>()];
const byKey = (property: PropertyInfo) => property.access === 'public' && KEYS.includes(property.key);

/** What a selector is told while `use` runs. */
function offered(use: (container: Container) => unknown) {
  const seen: string[] = [];
  use(
    stocked(({ name, access, readonly, static: isStatic, key }) => {
      const type = (key as { description?: string } | undefined)?.description ?? '?';
      seen.push([access, isStatic && 'static', readonly && 'readonly', `${name}: ${type}`].filter(Boolean).join(' '));
      return false;
    }),
  );
  return seen;
}

describe('a constructor', () => {
  test("of a library's class is filled, and so is one that it inherits", () => {
    const container = stocked();
    container.register(Widget);
    container.register(Button);
    expect([container.get(Widget).clock, container.get(Button).clock]).toEqual([clock, clock]);
  });

  test('that a class of ours inherits through two minified classes is filled', () => {
    class Submit extends Button {}
    expect(stocked().create(Submit).clock).toBe(clock);
  });

  test('of a generic base gets the type argument of the subclass, or the default', () => {
    class Icons extends Repository<Icon> {}
    class Themes extends Repository {}
    class Any<T> extends Repository<T> {}
    const container = stocked();
    expect([container.create(Icons), container.create(Themes), container.create(Any<Icon>)]).toEqual([
      { source: icons },
      { source: themes },
      { source: icons },
    ]);
  });

  test("is found behind a library's mixin", () => {
    class Submit extends audited(Button) {}
    expect(stocked().create(Submit).clock).toBe(clock);
  });

  test('is found three minified classes behind a mixin, and each class has its own properties', () => {
    class Dialog extends audited(audited(Panel)) {}
    const owners: Record<string, unknown> = {};
    const dialog = stocked(({ name, owner }) => ((owners[name] = owner), false)).create(Dialog);
    expect(dialog.clock).toBe(clock);
    expect([owners.border, owners.icon, owners.theme]).toEqual([Panel, Button, Widget]);
  });

  test('of a generic class that is written with no arguments gets the defaults through a mixin', () => {
    class Reader<T = Icon, S = Source<T>> {
      constructor(readonly source: S) {}
    }
    const Plain: new (source: Source<Icon>) => Reader = Reader;
    class Icons extends audited(Plain) {}
    expect(stocked().create(Icons).source).toBe(icons);
  });

  test('of a generic class of ours gets its type argument through a mixin', () => {
    class Reader<T = Theme, S = Source<T>> {
      constructor(readonly source: S) {}
    }
    const timed = <B extends new (...args: any[]) => object>(Base: B) => class extends Base {};
    class Icons extends timed(Reader<Icon>) {}
    class Themes extends timed(Reader<Theme>) {}
    const container = stocked();
    expect([container.create(Icons).source, container.create(Themes).source]).toEqual([icons, themes]);
  });

  test("of a class that a library's function made is known from the call", () => {
    const IconHolder = holderOf<Icon>();
    class ThemeHolder extends holderOf<Theme>() {}
    const container = stocked();
    container.register(IconHolder);
    expect([container.get(IconHolder), container.create(ThemeHolder)]).toEqual([{ item: icon }, { item: theme }]);
  });
});

describe('a selector', () => {
  test('is offered the declared properties, nearest first, and no private method', () => {
    expect(offered((container) => container.create(Button))).toEqual([
      'public icon: Icon',
      'public readonly clock: Clock',
      'public theme: Theme',
      'private cache: ?',
      'public readonly size: ?',
    ]);
  });

  test('is offered what a mixin adds, and each property once', () => {
    class Submit extends audited(Widget) {
      static count = 0;
      declare theme: Theme;
      protected label = '';
    }
    expect(offered((container) => container.create(Submit))).toMatchSnapshot();
  });

  test('is not offered a property that a subclass declares again as a parameter', () => {
    class Themed extends Widget {
      constructor(override theme: Theme) {
        super(clock);
      }
    }
    expect(offered((container) => container.create(Themed)).join()).not.toContain('theme');
  });

  test('injects through a mixin and its bases', () => {
    class Submit extends audited(Button) {}
    expect(stocked(byKey).create(Submit)).toMatchObject({ auditor, icon, theme, cache: undefined });
  });

  test('injects a property whose type is a type argument, for each form', () => {
    class Pooled<T> extends Handle<T> {}
    const container = stocked(byKey);
    container.register(Pooled<Any>);
    container.verify();
    expect([container.get<Pooled<Icon>>(), container.get<Pooled<Clock>>()]).toEqual([
      { connection: icon },
      { connection: undefined },
    ]);
  });

  test('injects an accessor whose symbol the library does not export', () => {
    const selector = ({ name }: PropertyInfo) => name === 'Symbol(kind)';
    expect(stocked(selector).create(Tagged).tag).toBe(theme);
  });
});

describe('buildUp()', () => {
  test("knows a library's object by the type of the argument", () => {
    expect(stocked(byKey).buildUp(new Button(clock))).toMatchObject({ icon, theme });
  });

  test('takes the type argument from each call', () => {
    const container = stocked(byKey);
    const [one, other] = [container.buildUp(new Handle<Icon>()), container.buildUp(new Handle<Theme>())];
    expect([one.connection, other.connection]).toEqual([icon, theme]);
  });

  test('offers the unset fields of an object that nothing describes', () => {
    const Foreign = new Function('return class { set; given = 1; unset; get derived() {} }')();
    const fields = (instance: object) => offered((container) => container.buildUp(instance));
    expect([fields(new Foreign()), fields(Object.assign(new Foreign(), { set: 1 }))]).toEqual([
      ['public readonly derived: ?', 'public set: ?', 'public unset: ?'],
      ['public readonly derived: ?', 'public unset: ?'],
    ]);
  });
});

describe('a selector cannot judge', () => {
  const Foreign = new Function('return class Foreign { field; set log(value) {} get size() {} }')();
  const ofKey = ({ key }: PropertyInfo) => KEYS.includes(key);
  const registering = (selector: PropertySelector, register: (container: Container) => unknown) => () => {
    const container = stocked(selector);
    register(container);
    return container;
  };
  expectDiagnostics({
    "a library's private field by its key": registering(ofKey, (container) => container.register(Widget)),
    'the fields and accessors of a class with no declarations': registering(ofKey, (container) =>
      container.register(Foreign),
    ),
    'properties of two classes, which are reported apart': registering(ofKey, (container) =>
      container.register(
        class Page extends Widget {
          icons?: Source<Icon>;
          // @ts-expect-error -- It stands for a type whose package is not installed.
          missing?: Source<import('not-installed').Row>;
        },
      ),
    ),
    'the fields of a base with no declarations': registering(
      () => false,
      (container) => container.register(class Page extends Foreign {}),
    ),
  });

  test('and that stops no resolve, unless it is a create() in a strict container', () => {
    expect(stocked(ofKey).create(Widget).clock).toBe(clock);
    const strict = new Container({ strict: true, propertySelector: ofKey });
    expect(thrown(() => strict.create(Foreign)).diagnostics.map(({ code }) => code)).toEqual([
      'unjudged-property',
      'unjudged-property',
    ]);
  });

  expectNone({
    'one that asks for the access first': registering(byKey, (container) => container.register(Widget)),
    'a class that suppresses it': registering(ofKey, (container) =>
      container.register(Foreign).suppress('unjudged-property', 'it needs nothing'),
    ),
    'properties that are written as any or unknown': registering(ofKey, (container) =>
      container.register(
        class Loose {
          anything: any;
          something: unknown;
          source?: Source<unknown>;
        },
      ),
    ),
    'a base that the engine supplies': registering(
      () => false,
      (container) => container.register(class Registry extends Map<string, Icon> {}, []),
    ),
  });
});
