import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../../../scripts/lib/chromium';
import { chainRoot, foldersApp, largeRoot, moduleRoot, ODD_NAMES, oddRoot } from './roots';
import { project } from './support';

const app = project({
  'odd.mjs': oddRoot,
  'modules.mjs': moduleRoot,
  'large.mjs': largeRoot(2000),
  'chain.mjs': chainRoot(14),
  ...foldersApp,
  'empty.mjs': `import { Container } from '@tenon/core'; export default new Container();`,
  'loop.mjs': `
    import { Container, token } from '@tenon/core';
    const [a, b] = [token('A'), token('B')];
    const container = new Container();
    container.register(a).toFactory((_) => 1, [b]);
    container.register(b).toFactory((_) => 1, [a]);
    export default container;`,
});
cpSync(join(__dirname, 'fixtures/store'), app.dir, { recursive: true });

/** How long a person takes between two clicks or keys, in which the page has time to move. */
const PAUSE = 200;

let browser: Browser;
let page: Page;
let complaints: string[];
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1440, height: 820 } });
  complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || complaints.push(request.url()));
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const drawn = new Map<string, string>();
async function open(root: string, hash = '') {
  if (!drawn.has(root)) {
    drawn.set(root, join(app.dir, `${drawn.size}.html`));
    expect(await app.tenon('graph', root, '-o', drawn.get(root)!)).toMatchObject({ code: 0 });
  }
  await page.goto(pathToFileURL(drawn.get(root)!).href + hash);
}

const boxes = async (filter = '') => (await page.locator(`.box${filter} .name`).allTextContents()).sort();
const box = (name: string) => page.locator('#drawing').getByRole('button', { name, exact: true });
const press = (name: string) => page.locator('main').getByRole('button', { name, exact: true }).click();
const details = () => page.getByLabel('Details').innerText();

async function search(query: string) {
  await page.keyboard.press('/');
  await page.keyboard.type(query);
  await page.keyboard.press('Enter');
}

test('it shows lifetimes, decorators, lazy edges and faults', async () => {
  await open('src/container.ts');
  expect(await boxes('.scoped')).toEqual(['Checkout', 'UnitOfWork']);
  expect(await boxes('.decorator')).toEqual(['Retrying']);
  expect(await boxes('.error')).toEqual(['Mailer', 'UnitOfWork']);
  expect(await page.locator('.link.lazy').allTextContents()).toEqual(['Lazy']);
});

test('a drawing that nearly fits opens whole', async () => {
  const edges = (selector: string) =>
    page.locator(selector).evaluateAll((all) => {
      const rects = all.map((each) => each.getBoundingClientRect());
      return [Math.min(...rects.map(({ left }) => left)), Math.max(...rects.map(({ right }) => right))];
    });
  await open('src/container.ts');
  const [start, end] = await edges('.box');
  const scale = Number(/scale\((.+)\)/.exec((await page.locator('#drawing > g').getAttribute('transform'))!)![1]);
  const [sidebar] = await edges('#drawing');
  const width = Math.round(sidebar + ((end - start) / scale) * 0.64);
  await page.setViewportSize({ width, height: 820 });
  await page.reload();
  const [[left, right], [from, to]] = [await edges('.box'), await edges('#drawing')];
  expect([left >= from, right <= to]).toEqual([true, true]);
});

test('a fault lights its path, and gives its fix', async () => {
  await open('src/container.ts');
  await page.getByRole('button', { name: /captive-dependency/ }).click();
  expect(await boxes('.lit')).toEqual(['PriceCache', 'SqlRepository<Price>', 'UnitOfWork']);
  expect(await page.locator('.link.lit.error').count()).toBe(2);
  expect(await details()).toMatch(/\nFix\n.*PriceCache.*src\/billing\/services.ts:\d+:\d+/s);
});

test('search finds a service by its key, and the panel gives its places in the source', async () => {
  await open('src/container.ts');
  await search('logger singleton');
  expect(await boxes('.selected')).toEqual(['JsonLogger']);
  expect(await details()).toMatch(/Declared\s+src\/platform\/services.ts:17:\d+\s+Registered\s+src\/container.ts:17:/);
});

