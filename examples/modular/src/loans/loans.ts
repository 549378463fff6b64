import { Injectable, Scope } from '@tenon/modules';
import type { Catalog } from '../catalog/catalog';
import type { Database } from '../database/database';
import type { UnitOfWork } from '../database/unit-of-work';
import type { CurrentMember } from '../members/members.module';
import { Refusal } from '../refusal';

export interface Loan {
  readonly book: string;
  readonly due: string;
}

export interface Clock {
  now(): number;
}

const THREE_WEEKS = 21 * 24 * 60 * 60 * 1000;

@Injectable({ scope: Scope.REQUEST })
export class Loans {
  constructor(
    private readonly member: CurrentMember,
    private readonly catalog: Catalog,
    private readonly database: Database,
    private readonly work: UnitOfWork,
    private readonly clock: Clock,
  ) {}

  mine(): Loan[] {
    const query = 'SELECT book, due FROM loans WHERE member = ? ORDER BY book';
    return this.database.connection.prepare<[string], Loan>(query).all(this.member.name);
  }

  borrow(book: string): Loan {
    const { name } = this.member;
    const due = new Date(this.clock.now() + THREE_WEEKS).toISOString().slice(0, 10);
    this.catalog.takeCopy(book);
    this.work.add((connection) => {
      const { changes } = connection.prepare('INSERT OR IGNORE INTO loans VALUES (?, ?, ?)').run(name, book, due);
      if (!changes) throw new Refusal(409, 'You have that book already.');
    });
    return { book, due };
  }
}
