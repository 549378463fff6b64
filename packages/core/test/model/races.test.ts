/** The commands of a script overlap, in an order that fast-check's scheduler picks, while some steps throw. */
import fc from 'fast-check';
import { eachStrategy } from '../strategies';
import { assertDisposalOrder, check } from './laws';
import { HANDLES, attempt, drain, use } from './play';
import { isBuilt, programs, type Command, type Marker, type Program } from './programs';
import { Reference, type Place } from './reference';
import { Stage, show, type Instance, type System } from './stage';
import { Tenon } from './tenon';

/** Tenon's, and the reference's. */
type Pair<T = any> = [T, T];

/**
 * The reference cannot wait, so it repeats each resolve that has succeeded, and disposes nothing. The two results must
 * have one shape, and be shared in the same places.
 */
class Race {
  readonly thrown: string[] = [];
  readonly reported: string[] = [];
  readonly stage;
  private readonly systems: [Tenon, Reference];
  private readonly places: { pair: Pair; container: Pair }[];
  private readonly handles: { marker: Marker; pair: Pair }[] = [];
  private readonly twins = new Map<Instance, Instance>();
  /** How many events there had been when each place was first asked to end, and when it had. */
  private readonly ends = new Map<Place, { asked: number; done: number }>();

  constructor(program: Program, scheduler: fc.Scheduler, failing: number[], concurrent: boolean) {
    let steps = 0;
    const fails = (event: string) => failing.includes(steps++) && this.thrown.push(event) > 0;
    this.stage = new Stage(fails, (event) => scheduler.schedule(Promise.resolve(), event));
    const [tenon, reference] = (this.systems = [
      new Tenon(program, this.stage, concurrent),
      new Reference(program, new Stage(), true),
    ]);
    this.places = tenon.containers.map((container, i) => {
      const pair: Pair = [container, reference.containers[i]];
      return { pair, container: pair };
    });
  }

  private match(marker: Marker, got: any, wanted: any) {
    if (HANDLES.includes(marker)) this.handles.push({ marker, pair: [got, wanted] });
    if (marker === 'owned') this.match('plain', got.value, wanted.value);
    else if (marker === 'all') {
      expect(got).toHaveLength(wanted.length);
      got.forEach((each: Instance, i: number) => this.match('plain', each, wanted[i]));
    } else if (!HANDLES.includes(marker)) this.matchInstance(got, wanted);
  }

  private matchInstance(got: Instance | undefined, wanted: Instance | undefined) {
    if (got?.binding !== wanted?.binding) throw new Error(`got ${show(got)} in place of ${show(wanted)}`);
    if (!got || !wanted || this.twins.get(got) === wanted) return;
    if (this.twins.has(got)) throw new Error(`${got.label} is shared, where the reference has two instances`);
    if ([...this.twins.values()].includes(wanted)) throw new Error(`${got.label} is a second instance of a shared one`);
    this.twins.set(got, wanted);
    const { needs } = got.binding;
    got.inputs.forEach((input, i, { length }) =>
      this.match(needs[i - length + needs.length]?.marker ?? 'plain', input, wanted.inputs[i]),
    );
  }

  private async resolve(marker: Marker, action: (system: System, side: number) => unknown) {
    const result = action(this.systems[0], 0);
    this.match(marker, result instanceof Promise ? await result : result, action(this.systems[1], 1));
  }

  private async end([real, place]: Pair) {
    const times = this.ends.get(place) ?? { asked: this.stage.events.length, done: Infinity };
    this.ends.set(place, times);
    await real.dispose().finally(() => (times.done = Math.min(times.done, this.stage.events.length)));
  }

  private act(command: Command) {
    const { pair, container } = this.places[command.place % this.places.length];
    if (command.do === 'dispose') return this.end(pair);
    if (command.do === 'open') {
      const opened = this.systems.map((system: System, side) => system.open(pair[side], command.tag, command.supply));
      return this.places.push({ pair: opened as Pair, container });
    }
    if (command.do !== 'use') {
      return this.resolve(command.need.marker, (system, side) => {
        const get = (from: unknown) => system[command.do](from, command.need);
        return command.ambient ? system.run(pair[side], () => get(container[side])) : get(pair[side]);
      });
    }
    const handle = this.handles[command.handle % this.handles.length];
    if (!handle) return undefined;
    if (handle.marker === 'owned') return this.end([handle.pair[0], handle.pair[1].scope]);
    return this.resolve('plain', (system, side) => {
      const call = () => use({ marker: handle.marker, value: handle.pair[side] });
      return command.ambient ? system.run(pair[side], call) : call();
    });
  }

