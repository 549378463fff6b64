import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, relative } from 'node:path';
import type { GraphData } from '@tenon/core';
import { withSpans } from '../check/spans';
import { UsageError } from '../errors';
import { loadRoot, type RootOptions } from '../root/load';
import { count, tally } from '../text';
import { toDot } from './dot';
import { toHtml } from './html';
import { mermaidWarning, toMermaid } from './mermaid';
import { withoutBareModules } from './prune';

const WRITERS: Readonly<Record<string, (graph: GraphData, title: string) => string>> = {
  html: toHtml,
  mermaid: toMermaid,
  dot: toDot,
  json: (graph) => `${JSON.stringify(graph, null, 2)}\n`,
};

const EXTENSIONS: Readonly<Record<string, string>> = {
  '.html': 'html',
  '.htm': 'html',
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
  '.dot': 'dot',
  '.gv': 'dot',
  '.json': 'json',
};

function formatOf(out: string | undefined): string {
  const format = out === undefined ? 'html' : EXTENSIONS[extname(out).toLowerCase()];
  if (format) return format;
  throw new UsageError(
    `The name ${out} does not tell the format. End it in .html, .mmd, .dot or .json, or add --format.`,
  );
}

function checkTarget(out: string): void {
  if (/\.[cm]?[jt]sx?$/i.test(out)) throw new UsageError(`${out} is the name of a source file. Choose another for -o.`);
  if (statSync(out, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`${out} is a folder. Name a file.`);
}

/** JSON has the graph as it is, and a drawing only what is worth a box. */
async function shownIn(format: string, graph: GraphData, root: string): Promise<GraphData> {
  if (format === 'json') return graph;
  if (format !== 'html') return withoutBareModules(graph);
  // The page points at the parameter or registration to edit, as `tenon check` does.
  const findings = await withSpans(graph.diagnostics, root);
  const diagnostics = findings.map(({ span, ...rest }) => ({ ...rest, location: span ?? rest.location }));
  return withoutBareModules({ ...graph, diagnostics });
}

/** `tenon graph`. A graph with faults is drawn like any other: that is when it is needed. */
export async function graph(options: RootOptions & { format?: string; out?: string }): Promise<number> {
  const format = options.format ?? formatOf(options.out);
  // A page is of no use on a terminal.
  const out = options.out ?? (format === 'html' && process.stdout.isTTY ? 'tenon-graph.html' : undefined);
  if (out) checkTarget(out);

  const { graph, failure, diagnostics } = await loadRoot(options, 'graph');
  const hint = diagnostics ? '\n\nTo draw a broken graph, export the container without verifying or using it.' : '';
  if (!graph) throw new UsageError(failure + hint);

  const shown = await shownIn(format, graph, options.file);
  const text = WRITERS[format](shown, relative('.', options.file));
  if (out) {
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, text);
    const services = shown.nodes.filter(({ kind }) => kind !== 'missing');
    console.error(`Wrote ${out}: ${count(services.length, 'service')}. ${tally(graph.diagnostics)}.`);
  } else {
    process.stdout.write(text);
  }
  const warning = format === 'mermaid' && mermaidWarning(text, shown);
  if (warning) console.error(warning);
  return 0;
}