test('a focus draws dependencies and dependents, and Back returns from it', async () => {
  await open('src/container.ts');
  const all = await boxes();
  await box('Invoices').dblclick();
  expect(await boxes()).toEqual(['Checkout', 'Invoices', 'Mailer', 'PdfRenderer']);
  await press('Dependents');
  expect(await boxes()).toEqual(['Checkout', 'Invoices']);
  await page.goBack();
  await page.goBack();
  await box('JsonLogger').waitFor();
  expect(await boxes()).toEqual(all);
});

test('a drag pans without selecting, the wheel zooms, and Fit undoes both', async () => {
  await open('src/container.ts');
  const place = async () => (await box('Invoices').boundingBox())!;
  const start = await place();
  await page.mouse.move(start.x + 20, start.y + 20);
  await page.mouse.down();
  await page.mouse.move(start.x + 120, start.y + 20, { steps: 3 });
  await page.mouse.up();
  expect((await place()).x).toBeCloseTo(start.x + 100, 0);
  expect(await boxes('.selected')).toEqual([]);
  await page.dispatchEvent('#drawing', 'wheel', { deltaY: -30 });
  expect((await place()).width).toBeGreaterThan(start.width * 1.1);
  await press('Fit');
  expect(await place()).toEqual(start);
});

test('odd names stay text', async () => {
  await open('odd.mjs');
  const listed = await page.getByLabel('Services').locator('.name').allTextContents();
  const expected = ODD_NAMES.slice(0, -1).map((name) => name.replace('\n', '\\n'));
  expect(listed.sort()).toEqual(expected.sort());
  await search('onerror');
  expect(await page.locator('aside h2').textContent()).toBe(ODD_NAMES[0]);
  expect(await page.locator('img').count()).toBe(0);
});

test('among 2,000 services it opens on the fault, and any service and its neighbours can be reached', async () => {
  await open('large.mjs');
  expect(await boxes('.error')).toEqual(['Mailer']);
  expect((await boxes()).length).toBeLessThanOrEqual(120);
  await search('Service700');
  await press('Dependencies');
  expect(await boxes()).toEqual(['Logger', 'Service1450', 'Service700', 'Service701', 'Service731']);
  await box('Logger').dblclick();
  expect(await details()).toMatch(/Dependents\s+1,999/i);
  await press('All');
  expect((await boxes()).length).toBeLessThanOrEqual(120);
});

test('each module has a frame around its services, and a view of its own', async () => {
  await open('modules.mjs');
  expect(await boxes()).toEqual(['Db', 'Orders', 'Stock', 'Url', 'Users', 'Users']);
  const frame = (await page.locator('.frame', { hasText: 'DataModule' }).boundingBox())!;
  const isFramed = async (name: string) => {
    const { x, y } = (await box(name).boundingBox())!;
    return x > frame.x && x < frame.x + frame.width && y > frame.y && y < frame.y + frame.height;
  };
  expect(await Promise.all(['Db', 'Url', 'Stock'].map(isFramed))).toEqual([true, true, false]);
  await page.getByRole('button', { name: /missing-binding/ }).click();
  expect(await boxes('.lit')).toEqual(['Orders', 'Users']);
  await page.getByLabel('Modules').getByRole('button', { name: 'DataModule' }).click();
  expect(await boxes()).toEqual(['Db', 'Url']);
});

test('a cycle is drawn both ways', async () => {
  await open('loop.mjs');
  expect(await page.locator('.link.error').count()).toBe(2);
});

/** Two clicks on one spot, as far apart as a person's. */
async function doubleClick({ x, y }: { x: number; y: number }) {
  await page.mouse.click(x, y);
  await page.waitForTimeout(PAUSE);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
}

async function pressKeys(...keys: string[]) {
  for (const key of keys) {
    await page.keyboard.press(key);
    await page.waitForTimeout(PAUSE);
  }
}

const trail = () => page.locator('.trail b').innerText();
const focused = () => page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.innerText');

/** The names of the boxes that are not wholly on the stage, or that a bar covers. */
async function outOfView(filter = '') {
  const stage = (await page.locator('#drawing').boundingBox())!;
  const [bar, legend] = [
    (await page.locator('main > header').boundingBox())!,
    (await page.locator('footer').boundingBox())!,
  ];
  const all = await page.locator(`.box${filter}`).all();
  expect(all.length).toBeGreaterThan(0);
  const names: unknown[] = [];
  for (const each of all) {
    const { x, y, width, height } = (await each.boundingBox())!;
    const isInView =
      x >= stage.x && x + width <= stage.x + stage.width && y >= bar.y + bar.height && y + height <= legend.y;
    if (!isInView) names.push(await each.getAttribute('aria-label'));
  }
  return names;
}

