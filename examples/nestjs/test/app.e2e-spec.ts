import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { AppModule } from '../src/app.module';

describe('invoices (e2e)', () => {
  let app: INestApplication;

  beforeEach(async () => {
    const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
    app = module.createNestApplication();
    await app.listen(0, '127.0.0.1');
  });
  afterEach(() => app.close());

  async function call(path: string, token: string, body?: object) {
    return fetch((await app.getUrl()) + path, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json', connection: 'close' },
      body: JSON.stringify(body),
    });
  }
  const signIn = (password: string) => call('/tokens', '', { clerk: 'Bob', password });

  it('refuses a request with no token, and a wrong password', async () => {
    expect((await call('/invoices', '')).status).toBe(401);
    expect((await call('/invoices', '', { customers: ['ada'], cents: 1000 })).status).toBe(401);
    expect((await signIn('wrong')).status).toBe(401);
  });

  it('saves the invoices of a request that succeeds, and none of one that fails', async () => {
    const token = await (await signIn('demo')).text();
    expect((await call('/invoices', token, { customers: ['ada', 'nobody'], cents: 1000 })).status).toBe(404);
    expect((await call('/invoices', token, { customers: ['ada', 'emmy'], cents: 1000 })).status).toBe(201);
    expect(await (await call('/invoices', token)).json()).toEqual([
      { id: 1, customer: 'Ada', cents: 1200, currency: 'EUR', issuedBy: 'Bob' },
      { id: 2, customer: 'Emmy', cents: 1190, currency: 'EUR', issuedBy: 'Bob' },
    ]);
  });
});
