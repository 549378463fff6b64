// What is measured. `write` gives the rest of a contender's program, or nothing if it has no such feature.
import { application, prefixed, request, singletons, transients } from './graphs.mjs';

function operation(body) {
  return `export const operation = ${body.includes('await ') ? 'async ' : ''}() => {\n${body}\n};`;
}

const get = (contender, graph, root) => operation(`return ${contender.get(root, graph)};`);

const inScope = (contender, graph, root, wait = '') =>
  operation(`${contender.enter(graph)}
const result = ${contender.getIn(root, graph)};
${wait}${contender.leave?.(graph) ?? ''};
return result;`);

const MANY = 50;

/** Case c in a process that has run a, b and d too, with the same container, as an app would. */
const MIXED = [...prefixed('A', singletons(1)), ...prefixed('B', transients(10)), ...request(), ...transients(101)];

function afterOthers(contender, graph, root) {
  const others = [
    `return ${contender.get('AS0', graph)};`,
    `return ${contender.get('BS0', graph)};`,
    `${contender.enter(graph)}\nconst result = ${contender.getIn('Handler', graph)};\n${contender.leave?.(graph) ?? ''};\nreturn result;`,
  ];
  // A container that lets no unscoped service stand beside scoped ones cannot have all four graphs.
  if (contender.mixes === false) return undefined;
  return `export const others = [${others.map((body) => `() => {\n${body}\n}`)}];\n${get(contender, graph, root)}`;
}

/** What running a plan takes, with no planner, checks or messages. It is no entry point, so this names the source. */
const RUNTIME = Object.entries({
  ambient: 'bindTo, runIn',
  deferred: 'entryFor',
  disposal: 'dispose',
  holds: 'hold, onRelease',
  start: 'buildSingletons',
  state: 'Runtime, ScopeState',
})
  .map(([file, names]) => `export { ${names} } from '../../../../packages/core/src/runtime/${file}';`)
  .join('\n');

const START = { meter: 'start', target: 'ahead', graph: application(10_000), write: get };
const APP = { ...START, graph: application(2000), styles: ['interfaces'], methods: true, bundled: true };

/**
 * `meter` names one of `meters.mjs`, and `styles` those of a contender. A `target` is the highest ratio to wiring by hand,
 * unless the meter says otherwise; `ahead` means ahead of tsyringe and awilix.
 */
export const CASES = {
  a: { title: 'Get a singleton', meter: 'loop', target: 3.4, graph: singletons(1), write: get },
  b: { title: 'Build 10 transients', meter: 'loop', target: 1.3, graph: transients(10), write: get },
  c: { title: 'Build 101 transients', meter: 'loop', target: 1.3, graph: transients(101), write: get },
  d: { title: 'Open a scope, resolve, dispose', meter: 'loop', target: 3, graph: request(), write: inScope },
  e: { ...START, title: 'Start with 10,000 classes' },
  f: { title: 'Express, requests a second', meter: 'http', target: 0.85, graph: request(), server: true, write: serve },
  g: { title: 'Browser bundle', meter: 'size', target: 46, graph: request(), write: inBrowser },

  runtime: { title: '`runtime/` alone', meter: 'size', target: 8, source: ({ name }) => name === 'Tenon' && RUNTIME },
  injectable: { ...START, title: 'e, with `@Injectable`', styles: ['injectable'] },
  app: { ...APP, title: 'Start with 2,000 classes, interfaces as keys' },
  verified: { ...APP, title: 'The same, with `verify()`', target: 2.5, styles: ['interfaces', 'verified'] },
  discovered: { ...APP, title: 'The same, with `discover()`', target: 2.5, styles: ['interfaces', 'discovered'] },
  peak: { ...APP, title: 'Peak memory of that start', meter: 'peak', target: undefined },
  'e-peak': { ...START, title: 'Peak memory of e', meter: 'peak', target: undefined },
  mixed: { title: 'c, after a, b and d', meter: 'loop', target: 1.3, graph: MIXED, write: afterOthers },
  prefetched: {
    title: 'a, through a `Factory`',
    meter: 'loop',
    graph: singletons(1),
    write: (contender, _, root) => contender.prefetch && `export const operation = ${contender.prefetch(root)};`,
  },
  many: {
    title: `a, with ${MANY} keys in turn`,
    meter: 'loop',
    graph: singletons(MANY),
    write: (contender, graph, root) => `const kept: unknown[] = [];
${operation(`${graph.map(({ name }, i) => `kept[${i}] = ${contender.get(name, graph)};`).join('\n')}
return kept[${root.slice(1)}];`)}`,
  },
  disposing: {
    title: 'd, with a disposer, awaited',
    meter: 'loop',
    graph: request(true),
    write: (contender, graph, root) => contender.disposes !== false && inScope(contender, graph, root, 'await '),
  },
};

for (const id of ['a', 'b', 'c', 'd']) {
  const { title, target } = CASES[id];
  CASES[`${id}-strict`] = { ...CASES[id], title: `${title}, no \`eval\``, target: target * 2, strict: true };
}

function inBrowser(contender, graph, root) {
  return contender.browser !== false && inScope(contender, graph, root);
}

function serve(contender, graph, root) {
  const answer = `export const handled: unknown[] = [];
let count = 0;
function answer(handler: unknown) {
  handled[count++ & 1] = handler;
  return { ok: true };
}`;
  if (contender.server) return `${answer}\n${contender.server(graph, root)}`;
  const leave = contender.leave?.(graph);
  const route =
    contender.route?.(root) ??
    `app.get('/', (_req, res) => {
  ${contender.enter(graph)}
  ${leave ? `res.on('close', () => ${leave});` : ''}
  res.json(answer(${contender.getIn(root, graph)}));
});`;
  return `import express from 'express';\n${answer}\nexport const app = express();\n${route}`;
}
