import type { Container } from '../container/api';
import { cameTooLate, shutdownBlocked, shutdownExceeded } from './errors';
import { control, type Exchange, type Membership, type Owner } from './exchange';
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

/** A link in the list of open requests. A `Set` took up to 1% of a request's time, in hashing and in shrinking. */
class Link implements Membership {
  previous: Link | undefined;
  next: Link | undefined;

  constructor(
    readonly owner: OpenRequests,
    readonly exchange: Exchange,
  ) {}

  leave(): void {
    this.owner.remove(this);
  }
}

/** The open requests of one `RequestScopes`, and the wait for them at shutdown. */
export class OpenRequests implements Owner {
  #newest: Link | undefined;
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
    const link = new Link(this, exchange);
    control.join(exchange, link);
    link.previous = this.#newest;
    if (this.#newest) this.#newest.next = link;
    this.#newest = link;
    if (this.#drain) control.announceShutdown(exchange);
  }

  remove(link: Link): void {
    const { previous, next } = link;
    if (previous) previous.next = next;
    if (next) next.previous = previous;
    else this.#newest = previous;
    // A service may keep its context, whose link must not keep other requests in memory.
    link.previous = link.next = undefined;
    if (this.#drain && !this.#newest) this.#endDrain(this.#drain);
  }

  drain(): Promise<void> {
    if (this.#drain) return this.#drain.done;
    if (!this.#newest) return Promise.resolve();

    let resolve!: () => void;
    const done = new Promise<void>((settle) => (resolve = settle));
    const drain: Drain = { done, resolve, timers: [], isOutOfTime: false };
    this.#drain = drain;
    const { deadline, shutdown } = this.settings;
    drain.timers.push(after(shutdown, () => this.#runOutOfTime(drain)));
    if (deadline < shutdown) drain.timers.push(after(deadline, () => this.#reportBlockers(deadline)));
    for (const exchange of this.#open()) control.announceShutdown(exchange);
    return done;
  }

  /** The open requests, oldest first. One that has passed through the same middleware twice is listed once. */
  #open(): Exchange[] {
    const open: Exchange[] = [];
    for (let link = this.#newest; link; link = link.previous) open.push(link.exchange);
    return [...new Set(open.reverse())];
  }

  #endDrain({ timers, resolve }: Drain): void {
    this.#drain = undefined;
    for (const timer of timers) clearTimeout(timer);
    resolve();
  }

  /** A request whose response has closed is left out, since its own deadline will end it and report it. */
  #reportBlockers(waited: number): void {
    const open = this.#open().map((exchange) => ({ exchange, holders: control.holdersOf(exchange) }));
    const blockers = open.filter(({ holders }) => holders.response || holders.disposers);
    if (blockers.length === 0) return;
    const named = blockers.map(({ exchange, holders }) => [exchange.name, holders] as const);
    this.settings.report(shutdownBlocked(waited, named), blockers[0].exchange);
  }

  #runOutOfTime(drain: Drain): void {
    const { shutdown } = this.settings;
    drain.isOutOfTime = true;
    for (const exchange of this.#open().filter(({ hasEnded }) => !hasEnded)) {
      const error = shutdownExceeded(exchange.name, shutdown, control.holdersOf(exchange));
      this.settings.report(error, exchange);
      control.cutOff(exchange, error);
    }
    // Rollbacks have to come before the container's disposal, but a disposer that hangs must not stop it for ever.
    const giveUp = (): void => {
      this.#reportBlockers(shutdown + TIME_TO_DISPOSE);
      this.#endDrain(drain);
    };
    drain.timers.push(after(TIME_TO_DISPOSE, giveUp));
  }
}
