import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../../../scripts/lib/chromium';
import { largeRoot, moduleRoot, ODD_NAMES, oddRoot } from './roots';
import { project } from './support';

const app = project({
  'odd.mjs': oddRoot,
  'modules.mjs': moduleRoot,
  'large.mjs': largeRoot(2000),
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
  expect(await details()).toMatch(/PriceCache.*src\/billing\/services.ts:\d+:\d+.*\nFix\n./s);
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

test('an empty container says so, even under a link to something that is gone', async () => {
  await open('empty.mjs', '#focus=9&fault=0');
  expect(await page.locator('nav').innerText()).toMatch(/No faults\s+Nothing is registered/);
});
