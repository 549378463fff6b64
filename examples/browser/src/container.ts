import { type Any, Container } from '@tenon/core';
import { Page } from './page';
import { type Clock, ReadingList } from './reading-list';
import { JsonRepository, type Repository, type TextStore } from './repository';

export default function createContainer(): Container {
  const container = new Container();
  container.register(Page);
  container.register(ReadingList);
  container.register<Repository<Any>>().to(JsonRepository).singleton();
  container.register<Clock>().toValue({ now: () => new Date() });

  // Factories, so that this file also loads in Node, which has neither.
  container
    .register<TextStore>()
    .toFactory(() => localStorage)
    .singleton();
  container
    .register<Document>()
    .toFactory(() => document)
    .singleton();
  return container;
}
