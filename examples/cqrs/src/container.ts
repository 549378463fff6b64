import { Container } from '@tenon/core';
import type { Job } from './queue';

export default function createContainer(): Container {
  const container = new Container({ strict: true }).discover();
  // No class makes a job: the worker gives each scope its own.
  container.register<Job>().toScopeValue();
  return container;
}
