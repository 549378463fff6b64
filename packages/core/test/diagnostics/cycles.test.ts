import { owned, token } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { expectDiagnostics, expectNone } from './support';

const [A, B, C] = [token<any>('A'), token<any>('B'), token<any>('C')];
class Left {
  @PropertyInject(B) right!: object;
}
class Right {
  @PropertyInject(A) left!: object;
}

expectDiagnostics({
  'a loop of properties with two lifetimes'(container) {
    container.register(A).to(Left).scoped();
    container.register(B).to(Right).scoped('job');
  },
  'a loop of properties through an Owned'(container) {
    class Holder {
      @PropertyInject(owned(A)) self!: object;
    }
    container.register(A).to(Holder).scoped();
  },
  'a loop of properties with a transient'(container) {
    container.register(A).to(Left).scoped();
    container.register(B).to(Right);
  },
  'a loop of properties with an async member'(container) {
    container.register(A).to(Left).scoped();
    container
      .register(B)
      .to(Right)
      .scoped()
      .onActivateAsync(async () => {});
  },
  'an alias of itself, and one of nothing'(container) {
    container.register(A).toAlias(A);
    container.register(B).toAlias(C);
  },
});

expectNone({
  'a loop of properties through an alias'(container) {
    container.register(A).to(Left).scoped();
    container.register(B).toAlias(Right);
    container.register(Right).scoped();
  },
});
