import { all, keyOf, named, type Any, type Named } from '@tenon/core';
import { Global, Module, append, collection, decorate, forwardRef, provide } from '@tenon/modules';
import type { DynamicModule } from '@tenon/modules';
import { refusal, start, textOf } from './support';

class Db {}
class Orders {
  constructor(readonly db: Db) {}
}

@Module({ providers: [Db], exports: [Db] })
class DbModule {}

const naming = (name: string, more = {}): DynamicModule => ({
  module: class NameModule {},
  providers: [{ provide: 'name', useValue: name }],
  exports: ['name'],
  ...more,
});
const greeting = { provide: 'greeting', useFactory: (name: string) => `hello ${name}`, inject: ['name'] };

describe('a provider sees', () => {
  test('the exports of an import, with one instance for all importers', async () => {
    @Module({ imports: [DbModule], providers: [Orders] })
    class OrdersModule {}
    @Module({ imports: [OrdersModule, DbModule] })
    class AppModule {}
    const app = await start(AppModule);
    expect(app.get(Orders).db).toBeInstanceOf(Db);
    expect(app.get(Orders).db).toBe(app.get(Db, { strict: true }));
  });

  test('what an import passes on, at any depth', async () => {
    let module: any = DbModule;
    for (let i = 0; i < 3000; i++) module = { module: class Link {}, imports: [module], exports: [module] };
    const app = await start({ module: class AppModule {}, imports: [module], providers: [Orders] });
    expect(app.get(Orders).db).toBeInstanceOf(Db);
  });

  test('the exports of a global module that comes later, and what that passes on', async () => {
    @Global()
    @Module({ imports: [DbModule], exports: [DbModule] })
    class CoreModule {}
    @Module({ providers: [Orders, greeting] })
    class OrdersModule {}
    @Module({ imports: [OrdersModule, CoreModule, naming('Ada', { global: true })] })
    class AppModule {}
    const app = await start(AppModule);
    expect([app.get(Orders).db, app.get('greeting')]).toEqual([expect.any(Db), 'hello Ada']);
  });

  test('a module that imports its own, through forwardRef', async () => {
    @Module({ imports: [forwardRef(() => B)], providers: [Db, greeting], exports: [Db, forwardRef(() => B)] })
    class A {}
    @Module({ imports: [A], providers: [Orders, { provide: 'name', useValue: 'B' }], exports: ['name', A] })
    class B {}
    const app = await start(A);
    expect([app.get(Orders).db, app.get('greeting')]).toEqual([app.get(Db), 'hello B']);
  });

  test('an interface, an open generic and a name that are exported by key', async () => {
    interface Repository<T> {
      readonly db: Db;
    }
    class SqlRepository<T> implements Repository<T> {
      constructor(readonly db: Db) {}
    }
    class Report {
      constructor(
        readonly orders: Repository<Orders>,
        readonly replica: Named<Db, 'replica'>,
      ) {}
    }
    @Module({
      providers: [Db, provide(Db).named('replica'), provide<Repository<Any>>().to(SqlRepository)],
      exports: [keyOf<Repository<Any>>(), named(Db, 'replica')],
    })
    class StoreModule {}
    @Module({ imports: [StoreModule], providers: [Report] })
    class AppModule {}
    const app = await start(AppModule);
    const { orders, replica } = app.get(Report);
    expect([orders, replica]).toEqual([expect.any(SqlRepository), expect.any(Db)]);
    expect(orders.db).not.toBe(replica);
    expect(() => app.get(Db, { strict: true })).toThrow('Db is not visible in AppModule');
  });
});

