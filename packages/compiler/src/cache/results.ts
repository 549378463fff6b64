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

/** An instance is for one version of the disk, and is replaced when that changes. */
export class Results {
  private readonly known = new Map<string, Result<unknown>>();
  /** By the digest of some observations: their questions, or undefined if an answer has changed. */
  private readonly validQuestions = new Map<string, readonly Question[] | undefined>();

  constructor(
    private readonly store: Store,
    private readonly disk: Disk,
    private readonly answer: (question: Question) => string = (question) => disk.answer(question),
  ) {}

  /** What `compute` asks of the disk is recorded. It can add more questions to the set that it is given. */
  remember<T>(key: unknown, compute: (questions: Set<Question>) => T): Result<T> {
    const name = JSON.stringify(key);
    return memo(this.known, name, () => this.load(name) ?? this.computeAndSave(name, compute)) as Result<T>;
  }

  private load(name: string): Result<unknown> | undefined {
    const entry = this.store.get<Entry<unknown>>(name);
    if (!entry) return undefined;
    const questions = memo(this.validQuestions, entry.observed, () => {
      const observations = this.store.get<Observations>(entry.observed);
      return observations && stillHold(observations, this.answer) ? Object.keys(observations) : undefined;
    });
    return questions && { value: entry.value, questions };
  }

  private computeAndSave<T>(name: string, compute: (questions: Set<Question>) => T): Result<T> {
    const asked = new Set<Question>();
    const value = this.disk.record(asked, () => compute(asked));
    const questions = [...asked].sort();
    const observations = Object.fromEntries(questions.map((question) => [question, this.answer(question)]));
    if (this.disk.isInconsistent) return { value, questions };
    const observed = digest(observations);
    if (!this.validQuestions.get(observed)) this.store.set(observed, observations);
    this.validQuestions.set(observed, questions);
    this.store.set(name, { value, observed } satisfies Entry<T>);
    return { value, questions };
  }
}

/** Whether every question still has the answer that it had. */
export function stillHold(observations: Observations, answer: (question: Question) => string): boolean {
  return Object.entries(observations).every(([question, before]) => answer(question) === before);
}
