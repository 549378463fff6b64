import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { type Page, readPages, root } from './pages';

const pages = readPages();

function resolves(page: Page, link: string) {
  const [file, anchor] = decodeURI(link).split('#');
  const path = file ? posix.join(posix.dirname(page.path), file) : page.path;
  const target = pages.find((candidate) => candidate.path === path);
  return target && anchor ? target.anchors.includes(anchor) : existsSync(join(root, path));
}

test.each(pages)('every relative link in $path leads to a file and heading that exist', (page) => {
  expect(page.links.filter((link) => !resolves(page, link))).toEqual([]);
});
