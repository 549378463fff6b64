import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Config } from './config';

export interface Tenant {
  readonly name: string;
}

/** One tenant's file. No query names a tenant, so none can forget to. */
export class Database {
  readonly sql: Sqlite.Database;

  constructor(config: Config, tenant: Tenant) {
    this.sql = new Sqlite(join(config.data, `${tenant.name}.db`));
    this.sql.exec(`
      CREATE TABLE IF NOT EXISTS notes (id INTEGER PRIMARY KEY, text TEXT NOT NULL);
      CREATE TABLE IF NOT EXISTS plugins (name TEXT PRIMARY KEY);
    `);
  }

  dispose(): void {
    this.sql.close();
  }
}
