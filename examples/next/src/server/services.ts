import { Container } from '@tenon/core';
import 'server-only';
import type { Casual, Formal } from './greetings';
import { MemoryGuestBook, type GuestBook } from './guest-book';

export default function createContainer(): Container {
  const container = new Container({ strict: true });
  container.register<Casual>().toValue({ greet: (name) => `Hello, ${name}` });
  container.register<Formal>().toValue({ greet: (name) => `Good day, ${name}` });
  container.register<GuestBook>().to(MemoryGuestBook).singleton();
  return container;
}