describe('the error says what to add', () => {
  @Module({ providers: [Db] })
  class PrivateModule {}
  @Module({})
  class OtherModule {}
  @Module({ imports: [DbModule, OtherModule], exports: [OtherModule] })
  class SharedModule {}

  test('an export', async () => {
    @Module({ imports: [PrivateModule], providers: [Orders] })
    class OrdersModule {}
    expect(textOf(await refusal(OrdersModule))).toMatchSnapshot();
  });

  test.each([
    ['an import', [], [DbModule], 'add DbModule to the imports of Feature.'],
    [
      'both',
      [],
      [PrivateModule],
      'add Db to the exports of PrivateModule and add PrivateModule to the imports of Feature.',
    ],
    [
      'a re-export',
      [SharedModule],
      [],
      'add DbModule to the imports of Feature, or DbModule to the exports of SharedModule.',
    ],
    ['the same dynamic module', [], [{ module: DbModule }], 'add the same DbModule object to the imports of Feature.'],
    ['a provider', [], [], 'add Db to the providers of Feature, or import a module that exports Db.'],
  ])('%s', async (_, imports, elsewhere, fix) => {
    const feature = { module: class Feature {}, imports, providers: [Orders] };
    const error = await refusal({ module: class AppModule {}, imports: [feature, ...elsewhere] });
    expect(error.diagnostics).toMatchObject([{ code: 'missing-binding', fix }]);
  });

  test('the entry that provides an interface, as an alias if its class is there', async () => {
    interface Mailer {}
    class SmtpMailer implements Mailer {}
    class Signup {
      constructor(readonly mailer: Mailer) {}
    }
    const fixWith = async (...others: (typeof SmtpMailer)[]) =>
      (await refusal({ module: class AppModule {}, providers: [Signup, ...others] })).diagnostics[0].fix;
    expect(await fixWith()).toContain('add provide<Mailer>().to(…) to the providers of AppModule');
    expect(await fixWith(SmtpMailer)).toContain('add provide<Mailer>().toAlias(SmtpMailer) to the providers');
  });

  test('the key of an interface, even for a consumer to whom it is optional', async () => {
    interface Mailer {}
    class Signup {
      constructor(readonly mailer?: Mailer) {}
    }
    @Module({ providers: [provide<Mailer>().toValue({})] })
    class MailModule {}
    const error = await refusal({ module: class AppModule {}, imports: [MailModule], providers: [Signup] });
    expect(error.diagnostics[0].fix).toBe('add keyOf<Mailer>() to the exports of MailModule.');
  });
});

describe('of two candidates', () => {
  const greet = async (imports: any[], providers: any[] = []) =>
    (await start({ module: class AppModule {}, imports, providers: [greeting, ...providers] })).get('greeting');

  test("a module's own wins over an import's, and an import's over a global one", async () => {
    expect(await greet([naming('import')], [{ provide: 'name', useValue: 'own' }])).toBe('hello own');
    expect(
      await greet([{ module: class Core {}, imports: [naming('global', { global: true })] }, naming('import')]),
    ).toBe('hello import');
  });

  test('an export hides the one of a module that it passes on', async () => {
    const inner = naming('inner');
    expect(await greet([naming('outer', { imports: [inner], exports: ['name', inner] })])).toBe('hello outer');
  });

  test('one provider that comes by two ways is one', async () => {
    const inner = naming('inner');
    expect(await greet([inner, { module: class Outer {}, imports: [inner], exports: [inner] }])).toBe('hello inner');
  });

  test('two imports are ambiguous', async () => {
    const imports = [naming('a', { module: class A {} }), naming('b', { module: class B {} })];
    expect(textOf(await refusal({ module: class AppModule {}, imports, providers: [greeting] }))).toMatchSnapshot();
  });

  test('two in one module are a duplicate, unless they are the same entry', async () => {
    await start({ module: class AppModule {}, providers: [Db, Db] });
    const error = await refusal({ module: class AppModule {}, providers: [Db, { provide: Db, useValue: {} }] });
    expect(error.code).toBe('duplicate-binding');
  });
});

describe('one class in the providers of two modules', () => {
  test('is torn, and the error names both', async () => {
    @Module({ imports: [DbModule], providers: [Db, Orders] })
    class OrdersModule {}
    expect(textOf(await refusal(OrdersModule))).toMatchSnapshot();
  });

  test('is torn if one of them is dynamic', async () => {
    expect((await refusal({ module: class A {}, imports: [{ module: DbModule }], providers: [Db] })).code).toBe(
      'torn-lifetime',
    );
  });

  test('makes two instances if that is said to be meant', async () => {
    @Module({ imports: [DbModule], providers: [provide(Db).suppress('torn-lifetime', 'its own pool'), Orders] })
    class OrdersModule {}
    const app = await start(OrdersModule);
    expect(app.get(Orders).db).not.toBe(app.select(DbModule).get(Db));
  });
});

