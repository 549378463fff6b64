import type { Tenant } from '../database';
import type { Plugin } from '../plugin-host';

export default class Signature implements Plugin {
  constructor(private readonly tenant: Tenant) {}

  edit(text: string): string {
    return `${text} (${this.tenant.name})`;
  }
}
