/** Closes apps when the process is told to end. One listener waits for all of them before it ends the process. */

interface Closable {
  close(signal?: string): Promise<void>;
}

const watchers = new Map<string, Set<Closable>>();
let ending = false;

async function onSignal(signal: string): Promise<void> {
  // A terminal and a process manager often both pass one Ctrl-C on.
  if (ending) return;
  ending = true;
  const results = await Promise.allSettled([...watchers.get(signal)!].map((app) => app.close(signal)));
  ending = false;
  const failures = results.filter((result) => result.status === 'rejected');
  for (const { reason } of failures) console.error(reason);
  if (failures.length) process.exit(1);
  process.kill(process.pid, signal);
}

export function watchSignal(signal: string, app: Closable): void {
  if (!watchers.has(signal)) {
    process.on(signal, onSignal);
    watchers.set(signal, new Set());
  }
  watchers.get(signal)!.add(app);
}

export function unwatchSignals(app: Closable): void {
  for (const [signal, apps] of watchers) {
    if (!apps.delete(app) || apps.size) continue;
    process.off(signal, onSignal);
    watchers.delete(signal);
  }
}
