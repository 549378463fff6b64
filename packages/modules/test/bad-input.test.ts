import * as nest from '@nestjs/common';
import { keyOf } from '@tenon/core';
import { Global, Injectable, Module, Scope, forwardRef, provide } from '@tenon/modules';
import { refusal, start, textOf } from './support';

class Db {}
interface Mailer {}
@Module({ providers: [Db], exports: [Db] })
class DbModule {}

function moduleOf(metadata: any) {
  @Module(metadata)
  class OrdersModule {}
  return OrdersModule;
}

test('undefined in imports, from a real import cycle, names the module and the entry', async () => {
  const { UsersModule } = require('./cycle/users');
  expect(textOf(await refusal(UsersModule))).toMatchSnapshot();
});

test('all bad entries come in one error', async () => {
  const inner = moduleOf({ providers: [DbModule] });
  const error = await refusal({ module: class AppModule {}, imports: [inner, Db], controllers: [undefined] });
  expect(error.diagnostics.map(({ message }) => message)).toEqual([
    'providers[0] of OrdersModule is DbModule, a module.',
    'imports[1] of the dynamic AppModule is Db, which is not a module.',
    'controllers[0] of the dynamic AppModule is undefined.',
  ]);
});

test('each kind of bad entry is one diagnostic, with a fix', async () => {
  const SECRET = 'hunter2';
  const cases = [
    { imports: [{ provide: 'a', useValue: SECRET }] },
    { imports: [provide(Db)] },
    { imports: [() => DbModule] },
    { imports: [{ module: undefined }] },
    { imports: [forwardRef(() => undefined)] },
    { imports: [Promise.reject(new Error('no config'))].map((each) => (each.catch(() => {}), each)) },
    { imports: DbModule },
    { provider: [Db] },
    { providers: [undefined], exports: [Db] },
    { providers: [SECRET] },
    { providers: [keyOf<Mailer>()] },
    { providers: [{ module: DbModule }] },
    { providers: [{ provide: undefined, useValue: SECRET }] },
    { providers: [{ provide: 'a' }] },
    { providers: [{ provide: 'a', useValue: undefined }] },
    { providers: [{ provide: 'a', useClass: undefined }] },
    { providers: [{ provide: 'a', useClass: () => 1 }] },
    { providers: [{ provide: 'a', useClass: Db, useValue: SECRET }] },
    { providers: [{ provide: 'a', useClass: Db, inject: [Db] }] },
    { providers: [{ provide: 'a', useClass: Db, multi: true }] },
    { providers: [{ provide: 'a', useClass: Db, scope: 'request' }] },
    { providers: [{ provide: 'a', useFactory: Db }] },
    { providers: [{ provide: 'a', useFactory: () => 1, inject: [Db, undefined] }] },
    { providers: [{ provide: 'a', useFactory: () => 1, inject: Db }] },
    { providers: [{ provide: 'APP_GUARD', useClass: Db }] },
    { exports: [Db] },
    { exports: [keyOf<Mailer>()] },
    { exports: [undefined] },
    { exports: [DbModule] },
    { imports: [DbModule], exports: [Db] },
  ];
  const lines = [];
  for (const metadata of cases) {
    const { diagnostics } = await refusal(moduleOf(metadata));
    expect(diagnostics).toMatchObject([
      { code: 'invalid-module', location: { file: expect.stringContaining('bad-input') } },
    ]);
    lines.push(`${diagnostics[0].message}\n  Fix: ${diagnostics[0].fix}`);
  }
  expect(lines.join('\n')).not.toContain(SECRET);
  expect(lines.join('\n')).toMatchSnapshot();
});

test('a root that is no module is refused', async () => {
  expect((await refusal(Db)).message).toContain('the root module is Db, which is not a module.');
  expect((await refusal(undefined)).message).toContain('the root module is undefined.');
});

test('a decorator that is misused says so', () => {
  expect(() => (Module as any)(Db)).toThrow('@Module is used with no parentheses');
  expect(() => (Module as any)()).toThrow('@Module got undefined');
  expect(() => (Global as any)(Db)).toThrow('@Global is used with no parentheses');
  expect(() => (Module({}) as any)(Db.prototype, 'field')).toThrow('@Module is not on a class');
  expect(() => Injectable({ scope: 7 } as any)(class X {})).toThrow(
    'sets "scope" to 7, which is not a member of Scope',
  );
  expect(() => Injectable({ scope: Scope.REQUEST, lifetime: 'scoped' })(class X {})).toThrow(
    'both a lifetime and a scope',
  );
});

describe('what only NestJS would act on is refused', () => {
  const messageOf = async (metadata: object) => (await refusal(moduleOf(metadata))).diagnostics[0].message;

  test('its @Module', async () => {
    class Old {}
    nest.Module({ providers: [Db] })(Old);
    expect(await messageOf({ imports: [Old] })).toBe("imports[0] of OrdersModule is Old, which has NestJS's @Module.");
  });

  test('its @Injectable with a scope, unless the provider states one', async () => {
    class User {}
    nest.Injectable({ scope: nest.Scope.REQUEST })(User);
    expect(await messageOf({ providers: [User] })).toContain("is User, which has NestJS's @Injectable");
    await start(moduleOf({ providers: [{ provide: User, useClass: User, scope: nest.Scope.REQUEST }] }));
  });

  test('its @Inject with no token, as in an import cycle', async () => {
    class Report {
      constructor(readonly db: Db) {}
    }
    nest.Inject(undefined)(Report, undefined, 0);
    expect(await messageOf({ providers: [Db, Report] })).toContain(
      "is Report, whose parameter 1 has a decorator of NestJS's",
    );
  });

  test('middleware in configure()', async () => {
    @Module({})
    class AppModule {
      configure() {}
    }
    expect((await refusal(AppModule)).message).toContain('AppModule has a configure() method');
  });
});
