// Stands for a published package: JavaScript that Tenon never compiled, beside its declarations.
exports.RateLimiter = class RateLimiter {
  constructor(ticker, perSecond) {
    this.ticker = ticker;
    this.perSecond = perSecond;
  }
};
