import MagicString from 'magic-string';
import type { Searched } from '../facts/discovery';
import type { FileFacts, Site } from '../facts/sites';
import { writeDiscovery } from './discovery';
import { quote, Writer, type Code, type WriterOptions } from './writer';

/** A file with its metadata written in. It is still TypeScript, and every line is where it was. */
export interface Rewritten {
  readonly code: string;
  /** From `code` to the original, as JSON. Absent if nothing was added. */
  readonly map?: () => string;
  /** It has decorators or `accessor` fields, which Node cannot run. */
  readonly hasDecorators: boolean;
  /** Present if it calls `discover()` with something to search. */
  readonly searched?: Searched;
}

export interface EmitOptions extends WriterOptions {
  /** The tool may leave imports as they are written, so those that are added cannot name a TypeScript file. */
  readonly keepsImports?: boolean;
}

export function rewrite(fileName: string, text: string, facts: FileFacts, options: EmitOptions = {}): Rewritten {
  const { hasDecorators } = facts;
  if (facts.sites.length === 0) return { code: text, hasDecorators };
  const { coverageHint = '' } = options;
  const writer = new Writer(text, facts, options);
  const output = new MagicString(text);
  for (const site of facts.sites) apply(site, output, writer);
  const { discovery } = facts;
  if (discovery)
    writeDiscovery(output, fileName, discovery, options.keepsImports ? discovery.style : 'source', coverageHint);
  const keys = [...writer.hoistedKeys()].map(
    ([name, code]) =>
      `var ${name}Key;${coverageHint}function ${name}(){return ${name}Key||(${name}Key=${textOf(code)})}`,
  );
  const hoisted = keys.join('') + writer.epilogue();
  if (hoisted) output.appendLeft(facts.end, `;${hoisted}`);
  return {
    code: output.toString(),
    map: () => output.generateMap({ source: fileName, includeContent: true, hires: 'boundary' }).toString(),
    hasDecorators,
    searched: discovery?.searched,
  };
}

function textOf(code: Code): string {
  return code.text(
    ({ path: [root, ...members] }) => `()=>${root}${members.map((name) => `[${quote(name)}]`).join('')}`,
  );
}

function apply(site: Site, output: MagicString, writer: Writer): void {
  const { at } = site;
  const insert = (text: string): void => void output.appendLeft(at, text);
  switch (site.kind) {
    case 'class': {
      const record = writer.classRecord(site.data).map(textOf).join();
      return insert(`${writer.names.comment}static[${writer.methodKey}](){return[${record}]}`);
    }
    case 'decorator': {
      const [before, after] = writer.decoratorsAround();
      return void output.prependRight(at, `@${before} `).appendLeft(site.node.end, ` @${after} `);
    }
    case 'key':
      return insert(textOf(writer.argument(site)) + (site.alone ? '' : ','));
    case 'call':
      return insert((site.alone ? '' : ',') + textOf(writer.argument(site)));
    case 'type-only':
      return insert('type ');
    case 'instantiation':
    case 'noted':
      return applyToArgument(site, output, writer);
  }
}

function applyToArgument(site: Extract<Site, { shorthand: boolean }>, output: MagicString, writer: Writer): void {
  const { at } = site;
  const { end } = site.node;
  const original = output.original.slice(at, end);
  if (site.kind === 'instantiation') {
    const lineBreaks = original.match(/\r\n|[\r\n\u2028\u2029]/g)?.join('') ?? '';
    output.update(at, end, `(${textOf(writer.key(site.key))}${lineBreaks})`);
  } else {
    for (const [callee, args] of writer.notes(site)) {
      output.prependRight(at, `${callee}(`).appendLeft(end, `,${args.map(textOf).join()})`);
    }
  }
  if (site.shorthand) output.prependRight(at, `${original}:`);
}
