import { Injectable } from '@tenon/decorators';

export interface Discount {
  apply(cents: number): number;
}

@Injectable({ lifetime: 'singleton', profile: 'sale' })
export class TenPercentOff implements Discount {
  apply(cents: number): number {
    return Math.round(cents * 0.9);
  }
}
