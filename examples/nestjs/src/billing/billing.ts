import type { RequestContext } from '@tenon/express';
import { Inject, Injectable, Scope } from '@tenon/modules';
import type { Customers } from '../customers/customers.module';
import type { Invoice, Ledger } from './ledger';
import type { TaxRates } from './tax-rates';

@Injectable({ scope: Scope.REQUEST })
export class Billing {
  constructor(
    /** Still a NestJS provider. */
    private readonly customers: Customers,
    private readonly taxRates: TaxRates,
    private readonly ledger: Ledger,
    private readonly context: RequestContext,
    @Inject('CURRENCY') private readonly currency: string,
  ) {}

  /** The invoice enters the ledger only if the whole request succeeds. */
  issue(customerId: string, net: number): Invoice {
    const { name, country } = this.customers.find(customerId);
    const cents = Math.round((net * (100 + this.taxRates.percentIn(country))) / 100);
    const invoice = { customer: name, cents, currency: this.currency, issuedBy: this.context.req.get('x-clerk') };
    this.context.beforeSend(() => this.ledger.invoices.push(invoice));
    return invoice;
  }
}
