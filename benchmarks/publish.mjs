// Puts figures into docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PAGE = fileURLToPath(new URL('../docs/performance.md', import.meta.url));

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`. */
export async function publish(name, markdown) {
  const { format, resolveConfig } = await import('prettier');
  const page = readFileSync(PAGE, 'utf8');
  const section = new RegExp(`(<!-- ${name} -->)[^]*(<!-- /${name} -->)`);
  if (!section.test(page)) throw new Error(`${PAGE} has no place marked <!-- ${name} -->.`);
  const text = page.replace(section, (_, start, end) => `${start}\n\n${markdown}\n\n${end}`);
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
