import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';

export const root = resolve(__dirname, '../..');

export interface Block {
  /** The page and the line of the opening fence. */
  where: string;
  line: number;
  language: string;
  /** The words after the language. */
  words: string[];
  text: string;
  /** The file that a `<!-- from: … -->` comment names. */
  from?: string;
}

export interface Page {
  path: string;
  blocks: Block[];
  links: string[];
  anchors: string[];
}

function slugOf(heading: string) {
  const text = heading.replace(/\[(.*?)\]\(.*?\)/g, '$1');
  return text
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}

export function parsePage(path: string, markdown: string): Page {
  const page: Page = { path, blocks: [], links: [], anchors: [] };
  const lines = markdown.split(/\r?\n/);
  let from: string | undefined;
  for (let at = 0; at < lines.length; at++) {
    const fence = /^([\s>]*)(`{3,}|~{3,})([^`]*)$/.exec(lines[at]);
    if (fence) {
      const [, indent, marks, info] = fence;
      const end = lines.findIndex((line, index) => index > at && line.slice(indent.length).trimEnd() === marks);
      if (end < 0) throw new Error(`${path}:${at + 1}: this code block is never closed.`);
      const [language, ...words] = info.trim().split(/\s+/);
      const text = lines
        .slice(at + 1, end)
        .map((line) => line.slice(indent.length))
        .join('\n');
      page.blocks.push({ where: `${path}:${at + 1}`, line: at + 1, language, words, text, from });
      from = undefined;
      at = end;
      continue;
    }
    if (/^\s*(<!-- prettier-ignore -->)?$/.test(lines[at])) continue;
    from = /^\s*<!-- from: (.+?) -->/.exec(lines[at])?.[1];

    const heading = /^#+ (.*)/.exec(lines[at]);
    if (heading) page.anchors.push(slugOf(heading[1]));
    const prose = lines[at].replace(/`[^`]*`/g, '');
    for (const link of prose.matchAll(/\]\(([^)\s]+)|(?:src|href)="([^"]+)"|^\[[^\]^]+\]: (\S+)/g)) {
      const target = link[1] ?? link[2] ?? link[3];
      if (!/^[a-z]+:/.test(target)) page.links.push(target);
    }
  }
  return page;
}

function markdownIn(dir: string): string[] {
  return readdirSync(join(root, dir), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(dir, entry.name);
    if (!entry.isDirectory()) return entry.name === 'README.md' || /^docs\/.*\.md$/.test(path) ? [path] : [];
    return /^(\..*|node_modules|dist|fixtures)$/.test(entry.name) ? [] : markdownIn(path);
  });
}

/** Every README, and every page of the manual. */
export function readPages() {
  return markdownIn('.').map((path) => parsePage(path, readFileSync(join(root, path), 'utf8')));
}
