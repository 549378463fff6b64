import type { Journal } from './commands';

export default class GreetingPlugin {
  constructor(private readonly journal: Journal) {}

  activate() {
    this.journal.lines.push('hello');
  }
}
