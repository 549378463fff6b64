import type { Tone } from './tone';

export interface GuestBook {
  sign(name: string): void;
  entries(): readonly string[];
}

export class MemoryGuestBook implements GuestBook {
  private readonly lines: string[] = [];

  constructor(private readonly tone: Tone) {}

  sign(name: string): void {
    this.lines.push(this.tone.greet(name));
  }

  entries(): readonly string[] {
    return this.lines;
  }
}
