import { join } from 'node:path';

export interface Config {
  /** The folder that has a SQLite file for each tenant. */
  readonly data: string;
  /** The folder of compiled plugins. A file can be added to it at any time. */
  readonly plugins: string;
}

export function readConfig(): Config {
  return {
    data: process.env.TENANTS_DATA ?? 'data',
    plugins: process.env.TENANTS_PLUGINS ?? join(__dirname, 'plugins'),
  };
}
