import type { Container } from '@tenon/core';
import createContainer from './services';

// Next.js loads this file once for pages and once for route handlers, so only a global is one for the whole server.
const shared = globalThis as { appContainer?: Container };

export function container(): Container {
  if (!shared.appContainer) {
    const created = createContainer();
    created.verify();
    shared.appContainer = created;
  }
  return shared.appContainer;
}
