import { spawn, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../../../scripts/lib/chromium';

const cwd = join(__dirname, '..');
const vite = join(cwd, '../../node_modules/vite/bin/vite.js');
const env = { ...process.env, NODE_ENV: undefined };

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
  execFileSync(process.execPath, [vite, 'build'], { cwd, env });
});
afterAll(() => browser?.close());

async function serve(command: string) {
  const server = spawn(process.execPath, [vite, command, '--host', '127.0.0.1'], { cwd, env });
  const exited = once(server, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    server.stderr.on('data', (chunk) => (output += chunk));
    server.stdout.on('data', (chunk) => {
      const found = /http:\S+\/\s/.exec(stripVTControlCharacters((output += chunk)));
      if (found) resolve(found[0].trim());
    });
    exited.then(() => reject(new Error(output)));
  });
  return { url, stop: () => (server.kill(), exited) };
}

test.each([
  ['the minified build', 'preview'],
  ['the development server', 'dev'],
])('from %s, the page keeps a list, and breaks no rule of its policy', async (_, command) => {
  const { url, stop } = await serve(command);
  const page = await browser.newPage();
  try {
    const complaints: string[] = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    await page.exposeFunction('complain', (text: string) => complaints.push(text));
    // Even an eval whose error is caught raises this event.
    await page.addInitScript(`addEventListener('securitypolicyviolation', (event) => complain(event.blockedURI))`);
    await page.goto(url);

    for (const title of ['Emma', '<b>Kim</b>', 'Emma']) {
      await page.getByLabel('Title').fill(title);
      await page.keyboard.press('Enter');
    }
    expect(await page.getByRole('alert').textContent()).toBe('“Emma” is on the list already.');
    await page.getByLabel('Emma').click();
    await page.reload();
    expect(await page.getByRole('listitem').allTextContents()).toEqual([
      expect.stringMatching(/^EmmaFinished on /),
      '<b>Kim</b>',
    ]);
    expect(await page.evaluate('Object.keys(localStorage)')).toEqual(['Book']);
    expect(complaints).toEqual([]);

    // The policy is in force: a timer with a string is an eval.
    await page.evaluate(
      `new Promise((done) => { addEventListener('securitypolicyviolation', done); setTimeout('0'); })`,
    );
    expect(complaints).toEqual(['eval']);
  } finally {
    await page.close();
    await stop();
  }
});
