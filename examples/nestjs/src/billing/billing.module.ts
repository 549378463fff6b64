import { Module, provide } from '@tenon/modules';
import { Billing } from './billing';
import { Ledger } from './ledger';
import { VatRates, type TaxRates } from './tax-rates';

/** The module that has moved: `Module` and `Injectable` now come from `@tenon/modules`. */
@Module({
  providers: [Billing, Ledger, provide<TaxRates>().to(VatRates), { provide: 'CURRENCY', useValue: 'EUR' }],
  exports: [Billing, Ledger],
})
export class BillingModule {}
