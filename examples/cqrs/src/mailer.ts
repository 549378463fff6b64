import { Injectable } from '@tenon/decorators';

export interface Mail {
  /** The mail service delivers one mail for each key, however often it is sent. */
  readonly key: string;
  readonly to: string;
  readonly text: string;
}

export interface Mailer {
  send(mail: Mail): Promise<void>;
}

/** Stands in for a mail service. It delivers to memory, and turns its first caller away to show a retry. */
@Injectable({ lifetime: 'singleton' })
export class FlakyMailer implements Mailer {
  readonly delivered = new Map<string, Mail>();
  private calls = 0;

  async send(mail: Mail): Promise<void> {
    if (++this.calls === 1) throw new Error('the mail service is busy');
    this.delivered.set(mail.key, mail);
  }
}
