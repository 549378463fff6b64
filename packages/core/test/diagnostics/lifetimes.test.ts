import { owned, token } from '@tenon/core';
import { expectDiagnostics, expectNone } from './support';

interface Mailer {
  send(): void;
}
class Smtp implements Mailer {
  send() {}
}
class Clock {}
const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
const make = () => ({});

expectDiagnostics({
  'a singleton with one scoped dependency among others'(container) {
    container.register(A).toFactory(make, [B, C]).singleton();
    container.register(B).toValue(1);
    container.register(C).toScopeValue();
  },
  'an error, a warning and a remark, which come in that order'(container) {
    container.register(A).toFactory(make, [Clock]).singleton();
    container.register(Clock);
    container.register(B).toFactory(make).onDispose(make);
    container.register(C).toFactory(make, [Smtp]);
  },
  'a child that replaces what a shared singleton holds'(container) {
    container.register(A).toFactory(make, [B]).singleton();
    container.register(B).toValue(1);
    const child = container.createChild();
    child.register(B).toValue(2);
    return child;
  },
  'a class that is torn between an element and a service'(container) {
    container.append<Mailer>().to(Smtp).singleton();
    container.register(Smtp).scoped();
  },
});

expectNone({
  'a singleton that holds a transient in an Owned'(container) {
    container.register(Clock);
    container
      .register(A)
      .toFactory(make, [owned(Clock)])
      .singleton();
  },
  'a kept transient whose remark is suppressed'(container) {
    container.register(Clock).suppress('captive-transient', 'it has no state');
    container.register(A).toFactory(make, [Clock]).singleton();
  },
  'a class that is taken as itself, and is an element with another lifetime on purpose'(container) {
    container.append<Mailer>().to(Smtp).singleton().suppress('torn-lifetime', 'the list has its own');
    container.register(Smtp);
    container.register(A).toFactory(make, [Smtp]);
  },
});
