/** Results that are kept with what was observed in making them, and hold for as long as those observations do. */
import { memo } from '../facts/memo';
import { digest } from './digest';
import type { Disk, Observations, Question } from './disk';
import type { Store } from './store';

export interface Result<T> {
  readonly value: T;
  readonly questions: readonly Question[];
}

interface Entry<T> {
  readonly value: T;
  /** The digest of its observations. Many results share theirs, so they are an entry of their own. */
  readonly observed: string;
}

/** It serves one version of the disk. */
export class Results {
  private readonly known = new Map<string, Result<unknown>>();
  /** The questions of each set of observations that holds, and undefined for one that does not. */
  private readonly holding = new Map<string, readonly Question[] | undefined>();

  constructor(
    private readonly store: Store,
    private readonly disk: Disk,
    private readonly answer: (question: Question) => string = (question) => disk.answer(question),
  ) {}

  /** What `compute` asks of the disk is recorded. It can add more questions to the set that it is given. */
  remember<T>(key: unknown, compute: (questions: Set<Question>) => T): Result<T> {
    const name = JSON.stringify(key);
    return memo(this.known, name, () => this.recall(name) ?? this.learn(name, compute)) as Result<T>;
  }

  private recall(name: string): Result<unknown> | undefined {
    const entry = this.store.get<Entry<unknown>>(name);
    if (!entry) return undefined;
    const questions = memo(this.holding, entry.observed, () => {
      const observations = this.store.get<Observations>(entry.observed);
      return observations && holds(observations, this.answer) ? Object.keys(observations) : undefined;
    });
    return questions && { value: entry.value, questions };
  }

  private learn<T>(name: string, compute: (questions: Set<Question>) => T): Result<T> {
    const asked = new Set<Question>();
    const value = this.disk.record(asked, () => compute(asked));
    const questions = [...asked].sort();
    const observations = Object.fromEntries(questions.map((question) => [question, this.answer(question)]));
    if (this.disk.isTorn) return { value, questions };
    const observed = digest(observations);
    if (!this.holding.get(observed)) this.store.set(observed, observations);
    this.holding.set(observed, questions);
    this.store.set(name, { value, observed } satisfies Entry<T>);
    return { value, questions };
  }
}

export function holds(observations: Observations, answer: (question: Question) => string): boolean {
  return Object.entries(observations).every(([question, before]) => answer(question) === before);
}
