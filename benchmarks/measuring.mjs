import { cpus } from 'node:os';

/** The median, and the quartiles around it. */
export function summarise(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { low: at(0.25), median: at(0.5), high: at(0.75) };
}

/** Three digits at most say all that a timing can. */
export const figure = (value, digits = 3) => value.toLocaleString('en', { maximumSignificantDigits: digits });

export const machine = () => `Node ${process.versions.node}, ${cpus().length} cores of an ${cpus()[0].model.trim()}`;

/** A function that gives milliseconds. CPU time is the steadier one on a busy machine, but counts the engine's threads. */
export function clockOf(name) {
  if (name !== 'cpu') return () => performance.now();
  return () => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  };
}

/** In bytes. Needs `--expose-gc`. */
export function heapAfterGc() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
