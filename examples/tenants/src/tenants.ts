import { mkdirSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import type { Container } from '@tenon/core';
import type { Config } from './config';
import { createTenant } from './container';
import { Refusal, toFileName } from './errors';
import { PluginHost } from './plugin-host';

/** The tenants' containers. Disposing the root disposes them all. */
export class Tenants {
  private readonly containers = new Map<string, Container>();

  constructor(private readonly root: Container) {
    const { data } = root.get<Config>();
    mkdirSync(data, { recursive: true });
    for (const file of readdirSync(data).sort()) if (file.endsWith('.db')) this.add(basename(file, '.db'));
  }

  get names(): string[] {
    return [...this.containers.keys()];
  }

  add(name: string): void {
    if (this.containers.has(name)) return;
    const container = createTenant(this.root, toFileName(name));
    container.get(PluginHost).restore();
    this.containers.set(name, container);
  }

  find(name: string): Container {
    const container = this.containers.get(name);
    if (!container) throw new Refusal(404, `There is no tenant "${name}".`);
    return container;
  }
}