describe('a dynamic module', () => {
  interface Options {
    file: string;
  }
  class Config {
    constructor(readonly options: Options) {}
  }
  @Module({ providers: [Config, provide<Options>().toValue({ file: 'default' })], exports: [Config] })
  class ConfigModule {
    static forRoot(options: Options): DynamicModule {
      return { module: ConfigModule, providers: [provide<Options>().toValue(options)] };
    }
  }
  const configsOf = async (...modules: any[]) => {
    const imports = modules.map((each) => ({ module: class Feature {}, imports: [each] }));
    const app = await start({ module: class AppModule {}, imports });
    return imports.map((each) => app.select(each).get(Config));
  };

  test('is two modules if it is made twice with equal options', async () => {
    const options = { file: 'a' };
    const [a, b] = await configsOf(ConfigModule.forRoot(options), ConfigModule.forRoot(options));
    expect(a).not.toBe(b);
    expect([a.options, b.options]).toEqual([options, options]);
  });

  test('is one module if one result is imported twice, even as a promise', async () => {
    const module = ConfigModule.forRoot({ file: 'a' });
    const [a, b, c] = await configsOf(module, module, Promise.resolve(module));
    expect(b).toBe(a);
    expect(c).toBe(a);
  });

  test('replaces a default of its @Module, which the bare class keeps', async () => {
    const [a, b] = await configsOf(ConfigModule.forRoot({ file: 'a' }), ConfigModule);
    expect([a.options.file, b.options.file]).toEqual(['a', 'default']);
  });

  test('is passed on by its class', async () => {
    @Module({ imports: [ConfigModule.forRoot({ file: 'a' })], exports: [ConfigModule] })
    class CoreModule {}
    expect((await configsOf(CoreModule))[0].options.file).toBe('a');
  });
});

describe('across modules', () => {
  interface Rule {
    readonly name: string;
  }
  class Checker {
    constructor(readonly rules: Rule[]) {}
  }
  class StockRule implements Rule {
    name = 'stock';
    constructor(readonly db: Db) {}
  }
  @Module({ providers: [Checker, collection<Rule>([])] })
  class CheckModule {}
  @Module({ providers: [Db, append<Rule>().to(StockRule)] })
  class StockModule {}
  @Module({ providers: [append<Rule>().toValue({ name: 'price' })] })
  class PriceModule {}

  test('several add to one collection, and each element has what its own module sees', async () => {
    const app = await start({ module: class AppModule {}, imports: [CheckModule, StockModule, PriceModule] });
    expect(app.get(Checker).rules).toEqual([{ name: 'stock', db: expect.any(Db) }, { name: 'price' }]);
    expect((await start(CheckModule)).get(Checker).rules).toEqual([]);
  });

  test('a collection that nobody declares is missing', async () => {
    const error = await refusal({ module: class AppModule {}, providers: [Checker] });
    expect(error.diagnostics[0].fix).toMatch(/^list append<Rule>\(\)\.to/);
  });

  test('a decorator wraps the services of every module', async () => {
    const loud = decorate<Rule>().withFactory((inner: Rule) => ({ name: inner.name.toUpperCase() }));
    const app = await start({ module: class AppModule {}, imports: [StockModule, PriceModule], providers: [loud] });
    expect(app.get(all<Rule>())).toEqual([{ name: 'STOCK' }, { name: 'PRICE' }]);
  });
});

test('the graph says which module owns what, and leaves out what nobody needs', async () => {
  @Module({ imports: [DbModule], providers: [Orders] })
  class OrdersModule {}
  const { nodes } = (await start(OrdersModule)).container.inspect();
  expect(nodes.map(({ name, module }) => `${name} in ${module}`)).toEqual(['Db in DbModule', 'Orders in OrdersModule']);
});
