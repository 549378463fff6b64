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
