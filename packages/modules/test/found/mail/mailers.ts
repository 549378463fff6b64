import { Injectable, type OnModuleInit } from '@tenon/modules';

export interface Mailer {
  readonly via: string;
}
export interface Queue {}

export const started: string[] = [];

@Injectable()
export class Smtp implements Mailer, Queue, OnModuleInit {
  via = 'smtp';
  onModuleInit() {
    started.push(this.via);
  }
}

@Injectable({ profile: 'test', primary: true })
export class Recorder implements Mailer {
  via = 'recorder';
}
