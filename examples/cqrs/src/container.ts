import { Container, type Any } from '@tenon/core';
import { CommandBus, type Handler, type Validator } from './bus';
import { openDatabase, type Database } from './database';
import { Retrying, Transactional, Validating } from './decorators';
import * as handlers from './handlers';
import { Logger, type Print } from './logger';
import { FlakyMailer, type Mailer } from './mailer';
import { Queue, type Job } from './queue';
import * as validators from './validators';
import { Worker } from './worker';

export default function createContainer(): Container {
  const container = new Container();
  container.scan(handlers).implementing<Handler<Any>>().asInterfaces();
  container.scan(validators).implementing<Validator<Any>>().asCollection().singleton();

  // The first is the innermost: each attempt has its own transaction, and an invalid command has none.
  container.decorate<Handler<Any>>().with(Transactional);
  container.decorate<Handler<Any>>().with(Retrying).withArguments({ attempts: 3 });
  container.decorate<Handler<Any>>().with(Validating);

  container.register<Job>().toScopeValue();
  container.register(Logger).scoped();

  container
    .register<Database>()
    .toFactory(openDatabase)
    .singleton()
    .onDispose((db) => db.close());
  container.register<Mailer>().to(FlakyMailer).singleton();
  container.register<Print>().toValue(console.log);
  container.register(CommandBus).singleton();
  container.register(Queue).singleton();
  container.register(Worker).singleton();
  return container;
}