test('a double-click focuses its service while the panel is closed, even if the panel opens over it', async () => {
  for (const name of ['Checkout', 'Invoices', 'JsonLogger', 'Config']) {
    await page.goto('about:blank');
    await open('src/container.ts');
    const { x, y, width, height } = (await box(name).boundingBox())!;
    await doubleClick({ x: x + width - 12, y: y + height / 2 });
    expect([await trail(), await page.locator('aside h2').innerText()]).toEqual([name, name]);
  }
});

test('a click leaves the drawing where it is', async () => {
  await open('src/container.ts');
  const before = await box('Checkout').boundingBox();
  await box('Checkout').click();
  await page.waitForTimeout(PAUSE);
  expect(await box('Checkout').boundingBox()).toEqual(before);
});

test('an address shows the same service or fault once the page is written again, or says that it is gone', async () => {
  const write = async (...names: string[]) => {
    const lines = names.map(
      (name) => `container.register(token('${name}')).toFactory((_) => 1, [token('For${name}')]);`,
    );
    const root = `import { Container, token } from '@tenon/core'; const container = new Container();`;
    writeFileSync(join(app.dir, 'changing.mjs'), `${root} ${lines.join(' ')} export default container;`);
    await app.tenon('graph', 'changing.mjs', '-o', 'changing.html');
  };
  const visit = async (url: string) => {
    await page.goto('about:blank');
    await page.goto(url);
  };
  await write('B', 'C');
  await visit(pathToFileURL(join(app.dir, 'changing.html')).href);
  await box('B').click();
  const toB = page.url();
  await box('C').click();
  const toC = page.url();
  await page
    .getByRole('button', { name: /registered for ForC/ })
    .first()
    .click();
  const toFault = page.url();

  await write('A', 'D', 'C');
  await visit(toC);
  expect(await page.locator('aside h2').innerText()).toBe('C');
  await visit(toFault);
  expect(await details()).toContain('nothing is registered for ForC');
  await visit(toB);
  expect(await page.getByRole('alert').innerText()).toBe(
    'This link is to the service B, which this graph does not have.',
  );
  expect(await boxes('.selected')).toEqual([]);
});

test('every direct dependency is drawn, however large the graph', async () => {
  await open('folders/root.ts');
  await search('Wide');
  for (const depth of ['1', 'All']) {
    await press(depth);
    expect((await boxes()).filter((name) => name.startsWith('Part'))).toHaveLength(20);
  }
});

test('the overview marks the folder of the consumer that a fault names', async () => {
  await open('folders/root.ts');
  await page.getByRole('button', { name: /missing-binding/ }).click();
  const [, folder] = /(\w+\/)services.ts/.exec(await page.locator('.steps').innerText())!;
  await press('Overview');
  expect(await boxes('.error')).toEqual([folder]);
});

test('Esc closes the panel, then goes back one view at a time, and adds nothing to the history', async () => {
  await open('folders/root.ts');
  await box('shipping/').click();
  await box('Labels').dblclick();
  const length = await page.evaluate('history.length');
  const steps: unknown[] = [];
  for (let i = 0; i < 5; i++) {
    await pressKeys('Escape');
    steps.push([await trail(), await page.locator('aside').isVisible()]);
  }
  expect(steps).toEqual([
    ['Labels', false],
    ['shipping/', true],
    ['shipping/', false],
    ['Overview', false],
    ['Overview', false],
  ]);
  expect(await page.evaluate('history.length')).toBe(length);
});

test('Esc in the search field clears it, and leaves the view alone', async () => {
  await open('src/container.ts');
  await box('Invoices').dblclick();
  const url = page.url();
  await pressKeys('/', 'l', 'Escape');
  expect([await page.getByLabel('Search').inputValue(), page.url()]).toEqual(['', url]);
});

test("a fault's panel marks the line to edit", async () => {
  await open('src/container.ts');
  await page.getByRole('button', { name: /missing-binding/ }).click();
  expect(await page.locator('.edit').innerText()).toMatch(/^The line to edit\s+src\/billing\/services.ts:\d+:\d+$/);
  expect(await page.locator('.to-edit button').innerText()).toBe('Invoices');
});

