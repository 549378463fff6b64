import type { TypeOf } from '@tenon/core';

/** The part of `localStorage` that the app needs. */
export interface TextStore {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
}

export interface Repository<T> {
  load(): T[];
  save(items: readonly T[]): void;
}

/** Keeps the items of each type under that type's name, which survives minifying. */
export class JsonRepository<T> implements Repository<T> {
  constructor(
    private readonly store: TextStore,
    private readonly type: TypeOf<T>,
  ) {}

  load(): T[] {
    return JSON.parse(this.store.getItem(this.type.name) ?? '[]');
  }

  save(items: readonly T[]): void {
    this.store.setItem(this.type.name, JSON.stringify(items));
  }
}
