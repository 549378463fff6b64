import { Injectable } from '@tenon/decorators';

export interface Clock {
  now(): Date;
}

@Injectable({ lifetime: 'singleton' })
export class SystemClock implements Clock {
  now(): Date {
    return new Date();
  }
}

@Injectable()
export class Greeter {
  constructor(private readonly clock: Clock) {}

  greet(name: string): string {
    const hour = this.clock.now().getHours();
    return `Good ${hour < 12 ? 'morning' : hour < 18 ? 'afternoon' : 'evening'}, ${name}.`;
  }
}
