import { Injectable } from '@tenon/decorators';
import * as commands from './commands';
import type { Database } from './database';

type CommandName = keyof typeof commands;
export type Command = InstanceType<(typeof commands)[CommandName]>;

export interface Job {
  readonly id: number;
  readonly command: Command;
}

@Injectable({ lifetime: 'singleton' })
export class Queue {
  constructor(private readonly db: Database) {}

  add(command: Command): void {
    const insert = this.db.prepare('INSERT INTO jobs (type, fields) VALUES (?, ?)');
    insert.run(command.constructor.name, JSON.stringify(command));
  }

  /** The oldest job that has no outcome. */
  next(): Job | undefined {
    const sql = 'SELECT id, type, fields FROM jobs WHERE outcome IS NULL ORDER BY id';
    const row = this.db.prepare<[], { id: number; type: CommandName; fields: string }>(sql).get();
    if (!row) return undefined;
    return { id: row.id, command: Object.setPrototypeOf(JSON.parse(row.fields), commands[row.type].prototype) };
  }

  finish(job: Job, outcome: string): void {
    this.db.prepare('UPDATE jobs SET outcome = ? WHERE id = ?').run(outcome, job.id);
  }
}
