// npm run graph-image: takes the screenshot of `tenon graph` that the docs show.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './lib/chromium.js';
import { runOrExit } from './lib/process.mjs';
import { root } from './lib/workspace.mjs';

const html = join(root, '.cache/graph.html');
await runOrExit('node', ['scripts/build.mjs', '--no-types']);
await runOrExit('tenon', ['graph', 'src/container.ts', '-o', html], {
  cwd: join(root, 'packages/cli/test/fixtures/store'),
});

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1800, height: 620 }, deviceScaleFactor: 1.25 });
await page.goto(pathToFileURL(html).href);
await page.getByRole('button', { name: /captive-dependency/ }).click();
await page.getByRole('button', { name: 'Fit' }).click();
await page.mouse.move(0, 0);
await page.screenshot({ path: join(root, 'docs/images/graph.png') });
await browser.close();
