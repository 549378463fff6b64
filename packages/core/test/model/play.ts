/** Runs a script on a system. */
import { TenonError } from '@tenon/core';
import type { Command, Marker } from './programs';
import { Refusal } from './reference';
import { show, type Handle, type Stage, type System } from './stage';

export type Outcome = { value: unknown } | { codes: string[]; thrown: string[] };

/** Lets every promise that can settle do so. */
export const drain = () => new Promise((resolve) => setImmediate(resolve));

export const HANDLES: Marker[] = ['lazy', 'factory', 'promised', 'owned'];

export async function attempt(action: () => unknown): Promise<Outcome> {
  try {
    return { value: await action() };
  } catch (error) {
    if (!(error instanceof TenonError || error instanceof Refusal)) throw error;
    const codes = error instanceof Refusal ? error.codes : error.diagnostics.map(({ code }) => code);
    const thrown = (error.errors ?? (error.cause ? [error.cause] : [])) as Error[];
    return { codes: [...new Set(codes)].sort(), thrown: thrown.map(({ message }) => message).sort() };
  }
}

export const describeOutcome = (outcome: Outcome) =>
  'value' in outcome ? `gives ${show(outcome.value)}` : `throws ${[...outcome.codes, ...outcome.thrown].join(', ')}`;

export const use = ({ marker, value }: Handle) =>
  marker === 'lazy' ? value.value : marker === 'owned' ? value.dispose() : value();

class Player {
  readonly places: unknown[];
  /** The container that each place was made from. */
  private readonly containers: unknown[];
  private readonly given: Handle[] = [];

  constructor(
    private readonly system: System,
    private readonly stage: Stage,
  ) {
    this.places = [...system.containers];
    this.containers = [...system.containers];
  }

  private handles(): Handle[] {
    const held = [...this.stage.instances.values()].flatMap(({ binding: { needs }, inputs }) =>
      needs.map(({ marker }, i) => ({ marker, value: inputs.at(i - needs.length) })),
    );
    return [...held, ...this.given].filter(({ marker }) => HANDLES.includes(marker));
  }

  private use(index: number) {
    const handles = this.handles();
    return handles.length ? use(handles[index % handles.length]) : undefined;
  }

  perform(command: Command): Promise<Outcome> {
    const { system, places, containers } = this;
    const [place, container] = [places, containers].map((each) => each[command.place % each.length]);
    return attempt(async () => {
      if (command.do === 'dispose') return system.dispose(place);
      if (command.do === 'open') {
        places.push(system.open(place, command.tag, command.supply));
        return void containers.push(container);
      }
      if (command.do === 'use')
        return command.ambient ? system.run(place, () => this.use(command.handle)) : this.use(command.handle);
      const get = (from: unknown) => system[command.do](from, command.need);
      const value = await (command.ambient ? system.run(place, () => get(container)) : get(place));
      this.given.push({ marker: command.need.marker, value });
      return value;
    });
  }
}

export interface Turn {
  command: Command;
  outcome: string;
  events: string[];
}

/** One command at a time, and at the end the disposal of the root. */
export async function play(script: Command[], system: System, stage: Stage): Promise<Turn[]> {
  const player = new Player(system, stage);
  const turns: Turn[] = [];
  for (const command of [...script, { do: 'dispose', place: 0 } as const]) {
    const from = stage.events.length;
    const outcome = describeOutcome(await player.perform(command));
    if (outcome.startsWith('throws')) await drain();
    const events = stage.events.slice(from).filter((event) => !event.startsWith('begin'));
    turns.push({ command, outcome, events });
  }
  return turns;
}
