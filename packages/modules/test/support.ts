import { TenonError } from '@tenon/core';
import { createApp, type App } from '@tenon/modules';

const apps: App[] = [];
afterEach(() => Promise.all(apps.splice(0).map((app) => app.close())));

/** An app that is closed after the test. */
export async function start(root: any) {
  const app = await createApp(root);
  apps.push(app);
  return app;
}

export function rejected(promise: Promise<unknown>): Promise<TenonError> {
  return promise.then(
    () => Promise.reject(new Error('Nothing was thrown')),
    (error) => (error instanceof TenonError ? error : Promise.reject(error)),
  );
}

export const refusal = (root: any) => rejected(createApp(root));

/** A whole message, without the lines and columns that any edit of the test would move. */
export const textOf = (error: Error) => error.message.replace(/[\w/.-]*\/([\w.-]+\.ts):\d+(:\d+)?/g, '$1');

export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export const tick = () => new Promise(setImmediate);
