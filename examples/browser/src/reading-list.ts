import { Injectable } from '@tenon/decorators';
import type { Repository } from './repository';

export interface Book {
  readonly title: string;
  /** When it was finished, in ISO format. */
  readonly finished?: string;
}

export interface Clock {
  now(): Date;
}

@Injectable({ lifetime: 'singleton' })
export class ReadingList {
  constructor(
    private readonly repository: Repository<Book>,
    private readonly clock: Clock,
  ) {}

  get books(): readonly Book[] {
    return this.repository.load();
  }

  add(text: string): void {
    const title = text.trim();
    if (!title) throw new Error('A book needs a title.');
    if (this.books.some((book) => book.title === title)) throw new Error(`“${title}” is on the list already.`);
    this.repository.save([...this.books, { title }]);
  }

  setFinished(title: string, finished: boolean): void {
    const changed = { title, finished: finished ? this.clock.now().toISOString() : undefined };
    this.repository.save(this.books.map((book) => (book.title === title ? changed : book)));
  }
}
