import { named, token } from '@tenon/core';
import { expectDiagnostics } from './support';

interface Mailer {
  send(): void;
}
class Smtp implements Mailer {
  send() {}
}
class Clock {}
class Page {
  constructor(readonly mailer: Mailer) {}
}
const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
interface Store<T> {
  item?: T;
}
const make = () => ({});

expectDiagnostics({
  'a key that has only names, and a name that it lacks'(container) {
    container.register(A).toFactory(make, [B, named(B, 'mian')]);
    container.register(B).toValue(1).named('main');
  },
  'a name for a key that has only an unnamed binding'(container) {
    container.register(A).toFactory(make, [named(B, 'main')]);
    container.register(B).toValue(1);
  },
  'one service where there is a collection, and the other way round'(container) {
    container.append<Mailer>().to(Smtp);
    container.register(Page);
    container.register(Clock);
    container.register(A).toFactory((clocks: Clock[]) => clocks);
  },
  'another form of a generic'(container) {
    container.register<Store<Clock>>().toValue({});
    container.register(A).toFactory((store: Store<Page>) => store);
  },
  'two tokens with one description'(container) {
    container.register(token('B')).toValue(1);
    container.register(A).toFactory(make, [B]);
  },
});
