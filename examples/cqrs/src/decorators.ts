import { setTimeout as sleep } from 'node:timers/promises';
import type { Factory } from '@tenon/core';
import { Decorates } from '@tenon/decorators';
import type { Handler, Idempotent, Validator } from './bus';
import type { Database } from './database';
import type { Logger } from './logger';

// The lowest order is innermost: each attempt has its own transaction, and an invalid command has none.

@Decorates({ order: 1 })
export class Transactional<C> implements Handler<C> {
  constructor(
    private readonly inner: Handler<C>,
    private readonly db: Database,
    private readonly logger: Logger,
  ) {}

  async handle(command: C): Promise<void> {
    this.db.exec('BEGIN');
    try {
      await this.inner.handle(command);
      this.db.exec('COMMIT');
    } catch (error) {
      if (this.db.inTransaction) this.db.exec('ROLLBACK');
      this.logger.log('rolled back');
      throw error;
    }
  }
}

/** The constraint limits it to the commands that declare `implements Idempotent`. */
@Decorates({ order: 2 })
export class Retrying<C extends Idempotent> implements Handler<C> {
  constructor(
    private readonly inner: Factory<Handler<C>>,
    private readonly logger: Logger,
    private readonly attempts = 3,
  ) {}

  async handle(command: C): Promise<void> {
    for (let attempt = 1; attempt < this.attempts; attempt++) {
      try {
        return await this.inner().handle(command);
      } catch (error) {
        this.logger.log(`attempt ${attempt} failed: ${(error as Error).message}`);
        await sleep(10 * 2 ** attempt);
      }
    }
    await this.inner().handle(command);
  }
}

@Decorates({ order: 3 })
export class Validating<C> implements Handler<C> {
  constructor(
    private readonly inner: Handler<C>,
    private readonly validators: Validator<C>[] = [],
  ) {}

  async handle(command: C): Promise<void> {
    const problems = this.validators.flatMap((validator) => validator.validate(command));
    if (problems.length) throw new Error(problems.join('; '));
    await this.inner.handle(command);
  }
}
