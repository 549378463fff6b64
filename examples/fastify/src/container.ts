import { Container } from '@tenon/core';
import { Archive, Drafts } from './notes';

export default function createContainer(): Container {
  const container = new Container({ strict: true });
  container.register(Archive).singleton();
  container.register(Drafts).scoped();
  return container;
}
