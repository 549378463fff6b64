import { Container } from '@tenon/core';
import { readConfig, type Config } from './config';
import { TenantController } from './controller';
import { Database, type Tenant } from './database';
import { PluginHost } from './plugin-host';

/** What all tenants share. */
export function createRoot(config: Config): Container {
  const root = new Container();
  root.register<Config>().toValue(config);
  return root;
}

/** What each tenant has for itself. A singleton of a child container is one for each tenant. */
export function createTenant(root: Container, name: string): Container {
  const child = root.createChild();
  child.register<Tenant>().toValue({ name });
  child.register(Database).singleton();
  child.register(PluginHost).singleton();
  child.register(TenantController).scoped();
  return child;
}

/** A tenant that never gets a request, for `tenon check` and the checks at start-up. Checks build nothing. */
export default function createModel(root: Container = createRoot(readConfig())): Container {
  return createTenant(root, 'model');
}
