/** An application in which no dependency leaves anything to decide. */
import { Container, type Lifetime } from '@tenon/core';
import { Injectable } from '@tenon/decorators';

export interface Clock {
  now(): number;
}
export interface Log {
  write(line: string): void;
}
export interface Store {
  find(id: number): unknown;
}
export interface Mailer {
  send(to: string): void;
}

@Injectable()
export class SystemClock implements Clock {
  now = () => 0;
}
@Injectable()
export class ConsoleLog implements Log {
  constructor(readonly clock: Clock) {}
  write() {}
}
@Injectable()
export class SqlStore implements Store {
  constructor(readonly log: Log) {}
  find() {}
}
@Injectable()
export class SmtpMailer implements Mailer {
  constructor(
    readonly log: Log,
    readonly clock: Clock,
  ) {}
  send() {}
}
@Injectable()
export class Orders {
  constructor(
    readonly store: Store,
    readonly mailer: Mailer,
  ) {}
}
@Injectable()
export class Shop {
  constructor(
    readonly orders: Orders,
    readonly log: Log,
  ) {}
}

export function registered(defaultLifetime: Lifetime) {
  const container = new Container({ defaultLifetime });
  container.register<Clock>().to(SystemClock);
  container.register<Log>().to(ConsoleLog);
  container.register<Store>().to(SqlStore);
  container.register<Mailer>().to(SmtpMailer);
  container.register(Orders);
  container.register(Shop);
  return container;
}

export function discovered(defaultLifetime: Lifetime) {
  return new Container({ defaultLifetime }).discover([SystemClock, ConsoleLog, SqlStore, SmtpMailer, Orders, Shop]);
}
