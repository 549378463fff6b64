import { Module, provide } from '@tenon/modules';
import { BillingService } from './billing.service';
import { VatRates, type TaxRates } from './tax-rates';

/** A module that has moved: `Module` and `Injectable` now come from `@tenon/modules`. */
@Module({
  providers: [BillingService, provide<TaxRates>().to(VatRates), { provide: 'CURRENCY', useValue: 'EUR' }],
  exports: [BillingService],
})
export class BillingModule {}
