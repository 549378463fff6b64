import { token, type Any, type Assisted, type Factory } from '@tenon/core';
import { expectDiagnostics, expectNone } from './support';

interface Mailer {
  send(): void;
}
class Smtp implements Mailer {
  send() {}
}
class Clock {}
class Report {
  constructor(
    readonly title: Assisted<string>,
    readonly pages: Assisted<number>,
  ) {}
}
class Page {
  constructor(readonly mailer: Mailer) {}
}
const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
interface Store<T> {
  item?: T;
}
const make = () => ({});
const plain = (source: string) => new Function(`return ${source}`)();

expectDiagnostics({
  'a factory with arguments for a class that takes none'(container) {
    container.register(Clock);
    container.register(A).toFactory((clock: Factory<Clock, [string]>) => clock);
  },
  'a factory with too few arguments, and one with a wrong primitive'(container) {
    container.register(Report);
    container.register(A).toFactory((report: Factory<Report, [string]>) => report);
    container.register(B).toFactory((report: Factory<Report, [string, boolean]>) => report);
  },
  'a shared class with assisted parameters, which is injected'(container) {
    container.register(Report).scoped();
    container.register(A).toFactory((report: Report) => report);
  },
  'eight dependencies'(container) {
    container.register(B).toValue(1);
    container.register(A).toFactory(make, Array(8).fill(B));
  },
  'a list that is too long, and one that is too short'(container) {
    container.register(A).to(Page, [B, B] as never);
    container.register(B).toValue(1);
    container.register(C).to(plain('class Pair { constructor(a, b) {} }'), [B] as never);
  },
  'a factory and a class that were not compiled'(container) {
    (container as any).register(A).toFactory(plain('(a) => a'));
    (container as any).register(plain('class Plain { constructor(a) {} }'));
    (container as any).register(plain('class Fixed {}')).withArguments({ url: 'x' });
  },
  'an argument that names no parameter': (container) => container.register(Clock).withArguments({ zone: 1 } as never),
  'parameters that cannot be keys'(container) {
    container
      .register(A)
      .toFactory((a: any, b: string, c: { id: 1 }, d: Clock | Smtp, e: Store<Any>) => [a, b, c, d, e]);
  },
});

expectNone({
  'eight parameters, of which one is a constant'(container) {
    container.register(B).toValue(1);
    container.register(A).toFactory(make, Array(7).fill(B)).withArguments({ 7: 1 });
  },
});
