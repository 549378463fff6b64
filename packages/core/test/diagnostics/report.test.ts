/** The order and the length of a report, and the data of a diagnostic. */
import { Container, TenonError, token, type Token } from '@tenon/core';
import { messageOf, thrown } from '../support';

const make = () => ({});
const tokens = (count: number, name: string) => Array.from({ length: count }, (_, i) => token(`${name}${i}`));

function chain(container: Container, links: Token<unknown>[]) {
  links.slice(1).forEach((link, i) => container.register(links[i]).toFactory(make, [link]));
}

class Clock {}
class Connection {
  dispose() {}
}

test('errors come first, then warnings, then remarks, whichever check finds them', () => {
  interface Rule {
    check(): void;
  }
  const container = new Container();
  container.register(new Function('return class Foreign {}')());
  container.initialize<Rule>(make);
  container.register(Connection);
  container.register<number>().toValue(1);
  expect(container.diagnose().map(({ severity, code }) => `${severity} ${code}`)).toEqual([
    'error unresolved-type',
    'warning disposable-transient',
    'info undeclared-match',
  ]);
});

test('after a hundred faults, a fault gets a short path and a plain fix', () => {
  const container = new Container();
  const links = tokens(6, 'Link');
  chain(container, links);
  container.register(links[5]).toFactory(make, tokens(101, 'Missing'));
  const [full, short] = container.diagnose().slice(99);
  expect([full.path.length, full.fix]).toEqual([7, 'container.register(Missing99).toValue(…)']);
  expect([short.path.map(({ name }) => name), short.fix]).toEqual([
    ['Link3', 'Link4', 'Link5', 'Missing100'],
    'register it.',
  ]);
});

test('after a hundred faults, a captive dependency gets no path', () => {
  const container = new Container();
  container.register(Clock).scoped();
  for (const key of tokens(101, 'Holder')) container.register(key).toFactory(make, [Clock]).singleton();
  expect(
    container
      .diagnose()
      .slice(99)
      .map(({ path }) => path.length),
  ).toEqual([2, 0]);
});

test.each([
  [13, 13],
  [14, 12],
])('a path of %d steps prints %d', (length, printed) => {
  const container = new Container();
  chain(container, tokens(length, 'Link'));
  const [, path] = messageOf(() => container.verify()).split('\n\n');
  expect(path.match(/Link/g)).toHaveLength(printed);
});

test('a key that several lack is one fault, by its shortest path', () => {
  const container = new Container();
  const [Far, Middle, Near] = tokens(3, 'User');
  container.register(Far).toFactory(make, [Middle]);
  container.register(Middle).toFactory(make, [Clock]);
  container.register(Near).toFactory(make, [Clock]);
  expect(container.diagnose().map(({ path }) => path.map(({ name }) => name))).toEqual([['User2', 'Clock']]);
});

test('a diagnostic is plain data, with the places of the declaration and of the registration', () => {
  class Cache {
    constructor(readonly clock: Clock) {}
  }
  const container = new Container();
  container.register(Clock).scoped();
  container.register(Cache).singleton();
  const [diagnostic] = container.diagnose();
  const [holder, held] = diagnostic.path;
  expect(Object.keys(diagnostic)).toEqual(['code', 'severity', 'message', 'path', 'location', 'hints', 'fix']);
  expect(diagnostic.location).toEqual({
    file: expect.stringMatching(/report\.test\.ts$/),
    line: holder.location!.line,
    column: 9,
  });
  expect([
    holder.registeredAt!.line - holder.location!.line,
    holder.registeredAt!.line - held.registeredAt!.line,
  ]).toEqual([5, 1]);
});

test('seven dependencies are no remark, and eight are', () => {
  const remarksOn = (count: number) => {
    const container = new Container();
    container.register(Clock);
    container.register(token('App')).toFactory(make, Array(count).fill(Clock));
    return container.diagnose().map(({ message }) => message);
  };
  expect([remarksOn(7), remarksOn(8)]).toEqual([[], ['App has 8 dependencies.']]);
});

test('a subclass of TenonError has only its own instances', () => {
  class WiringError extends TenonError {}
  const error = thrown(() => new Container().get(Clock));
  const own = new WiringError(error.diagnostics);
  expect([error instanceof WiringError, own instanceof WiringError, own instanceof TenonError]).toEqual([
    false,
    true,
    true,
  ]);
});
