import { InjectRepository } from '@nestjs/typeorm';
import type { WorkContext } from '@tenon/core/request';
import { REQUEST } from '@tenon/express';
import { Inject, Injectable, Scope } from '@tenon/modules';
import { Repository } from 'typeorm';
import type { SignedInRequest } from '../auth/auth.guard';
import { Customers } from '../customers/customers.module';
import { Invoice } from './invoice.entity';
import type { TaxRates } from './tax-rates';

@Injectable({ scope: Scope.REQUEST })
export class BillingService {
  private readonly issued: Invoice[] = [];

  constructor(
    @InjectRepository(Invoice) private readonly invoices: Repository<Invoice>,
    /** Still a NestJS provider. */
    private readonly customers: Customers,
    private readonly taxRates: TaxRates,
    @Inject('CURRENCY') private readonly currency: string,
    @Inject(REQUEST) private readonly request: SignedInRequest,
    private readonly work: WorkContext,
  ) {}

  /** The invoices are saved together, and only if the whole request succeeds. */
  issue(customerId: string, net: number): Invoice {
    const { name, country } = this.customers.find(customerId);
    const cents = Math.round((net * (100 + this.taxRates.percentIn(country))) / 100);
    const invoice = this.invoices.create({
      customer: name,
      cents,
      currency: this.currency,
      issuedBy: this.request.clerk,
    });
    if (this.issued.push(invoice) === 1) this.work.beforeSend(() => this.invoices.save(this.issued));
    return invoice;
  }

  all(): Promise<Invoice[]> {
    return this.invoices.find();
  }
}
