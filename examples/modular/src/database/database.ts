import { token, type Inject } from '@tenon/core';
import type { OnApplicationShutdown } from '@tenon/modules';
import Sqlite from 'better-sqlite3';

export interface DatabaseOptions {
  readonly file: string;
}

export const DATABASE_OPTIONS = token<DatabaseOptions>('DATABASE_OPTIONS');

export class Database implements OnApplicationShutdown {
  readonly connection: Sqlite.Database;

  constructor(options: Inject<typeof DATABASE_OPTIONS>) {
    this.connection = new Sqlite(options.file);
    this.connection.pragma('journal_mode = WAL');
  }

  onApplicationShutdown(): void {
    this.connection.close();
  }
}
