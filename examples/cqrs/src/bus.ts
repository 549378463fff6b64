import type { Any, Family } from '@tenon/core';
import { Injectable } from '@tenon/decorators';

export interface Handler<C> {
  handle(command: C): Promise<void>;
}

export interface Validator<C> {
  /** Gives what is wrong with the command. */
  validate(command: C): string[];
}

/** A command that is safe to run again. Repeats of one command have the same key. */
export interface Idempotent {
  readonly key: string;
}

/** Each handler is resolved in the scope of the call. */
@Injectable({ lifetime: 'singleton' })
export class CommandBus {
  constructor(private readonly handlers: Family<Handler<Any>>) {}

  async send(command: object): Promise<void> {
    await this.handlers.for(command.constructor).handle(command);
  }
}
