export interface Payments {
  charge(): string | undefined;
}

export class Keys {}

export class Gateway implements Payments {
  constructor(readonly keys: Keys) {}
  charge() {
    return 'real';
  }
}

export class CardGateway extends Gateway {}

export class Ledger<T> {
  entries: T[] = [];
}
