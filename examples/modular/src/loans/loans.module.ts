import { Module, provide, type OnModuleInit } from '@tenon/modules';
import { CatalogModule } from '../catalog/catalog.module';
import type { Database } from '../database/database';
import { MembersModule } from '../members/members.module';
import { Loans, type Clock } from './loans';
import { LoansController } from './loans.controller';

@Module({
  imports: [CatalogModule, MembersModule],
  providers: [Loans, provide<Clock>().toValue(Date)],
  controllers: [LoansController],
})
export class LoansModule implements OnModuleInit {
  constructor(private readonly database: Database) {}

  onModuleInit(): void {
    this.database.connection.exec(
      'CREATE TABLE IF NOT EXISTS loans (member TEXT, book TEXT REFERENCES books, due TEXT, PRIMARY KEY (member, book))',
    );
  }
}
