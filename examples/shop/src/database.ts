import Sqlite from 'better-sqlite3';
import type { Config } from './config';

export type Connection = Sqlite.Database;

const SCHEMA = `
  BEGIN;
  CREATE TABLE products (sku TEXT PRIMARY KEY, name TEXT NOT NULL, cents INTEGER NOT NULL, stock INTEGER NOT NULL);
  CREATE TABLE orders (id INTEGER PRIMARY KEY, customer TEXT NOT NULL, cents INTEGER NOT NULL);
  CREATE TABLE order_lines (order_id INTEGER REFERENCES orders, sku TEXT REFERENCES products, quantity INTEGER NOT NULL);
  INSERT INTO products VALUES ('chisel', 'Mortise chisel', 3400, 20), ('saw', 'Tenon saw', 5900, 5);
  PRAGMA user_version = 1;
  COMMIT;
`;

/** SQLite allows one writer at a time, so requests take turns at it. Readers never wait, and see only what is committed. */
export class Database {
  readonly reader: Connection;
  private readonly writer: Connection;
  private lastTurn = Promise.resolve();

  constructor(config: Config) {
    this.writer = new Sqlite(config.file);
    this.writer.pragma('journal_mode = WAL');
    if (this.writer.pragma('user_version', { simple: true }) === 0) this.writer.exec(SCHEMA);
    this.reader = new Sqlite(config.file, { readonly: true });
  }

  /** Waits for the writing connection. The caller has it to itself until it calls `giveBack`. */
  async borrowWriter(): Promise<{ connection: Connection; giveBack(): void }> {
    const previous = this.lastTurn;
    let giveBack!: () => void;
    this.lastTurn = new Promise((resolve) => (giveBack = resolve));
    await previous;
    return { connection: this.writer, giveBack };
  }

  dispose(): void {
    this.reader.close();
    this.writer.close();
  }
}
