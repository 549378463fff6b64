import { Container, type Any, type Family } from '@tenon/core';

interface Audited {
  user: string;
}
interface Handler<C> {}
class AuditedHandler<C extends Audited> implements Handler<C> {}
class AnyHandler<C> implements Handler<C> {}
/** It has the members of Audited, and does not say so. */
class Ping {
  user = 'a';
}
class Bus {
  constructor(readonly handlers: Family<Handler<Any>>) {}
}

interface Reader {}
interface Writer {}
class Files implements Reader, Writer {}
class Backup {
  constructor(readonly writer: Writer) {}
}

function build() {
  const container = new Container();
  container.register<Handler<Any>>().to(AuditedHandler);
  container.register<Handler<Any>>().to(AnyHandler).asFallback();
  container.register(Bus);
  container.scan([Files]).asSelf().asInterfaces().singleton();
  container.register(Backup);
  container.verify();
  return container;
}

test.each<[string, (container: Container) => unknown]>([
  ['has', (container) => container.has<Handler<Ping>>()],
  ['get', (container) => container.get<Handler<Ping>>()],
  ['a Family', (container) => container.get(Bus).handlers.for(Ping)],
  ['a child', (container) => container.createChild().get<Handler<Ping>>()],
])('%s changes nothing that the checks see', (_, call) => {
  const container = build();
  const before = container.inspect();
  call(container);
  expect(container.inspect()).toEqual(before);
  expect(container.createChild().diagnose()).toEqual(before.diagnostics);
});

test('the graph does not depend on which key of a class was resolved first', () => {
  const graphAfter = (call: (container: Container) => unknown) => {
    const container = build().fork();
    call(container);
    return container.inspect();
  };
  const untouched = graphAfter(() => undefined);
  expect(graphAfter((container) => container.get<Reader>())).toEqual(untouched);
  expect(graphAfter((container) => container.get<Writer>())).toEqual(untouched);
});

test('a warning is reported though its service was resolved before the check', () => {
  class Pinger {
    constructor(readonly handler: Handler<Ping>) {}
  }
  const container = build().fork();
  container.register(Pinger);
  container.get(Pinger);
  expect(container.diagnose().map(({ code }) => code)).toEqual(['undeclared-match']);
  expect(container.createChild().diagnose()).toEqual(container.diagnose());
});
