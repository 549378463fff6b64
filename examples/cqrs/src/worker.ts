import type { Scope } from '@tenon/core';
import { Injectable } from '@tenon/decorators';
import type { CommandBus } from './bus';
import { Logger } from './logger';
import type { Job, Queue } from './queue';

@Injectable({ lifetime: 'singleton' })
export class Worker {
  constructor(
    private readonly root: Scope,
    private readonly queue: Queue,
    private readonly bus: CommandBus,
  ) {}

  /** Runs jobs until none is left. They take turns, since the one connection holds one transaction at a time. */
  async drain(): Promise<void> {
    for (let job = this.queue.next(); job; job = this.queue.next()) {
      this.queue.finish(job, await this.run(job));
    }
  }

  private run(job: Job): Promise<string> {
    return this.root.runInScope(async (scope) => {
      scope.set<Job>(job);
      const outcome = await this.bus.send(job.command).then(
        () => 'done',
        (error: Error) => `failed: ${error.message}`,
      );
      scope.get(Logger).log(outcome);
      return outcome;
    });
  }
}
