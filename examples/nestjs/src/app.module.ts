import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthController } from './auth/auth.controller';
import bridge from './bridge';
import { InvoicesController } from './invoices/invoices.controller';

@Module({
  imports: [
    TypeOrmModule.forRoot({ type: 'better-sqlite3', database: ':memory:', autoLoadEntities: true, synchronize: true }),
    bridge,
  ],
  controllers: [AuthController, InvoicesController],
})
export class AppModule {}