  private async record(action: () => unknown) {
    const outcome = await attempt(action);
    if ('value' in outcome) return;
    this.reported.push(...outcome.thrown);
    // No program has a cycle, so this would be a creation in flight that was taken for one.
    expect(outcome.codes).not.toContain('cycle');
  }

  perform(command: Command) {
    return this.record(() => this.act(command));
  }

  async endOwned() {
    // An Owned that was resolved outside any scope is the caller's to end.
    for (const { marker, pair } of this.handles)
      if (marker === 'owned') await this.record(() => this.end([pair[0], pair[1].scope]));
  }

  /** Unknown for an instance that was never delivered. */
  private ownerOf(instance: Instance) {
    return this.twins.has(instance) ? this.systems[1].owners.get(this.twins.get(instance)!.label) : undefined;
  }

  readonly mayBeCallers = (instance: Instance) =>
    this.ownerOf(instance)?.isCallers ?? this.handles.some(({ pair }) => pair[1].scope?.isCallers);

  /** Each instance that has an owner was disposed while that owner, or a place around it, was ending. */
  misplacedDisposals() {
    const { events, instances } = this.stage;
    return [...instances.values()].flatMap((instance) => {
      const { label, binding } = instance;
      const at = events.indexOf(`dispose ${label}`);
      const owner = this.ownerOf(instance);
      const isOwned =
        isBuilt(binding) && !['none', 'external'].includes(binding.disposal) && (!owner || owner.kind !== 'caller');
      if (isOwned !== at >= 0) return `${label} was ${isOwned ? 'never' : 'wrongly'} disposed`;
      if (!isOwned || !owner) return [];
      const cut = owner.chain.findIndex(({ kind }) => kind === 'caller');
      const ends = owner.chain.slice(0, cut < 0 ? undefined : cut).flatMap((place) => this.ends.get(place) ?? []);
      if (ends.every(({ asked }) => at < asked)) return `${label} was disposed before its owner`;
      return ends.some(({ done }) => at >= done) ? `${label} outlived its owner` : [];
    });
  }
}

/** Runs the scheduler dry. Whatever is pending after that would wait for ever. */
async function settle(scheduler: fc.Scheduler, work: Promise<unknown>) {
  const idle = (async () => {
    do {
      while (scheduler.count()) await scheduler.waitNext(1);
      await drain();
    } while (scheduler.count());
  })();
  const verdict = await Promise.race([work.then(() => 'settled'), idle.then(() => 'hung')]).finally(() => idle);
  expect(verdict).toBe('settled');
}

/** More of it waits, and more of it ends early. */
const racy = programs.map((program): Program => ({
  ...program,
  bindings: program.bindings.map((each) =>
    each.provider === 'factory' && each.role !== 'decorator' ? { ...each, provider: 'async factory' } : each,
  ),
  script: program.script.map((each) => (each.do === 'get' && each.place % 3 ? { ...each, do: 'getAsync' } : each)),
}));

eachStrategy(() => {
  test('under any interleaving nothing hangs, identity follows lifetime, and all that is owned is disposed once, in order', async () => {
    const failures = fc.array(fc.nat(30), { maxLength: 4 });
    await check(
      100,
      fc.asyncProperty(
        racy,
        fc.scheduler(),
        failures,
        fc.boolean(),
        async (program, scheduler, failing, concurrent) => {
          const race = new Race(program, scheduler, failing, concurrent);
          // Each command starts after the one before it has started, without waiting for its end.
          const work = async () => {
            const started = [];
            for (const command of program.script) {
              if (command.place % 2) await scheduler.schedule(Promise.resolve(), command.do);
              const task = race.perform(command);
              task.catch(() => undefined);
              started.push(task);
            }
            await scheduler.schedule(Promise.resolve(), 'the end');
            await Promise.all([...started, race.perform({ do: 'dispose', place: 0 })]);
            await race.endOwned();
          };
          await settle(scheduler, work());

          expect(race.misplacedDisposals().map((fault) => `${fault}, in: ${race.stage.events.join(', ')}`)).toEqual([]);
          assertDisposalOrder(race.stage, race.mayBeCallers);
          expect(race.thrown.filter((event) => !race.reported.includes(event))).toEqual([]);
        },
      ),
    );
  });
});
