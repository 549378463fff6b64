import { Injectable, type OnModuleDestroy } from '@tenon/modules';

export interface Invoice {
  readonly customer: string;
  readonly cents: number;
  readonly currency: string;
  readonly issuedBy: string | undefined;
}

@Injectable()
export class Ledger implements OnModuleDestroy {
  readonly invoices: Invoice[] = [];

  /** Tenon calls this after the last request has ended, so the count is final. */
  onModuleDestroy(): void {
    console.log(`The ledger closes. Invoices: ${this.invoices.length}.`);
  }
}
