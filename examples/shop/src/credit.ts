import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@tenon/decorators';
import { CREDIT_LIMIT } from './config';

export interface CreditCheck {
  approves(customer: string, cents: number): Promise<boolean>;
}

/** Stands in for a remote service: it takes a moment, and approves orders up to one limit. */
@Injectable({ lifetime: 'singleton' })
export class FlatLimit implements CreditCheck {
  constructor(@Inject(CREDIT_LIMIT) private readonly limit: number) {}

  async approves(_customer: string, cents: number): Promise<boolean> {
    await sleep(5);
    return cents <= this.limit;
  }
}
