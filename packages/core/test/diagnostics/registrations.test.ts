import { token, type Lazy } from '@tenon/core';
import { expectDiagnostics } from './support';

interface Mailer {
  send(): void;
}
class Smtp implements Mailer {
  send() {}
}
class Clock {}
const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];

expectDiagnostics({
  'a bare element': (container) => container.append<number>().toValue(1),
  'a registration with no provider': (container) => container.register(A),
  'a decorator with no class, and one that takes nothing to wrap'(container) {
    container.register<Mailer>().toValue(new Smtp());
    container.decorate<Mailer>().with(Smtp);
    container.decorate(A);
  },
  'a scan that says nothing of how to register': (container) => container.scan([Clock]),
  'a scan that finds nothing': (container) => container.scan([Clock]).implementing<Mailer>().asSelf(),
  'an override that names no binding'(container) {
    container.register(A).toValue(1).named('main');
    container.override(A).toValue(2);
  },
  'a marker inside a collection that is computed'(container) {
    container.register<Clock[]>().toValue([]);
    container.register(A).toFactory((clocks: Lazy<Clock>[]) => clocks);
  },
});
