import createContainer from '../src/container';
import { Greeter, type Clock } from '../src/greeter';

const at = (hour: number): Clock => ({ now: () => new Date(2030, 0, 1, hour) });

test('a class needs no container', () => {
  expect(new Greeter(at(9)).greet('Ada')).toBe('Good morning, Ada.');
});

test('the real wiring works with one service replaced', () => {
  const container = createContainer();
  container.override<Clock>().toValue(at(20));
  expect(container.get(Greeter).greet('Ada')).toBe('Good evening, Ada.');
});
