import { Injectable } from '@tenon/decorators';
import type { Handler } from './bus';
import { SendTickets, type BookSeats, type CancelBooking } from './commands';
import type { Database } from './database';
import type { Logger } from './logger';
import type { Mailer } from './mailer';
import type { Queue } from './queue';

@Injectable()
export class BookSeatsHandler implements Handler<BookSeats> {
  constructor(
    private readonly db: Database,
    private readonly queue: Queue,
    private readonly logger: Logger,
  ) {}

  async handle({ email, seats }: BookSeats): Promise<void> {
    const booking = Number(this.db.prepare('INSERT INTO bookings (email) VALUES (?)').run(email).lastInsertRowid);
    // The queue is in the same database, so a rollback takes this job back too.
    this.queue.add(new SendTickets(booking));
    const take = this.db.prepare('UPDATE seats SET booking = ? WHERE name = ? AND booking IS NULL');
    for (const seat of seats) {
      if (!take.run(booking, seat).changes) throw new Error(`seat ${seat} is not free`);
    }
    this.logger.log(`booking ${booking} holds ${seats.join(', ')}`);
  }
}

@Injectable()
export class CancelBookingHandler implements Handler<CancelBooking> {
  constructor(private readonly db: Database) {}

  async handle({ booking }: CancelBooking): Promise<void> {
    const { changes } = this.db.prepare('DELETE FROM bookings WHERE id = ?').run(booking);
    if (!changes) throw new Error(`there is no booking ${booking}`);
  }
}

@Injectable()
export class SendTicketsHandler implements Handler<SendTickets> {
  constructor(
    private readonly db: Database,
    private readonly mailer: Mailer,
    private readonly logger: Logger,
  ) {}

  async handle({ booking, key }: SendTickets): Promise<void> {
    const email = this.db.prepare<[number], string>('SELECT email FROM bookings WHERE id = ?').pluck().get(booking);
    if (!email) return this.logger.log(`booking ${booking} was cancelled, so no tickets are sent`);
    const seats = this.db.prepare('SELECT name FROM seats WHERE booking = ? ORDER BY name').pluck().all(booking);
    await this.mailer.send({ key, to: email, text: `Your seats: ${seats.join(', ')}` });
    this.logger.log(`tickets sent to ${email}`);
  }
}
