import { Module } from '@nestjs/common';
import billing from './billing/bridge';
import { InvoicesController } from './invoices/invoices.controller';

@Module({ imports: [billing], controllers: [InvoicesController] })
export class AppModule {}
