import type { Idempotent } from './bus';

export class BookSeats {
  constructor(
    readonly email: string,
    readonly seats: readonly string[],
  ) {}
}

export class CancelBooking {
  constructor(readonly booking: number) {}
}

export class SendTickets implements Idempotent {
  constructor(readonly booking: number) {}

  get key(): string {
    return `tickets-${this.booking}`;
  }
}
