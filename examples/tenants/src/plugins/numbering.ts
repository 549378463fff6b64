import type { Database } from '../database';
import type { Plugin } from '../plugin-host';

export default class Numbering implements Plugin {
  constructor(private readonly database: Database) {}

  edit(text: string): string {
    return `${this.database.sql.prepare('SELECT count(*) + 1 FROM notes').pluck().get()}. ${text}`;
  }
}
