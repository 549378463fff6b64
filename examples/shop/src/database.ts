import { Injectable, Named, Provides } from '@tenon/decorators';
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

@Injectable()
export class Connections {
  @Provides({ lifetime: 'singleton', onDispose: (connection) => connection.close() })
  @Named('writer')
  static writer(config: Config): Connection {
    const connection = new Sqlite(config.file);
    connection.pragma('journal_mode = WAL');
    if (connection.pragma('user_version', { simple: true }) === 0) connection.exec(SCHEMA);
    return connection;
  }

  /** It needs the writer, which makes the file. So it is opened second, and closed first. */
  @Provides({ lifetime: 'singleton', onDispose: (connection) => connection.close() })
  @Named('reader')
  static reader(@Named('writer') writer: Connection): Connection {
    return new Sqlite(writer.name, { readonly: true });
  }
}

/** SQLite allows one writer at a time, so requests take turns at it. Readers never wait, and see only what is committed. */
@Injectable({ lifetime: 'singleton' })
export class Database {
  private lastTurn = Promise.resolve();

  constructor(
    @Named('reader') readonly reader: Connection,
    @Named('writer') private readonly writer: Connection,
  ) {}

  /** Waits for the writing connection. The caller has it to itself until it calls `giveBack`. */
  async borrowWriter(): Promise<{ connection: Connection; giveBack(): void }> {
    const previous = this.lastTurn;
    let giveBack!: () => void;
    this.lastTurn = new Promise((resolve) => (giveBack = resolve));
    await previous;
    return { connection: this.writer, giveBack };
  }
}
