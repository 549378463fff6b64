import { Injectable, Provides } from '@tenon/decorators';
import Sqlite from 'better-sqlite3';

export type Database = Sqlite.Database;

@Injectable()
export class Databases {
  @Provides({ lifetime: 'singleton', onDispose: (db) => db.close() })
  static open(): Database {
    return new Sqlite(':memory:').exec(`
      CREATE TABLE bookings (id INTEGER PRIMARY KEY AUTOINCREMENT, email TEXT NOT NULL);
      CREATE TABLE seats (name TEXT PRIMARY KEY, booking INTEGER REFERENCES bookings ON DELETE SET NULL);
      CREATE TABLE jobs (id INTEGER PRIMARY KEY, type TEXT NOT NULL, fields TEXT NOT NULL, outcome TEXT);
      INSERT INTO seats (name) VALUES ('A1'), ('A2'), ('A3'), ('A4');
    `);
  }
}
