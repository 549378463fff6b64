import { token, type Factory, type Inject, type Lazy } from '@tenon/core';
import { Injectable, Module, ModuleRef, Scope, createTestingApp, provide } from '@tenon/modules';
import { refusal, rejected, start, textOf, tick } from './support';

const rootOf = (providers: any[], more = {}) => ({ module: class AppModule {}, providers, ...more });

class Db {}
@Injectable({ scope: Scope.REQUEST })
class User {}

describe('the four kinds', () => {
  test('work with a class, a string, a symbol and a token as the key', async () => {
    abstract class Store {}
    const [URL, CURRENCY] = [Symbol('url'), token<string>('CURRENCY')];
    const app = await start(
      rootOf([
        { provide: Store, useClass: Db },
        { provide: URL, useValue: 'shop.db' },
        { provide: CURRENCY, useFactory: (url: string) => `EUR of ${url}`, inject: [URL] },
        { provide: 'store', useExisting: Store },
      ]),
    );
    expect([app.get(Store), app.get(CURRENCY)]).toEqual([expect.any(Db), 'EUR of shop.db']);
    expect(app.get('store')).toBe(app.get(Store));
    expect(app.get(token.for(URL))).toBe('shop.db');
  });

  test('the result of a factory is awaited, and a value never is', async () => {
    const LATE = token<string>('LATE');
    class Consumer {
      constructor(readonly late: Inject<typeof LATE>) {}
    }
    const promise = Promise.resolve('value');
    const app = await start(
      rootOf([
        Consumer,
        { provide: LATE, useFactory: () => tick().then(() => 'made') },
        { provide: 'p', useValue: promise },
      ]),
    );
    expect(app.get(Consumer).late).toBe('made');
    expect(app.get('p')).toBe(promise);
  });

  test.each([0, '', false, null])('%p is a value', async (value) => {
    const app = await start(
      rootOf([
        { provide: 'a', useValue: value },
        { provide: 'b', useFactory: () => value },
      ]),
    );
    expect([app.get('a'), app.get('b')]).toEqual([value, value]);
  });

  test('an optional entry of inject is undefined if nothing provides it', async () => {
    const inject = [
      { token: 'none', optional: true },
      { token: Db, optional: true },
    ];
    const app = await start(rootOf([Db, { provide: 'args', useFactory: (...args: unknown[]) => args, inject }]));
    expect(app.get('args')).toEqual([undefined, expect.any(Db)]);
  });

  test('a factory with a rest parameter gets what inject lists, and nothing is spread', async () => {
    const factory = { provide: 'args', useFactory: (...args: unknown[]) => args, inject: ['list'] };
    expect((await start(rootOf([factory, { provide: 'list', useValue: [1, 2] }]))).get('args')).toEqual([[1, 2]]);
  });

  test('a factory with parameters and no inject is refused', async () => {
    expect((await refusal(rootOf([Db, { provide: 'x', useFactory: (db: Db) => db }]))).code).toBe('missing-metadata');
  });

  test('a generic class is listed with its argument', async () => {
    class Store<T> {}
    class Orders {
      constructor(readonly store: Store<Db>) {}
    }
    @Module({ providers: [Store<Db>], exports: [Store<Db>] })
    class StoreModule {}
    expect((await start(rootOf([Orders], { imports: [StoreModule] }))).get(Orders).store).toBeInstanceOf(Store);
  });

  test('two apps of one module share no instance, and a provider that one has loaded is closed to change', async () => {
    const db = provide(Db);
    const [a, b] = [await start(rootOf([db])), await start(rootOf([db]))];
    expect(a.get(Db)).not.toBe(b.get(Db));
    expect(() => db.scoped()).toThrow('.scoped() came after an app had loaded this provider');
  });
});

describe('lifetimes', () => {
  test('a transient is new for each consumer, and scope on a provider wins over that of its class', async () => {
    class Holder {
      constructor(readonly user: User) {}
    }
    class Other extends Holder {}
    const app = await start(rootOf([Holder, Other, { provide: User, useClass: User, scope: Scope.TRANSIENT }]));
    expect(app.get(Holder).user).not.toBe(app.get(Other).user);
    expect(app.get(Holder)).toBe(app.get(Holder));
  });

  test('a request-scoped provider is one for each scope, and none outside', async () => {
    const app = await start(rootOf([User]));
    const pair = () => app.container.runInScope(async () => [app.get(User), await app.resolve(User)]);
    const [[a, b], [c]] = await Promise.all([pair(), pair()]);
    expect(b).toBe(a);
    expect(c).not.toBe(a);
    expect((await rejected(app.resolve(User))).code).toBe('no-active-scope');
  });

  test('a singleton that gains a request-scoped dependency is captive, and does not turn request-scoped', async () => {
    class Orders {
      constructor(readonly user: User) {}
    }
    expect(textOf(await refusal(rootOf([Orders, User])))).toMatchSnapshot();
  });

  test('a controller takes the longest lifetime that is safe, unless it states one', async () => {
    class Plain {
      constructor(readonly user: Factory<User>) {}
    }
    class PerUser {
      constructor(readonly user: User) {}
    }
    @Injectable({ scope: Scope.DEFAULT })
    class Stated extends PerUser {}
    const { nodes } = (await start(rootOf([User], { controllers: [Plain, PerUser] }))).container.inspect();
    expect(nodes).toContainEqual(expect.objectContaining({ name: 'Plain', lifetime: 'singleton' }));
    expect(nodes).toContainEqual(expect.objectContaining({ name: 'PerUser', lifetime: 'scoped' }));
    expect((await refusal(rootOf([User], { controllers: [Stated] }))).code).toBe('captive-dependency');
  });

  test.each([Scope.REQUEST, Scope.TRANSIENT])(
    'get() reaches a factory of scope %d until it returns a promise',
    async (scope) => {
      let disposed = 0;
      let result = (): unknown => 'now';
      const app = await start(rootOf([{ provide: 'x', useFactory: () => result(), scope }]));
      // Often enough for the fast path to take over.
      for (let i = 0; i < 200; i++) expect(await app.container.runInScope(() => app.get('x'))).toBe('now');
      result = () => Promise.resolve({ dispose: () => disposed++ });
      expect((await rejected(app.container.runInScope(() => app.get('x')))).code).toBe('async-required');
      await tick();
      expect(disposed).toBe(1);
      expect(await app.container.runInScope(() => app.resolve('x'))).toHaveProperty('dispose');
      expect(disposed).toBe(2);
    },
  );

  test('a constructor cycle is an error that offers Lazy, which then works', async () => {
    class A {
      constructor(readonly b: B) {}
    }
    class B {
      constructor(readonly a: A) {}
    }
    class Patient {
      constructor(readonly a: Lazy<A>) {}
    }
    expect((await refusal(rootOf([A, B]))).diagnostics).toMatchObject([
      { code: 'cycle', fix: expect.stringContaining('Lazy<B>') },
    ]);
    const app = await start(rootOf([A, { provide: B, useClass: Patient }]));
    expect((app.get(A).b as any).a.value).toBe(app.get(A));
  });
});

