import { Container } from '@tenon/core';
import { readConfig, type Config } from './config';
import { OrdersController, ProductsController } from './controllers';
import { FlatLimit, type CreditCheck } from './credit';
import { Database } from './database';
import { RequestLogger, type Logger, type LogSink } from './logger';
import { OrderService } from './orders';
import { Products } from './products';
import { UnitOfWork } from './unit-of-work';

/** The composition root. `tenon check src/container.ts` checks it without opening the database. */
export default function createContainer(config: Config = readConfig()): Container {
  const container = new Container({ defaultLifetime: 'scoped' });
  container.register<Config>().toValue(config);
  container.register<LogSink>().toValue(console.log);
  container.register<CreditCheck>().to(FlatLimit).singleton();
  container.register(Database).singleton();

  container.register<Logger>().to(RequestLogger);
  container.register(UnitOfWork);
  container.register(Products);
  container.register(OrderService);
  container.register(ProductsController);
  container.register(OrdersController);
  return container;
}
