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
  const mappings = decoded.mappings.map((segments, line) => markLine(segments, line, after[line], before[line] ?? ''));
  return new SourceMap({ ...JSON.parse(map), mappings }).toString();
}

/** Rewriting keeps every line in its place, so an insertion shows as a column that has moved further than the last. */
function markLine(segments: SourceMapSegment[], line: number, text: string, original: string): SourceMapSegment[] {
  const marked: SourceMapSegment[] = [];
  const endOfLine: SourceMapSegment = [text.length, 0, line, original.length];
  let insertedSoFar = 0;
  let firstFreeColumn = 0;
  for (const segment of [...segments, endOfLine]) {
    const [column, , , originalColumn = 0] = segment;
    if (column - originalColumn > insertedSoFar) {
      let start = Math.max(firstFreeColumn, originalColumn + insertedSoFar);
      // Punctuation stays mapped, since its place is also the end or the start of some of the user's code.
      if (/[,;)@]/.test(text[start])) {
        marked.push([start, 0, line, originalColumn]);
        start++;
      }
      if (start < column) marked.push([start]);
    }
    if (segment !== endOfLine) marked.push(segment);
    insertedSoFar = column - originalColumn;
    firstFreeColumn = column + 1;
  }
  return marked;
}

/** Breaks the lines of some JavaScript wherever its mappings pass between the user's code and generated code. */
export function separateGeneratedCode(code: string, map: DecodedSourceMap): Output {
  const lines: string[] = [];
  const mappings: SourceMapSegment[][] = [];
  const parts = code.split(new RegExp(`(${LINE_BREAK.source})`));
  for (let line = 0; line * 2 < parts.length; line++) {
    const text = parts[line * 2];
    let from = 0;
    let current: SourceMapSegment[] = [];
    // Leading code with no mapping is generated, unless it is a keyword or name that TypeScript has put there.
    let isMapped = !/[{(]/.test(text.slice(0, map.mappings[line]?.[0]?.[0] ?? 0));
    for (const [column, ...source] of map.mappings[line] ?? []) {
      // The end of some generated code has the place of the user's code that follows it.
      if (!isMapped && column >= text.length) continue;
      const hasSource = source.length > 0;
      if (hasSource !== isMapped && canBreak(text.slice(from, column), text.slice(column))) {
        lines.push(`${text.slice(from, column)}\n`);
        mappings.push(current);
        from = column;
        current = [];
      }
      isMapped = hasSource;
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
