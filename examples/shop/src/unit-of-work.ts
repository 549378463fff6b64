import { Injectable } from '@tenon/decorators';
import type { RequestContext } from '@tenon/express';
import type { Connection, Database } from './database';

/** The request's one transaction. It begins at the first write, and is rolled back unless the handler succeeds. */
@Injectable()
export class UnitOfWork {
  private begun?: Promise<void>;
  private writer?: { connection: Connection; giveBack(): void };
  private ended = false;

  constructor(
    private readonly database: Database,
    private readonly context: RequestContext,
  ) {}

  /** Sees what is committed, and this request's own writes. */
  read<T>(query: (connection: Connection) => T): T {
    return query(this.writer?.connection ?? this.database.reader);
  }

  async write<T>(change: (connection: Connection) => T): Promise<T> {
    await (this.begun ??= this.begin());
    return change(this.connection());
  }

  rollBack(): void {
    const { writer } = this;
    this.ended = true;
    this.writer = undefined;
    try {
      if (writer?.connection.inTransaction) writer.connection.exec('ROLLBACK');
    } finally {
      writer?.giveBack();
    }
  }

  dispose(): void {
    this.rollBack();
  }

  private async begin(): Promise<void> {
    this.context.beforeSend(() => this.commit());
    this.writer = await this.database.borrowWriter();
    // The request may have failed while it waited for its turn.
    if (this.ended) this.rollBack();
    this.connection().exec('BEGIN IMMEDIATE');
  }

  private commit(): void {
    this.connection().exec('COMMIT');
    // Nothing is left to undo, so this only lets the next writer in.
    this.rollBack();
  }

  private connection(): Connection {
    if (!this.writer) throw new Error("This request's transaction is not open.");
    return this.writer.connection;
  }
}
