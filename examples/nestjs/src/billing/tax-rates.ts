/** An interface, which Tenon injects with no token. */
export interface TaxRates {
  percentIn(country: string): number;
}

export class VatRates implements TaxRates {
  percentIn(country: string): number {
    return country === 'DE' ? 19 : 20;
  }
}
