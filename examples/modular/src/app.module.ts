import { keyOf } from '@tenon/core';
import { Module } from '@tenon/modules';
import { CatalogModule } from './catalog/catalog.module';
import { ConfigModule, type Config } from './config/config.module';
import { DatabaseModule } from './database/database.module';
import { LoansModule } from './loans/loans.module';

/** The root module. `tenon check src/app.module.ts` checks it without opening the database. */
@Module({
  imports: [
    ConfigModule,
    DatabaseModule.forRootAsync({ inject: [keyOf<Config>()], useFactory: (config: Config) => ({ file: config.file }) }),
    CatalogModule,
    LoansModule,
  ],
})
export default class AppModule {}
