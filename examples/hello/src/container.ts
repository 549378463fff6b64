import { Container } from '@tenon/core';

export default function createContainer(): Container {
  return new Container({ strict: true }).discover();
}
