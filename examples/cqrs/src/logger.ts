import { Injectable, Provides } from '@tenon/decorators';
import type { Job } from './queue';

export type Print = (text: string) => void;

/** Collects the lines of one job, and prints them together when the job's scope ends. */
@Injectable({ lifetime: 'scoped' })
export class Logger {
  private readonly lines: string[] = [];

  constructor(
    private readonly job: Job,
    private readonly print: Print,
  ) {}

  @Provides({ lifetime: 'singleton' })
  static toConsole(): Print {
    return console.log;
  }

  log(line: string): void {
    this.lines.push(`  ${line}`);
  }

  dispose(): void {
    this.print([`job ${this.job.id}: ${this.job.command.constructor.name}`, ...this.lines].join('\n'));
  }
}
