import type { Container } from '@tenon/core';
import createContainer from './services';

// Next.js loads this file once for pages and once for route handlers, so only a global is one for the whole server.
const shared = globalThis as { appContainer?: Container };
let used: Container | undefined;

export function container(): Container {
  if (!shared.appContainer) {
    const created = createContainer();
    created.verify();
    shared.appContainer = created;
  }
  return (used = shared.appContainer);
}

// Under `next dev`, an edit to a service replaces each copy of this module in turn. The first drops the old container.
import.meta.turbopackHot?.dispose(() => {
  if (used !== shared.appContainer) return;
  shared.appContainer = undefined;
  used?.dispose().catch(console.error);
});
