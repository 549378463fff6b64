import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import type { Container } from '@tenon/core';
import { requestScope } from '@tenon/express';
import { createApp } from './app';
import type { Config } from './config';

export interface Shop {
  readonly url: string;
  /** Lets the requests in flight finish, and then closes the database. */
  stop(): Promise<void>;
}

export async function serve(container: Container): Promise<Shop> {
  await container.start();
  const scopes = requestScope(container);
  const server = createApp(container, scopes).listen(container.get<Config>().port, '127.0.0.1');
  await once(server, 'listening');

  async function stop(): Promise<void> {
    // Node closes only the connections that are idle now. The others would be kept alive for more requests.
    const sweep = setInterval(() => server.closeIdleConnections(), 50);
    const cutOff = setTimeout(() => server.closeAllConnections(), 10_000);
    await once(server.close(), 'close');
    clearInterval(sweep);
    clearTimeout(cutOff);
    await scopes.drain();
    await container.dispose();
  }

  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, stop };
}
