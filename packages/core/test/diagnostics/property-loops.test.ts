/** A loop of properties is built first and filled in later. These loops cannot be, or come close. */
import { Container, all, token } from '@tenon/core';
import { Named, Optional, PropertyInject } from '@tenon/decorators';
import { expectDiagnostics, expectNone } from './support';

const [Parent, Child] = [token<any>('Parent'), token<any>('Child')];
class Form {
  @PropertyInject(Child) field: unknown;
}
class Field {
  @PropertyInject(Parent) form: unknown;
}
class Group {
  @PropertyInject(all(Child)) fields: unknown;
}
class Styled {
  @PropertyInject(Child) inner: unknown;
}

const loop = (close: (container: Container) => unknown) => (container: Container) => {
  container.register(Parent).to(Form).scoped();
  close(container);
};

expectDiagnostics({
  'a transient member': loop((container) => container.register(Child).to(Field)),
  'a member with another tag': loop((container) => container.register(Child).to(Field).scoped('job')),
  'an async member': loop((container) =>
    container
      .register(Child)
      .to(Field)
      .scoped()
      .onActivateAsync(async () => {}),
  ),
  'a decorated member': loop((container) => {
    container.register(Child).to(Field).scoped();
    container.decorate(Child).with(Styled);
  }),
  'a member that a factory makes': loop((container) => container.register(Child).toFactory(Object, [Parent])),
  'a class that takes its own key, where it could have been a decorator'(container) {
    container.register(Child).to(
      class Logged {
        constructor(readonly inner: unknown) {}
      },
      [Child],
    );
  },
  'a class that takes itself'(container) {
    class Node {
      constructor(readonly next: Node) {}
    }
    container.register(Node);
  },
  'a property that has marks and is not selected'(container) {
    class Page {
      @Optional() form?: Form;
      @Named('main') field!: Field;
    }
    container.register(Page);
  },
  'a marked property that a selector declines'() {
    const container = new Container({ propertySelector: () => false });
    container.register(Form);
    return container;
  },
});

expectNone({
  'a loop through an alias': loop((container) => {
    container.register(Field).scoped();
    container.register(Child).toAlias(Field);
  }),
  'a loop through a collection'(container) {
    container.register(Parent).to(Group).scoped();
    container.append(Child).to(Field).scoped();
  },
});
