import type * as greetings from './greetings';

/** Make this `greetings.Formal` while the server runs. No bundler loads this file, and the guest book still follows. */
export type Tone = greetings.Casual;
