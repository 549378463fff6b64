import { Module, type DynamicModule, type FactoryProvider } from '@tenon/modules';
import { DATABASE_OPTIONS, Database, type DatabaseOptions } from './database';
import { UnitOfWork } from './unit-of-work';

type AsyncOptions = Pick<FactoryProvider<DatabaseOptions>, 'useFactory' | 'inject'> & Pick<DynamicModule, 'imports'>;

@Module({ providers: [Database, UnitOfWork], exports: [Database, UnitOfWork] })
export class DatabaseModule {
  static forRootAsync({ imports, inject, useFactory }: AsyncOptions): DynamicModule {
    return {
      module: DatabaseModule,
      global: true,
      imports,
      providers: [{ provide: DATABASE_OPTIONS, inject, useFactory }],
    };
  }
}
