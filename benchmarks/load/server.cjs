// The bank's server. It sends its parent its port, and after SIGTERM its counts.
const { once } = require('node:events');
const { container, stats } = require('./bank.cjs');
const { life } = require('./work.cjs');

/** Node closes only the connections that are idle at the time. */
async function closeServer(server) {
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  await once(server.close(), 'close');
  clearInterval(sweep);
}

async function main() {
  const name = process.env.BANK_SERVER;
  const { server, drain } = await require(`./apps/${name.replace(/\d$/, '')}.cjs`)(name);
  await container.start();
  await once(server.listen(0, '127.0.0.1', 1024), 'listening');
  const signalled = once(process, 'SIGTERM');
  process.once('disconnect', () => life.stopped || process.exit(1));
  process.send({ port: server.address().port });

  await signalled;
  const inFlight = stats.opened - stats.disposed;
  await closeServer(server);
  await drain();
  life.stopped = true;
  // Counted before the container's disposal, which would dispose a scope that had been missed.
  const counts = { ...stats, inFlight };
  await container.dispose();
  process.send(counts, () => process.disconnect());
}

main();
