import { TenonModule } from '@tenon/nestjs';
import { CustomersModule } from '../customers/customers.module';
import { Billing } from './billing';
import { BillingModule } from './billing.module';
import { Ledger } from './ledger';

/** What NestJS modules import in place of `BillingModule`. `tenon check src/billing/bridge.ts` checks Tenon's side. */
export default TenonModule.forRoot({ module: BillingModule, imports: [CustomersModule], exports: [Billing, Ledger] });
