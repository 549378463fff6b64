import { Container } from '@tenon/core';
import { Audience, Ticker } from './ticker.js';

export default function createContainer(): Container {
  const container = new Container({ strict: true });
  container.register(Audience).singleton();
  container.register(Ticker).scoped();
  return container;
}
