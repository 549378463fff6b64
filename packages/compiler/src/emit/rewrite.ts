import MagicString from 'magic-string';
import type { FileFacts, Site } from '../facts/sites';
import { Writer } from './writer';

/** A file with its metadata written in. It is still TypeScript, and every line is where it was. */
export interface Rewritten {
  readonly code: string;
  /** From `code` to the original, as JSON. Absent if nothing was added. */
  readonly map?: () => string;
  /** It has decorators or `accessor` fields, which Node cannot run. */
  readonly hasDecorators: boolean;
}

export interface EmitOptions {
  /** A comment that makes a coverage tool skip the function after it. */
  readonly coverageHint?: string;
}

export function rewrite(fileName: string, text: string, facts: FileFacts, options: EmitOptions = {}): Rewritten {
  const { hasDecorators } = facts;
  if (facts.sites.length === 0) return { code: text, hasDecorators };
  let prefix = '_tenon';
  while (text.includes(prefix)) prefix += '_';
  const writer = new Writer(prefix, facts.shadowsGlobals ? 'globalThis.' : '', options.coverageHint ?? '');
  const output = new MagicString(text);
  for (const site of facts.sites) apply(site, output, writer);
  const hoisted = writer.hoisted();
  if (hoisted) output.appendLeft(facts.end, `;${hoisted}`);
  return {
    code: output.toString(),
    map: () => output.generateMap({ source: fileName, includeContent: true, hires: 'boundary' }).toString(),
    hasDecorators,
  };
}

function apply(site: Site, output: MagicString, writer: Writer): void {
  if (site.kind === 'class') output.appendLeft(site.at, writer.staticBlock(site.data));
  else if (site.kind === 'key') output.appendLeft(site.at, writer.key(site.key) + (site.alone ? '' : ','));
  else if (site.kind === 'call') output.appendLeft(site.at, (site.alone ? '' : ',') + writer.literal(site.data));
  else if (site.kind === 'type-only') output.appendRight(site.at, 'type ');
  else {
    const original = output.original.slice(site.at, site.end);
    if (site.kind === 'instantiation') {
      const lineBreaks = original.replace(/[^\r\n\u2028\u2029]/g, '');
      output.update(site.at, site.end, writer.key(site.key) + lineBreaks);
    } else {
      const [before, after] = writer.describe(site.kind === 'foreign-class' ? [[undefined, site.data]] : site.classes);
      output.prependRight(site.at, before).appendLeft(site.end, after);
    }
    if (site.shorthand) output.prependRight(site.at, `${original}:`);
  }
}
