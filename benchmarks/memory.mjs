// npm run bench:memory [-- --write]: what scopes and child containers leave behind. Fails if the heap grows by 1 MB.
import { figure, heapAfterGc, machine } from './measuring.mjs';
import { prepare } from './prepare.mjs';
import { publish } from './publish.mjs';

await prepare('core');
const { Container, factory, token } = await import('@tenon/core');

const LIMIT = 1e6;
const TENANT = token('tenant');
const JOB = token('job');
let open = 0;

class Resource {
  constructor(first, second) {
    this.held = [first, second];
    open++;
  }
  dispose() {
    open--;
  }
}
class Config {}
class Database extends Resource {}
class Work extends Resource {}
class Handler extends Resource {}
class Report {}

const container = new Container();
container.register(Config).singleton();
container.register(TENANT).toValue('main');
container.register(JOB).toScopeValue();
container.register(Work, [TENANT, JOB]).scoped();
container.register(Handler, [Work, factory(Report)]);
container.register(Report).scoped();

function handle(parent, job) {
  return parent.runInScope(async (scope) => {
    scope.set(JOB, { job });
    await null;
    parent.get(Handler).held[1]();
  });
}

const CASES = [
  ['Scopes, each with two services to dispose', 1_000_000, (i) => handle(container, i)],
  ['Scopes with nothing to dispose, never disposed', 1_000_000, () => void container.createScope().get(Report)],
  [
    'Child containers, each with its own singleton and 20 scopes',
    10_000,
    async (i) => {
      const child = container.createChild();
      const key = token(`database ${i}`);
      child.register(TENANT).toValue(`tenant ${i}`);
      child.register(key).to(Database, [TENANT, Config]).singleton();
      for (let job = 0; job < 20; job++) {
        child.get(key);
        await handle(child, job);
      }
      await child.dispose();
    },
  ],
];

const lines = ['| Case | Count | Growth, kB |', '| --- | --- | --- |'];
for (const [title, count, step] of CASES) {
  const repeat = async (times) => {
    for (let i = 0; i < times; i++) await step(i);
    await new Promise(setImmediate);
    return heapAfterGc();
  };
  const before = await repeat(count / 20);
  const growth = (await repeat(count)) - before;
  if (open !== 0) throw new Error(`${open} services were not disposed.`);
  lines.push(`| ${title} | ${figure(count)} | ${Math.round(growth / 1000)} |`);
  if (growth >= LIMIT) process.exitCode = 1;
}
const text = `${lines.join('\n')}\n\n${machine()}.`;
console.log(text);
if (process.argv.includes('--write')) await publish('memory', text);
if (process.exitCode) console.error('\nThe heap grew by 1 MB or more.');
