import type { Handler, Journal, PlaceOrder, SendReceipt } from './commands';

export class PlaceOrderHandler implements Handler<PlaceOrder> {
  constructor(private readonly journal: Journal) {}

  handle({ quantity }: PlaceOrder) {
    if (quantity > 5) throw new Error('out of stock');
    this.journal.lines.push(`ordered ${quantity}`);
  }
}

export class SendReceiptHandler implements Handler<SendReceipt> {
  constructor(private readonly journal: Journal) {}

  handle({ requestId }: SendReceipt) {
    if (!this.journal.lines.includes('rollback')) throw new Error('the mail server is busy');
    this.journal.lines.push(`sent ${requestId}`);
  }
}

export class NotAHandler {}