describe('ModuleRef', () => {
  interface Clock {}
  class Finder {
    constructor(readonly ref: ModuleRef) {}
  }
  @Module({ providers: [Finder, Db, User, provide<Clock>().toValue('noon'), { provide: 'name', useValue: 'inner' }] })
  class InnerModule {}
  const root = rootOf(
    [
      { provide: 'name', useValue: 'outer' },
      { provide: 'secret', useValue: 1 },
    ],
    { imports: [InnerModule] },
  );

  test('get sees what its module sees, and with strict: false all else', async () => {
    const app = await start(root);
    const { ref } = app.get(Finder);
    expect(ref).toBeInstanceOf(ModuleRef);
    expect(ref).toBe(app.select(InnerModule));
    expect([ref.get('name'), app.get('name'), ref.get<Clock>(), await ref.resolve<Clock>()]).toEqual([
      'inner',
      'outer',
      'noon',
      'noon',
    ]);
    expect(() => ref.get('secret')).toThrow('secret is not visible in InnerModule');
    expect([ref.get('secret', { strict: false }), ref.get('name', { strict: false })]).toEqual([1, 'inner']);
  });

  test('resolve takes a scope', async () => {
    const app = await start(root);
    const scope = app.container.createScope();
    expect(await app.get(Finder).ref.resolve(User, scope)).toBe(scope.get(User));
  });

  test('create builds a new instance with what the module sees', async () => {
    class Job {
      constructor(readonly db: Db) {}
    }
    const app = await start(root);
    const { ref } = app.get(Finder);
    const [a, b] = [await ref.create(Job), await ref.create(Job)];
    expect(a).not.toBe(b);
    expect(a.db).toBe(app.get(Db));
    expect((await rejected(app.create(Job))).message).toContain('Db is not visible in AppModule');
  });

  test('an app does not guess between the private providers of two modules', async () => {
    const imports = [1, 2].map((useValue) => ({ module: InnerModule, providers: [{ provide: 'n', useValue }] }));
    const app = await start(rootOf([], { imports }));
    expect(() => app.get('n')).toThrow(/ambiguous-binding.*InnerModule .*InnerModule#2/s);
    expect(() => app.select(InnerModule)).toThrow('select() got InnerModule, which stands for 2 modules');
    expect(app.select(imports[1]).get('n')).toBe(2);
  });

  test('it refuses what it cannot honour', async () => {
    const app: any = await start(root);
    expect(() => app.get('name', { each: true })).toThrow('get() has no option "each"');
    expect(() => app.get(undefined)).toThrow('the key of get() is undefined');
    expect(() => app.get()).toThrow('compiler-not-applied');
    expect(() => app.select(Db)).toThrow('select() got Db, which is not a module of this app');
    await expect(app.resolve(User, { id: 1 })).rejects.toThrow('is an object, and not a scope');
  });
});

describe('createTestingApp', () => {
  interface Mailer {
    readonly name: string;
  }
  class SmtpMailer implements Mailer {
    name = 'smtp';
    constructor() {
      throw new Error('no network');
    }
  }
  class Signup {
    constructor(readonly mailer: Mailer) {}
  }
  const mailer = provide<Mailer>().to(SmtpMailer);
  @Module({ providers: [Db, mailer], exports: [mailer] })
  class MailModule {}
  @Module({ imports: [MailModule], providers: [Signup] })
  class AppModule {}

  test('an override takes the place of a provider, in its module and with its hooks called', async () => {
    class FakeMailer implements Mailer {
      name = 'unstarted';
      constructor(readonly db: Db) {}
      onModuleInit() {
        this.name = 'fake';
      }
    }
    const app = await createTestingApp(AppModule, (c) => c.override<Mailer>().to(FakeMailer));
    expect(app.get(Signup).mailer).toEqual({ name: 'fake', db: app.get(Db) });
    expect(app.get<Mailer>()).toBe(app.get(Signup).mailer);
  });

  test('an override that matches nothing fails', async () => {
    const error = await rejected(createTestingApp(AppModule, (c) => c.override(User).toValue({})));
    expect(error.message).toContain('override() has nothing to replace');
  });

  test('it takes lists in place of a module, and every module sees what is registered', async () => {
    const app = await createTestingApp({ providers: [Signup] }, (c) => c.register<Mailer>().toValue({ name: 'fake' }));
    expect(app.get(Signup).mailer.name).toBe('fake');
  });
});
