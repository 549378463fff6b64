import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { controllers, requestScope } from '@tenon/express';
import express, { type NextFunction, type Request, type Response } from 'express';
import { readConfig } from './config';
import createModel, { createRoot } from './container';
import { TenantController } from './controller';
import { Tenants } from './tenants';

function answerError(error: Error & { status?: number }, _req: Request, res: Response, _next: NextFunction): void {
  const { status = 500 } = error;
  if (status >= 500) console.error(error);
  res.status(status).json({ error: status >= 500 ? 'Something went wrong.' : error.message });
}

async function main(): Promise<void> {
  const root = createRoot(readConfig());
  const model = createModel(root);
  const tenants = new Tenants(root);
  const scopes = requestScope(model, { container: (req) => tenants.find(String(req.params.tenant)), shutdown: 10_000 });

  const app = express();
  app.get('/tenants', (_req, res) => res.json(tenants.names));
  app.put('/tenants/:tenant', (req, res) => {
    tenants.add(req.params.tenant);
    res.sendStatus(204);
  });
  app.use('/tenants/:tenant', scopes, controllers(model, [TenantController]));
  app.use(answerError);

  const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
  await once(server, 'listening');
  const signalled = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/tenants`;
  console.log(`The tenants are at ${url}. Try:

  curl -X PUT ${url}/acme
  curl -X PUT ${url}/acme/plugins/signature
  curl ${url}/acme/notes -d 'Sharpen the saw'
`);

  await signalled;
  server.close();
  await scopes.drain();
  server.closeAllConnections();
  await root.dispose();
}

main().catch((error) => {
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is taken. Set PORT to another.` : error.message);
  process.exitCode = 1;
});
