export interface Handler<C> {
  handle(command: C): void;
}

/** Marks a command that is safe to run twice. */
export interface Idempotent {
  readonly requestId: string;
}

export class PlaceOrder {
  constructor(readonly quantity: number) {}
}

export class SendReceipt implements Idempotent {
  constructor(readonly requestId: string) {}
}

export class Journal {
  readonly lines: string[] = [];
}
