import { Injectable } from '@tenon/decorators';
import type { Validator } from './bus';
import type { BookSeats } from './commands';

@Injectable({ lifetime: 'singleton' })
export class EmailValidator implements Validator<BookSeats> {
  validate({ email }: BookSeats): string[] {
    return /^[^@\s]+@[^@\s]+$/.test(email) ? [] : [`"${email}" is not an email address`];
  }
}

@Injectable({ lifetime: 'singleton' })
export class SeatsValidator implements Validator<BookSeats> {
  validate({ seats }: BookSeats): string[] {
    return seats.length ? [] : ['no seat is chosen'];
  }
}
