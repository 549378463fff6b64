/** The record of a class is read from its source text, or from its method where the text would mislead. */
import { Container } from '@tenon/core';
import { thrown } from './support';

interface Time {
  now?: number;
}
class Rates {}
class Quote {
  constructor(readonly clock: Time) {}
}

const KEY = Symbol.for('tenon.class');
const recordOf = (cls: any): string => cls[KEY]()[0];

/** Quote as a tool may have printed it. `calls` counts how often its method has run. */
function printed(literal: string, before = '', key = 'Symbol.for("tenon.class")') {
  const source = `class Quote { ${before} constructor(clock) { this.clock = clock } static [${key}]() { calls.count++; return [${literal}] } }`;
  const calls = { count: 0 };
  return { cls: new Function('calls', `return ${source}`)(calls) as typeof Quote, calls };
}

function clockOf(cls: typeof Quote) {
  const container = new Container();
  container.register<Time>().toValue({ now: 1 });
  return container.create(cls).clock;
}

const RECORD = recordOf(Quote);

describe('the method is not called for a record in', () => {
  test.each([
    ['double quotes', `"${RECORD}"`, ''],
    ['single quotes', `'${RECORD}'`, ''],
    ['backticks', `\`${RECORD}\``, ''],
    ['front of a function', `"${RECORD}", () => 0`, ''],
    ['a class with the word "class" in a string', `"${RECORD}"`, 'kind = "class";'],
  ])('%s', (_, literal, before) => {
    const { cls, calls } = printed(literal, before);
    expect([clockOf(cls), calls.count]).toEqual([{ now: 1 }, 0]);
  });
});

describe('the method is asked where a tool has', () => {
  const [head, tail] = [RECORD.slice(0, 12), RECORD.slice(12)];

  test.each([
    ['split the string', `"${head}" + "${tail}"`],
    ['escaped a letter', `"${RECORD.replace('clock', '\\u0063lock').replace('#Time', '#\\u0054ime')}"`],
    ['escaped its start', `"\\x24${RECORD.slice(1)}"`],
  ])('%s', (_, literal) => {
    expect(clockOf(printed(literal).cls)).toEqual({ now: 1 });
  });

  test('put an inner class first', () => {
    const inner = `static Inner = class Inner { static record() { return ["${recordOf(Rates)}"] } };`;
    expect(clockOf(printed(`"${RECORD}"`, inner).cls)).toEqual({ now: 1 });
  });

  test('given it a well-known symbol for its key', () => {
    expect(clockOf(printed(`"${head}" + "${tail}"`, '', 'Symbol.unscopables').cls)).toEqual({ now: 1 });
  });
});

test('a class with unscopables of its own, or with null for a record, has no metadata', () => {
  for (const statics of [{ [Symbol.unscopables]: { keys: true } }, { [KEY]: null }]) {
    const cls = Object.assign(new Function('return class { constructor(clock) {} }')(), statics);
    expect(thrown(() => clockOf(cls)).code).toBe('missing-metadata');
  }
});

test.each([
  [() => ['$tenon12|'], 'format 12'],
  [{ $tenon: 7 }, 'format 7'],
])('a record of a later format is refused by its number', (record, words) => {
  const method = typeof record === 'function' ? new Function(`return ${JSON.stringify(record())}`) : record;
  const cls = Object.assign(new Function('return function Later() {}')(), { [KEY]: method });
  expect(() => clockOf(cls)).toThrow(words);
});

test('a key or a call of a later format is refused, and the message says which', () => {
  const container: any = new Container();
  const call = () => Reflect.apply(container.register, container, [Rates, { $tenon: 9, call: true }]);
  const key = () => Reflect.apply(container.get, container, [{ $tenon: 9, id: 'app#Clock' }]);
  const discovery = () => Reflect.apply(container.discover, container, [{ $tenon: 9, found: () => [], paths: [] }]);
  expect([call, key, discovery].map((each) => thrown(each).diagnostics[0].message)).toMatchSnapshot();
});
