import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Scope } from '@tenon/core';
import type { Config } from './config';
import type { Database } from './database';
import { Refusal, toFileName } from './errors';

/** The default export of a plugin's file is a class that implements this. Its constructor can ask for services. */
export interface Plugin {
  edit(text: string): string;
}

/** The plugins that one tenant has turned on. */
export class PluginHost {
  private readonly active = new Map<string, Plugin>();

  constructor(
    private readonly config: Config,
    private readonly database: Database,
    // A singleton's scope is its container, which here is the tenant's.
    private readonly scope: Scope,
  ) {}

  restore(): void {
    const names = this.database.sql.prepare<[], string>('SELECT name FROM plugins ORDER BY rowid').pluck().all();
    for (const name of names) this.enable(name);
  }

  enable(name: string): void {
    if (this.active.has(name)) return;
    const file = resolve(this.config.plugins, `${toFileName(name)}.js`);
    if (!existsSync(file)) throw new Refusal(404, `There is no plugin "${name}".`);
    const cls: new () => Plugin = createRequire(__filename)(file).default;
    // The class is in no container. `create` checks its dependencies, and supplies this tenant's.
    this.active.set(name, this.scope.create(cls));
    this.database.sql.prepare('INSERT OR IGNORE INTO plugins VALUES (?)').run(name);
  }

  edit(text: string): string {
    return [...this.active.values()].reduce((edited, plugin) => plugin.edit(edited), text);
  }
}
