export interface Ticker {
  now(): number;
}

export declare class RateLimiter {
  constructor(ticker: Ticker, perSecond: number);
}
