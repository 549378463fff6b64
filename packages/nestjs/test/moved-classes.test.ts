import * as nest from '@nestjs/common';
import { ContextIdFactory } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { lazy, token, type Lazy } from '@tenon/core';
import { Named } from '@tenon/decorators';
import { REQUEST } from '@tenon/express';
import {
  Inject,
  Injectable,
  Module,
  Optional,
  PropertyInject,
  ProviderScope,
  createApp,
  forwardRef,
} from '@tenon/modules';

class Db {
  constructor(readonly name: string) {}
}
const ARCHIVE = Symbol('archive');
const databases = [
  { provide: Db, useValue: new Db('primary') },
  { provide: 'REPLICA', useValue: new Db('replica') },
  { provide: ARCHIVE, useValue: new Db('archive') },
];

const inNest = (...providers: any[]) => Test.createTestingModule({ providers: [...databases, ...providers] }).compile();
const inTenon = (...providers: any[]) => createApp({ module: class App {}, providers: [...databases, ...providers] });

/** One class for each family of decorators, each of which has to work in both injectors. */
function declare(decorators: any) {
  const { Inject, Injectable, Optional, forwardRef } = decorators;
  @Injectable()
  class Base {
    @Inject('REPLICA') inherited!: Db;
    constructor(@Inject(ARCHIVE) readonly archive: Db) {}
  }
  @Injectable()
  class Heir extends Base {}
  @Injectable()
  class Reports extends Base {
    @Optional() @Inject('ABSENT') extra?: Db;
    constructor(
      @Inject('REPLICA') readonly replica: Db,
      readonly primary: Db,
      @Inject(forwardRef(() => Late)) readonly late: unknown,
      @Optional() @Inject('ABSENT') readonly absent?: Db,
    ) {
      super(primary);
    }
  }
  class Late {}
  return { Heir, Reports, Late };
}

describe.each([
  ["Tenon's", { Inject, Injectable, Optional, forwardRef }],
  ["NestJS's", nest],
])('with %s decorators', (_, decorators) => {
  test.each([
    ['NestJS', inNest],
    ['Tenon', inTenon],
  ])('%s injects the tokens that they name', async (_, boot) => {
    const { Heir, Reports, Late } = declare(decorators);
    const app: any = await boot(Heir, Reports, Late);
    expect(app.get(Reports)).toEqual({
      replica: { name: 'replica' },
      primary: { name: 'primary' },
      archive: { name: 'primary' },
      inherited: { name: 'replica' },
      late: expect.any(Late),
    });
    expect(app.get(Heir)).toEqual({ archive: { name: 'archive' }, inherited: { name: 'replica' } });
  });
});

describe('a moved class that NestJS builds', () => {
  test('keeps its scope, and gets the request', async () => {
    @Injectable({ scope: ProviderScope.REQUEST })
    class Basket {}
    @Injectable()
    class Visitor {
      constructor(@Inject(REQUEST) readonly request: any) {}
    }
    @Injectable({ lifetime: 'transient' })
    class Draft {}
    const holder = (provide: string) => ({ provide, useFactory: (draft: Draft) => draft, inject: [Draft] });
    const app = await inNest(Basket, Visitor, Draft, holder('a'), holder('b'));
    const [one, two] = [ContextIdFactory.create(), ContextIdFactory.create()];
    app.registerRequestByContextId({ url: '/one' }, one);
    expect(await app.resolve(Basket, one)).toBe(await app.resolve(Basket, one));
    expect(await app.resolve(Basket, one)).not.toBe(await app.resolve(Basket, two));
    expect((await app.resolve(Visitor, one)).request).toEqual({ url: '/one' });
    expect(app.get('a')).not.toBe(app.get('b'));
  });

  test('gets what a list of dependencies, a shared token or @PropertyInject asks for', async () => {
    @Injectable({ deps: [token.for<Db>('REPLICA')] })
    class Reports {
      @PropertyInject({ allowPrivate: true }) private primary!: Db;
      constructor(readonly db: Db) {}
    }
    expect((await inNest(Reports)).get(Reports)).toEqual({ db: { name: 'replica' }, primary: { name: 'primary' } });
  });

  test("does not take the tokens of its base's constructor for its own", async () => {
    class Base {
      constructor(@Inject('REPLICA') readonly db: Db) {}
    }
    @Injectable()
    class Writer extends Base {
      constructor(db: Db) {
        super(db);
      }
    }
    expect((await inNest(Writer)).get(Writer).db.name).toBe('primary');
    expect((await inTenon(Writer)).get(Writer).db.name).toBe('primary');
  });

  test('is refused if it asks for what NestJS cannot express', async () => {
    class ByName {
      constructor(@Named('replica') readonly db: Db) {}
    }
    class Later {
      constructor(@Optional() @Inject(lazy(Db)) readonly db?: Lazy<Db>) {}
    }
    await expect(inNest(ByName)).rejects.toThrow(
      'NestJS is building ByName, whose parameter 1 has a name that only Tenon knows.',
    );
    await expect(inNest(Later)).rejects.toThrow(/parameter 1 has a key that only Tenon knows.*Fix: take Later out of/s);
  });

  test("follows NestJS's @Inject where a parameter has one for each injector", async () => {
    const COPY = token<Db>('copy');
    class Reports {
      constructor(
        @nest.Inject('REPLICA') @Inject(COPY) readonly one: Db,
        @Inject(COPY) @nest.Inject('REPLICA') readonly two: Db,
      ) {}
    }
    expect((await inNest(Reports)).get(Reports)).toEqual({ one: { name: 'replica' }, two: { name: 'replica' } });
    const app = await inTenon(Reports, { provide: COPY, useValue: new Db('copy') });
    expect(app.get(Reports)).toEqual({ one: { name: 'copy' }, two: { name: 'copy' } });
  });
});

test("NestJS's @Inject sets a private property, in a provider and in a class that ModuleRef creates", async () => {
  const declareReports = () => {
    class Reports {
      @nest.Inject('REPLICA') private readonly db!: Db;
    }
    return Reports;
  };
  const Reports = declareReports();
  @Module({ providers: [...databases, Reports] })
  class AppModule {}
  const app = await createApp(AppModule);
  expect(app.get(Reports)).toEqual({ db: { name: 'replica' } });
  expect(await app.create(declareReports())).toEqual({ db: { name: 'replica' } });
});
