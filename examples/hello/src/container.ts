import { Container } from '@tenon/core';
import { Greeter, SystemClock, type Clock } from './greeter';

export default function createContainer(): Container {
  const container = new Container();
  container.register<Clock>().to(SystemClock).singleton();
  container.register(Greeter);
  return container;
}
