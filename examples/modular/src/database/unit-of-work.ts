import type { RequestContext } from '@tenon/express';
import { Injectable, Scope } from '@tenon/modules';
import type Sqlite from 'better-sqlite3';
import type { Database } from './database';

type Change = (connection: Sqlite.Database) => void;

/** Collects a request's changes. They run in one transaction, after the handler has succeeded and before the response. */
@Injectable({ scope: Scope.REQUEST })
export class UnitOfWork {
  private readonly changes: Change[] = [];

  constructor(
    private readonly database: Database,
    private readonly context: RequestContext,
  ) {}

  add(change: Change): void {
    if (this.changes.push(change) === 1) this.context.beforeSend(() => this.commit());
  }

  private commit(): void {
    const { connection } = this.database;
    connection.transaction(() => this.changes.splice(0).forEach((change) => change(connection)))();
  }
}
