import { Container } from '@tenon/core';

/** All the wiring there is. `tenon check src/container.ts` checks it without opening the database. */
export default function createContainer(profiles = process.env.SHOP_SALE ? ['sale'] : []): Container {
  return new Container({ defaultLifetime: 'scoped', strict: true, profiles }).discover();
}
