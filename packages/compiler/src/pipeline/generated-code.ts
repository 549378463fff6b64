/**
 * Keeps generated code out of coverage reports. Every provider works through source maps, and leaves out what no source
 * maps to. They look for a mapping anywhere on a line, so generated code also gets lines of its own.
 */
import { SourceMap, type DecodedSourceMap, type SourceMapSegment } from 'magic-string';
import type { Output } from './output';

type Remapping = (maps: string[], loader: () => null, options: { decodedMappings: true }) => DecodedSourceMap;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- its CommonJS declarations do not parse
const remapping = require('@jridgewell/remapping') as Remapping;

const LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/;

/** One map for a chain of them, of which the last step comes first. */
export function compose(maps: string[]): DecodedSourceMap {
  return remapping(maps, () => null, { decodedMappings: true });
}

/** The map of a rewritten file, with a mapping to nowhere at the start of each insertion. */
export function markInsertions(map: string, code: string, original: string): string {
  const decoded = compose([map]);
  const [after, before] = [code.split('\n'), original.split('\n')];
  const mappings = decoded.mappings.map((segments, line) => {
    const marked: SourceMapSegment[] = [];
    let [shift, floor] = [0, 0];
    const end: SourceMapSegment = [after[line].length, 0, line, before[line]?.length ?? 0];
    for (const segment of [...segments, end]) {
      const [column, , , source = 0] = segment;
      if (column - source > shift) {
        // Punctuation stays mapped, since its place is also the end or the start of some of the user's code.
        const start = Math.max(floor, source + shift);
        const skipped = /[,;)@]/.test(after[line][start]) ? 1 : 0;
        if (skipped) marked.push([start, 0, line, source]);
        if (start + skipped < column) marked.push([start + skipped]);
      }
      if (segment !== end) marked.push(segment);
      [shift, floor] = [column - source, column + 1];
    }
    return marked;
  });
  return new SourceMap({ ...JSON.parse(map), mappings }).toString();
}

/** Breaks the lines of some JavaScript wherever its mappings pass between the user's code and generated code. */
export function setApart(code: string, map: DecodedSourceMap): Output {
  const lines: string[] = [];
  const mappings: SourceMapSegment[][] = [];
  const parts = code.split(new RegExp(`(${LINE_BREAK.source})`));
  for (let line = 0; line * 2 < parts.length; line++) {
    const text = parts[line * 2];
    let [from, current] = [0, [] as SourceMapSegment[]];
    // Leading code with no mapping is generated, unless it is a keyword or name that TypeScript has put there.
    let isMapped = !/[{(]/.test(text.slice(0, map.mappings[line]?.[0]?.[0] ?? 0));
    for (const [column, ...source] of map.mappings[line] ?? []) {
      // The end of some generated code has the place of the user's code that follows it.
      if (!isMapped && column >= text.length) continue;
      if (source.length > 0 !== isMapped && canBreak(text.slice(from, column), text.slice(column))) {
        lines.push(`${text.slice(from, column)}\n`);
        mappings.push(current);
        [from, current] = [column, []];
      }
      isMapped = source.length > 0;
      if (isMapped) current.push([column - from, ...source] as SourceMapSegment);
    }
    lines.push(text.slice(from) + (parts[line * 2 + 1] ?? ''));
    mappings.push(current);
  }
  return { code: lines.join(''), map: new SourceMap({ ...map, mappings }).toString() };
}

/** Only beside a bracket or separator, where a line break cannot end a statement early. */
function canBreak(before: string, after: string): boolean {
  return before.trim() !== '' && after !== '' && (/[,;({[]\s*$/.test(before) || /^\s*[,;)}\]]/.test(after));
}
