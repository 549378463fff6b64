// npm run bench:scale [-- --cpu --write]: how the cost of a container grows with its bindings. Fails if a ratio is over 12.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { application, checkResults, fieldOf } from './compare/graphs.mjs';
import { clockOf, figure, heapAfterGc, machine, summarise } from './measuring.mjs';
import { prepare } from './prepare.mjs';
import { publish } from './publish.mjs';

const SIZES = [1000, 10_000, 100_000];
const ROUNDS = 7;
const LIMIT = 12;

/** Real source, so that the classes differ as an app's do. */
function classesOf(graph) {
  const declare = ({ name, deps }) => {
    const fields = deps.map(fieldOf);
    return `class ${name} { constructor(${fields}) { ${fields.map((field) => `this.${field} = ${field};`).join(' ')} } }`;
  };
  return new Map((0, eval)(`[${graph.map(declare)}]`).map((cls) => [cls.name, cls]));
}

/** An app does this once, so each measurement has a new process. */
async function measure(size, now) {
  const { Container } = await import('@tenon/core');
  const graph = application(size);
  const classes = classesOf(graph);
  const lists = graph.map(({ name, deps }) => [classes.get(name), deps.map((dep) => classes.get(dep))]);
  const root = lists.at(-1)[0];
  const heap = heapAfterGc();

  const start = now();
  const container = new Container();
  for (const [cls, deps] of lists) container.register(cls, deps).singleton();
  const registered = now();
  container.verify();
  const verified = now();
  const first = container.get(root);
  const all = now() - start;

  const memory = (heapAfterGc() - heap) / 1e6;
  checkResults(graph, root.name, [first, container.get(lists.at(-1)[0])]);
  return { verify: verified - registered, all, memory };
}

async function compare(clock) {
  await prepare('core');
  const run = (size) =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), size, clock]));
  const rounds = Array.from({ length: ROUNDS }, () => SIZES.map(run));

  const lines = [
    `| Bindings | ${SIZES.map((size) => figure(size)).join(' | ')} | 10,000 to 1,000 | 100,000 to 10,000 |`,
    `|${' --- |'.repeat(6)}`,
  ];
  const rows = { verify: '`verify()`, ms', all: 'Register, verify and resolve, ms', memory: 'Heap, MB' };
  for (const [key, title] of Object.entries(rows)) {
    const medians = SIZES.map((_, i) => summarise(rounds.map((round) => round[i][key])).median);
    const ratios = [1, 2].map((i) => summarise(rounds.map((round) => round[i][key] / round[i - 1][key])));
    const spread = ratios.map(({ low, median, high }) => `${figure(median)} (${figure(low)} to ${figure(high)})`);
    lines.push(`| ${[title, ...medians.map((each) => figure(each)), ...spread].join(' | ')} |`);
    if (ratios.some(({ median }) => median > LIMIT)) process.exitCode = 1;
  }
  const text = `${lines.join('\n')}\n\n${machine()}. Medians of ${ROUNDS} interleaved rounds, with quartiles.`;
  console.log(text);
  if (process.argv.includes('--write')) await publish('scale', text);
  if (process.exitCode) console.error(`\nA ratio is over ${LIMIT}.`);
}

const [size, clock] = process.argv.slice(2);
if (Number(size)) console.log(JSON.stringify(await measure(Number(size), clockOf(clock))));
else await compare(process.argv.includes('--cpu') ? 'cpu' : 'wall');
