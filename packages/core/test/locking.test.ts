/** Each call that comes after the lock is named in its error. */
import { Container } from '@tenon/core';
import { thrown } from './support';

class Clock {}
const make = () => ({});

type Calls = Record<string, unknown[]>;

function expectRefusals(target: (container: Container) => object, calls: Calls, prefix: string) {
  test.each(Object.entries(calls))('%s', (method, args) => {
    const container = new Container();
    container.register(Clock).named('first');
    const receiver = target(container);
    container.createScope({});
    const [{ code, message }] = thrown(() => Reflect.apply(Reflect.get(receiver, method), receiver, args)).diagnostics;
    expect([code, message.split(' came after')[0]]).toEqual(['container-locked', `${prefix}${method}()`]);
  });
}

describe('on a container', () => {
  const calls = {
    register: [Clock],
    override: [Clock],
    append: [Clock],
    collection: [Clock, []],
    decorate: [Clock],
    initialize: [Clock, make],
    scan: [[Clock]],
    discover: [[]],
    fillMissing: [make],
  };
  expectRefusals((container) => container, calls, '');
});

describe('on a registration', () => {
  const calls = {
    to: [Clock],
    toValue: [1],
    toFactory: [make],
    toAsyncFactory: [make],
    toAlias: [Clock],
    toScopeValue: [],
    transient: [],
    scoped: [],
    named: ['a'],
    when: [make],
    whenInjectedInto: [Clock],
    whenWithin: [Clock],
    asFallback: [],
    withArguments: [{}],
    withMetadata: [{}],
    onActivate: [make],
    onActivateAsync: [make],
    onDispose: [make],
    externallyOwned: [],
    suppress: ['near-miss', 'a reason'],
  };
  expectRefusals((container) => container.register(Clock), calls, '.');
});

describe('on a decorator', () => {
  expectRefusals((container) => container.decorate(Clock), { with: [Clock], withFactory: [make] }, '.');
});

describe('on a scan', () => {
  const calls = {
    implementing: [Clock],
    where: [make],
    except: [Clock],
    named: [make],
    asSelf: [],
    asInterfaces: [],
    asCollection: [],
    asDecorators: [],
  };
  expectRefusals((container) => container.scan([Clock]), calls, '.');
});
