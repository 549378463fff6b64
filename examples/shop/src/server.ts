import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import type { Container } from '@tenon/core';
import { requestScope } from '@tenon/express';
import { createApp } from './app';
import type { Config } from './config';

export interface Shop {
  readonly url: string;
  /** Gives the requests in flight ten seconds to finish, and then closes the database. */
  stop(): Promise<void>;
}

export async function serve(container: Container): Promise<Shop> {
  await container.start();
  const scopes = requestScope(container, { shutdown: 10_000 });
  const server = createApp(container, scopes).listen(container.get<Config>().port, '127.0.0.1');
  await once(server, 'listening');

  async function stop(): Promise<void> {
    server.close();
    await scopes.drain();
    // The connections that were busy at `close()` are idle now, and would be kept alive for more requests.
    server.closeAllConnections();
    await container.dispose();
  }

  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, stop };
}
