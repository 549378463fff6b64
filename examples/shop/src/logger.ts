import { randomUUID } from 'node:crypto';
import { Injectable, Provides } from '@tenon/decorators';
import type { RequestContext } from '@tenon/express';

export interface Logger {
  log(event: string, details?: object): void;
}

export type LogSink = (line: string) => void;

@Injectable()
export class Sinks {
  @Provides({ lifetime: 'singleton' })
  static console(): LogSink {
    return console.log;
  }
}

/** Puts the request's id on every line, and on the response. */
@Injectable()
export class RequestLogger implements Logger {
  private readonly request: string;

  constructor(
    private readonly context: RequestContext,
    private readonly write: LogSink,
  ) {
    this.request = context.req.get('x-request-id') || randomUUID();
    context.res.set('x-request-id', this.request);
  }

  log(event: string, details?: object): void {
    this.write(JSON.stringify({ request: this.request, event, ...details }));
  }

  dispose(): void {
    const { req, res, outcome } = this.context;
    const status = outcome === 'aborted' ? undefined : res.statusCode;
    this.log(outcome!, { method: req.method, url: req.originalUrl, status });
  }
}
