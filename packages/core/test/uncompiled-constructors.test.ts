/** What the source text of a class with no metadata tells of its constructor. */
import { Container, all, token } from '@tenon/core';
import { faults, thrown } from './support';

const plain = (source: string, Base?: unknown) => new Function('Base', `return ${source}`)(Base);
const Base = plain('class { constructor(a) {} }');
const Rule = token<string>('Rule');

function faultsOf(cls: any) {
  const container = new Container({ strict: true });
  container.register(cls);
  return faults(container);
}

test.each([
  'class { constructor(...args) { this.inner = new Base(...args) } }',
  'function () { return new Base(arguments[0]) }',
  'class extends Base { constructor(...args) { super(1); this.args = args } }',
  'class extends Base { constructor(...args) { super (args) } }',
])('a class that hides what it takes is suspected: %s', (source) => {
  expect(faultsOf(plain(source, Base))).toEqual(['missing-metadata']);
});

test.each([
  'class { constructor() {} log = function () { return arguments } }',
  'class extends Base { constructor() { super(1) } }',
  'class extends Base { constructor(options = {}) { super(options) } }',
  'function Plain() {}',
])('one that takes nothing is not: %s', (source) => {
  expect(faultsOf(plain(source, Base))).toEqual([]);
});

test('a subclass that passes its arguments on to a base with none is not', () => {
  const source = 'class extends Base { constructor(...args) { super(  ...args) } }';
  expect(faultsOf(plain(source, plain('class {}')))).toEqual([]);
});

test('only the last entry of a list is spread over a rest parameter', () => {
  const container = new Container();
  for (const rule of ['a', 'b']) container.append(Rule).toValue(rule);
  const cls = plain('class { constructor(first, ...rest) { this.args = [first, rest] } }');
  container.register(cls, [all(Rule), all(Rule)]);
  const Three = token<any>('Three');
  container.register(Three).to(cls, [all(Rule), all(Rule), all(Rule)]);
  const rules = ['a', 'b'];
  expect(container.get<any>(cls).args).toEqual([rules, rules]);
  expect(container.get(Three).args).toEqual([rules, [rules, rules]]);
});

test.each([
  ['class {}', '(anonymous class)'],
  ['class { static name() {} }', '(anonymous class)'],
  ['class Named {}', 'Named'],
])('%s is called %s', (source, name) => {
  expect(thrown(() => new Container().get(plain(source))).message).toContain(`registered for ${name}.`);
});

test('a function whose prototype is null, or names another constructor, is a key of its own', () => {
  class Clock {}
  class Quote {
    constructor(readonly clock: Clock) {}
  }
  const container = new Container();
  for (const prototype of [null, { constructor: Quote }, { constructor: 1 }]) {
    const cls = Object.assign(plain('function (a) {}'), { prototype });
    expect(thrown(() => container.create(cls)).code).toBe('missing-metadata');
  }
});
