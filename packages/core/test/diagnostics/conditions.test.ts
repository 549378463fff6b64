import { token } from '@tenon/core';
import { expectDiagnostics, expectNone } from './support';

interface Mailer {
  send(): void;
}
class Smtp implements Mailer {
  send() {}
}
class Page {
  constructor(readonly mailer: Mailer) {}
}
class Site {
  constructor(readonly page: Page) {}
}
const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
const make = () => ({});
const plain = (source: string) => new Function(`return ${source}`)();

expectDiagnostics({
  'a whenWithin across a shared service'(container) {
    container.register(Site);
    container.register(Page).scoped();
    container.register<Mailer>().to(Smtp);
    container.register<Mailer>().toValue(new Smtp()).whenWithin(Site);
  },
  'two conditions that both match'(container) {
    container.register(Page);
    container.register<Mailer>().to(Smtp).whenInjectedInto(Page);
    container
      .register<Mailer>()
      .toFactory(() => new Smtp())
      .when(() => true);
  },
  'conditions that throw or return a promise'(container) {
    container.register(A).toFactory(make, [B, C]);
    container.register(B).toValue(1).when(plain('() => { throw new Error("no config") }'));
    container
      .register(C)
      .toValue(1)
      .when((async () => true) as never);
  },
  'a key whose only binding has an unmet condition'(container) {
    container.register(Page);
    container.register<Mailer>().to(Smtp).whenInjectedInto(Site);
  },
});

expectNone({
  'a whenWithin of the shared service itself, beside a consumer outside it'(container) {
    container.register(Site).scoped();
    container.register(Page);
    container.register<Mailer>().to(Smtp);
    container.register<Mailer>().toValue(new Smtp()).whenWithin(Site);
  },
});
