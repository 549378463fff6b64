import { BookSeats, CancelBooking } from '../src/commands';
import createContainer from '../src/container';
import type { Database } from '../src/database';
import type { Print } from '../src/logger';
import type { FlakyMailer, Mailer } from '../src/mailer';
import { Queue, type Command } from '../src/queue';
import { Worker } from '../src/worker';

async function run(commands: Command[], mailer?: Mailer) {
  const printed: string[] = [];
  await using container = createContainer();
  container.override<Print>().toValue((text) => printed.push(text));
  if (mailer) container.override<Mailer>().toValue(mailer);
  await container.start();

  for (const command of commands) container.get(Queue).add(command);
  await container.get(Worker).drain();

  const db = container.get<Database>();
  const column = (sql: string) => db.prepare(sql).pluck().all();
  return {
    db,
    printed,
    mailer: container.get<Mailer>() as FlakyMailer,
    outcomes: column('SELECT outcome FROM jobs ORDER BY id'),
    taken: column('SELECT name FROM seats WHERE booking IS NOT NULL ORDER BY name'),
  };
}

const book = (...seats: string[]) => new BookSeats('ada@example.com', seats);

test('a booking takes its seats, and its tickets are sent at the second attempt', async () => {
  const { taken, outcomes, mailer } = await run([book('A1', 'A2')]);
  expect(taken).toEqual(['A1', 'A2']);
  expect(outcomes).toEqual(['done', 'done']);
  expect([...mailer.delivered.values()]).toEqual([
    { key: 'tickets-1', to: 'ada@example.com', text: 'Your seats: A1, A2' },
  ]);
});

test('a booking that fails gives back its seats and its follow-up job, and is not tried again', async () => {
  const { taken, outcomes, printed } = await run([book('A1'), book('A2', 'A1')]);
  expect(taken).toEqual(['A1']);
  expect(outcomes).toEqual(['done', 'failed: seat A1 is not free', 'done']);
  expect(printed[1]).toBe('job 2: BookSeats\n  rolled back\n  failed: seat A1 is not free');
});

test('an invalid command hears from every validator, and begins no transaction', async () => {
  const { printed } = await run([new BookSeats('nobody', [])]);
  expect(printed).toEqual(['job 1: BookSeats\n  failed: "nobody" is not an email address; no seat is chosen']);
});

test('a command with no validator runs', async () => {
  const { taken, outcomes, mailer } = await run([book('A1'), new CancelBooking(1), new CancelBooking(1)]);
  expect(taken).toEqual([]);
  expect(outcomes).toEqual(['done', 'done', 'failed: there is no booking 1', 'done']);
  expect(mailer.delivered.size).toBe(0);
});

test('the retries end after three attempts, and the worker goes on', async () => {
  const send = jest.fn().mockRejectedValue(new Error('down'));
  const { outcomes } = await run([book('A1'), book('A2')], { send });
  expect(outcomes).toEqual(['done', 'done', 'failed: down', 'failed: down']);
  expect(send).toHaveBeenCalledTimes(6);
});

test('the database is closed with the container', async () => {
  expect((await run([])).db.open).toBe(false);
});
