import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Config } from '../src/config';
import createContainer from '../src/container';
import { FlatLimit, type CreditCheck } from '../src/credit';
import type { LogSink } from '../src/logger';
import { serve, type Shop } from '../src/server';

let dir: string;
let shop: Shop;
let log: any[];
let credit: CreditCheck;

async function open(profiles: string[]) {
  const container = createContainer(profiles);
  container.override<Config>().toValue({ port: 0, file: join(dir, 'shop.db') });
  container.override<LogSink>().toValue((line) => log.push(JSON.parse(line)));
  container.override<CreditCheck>().toValue({ approves: (customer, cents) => credit.approves(customer, cents) });
  shop = await serve(container);
}

beforeEach(async () => {
  dir = mkdtempSync(join(tmpdir(), 'shop-'));
  log = [];
  credit = new FlatLimit(50_000);
  await open([]);
});

afterEach(async () => {
  await shop.stop();
  rmSync(dir, { recursive: true });
});

async function call(path: string, body?: unknown, init: RequestInit = {}) {
  const headers = { 'content-type': 'application/json', ...init.headers };
  const method = body === undefined ? 'GET' : 'POST';
  const response = await fetch(shop.url + path, { ...init, method, headers, body: JSON.stringify(body) });
  return { status: response.status, body: (await response.json()) as any, id: response.headers.get('x-request-id') };
}

const order = (items: Record<string, number>) => ({
  customer: 'Ada',
  lines: Object.entries(items).map(([sku, quantity]) => ({ sku, quantity })),
});

function withFile<T>(use: (db: Sqlite.Database) => T) {
  const db = new Sqlite(join(dir, 'shop.db'));
  try {
    return use(db);
  } finally {
    db.close();
  }
}

/** What another connection sees, which is only what is committed. */
const stored = () =>
  withFile((db) => ({
    orders: db.prepare('SELECT count(*) FROM orders').pluck().get(),
    ...Object.fromEntries(db.prepare('SELECT sku, stock FROM products').raw().all() as [string, number][]),
  }));
const UNTOUCHED = { orders: 0, chisel: 20, saw: 5 };

/** Resolves once an order has taken its stock and is waiting for credit, and gives the function that approves it. */
const pauseAtCredit = () =>
  new Promise<() => void>((paused) => {
    credit = { approves: () => new Promise((resolve) => paused(() => resolve(true))) };
  });

test('an order is committed by the time that it is acknowledged', async () => {
  const placed = await call('/orders', order({ chisel: 2, saw: 1 }));
  expect(placed).toMatchObject({ status: 201, body: { id: 1, cents: 12_700, ...order({ chisel: 2, saw: 1 }) } });
  expect(stored()).toEqual({ orders: 1, chisel: 18, saw: 4 });
  expect((await call('/orders/1')).body).toEqual(placed.body);
});

test('an order costs a tenth less under the profile "sale"', async () => {
  await shop.stop();
  await open(['sale']);
  expect((await call('/orders', order({ saw: 1 }))).body.cents).toBe(5310);
});

test.each([
  ['a line that is out of stock', { chisel: 1, saw: 6 }, 409],
  ['an unknown product', { chisel: 1, plane: 1 }, 422],
  ['a refusal of credit', { chisel: 20 }, 402],
])('%s rolls the whole order back', async (_name, items, status) => {
  expect((await call('/orders', order(items))).status).toBe(status);
  expect((await call('/orders', order({ saw: 1 }))).status).toBe(201);
  expect(stored()).toEqual({ orders: 1, chisel: 20, saw: 4 });
});

test('a commit that fails is not acknowledged', async () => {
  withFile((db) =>
    db.exec(`
      CREATE TABLE audit (sku REFERENCES products DEFERRABLE INITIALLY DEFERRED);
      CREATE TRIGGER broken AFTER INSERT ON orders BEGIN INSERT INTO audit VALUES ('none'); END;
    `),
  );
  const { status, body, id } = await call('/orders', order({ saw: 1 }));
  expect([status, body]).toEqual([500, { error: 'Something went wrong.' }]);
  expect(log).toContainEqual({ request: id, event: 'error', stack: expect.stringContaining('FOREIGN KEY') });
  expect(stored()).toEqual(UNTOUCHED);
});

test.each<unknown>([
  {},
  'text',
  { customer: 'Ada', lines: [null] },
  order({}),
  order({ saw: -1 }),
  order({ saw: 0.5 }),
])('a malformed order is refused (%#)', async (body) => {
  expect((await call('/orders', body)).status).toBe(400);
  expect(stored()).toEqual(UNTOUCHED);
});

test.each(['/orders/1', '/orders/x', '/'])('%s is not found', async (path) => {
  expect((await call(path)).status).toBe(404);
});

test('concurrent orders never oversell, and the failed ones take nothing', async () => {
  const replies = await Promise.all(Array.from({ length: 12 }, () => call('/orders', order({ chisel: 1, saw: 1 }))));
  expect(replies.map(({ status }) => status).sort()).toEqual([...Array(5).fill(201), ...Array(7).fill(409)]);
  expect(stored()).toEqual({ orders: 5, chisel: 15, saw: 0 });
});

test('a reader neither waits for an open transaction nor sees it', async () => {
  const paused = pauseAtCredit();
  const placing = call('/orders', order({ saw: 5 }));
  const approve = await paused;
  expect((await call('/products')).body[1]).toMatchObject({ sku: 'saw', stock: 5 });
  approve();
  await placing;
  expect((await call('/products')).body[1]).toMatchObject({ sku: 'saw', stock: 0 });
});

test('an order whose client hangs up half way is stored whole, even during a shutdown', async () => {
  const client = new AbortController();
  const paused = pauseAtCredit();
  const placing = call('/orders', order({ saw: 1 }), { signal: client.signal });
  const approve = await paused;
  client.abort();
  await expect(placing).rejects.toThrow();
  await call('/products');
  setTimeout(approve, 100);
  await shop.stop();
  expect(stored()).toEqual({ orders: 1, chisel: 20, saw: 4 });
  expect(log.at(-1)).toMatchObject({ event: 'aborted', url: '/orders' });
});

test("each log line carries its own request's id", async () => {
  const [given, made] = await Promise.all([
    call('/orders', order({ saw: 1 }), { headers: { 'x-request-id': 'mine' } }),
    call('/orders', order({ saw: 9 })),
  ]);
  await shop.stop();
  const events = (id: string | null) => log.filter(({ request }) => request === id).map(({ event }) => event);
  expect(given.id).toBe('mine');
  expect([events(given.id), events(made.id)]).toEqual([['order written', 'completed'], ['failed']]);
});
