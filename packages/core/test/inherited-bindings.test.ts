/** What a child container takes over from its parent, and which of its registrations replace the parent's. */
import { Container, named, token } from '@tenon/core';
import { faults } from './support';

interface Mailer {
  readonly via: string;
}
class Shop {
  constructor(readonly mailer: Mailer) {}
}
class Mall {
  constructor(readonly shop: Shop) {}
}

function family(fill: (parent: Container) => unknown) {
  const parent = new Container();
  fill(parent);
  return parent.createChild();
}

test('a warning about a scan is reported by the child too', () => {
  class Smtp implements Mailer {
    via = 'smtp';
  }
  class Lookalike {
    via = 'lookalike';
  }
  const child = family((parent) => parent.scan([Smtp, Lookalike]).implementing<Mailer>().asInterfaces());
  expect(faults(child)).toEqual(['undeclared-match']);
});

test('a `whenWithin` of the parent holds for a class of the child', () => {
  const child = family((parent) => {
    parent.register<Mailer>().toValue({ via: 'plain' });
    parent.register<Mailer>().toValue({ via: 'mall' }).whenWithin(Mall);
    parent.register(Shop);
  });
  child.register(Mall);
  expect([child.get(Shop).mailer.via, child.get(Mall).shop.mailer.via]).toEqual(['plain', 'mall']);
});

test('an element of the child does not replace the service of its key', () => {
  const child = family((parent) => parent.register<Mailer>().toValue({ via: 'service' }));
  child.append<Mailer>().toValue({ via: 'element' });
  expect([child.get<Mailer>().via, child.getAll<Mailer>()]).toEqual(['service', [{ via: 'element' }]]);
});

test('a fallback of the child does not replace a regular binding', () => {
  const child = family((parent) => parent.register<Mailer>().toValue({ via: 'regular' }));
  child.register<Mailer>().toValue({ via: 'fallback' }).asFallback();
  expect(child.get<Mailer>().via).toBe('regular');
});

test('the elements of three generations keep their order, also around an override', () => {
  class First {}
  class Second {}
  const Step = token<object>('Step');
  const child = family((parent) => {
    for (const name of ['a', 'b', 'c']) parent.append(Step).toValue({ name });
    parent.append(Step).to(First);
  });
  child.append(Step).toValue({ name: 'd' });
  child.append(Step).to(Second);
  const grandchild = child.createChild();
  grandchild.append(Step).toValue({ name: 'e' });
  grandchild.override(Second).toValue({ name: 'second' });
  grandchild.override(First).toValue({ name: 'first' });
  const names = grandchild.getAll(Step).map((step) => (step as { name: string }).name);
  expect(names).toEqual(['a', 'b', 'c', 'first', 'd', 'second', 'e']);
});

test('a binding with the name that is asked for beats one of the child that has none', () => {
  const child = family((parent) => parent.register<Mailer>().toValue({ via: 'bulk' }).named('bulk'));
  child.register<Mailer>().toValue({ via: 'plain' });
  expect([child.get(named<Mailer>('bulk')).via, child.get<Mailer>().via]).toEqual(['bulk', 'plain']);
});
