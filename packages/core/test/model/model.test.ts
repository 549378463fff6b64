import type { Scope } from '@tenon/core';
import fc from 'fast-check';
import { eachStrategy } from '../strategies';
import { inForce } from './in-force';
import { assertDisposalOrder, check, isShortRun } from './laws';
import { alwaysAwaits, faultsOf, planFor } from './plans';
import { attempt, play, type Turn } from './play';
import { contests, programs, type Program } from './programs';
import { Reference } from './reference';
import { Stage, show } from './stage';
import { Tenon } from './tenon';

/** Tenon and the reference must agree on every result, error, constructor call and disposal. */
async function compare(program: Program, failing?: string) {
  const [expected, actual] = [0, 1].map(() => new Stage((event) => event === failing));
  const reference = new Reference(program, expected);
  const wanted = await play(program.script, reference, expected);
  const got = await play(program.script, new Tenon(program, actual), actual);

  // The rules give the order within one owner, and none between two scopes side by side.
  const owners = [...new Set(reference.owners.values())];
  const rank = (event: string) =>
    event.startsWith('dispose') ? owners.indexOf(reference.owners.get(event.slice(8))!) : -1;
  const transcript = (turns: Turn[], { instances }: Stage) => [
    `failing: ${failing}`,
    ...turns.map(
      ({ command, outcome, events }) =>
        `${JSON.stringify(command)} ${outcome} after: ${events.toSorted((a, b) => rank(a) - rank(b)).join(', ')}`,
    ),
    ...[...instances.values()].map(({ label, inputs }) => `${label} got ${show(inputs)}`).sort(),
  ];
  expect(transcript(got, actual)).toEqual(transcript(wanted, expected));
  assertDisposalOrder(actual, ({ label }) => !!reference.owners.get(label)?.isCallers);
  return { turns: wanted, events: expected.events };
}

test('of bindings that compete by form, name, condition, container and override, the reference chooses the same', async () => {
  await check(
    150,
    fc.asyncProperty(contests, async (program) => void (await compare(program))),
  );
});

eachStrategy(() => {
  test('results, identities, errors and disposals are those of the reference', async () => {
    const seen = new Set<string>();
    await check(
      200,
      fc.asyncProperty(programs, async (program) => {
        for (const { outcome } of (await compare(program)).turns)
          if (outcome.startsWith('throws')) for (const code of outcome.split(/,? /).slice(1)) seen.add(code);
      }),
    );
    if (isShortRun) return;
    // The programs are varied enough to meet these refusals.
    const codes =
      'async-required captive-dependency inaccessible-property missing-binding missing-scope-value no-active-scope scope-disposed';
    expect(codes.split(' ').filter((code) => !seen.has(code))).toEqual([]);
  });

  test('they still are when each constructor, factory, hook and disposer throws in turn', async () => {
    await check(
      20,
      fc.asyncProperty(programs, async (program) => {
        for (const event of (await compare(program)).events) await compare(program, event);
      }),
    );
  });

  test('a graph that verifies resolves every key, and after start() only get() of an async service is refused', async () => {
    await check(
      100,
      fc.asyncProperty(programs, async (program) => {
        const stage = new Stage();
        const tenon = new Tenon(program, stage);
        for (const [depth, container] of tenon.containers.entries()) {
          const verdict = await attempt(() => container.verify());
          if ('codes' in verdict) continue;
          await container.start();
          // A tagged service gets its dependencies in its own scope, so it needs both tags further out again.
          let scope: Scope = container;
          for (let i = 0; i < program.bindings.length; i++)
            scope = tenon.open(tenon.open(scope, 'job', !i), 'step', false);
          for (const { binding, condition } of inForce(program.bindings, depth)) {
            const { key, form, name, role } = binding;
            if (role === 'decorator' || condition) continue;
            const marker = role === 'element' ? 'all' : 'plain';
            const need = { key, form: form === 'Any' ? 'A' : form, name, marker } as const;
            const plan = planFor(program, need, depth);
            // The checks cannot know which forms of an open generic will be asked for.
            if (faultsOf(plan).length && form === 'Any') continue;
            // What is used under a whenWithin is checked as it is used there, and may not stand alone.
            if (faultsOf(plan).length && program.bindings.some((each) => each.condition?.kind === 'whenWithin'))
              continue;
            expect(faultsOf(plan)).toEqual([]);
            // Nor can start(), so such a form is built when it is first asked for.
            if (form === 'Any') await tenon.getAsync(scope, need);
            if (!alwaysAwaits(plan)) tenon.get(scope, need);
            await tenon.getAsync(scope, need);
          }
        }
        await tenon.containers[0].dispose();
        assertDisposalOrder(stage);
      }),
    );
  });
});
