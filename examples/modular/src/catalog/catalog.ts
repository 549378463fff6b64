import type { OnModuleInit } from '@tenon/modules';
import type { Factory } from '@tenon/core';
import type { Database } from '../database/database';
import type { UnitOfWork } from '../database/unit-of-work';
import { Refusal } from '../refusal';

export interface Book {
  readonly id: string;
  readonly title: string;
  readonly copies: number;
}

/** A singleton, so it cannot hold a request's unit of work. The factory gives that of the request that is calling. */
export class Catalog implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly work: Factory<UnitOfWork>,
  ) {}

  onModuleInit(): void {
    this.database.connection.exec(`
      CREATE TABLE IF NOT EXISTS books (id TEXT PRIMARY KEY, title TEXT NOT NULL, copies INTEGER NOT NULL);
      INSERT OR IGNORE INTO books VALUES ('emma', 'Emma', 3), ('walden', 'Walden', 1);
    `);
  }

  all(): Book[] {
    return this.database.connection.prepare<[], Book>('SELECT * FROM books ORDER BY id').all();
  }

  takeCopy(id: string): void {
    this.work().add((connection) => {
      const { changes } = connection
        .prepare('UPDATE books SET copies = copies - 1 WHERE id = ? AND copies > 0')
        .run(id);
      if (!changes) throw new Refusal(409, 'No copy of that book is on the shelf.');
    });
  }
}
