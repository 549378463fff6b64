import type { Validator } from './bus';
import type { BookSeats } from './commands';

export class EmailValidator implements Validator<BookSeats> {
  validate({ email }: BookSeats): string[] {
    return /^[^@\s]+@[^@\s]+$/.test(email) ? [] : [`"${email}" is not an email address`];
  }
}

export class SeatsValidator implements Validator<BookSeats> {
  validate({ seats }: BookSeats): string[] {
    return seats.length ? [] : ['no seat is chosen'];
  }
}
