import MagicString from 'magic-string';
import type { Searched } from '../facts/discovery';
import type { FileFacts, Site } from '../facts/sites';
import { writeDiscovery } from './discovery';
import { quote, Writer, type Code } from './writer';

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

export interface EmitOptions {
  /** A comment that makes a coverage tool skip the function after it. */
  readonly coverageHint?: string;
  /** The tool may leave imports as they are written, so those that are added cannot name a TypeScript file. */
  readonly keepsImports?: boolean;
}

export function rewrite(fileName: string, text: string, facts: FileFacts, options: EmitOptions = {}): Rewritten {
  const { hasDecorators } = facts;
  if (facts.sites.length === 0) return { code: text, hasDecorators };
  const { coverageHint = '' } = options;
  const writer = new Writer(text, facts, coverageHint);
  const output = new MagicString(text);
  for (const site of facts.sites) apply(site, output, writer);
  const { discovery } = facts;
  if (discovery)
    writeDiscovery(output, fileName, discovery, options.keepsImports ? discovery.style : 'source', coverageHint);
  const keys = [...writer.hoistedKeys()].map(
    ([name, code]) =>
      `var ${name}Key;${coverageHint}function ${name}(){return ${name}Key||(${name}Key=${textOf(code)})}`,
  );
  const hoisted = keys.join('') + writer.helper();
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
      const [callee, key, descriptor] = writer.define(site.data);
      return insert(`static{${callee}(this,${key},${textOf(descriptor)})}`);
    }
    case 'decorated-class':
      return void output.prependRight(at, `@${textOf(writer.decorator(site.data))} `);
    case 'key':
      return insert(textOf(writer.key(site.key)) + (site.alone ? '' : ','));
    case 'call':
      return insert((site.alone ? '' : ',') + textOf(writer.value(site.data)));
    case 'type-only':
      return insert('type ');
  }
  const { end } = site.node;
  const original = output.original.slice(at, end);
  if (site.kind === 'instantiation') {
    const lineBreaks = original.match(/\r\n|[\r\n\u2028\u2029]/g)?.join('') ?? '';
    output.update(at, end, `(${textOf(writer.key(site.key))}${lineBreaks})`);
  } else {
    const [callee, classes] = writer.describe(site.classes);
    output.prependRight(at, `${callee}(`).appendLeft(end, `,${textOf(classes)})`);
  }
  if (site.shorthand) output.prependRight(at, `${original}:`);
}
