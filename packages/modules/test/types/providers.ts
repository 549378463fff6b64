import { keyOf, token } from '@tenon/core';
import { Module, Scope, createApp, forwardRef, provide, type DynamicModule, type Provider } from '@tenon/modules';

interface Mailer {
  send(): void;
}
class SmtpMailer {
  send(): void {}
}
class Db {
  query(): void {}
}
const PORT = token<number>('PORT');

export const good: Provider[] = [
  Db,
  provide<Mailer>().to(SmtpMailer).scoped(),
  { provide: 'db', useExisting: Db },
  {
    provide: PORT,
    useFactory: async (_db: Db) => 80,
    inject: [Db, { token: 'x', optional: true }],
    scope: Scope.REQUEST,
  },
];

export const bad: Provider[] = [
  // @ts-expect-error It does not say what provides it.
  provide<Mailer>(),
  // @ts-expect-error A Db is no Mailer.
  provide<Mailer>().to(Db),
  // @ts-expect-error A key alone is no provider.
  keyOf<Mailer>(),
  // @ts-expect-error A lifetime is not a scope.
  { provide: Db, useClass: Db, scope: 'scoped' },
];

@Module({ imports: [forwardRef(() => Later)], providers: good, exports: [Db, 'db', PORT, keyOf<Mailer>(), good[1]] })
export class First {
  static forRoot(): DynamicModule {
    return { module: First, global: true };
  }
}

// @ts-expect-error A misspelt list.
@Module({ imports: [First.forRoot()], provider: [Db] })
class Later {}

export async function main(): Promise<void> {
  const app = await createApp(First);
  app.get(Db).query();
  app.get(PORT).toFixed();
  app.get<Db>('db').query();
  (await app.resolve<Mailer>()).send();
  // @ts-expect-error A string says nothing of the type.
  app.get('db').query();
  // @ts-expect-error Neither a key nor a type.
  app.get();
}
