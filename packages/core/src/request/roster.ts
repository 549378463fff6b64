import type { Container } from '../container/api';
import { cameTooLate, shutdownBlocked, shutdownExceeded } from './errors';
import { control, type Exchange, type Owner } from './exchange';
import type { Settings } from './options';
import { after, type Timer } from './timers';

/** How many milliseconds the disposers of aborted requests get, once shutdown has run out of time. */
const TIME_TO_DISPOSE = 5_000;

/** One wait for the open requests, which all concurrent callers of `drain` share. */
interface Drain {
  readonly done: Promise<void>;
  readonly resolve: () => void;
  readonly timers: Timer[];
  isOutOfTime: boolean;
}

/** The open requests of one `RequestScopes`, and the wait for them at shutdown. */
export class Roster implements Owner {
  readonly #open = new Set<Exchange>();
  #drain: Drain | undefined;

  constructor(
    readonly container: Container,
    readonly settings: Settings,
  ) {}

  get isDraining(): boolean {
    return this.#drain !== undefined;
  }

  admit(exchange: Exchange): void {
    if (this.#drain?.isOutOfTime) throw cameTooLate(exchange.name);
    control.join(exchange, this);
    this.#open.add(exchange);
    if (this.#drain) control.announceShutdown(exchange);
  }

  forget(exchange: Exchange): void {
    this.#open.delete(exchange);
    if (this.#drain && this.#open.size === 0) this.#endDrain();
  }

  drain(): Promise<void> {
    if (this.#drain) return this.#drain.done;
    if (this.#open.size === 0) return Promise.resolve();

    let resolve!: () => void;
    const done = new Promise<void>((settle) => (resolve = settle));
    const drain: Drain = { done, resolve, timers: [], isOutOfTime: false };
    this.#drain = drain;
    const { deadline, shutdown } = this.settings;
    drain.timers.push(after(shutdown, () => this.#runOutOfTime(drain)));
    if (deadline < shutdown) drain.timers.push(after(deadline, () => this.#reportBlockers(deadline)));
    for (const exchange of this.#open) control.announceShutdown(exchange);
    return done;
  }

  #endDrain(): void {
    const { timers, resolve } = this.#drain!;
    this.#drain = undefined;
    for (const timer of timers) clearTimeout(timer);
    resolve();
  }

  /** A request whose response has closed is left out, since its own deadline will end it and report it. */
  #reportBlockers(waited: number): void {
    const open = [...this.#open].map((exchange) => ({ exchange, holders: control.holdersOf(exchange) }));
    const blockers = open.filter(({ holders }) => holders.response || holders.disposers);
    if (blockers.length === 0) return;
    const named = blockers.map(({ exchange, holders }) => [exchange.name, holders] as const);
    this.settings.report(shutdownBlocked(waited, named), blockers[0].exchange);
  }

  #runOutOfTime(drain: Drain): void {
    const { shutdown } = this.settings;
    drain.isOutOfTime = true;
    for (const exchange of [...this.#open].filter(({ ended }) => !ended)) {
      const error = shutdownExceeded(exchange.name, shutdown, control.holdersOf(exchange));
      this.settings.report(error, exchange);
      control.cut(exchange, error);
    }
    // Rollbacks have to come before the container's disposal, but a disposer that hangs must not stop it for ever.
    const giveUp = (): void => {
      this.#reportBlockers(shutdown + TIME_TO_DISPOSE);
      this.#endDrain();
    };
    drain.timers.push(after(TIME_TO_DISPOSE, giveUp));
  }
}
