import { Container } from '@tenon/core';
import { Gateway, Keys, type Payments } from './gateway';

export class Checkout {
  constructor(readonly gateway: Gateway) {}
}

export function wire() {
  const container = new Container();
  container.register(Keys);
  container.register(Gateway);
  container.register(Checkout);
  container.scan([Gateway]).implementing<Payments>().asCollection();
  return container;
}
