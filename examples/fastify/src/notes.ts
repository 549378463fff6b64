import type { WorkContext } from '@tenon/core/request';

export interface Note {
  readonly author: string;
  readonly text: string;
}

/** Stands in for a database. */
export class Archive {
  readonly notes: Note[] = [];
}

/** Collects the notes of one request, and stores all of them or none. It knows nothing of Fastify. */
export class Drafts {
  private readonly notes: Note[] = [];

  constructor(
    archive: Archive,
    private readonly context: WorkContext,
  ) {
    context.beforeSend(() => archive.notes.push(...this.notes));
  }

  add(text: string): void {
    if (text.trim() === '') throw Object.assign(new Error('A note cannot be empty.'), { statusCode: 400 });
    this.notes.push({ author: this.context.header('x-user') ?? 'guest', text });
  }
}
