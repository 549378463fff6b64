import { setTimeout as sleep } from 'node:timers/promises';

export interface CreditCheck {
  approves(customer: string, cents: number): Promise<boolean>;
}

/** Stands in for a remote service: it takes a moment, and approves orders of up to 500.00. */
export class FlatLimit implements CreditCheck {
  async approves(_customer: string, cents: number): Promise<boolean> {
    await sleep(5);
    return cents <= 50_000;
  }
}
