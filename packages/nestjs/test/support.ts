import { Module } from '@nestjs/common';
import { Container } from '@tenon/core';
import type { WorkContext } from '@tenon/core/request';

export const QUIET = { logger: false, abortOnError: false } as const;

export function rootOf(metadata: any) {
  @Module(metadata)
  class AppModule {}
  return AppModule;
}

export async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 20_000) throw new Error(`This never held: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

/** What the units of work of one container have done. */
export class Journal {
  readonly committed: string[] = [];
  readonly outcomes: string[] = [];

  /** Waits until this many have been disposed, and starts anew. */
  async take(count = 1) {
    await until(() => this.outcomes.length >= count);
    return { committed: this.committed.splice(0), outcomes: this.outcomes.splice(0) };
  }
}

/** Like a transaction, it commits once. Writing "conflict" makes the commit fail. */
export class UnitOfWork {
  private readonly rows: string[] = [];

  constructor(
    private readonly journal: Journal,
    readonly work: WorkContext,
  ) {}

  write(row: string) {
    if (this.rows.push(row) === 1) this.work.beforeSend(() => this.commit());
    return row;
  }

  private async commit() {
    await new Promise(setImmediate);
    if (this.rows.includes('conflict')) throw new Error('conflict');
    this.journal.committed.push(...this.rows);
  }

  dispose() {
    this.journal.outcomes.push(this.work.outcome!);
  }
}

export function makeContainer() {
  const [container, journal] = [new Container(), new Journal()];
  container.register(Journal).toValue(journal);
  container.register(UnitOfWork).scoped();
  return { container, journal };
}

export class DenyAll {
  canActivate() {
    return false;
  }
}

export async function post(url: string, body: unknown = {}, signal?: AbortSignal) {
  const headers = { 'content-type': 'application/json', connection: 'close', user: 'ada' };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body), signal });
  return { status: response.status, body: (await response.json()) as any };
}