test('the panel of any service in a chain of decorators lists the chain in order', async () => {
  await open('folders/root.ts');
  for (const name of ['Timing', 'Caching', 'SqlPrices']) {
    await search(name);
    const chain = page.getByLabel('Decorators, outermost first');
    expect(await chain.locator('.name').allTextContents()).toEqual(['Timing', 'Caching', 'SqlPrices']);
    expect(await chain.locator('[aria-current] .name').innerText()).toBe(name);
  }
});

test.each([
  [1440, 820],
  [1100, 700],
  [700, 700],
])('at %i by %i, a small graph and a fault open whole, with the fix and the legend in view', async (width, height) => {
  await page.setViewportSize({ width, height });
  for (const root of ['src/container.ts', 'chain.mjs']) {
    await open(root);
    expect(await outOfView()).toEqual([]);
    await page.getByRole('button', { name: /missing-binding/ }).click();
    expect(await outOfView('.lit')).toEqual([]);
    // The long path can be whole, in the smallest window, only if its names are small.
    const { height: tall } = (await page.locator('.box.selected .name').boundingBox())!;
    expect(tall).toBeGreaterThan(root === 'chain.mjs' ? 4 : 7);
    for (const selector of ['.fix', '.legend']) {
      const part = (await page.locator(selector).boundingBox())!;
      expect(part.y + part.height).toBeLessThanOrEqual(height);
    }
  }
});

test('the keyboard gets from a fault to its panel and back, keeps its place in the bar, and pans', async () => {
  await open('large.mjs');
  await pressKeys('Tab', 'Tab');
  const fault = await focused();
  expect(fault).toContain('missing-binding');
  await pressKeys('Enter');
  expect(await focused()).toBe('Details');
  await pressKeys('Escape');
  expect(await focused()).toBe(fault);
  await pressKeys('Enter', 'Shift+Tab', 'Tab');
  expect(await focused()).toBe('Close');
  await pressKeys('Tab', 'Enter');
  expect(await focused()).toBe('Details');

  await search('Service700');
  await page.locator('main').getByRole('button', { name: 'Dependents', exact: true }).focus();
  await pressKeys('Enter');
  expect(await focused()).toBe('Dependents');
  const before = (await box('Service700').boundingBox())!;
  await pressKeys('ArrowLeft', 'ArrowDown');
  const after = (await box('Service700').boundingBox())!;
  expect([Math.sign(after.x - before.x), Math.sign(after.y - before.y)]).toEqual([1, -1]);
  await pressKeys('0');
  expect(await outOfView()).toEqual([]);
});

test('a search for a module or folder opens that, and a search for a service the service', async () => {
  await open('modules.mjs');
  await search('DataModule');
  expect(await trail()).toBe('DataModule');
  await search('Users');
  expect(await page.locator('aside h2').innerText()).toBe('Users');
  await open('folders/root.ts');
  for (const query of ['shipping', 'billing/']) {
    await search(query);
    expect(await trail()).toContain(query);
  }
});

test('long generic names, and equal names from two files, look different', async () => {
  await open('folders/root.ts');
  await search('Reports');
  await press('Dependencies');
  const texts = await page
    .locator('.box')
    .evaluateAll((all) =>
      all.map((each) => [...each.querySelectorAll(':scope > text')].map((text) => text.textContent).join(' ')),
    );
  expect(texts.filter((text) => text.startsWith('Settings')).sort()).toEqual([
    'Settings transient billing/services.ts',
    'Settings transient shipping/services.ts',
  ]);
  expect(texts.filter((text) => /Cancelled|Delivered/.test(text))).toHaveLength(2);
  const rows = page.getByLabel('Details').getByLabel('Dependencies').locator('.name');
  expect(await rows.evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length)).toBe(0);
  expect(await details()).toMatch(/Settings\s+billing\/services.ts.*Settings\s+shipping\/services.ts/s);
});

test('an empty container says so, even under a link to something that is gone', async () => {
  await open('empty.mjs', '#focus=9&fault=0');
  expect(await page.locator('nav').innerText()).toMatch(/No faults\s+Nothing is registered/);
});
