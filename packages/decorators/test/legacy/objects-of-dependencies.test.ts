/** A mark on a parameter is about the whole parameter, so an object type under it is not split into its members. */
import { Container, token, type Services } from '@tenon/core';
import { Inject, Named, Optional } from '@tenon/decorators';

class Clock {}
const Deps = token<{ clock: Clock }>('Deps');
interface Needs {
  clock: Clock;
}

function stocked() {
  const container = new Container();
  container.register(Clock);
  container.register(Deps).toValue({ clock: 'by token' });
  container.register<{ clock: Clock }>().toValue({ clock: 'by name' }).named('deps');
  return container;
}

test('@Inject and @Named give the whole object, and @Optional leaves an inline one out', () => {
  class Page {
    constructor(
      @Inject(Deps) readonly byToken: { clock: Clock },
      @Named('deps') readonly byName: { clock: Clock },
      @Optional() readonly inline: { clock: Clock },
      @Optional() readonly marked: Services<Needs>,
    ) {}
  }
  expect({ ...stocked().create(Page) }).toEqual({
    byToken: { clock: 'by token' },
    byName: { clock: 'by name' },
    inline: undefined,
    marked: { clock: new Clock() },
  });
});

test('an object with no members is an empty one', () => {
  interface Nothing {}
  class Page {
    constructor(readonly deps: Services<Nothing>) {}
  }
  expect(stocked().create(Page).deps).toEqual({});
});
