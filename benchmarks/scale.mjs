// npm run bench:scale [-- CASE... --rounds N --cpu --write]: how the cost of a container grows with its bindings.
// It fails if ten times the bindings cost more than twelve times as much.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { application, checkResults, fieldOf } from './compare/graphs.mjs';
import { compile } from './compare/programs.mjs';
import { clockOf, figure, heapAfterGc, machine, summarise } from './measuring.mjs';
import { prepare } from './prepare.mjs';
import { publish } from './publish.mjs';

const SIZES = [1000, 10_000, 100_000];
const LIMIT = 12;
/** A case that has become quadratic would otherwise run for hours. */
const TIME_LIMIT = 120_000;

/** The title of each figure that a case gives. All but `app` are functions of `scale/shapes.ts`. */
const CASES = {
  app: { verify: '`verify()`, ms', all: 'Register, verify and resolve, ms', memory: 'Heap, MB' },
  decorated: { all: 'One collection with a decorator, ms' },
  tokens: { all: 'Compiled `token()` calls in a loop, ms' },
  factories: { all: 'Disposable scoped factories, ms' },
  child: { all: 'The same in a child container, ms' },
};

/** Real source, so that the classes differ as an app's do. */
function classesOf(graph) {
  const declare = ({ name, deps }) => {
    const fields = deps.map(fieldOf);
    return `class ${name} { constructor(${fields}) { ${fields.map((field) => `this.${field} = ${field};`).join(' ')} } }`;
  };
  return new Map((0, eval)(`[${graph.map(declare)}]`).map((cls) => [cls.name, cls]));
}

/** An app does this once, so each measurement has a new process. */
async function measureApp(size, now) {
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

async function measureShape(id, program, size, now) {
  const shapes = await import(pathToFileURL(program));
  const start = now();
  await shapes[id](size);
  return { all: now() - start };
}

function launch(id, program, size, clock) {
  const args = ['--expose-gc', fileURLToPath(import.meta.url), '--measure', JSON.stringify([id, program, size, clock])];
  try {
    return JSON.parse(execFileSync(process.execPath, args, { timeout: TIME_LIMIT, stdio: ['ignore', 'pipe', 2] }));
  } catch (error) {
    const what = error.code === 'ETIMEDOUT' ? `took over ${TIME_LIMIT / 1000} s` : 'failed';
    console.error(`The case ${id} ${what} with ${figure(size)} bindings.`);
    process.exit(1);
  }
}

function rowOf(title, key, rounds) {
  const medians = SIZES.map((_, i) => summarise(rounds.map((round) => round[i][key])).median);
  const ratios = [1, 2].map((i) => summarise(rounds.map((round) => round[i][key] / round[i - 1][key])));
  const spread = ratios.map(({ low, median, high }) => `${figure(median)} (${figure(low)} to ${figure(high)})`);
  if (ratios.some(({ median }) => median > LIMIT)) process.exitCode = 1;
  return `| ${[title, ...medians.map((each) => figure(each)), ...spread].join(' | ')} |`;
}

async function compare(ids, count, clock) {
  await prepare('core', 'compiler', 'cli');
  const source = readFileSync(new URL('./scale/shapes.ts', import.meta.url), 'utf8');
  const program = compile('scale', source, { compiler: 'tenon' });

  const lines = [
    `| Bindings | ${SIZES.map((size) => figure(size)).join(' | ')} | 10,000 to 1,000 | 100,000 to 10,000 |`,
    `|${' --- |'.repeat(6)}`,
  ];
  for (const id of ids) {
    const rounds = Array.from({ length: count }, () => SIZES.map((size) => launch(id, program, size, clock)));
    for (const [key, title] of Object.entries(CASES[id])) lines.push(rowOf(title, key, rounds));
  }
  const time = clock === 'cpu' ? 'Processor time, as medians' : 'Medians';
  return `${lines.join('\n')}\n\n${machine()}. ${time} of ${count} interleaved rounds, with quartiles.`;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '7' },
    cpu: { type: 'boolean' },
    write: { type: 'boolean' },
    measure: { type: 'string' },
  },
});
if (values.measure) {
  const [id, program, size, clock] = JSON.parse(values.measure);
  const now = clockOf(clock);
  console.log(JSON.stringify(await (id === 'app' ? measureApp(size, now) : measureShape(id, program, size, now))));
} else if (!positionals.every((id) => Object.hasOwn(CASES, id)) || (values.write && positionals.length)) {
  console.error(`The cases are ${Object.keys(CASES).join(', ')}. --write takes them all.`);
  process.exitCode = 2;
} else if (!/^[1-9]\d*$/.test(values.rounds)) {
  console.error('--rounds takes a whole number above 0.');
  process.exitCode = 2;
} else {
  const ids = positionals.length ? positionals : Object.keys(CASES);
  const text = await compare(ids, Number(values.rounds), values.cpu ? 'cpu' : 'wall');
  console.log(text);
  if (values.write) await publish('scale', text);
  if (process.exitCode) console.error(`\nA ratio is over ${LIMIT}.`);
}
