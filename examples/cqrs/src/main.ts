import { BookSeats, CancelBooking } from './commands';
import createContainer from './container';
import { Queue } from './queue';
import { Worker } from './worker';

async function main(): Promise<void> {
  await using container = createContainer();
  await container.start();

  const queue = container.get(Queue);
  queue.add(new BookSeats('ada@example.com', ['A1', 'A2']));
  queue.add(new BookSeats('bo@example.com', ['A3', 'A2']));
  queue.add(new BookSeats('nobody', []));
  queue.add(new BookSeats('bo@example.com', ['A3']));
  queue.add(new CancelBooking(2));
  await container.get(Worker).drain();
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
