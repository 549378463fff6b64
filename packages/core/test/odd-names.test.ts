import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Container, all, keyed, meta, named, optional, token, type Named } from '@tenon/core';
import { PropertyInject } from '@tenon/decorators';
import { eachStrategy } from './strategies';
import { thrown, tick } from './support';

const ODD = [
  ...['__proto__', 'constructor', 'prototype', 'toString', 'hasOwnProperty', 'then', 'undefined', 'null', '0', '#1'],
  ...['', ' ', `it's "quoted"`, '`${x}`', '\\', 'a\nb', '\u2028', '*/', "');throw 1;//", '$&', 'a,b', 'A<B>', '💉'],
  // The names of markers.
  ...['Array', 'Lazy', 'Scope', 'value', 'Any', 'string'],
];

const Text = token<string>('Text');

eachStrategy(() => {
  test('each odd name has its own binding, by name, through Keyed, and as a dependency', () => {
    const names = [...ODD, 0, -1, Infinity, Symbol(''), Symbol(''), Symbol.for('__proto__')];
    const Index = token<number>('Index');
    const container = new Container();
    names.forEach((name, i) => {
      container.register(Index).toValue(i).named(name);
      container.append(Index).toValue(-i).named(name);
      container.register(Text).toFactory((index) => `at ${index}`, [named(Index, name)]).named(name); // prettier-ignore
    });
    container.verify();
    const texts = container.get(keyed(Text));
    expect(texts.names).toEqual(names);
    names.forEach((name, i) => {
      const got = [container.get(named(Index, name)), container.get(named(all(Index), name)), texts.get(name)];
      expect(got).toEqual([i, [-i], `at ${i}`]);
    });
  });

  test('each is a key of its own: as a token, a shared token and the name of a class', () => {
    const container = new Container();
    const keys = ODD.map((name) => {
      const [own, shared] = [token<string>(name), token.for<string>(name)];
      const cls = new Function('return class { constructor(a, b) { this.got = [a, b] } }')();
      Object.defineProperty(cls, 'name', { value: name });
      container.register(own).toValue(`own ${name}`);
      container.register(shared).toValue(`shared ${name}`);
      container.register(cls, [own, shared] as any);
      return cls;
    });
    container.verify();
    expect(keys.map((cls) => container.get<any>(cls).got)).toEqual(
      ODD.map((name) => [`own ${name}`, `shared ${name}`]),
    );
    const data = container.inspect();
    expect([data.nodes.length, data.edges.length]).toEqual([3 * ODD.length, 2 * ODD.length]);
  });

  test('each is a tag of its own', () => {
    const container = new Container();
    for (const tag of ODD) container.register(Text).toFactory(() => tag).scoped(tag).named(tag); // prettier-ignore
    for (const tag of ODD) {
      expect(container.createScope({ tag }).createScope().get(named(Text, tag))).toBe(tag);
      expect(thrown(() => container.createScope().get(named(Text, tag))).code).toBe('no-active-scope');
    }
  });

  test('properties and parameters with odd names are filled, and no prototype changes', () => {
    class Odd {
      @PropertyInject() __proto__!: Named<string, '__proto__'>;
      @PropertyInject() toString!: Named<string, 'toString'>;
      @PropertyInject() ''!: Named<string, ''>;
      @PropertyInject() 'it\'s "quoted"'!: Named<string, `it's "quoted"`>;
      @PropertyInject() 0!: Named<string, '0'>;
      readonly given;
      constructor(__proto__: string, constructor: string, valueOf = 'default') {
        this.given = [__proto__, constructor, valueOf];
      }
    }
    const names = ['__proto__', 'toString', '', `it's "quoted"`, '0'];
    const container = new Container();
    for (const name of names) container.register<string>().toValue(`for ${name}`).named(name);
    container.register(Odd).withArguments(JSON.parse('{ "__proto__": "a", "constructor": "b" }'));
    const odd = container.get(Odd);
    expect(Object.getPrototypeOf(odd)).toBe(Odd.prototype);
    expect(odd.given).toEqual(['a', 'b', 'default']);
    expect(names.map((name) => Object.getOwnPropertyDescriptor(odd, name)?.value)).toEqual(
      names.map((name) => `for ${name}`),
    );
  });

  test.each(['__proto__', 'constructor', 'toString'])('the property %s of a plain class is set', (name) => {
    const cls = new Function('return class Plain {}')();
    (PropertyInject(Text) as any)(cls.prototype, name);
    const container = new Container();
    container.register(Text).toValue('set');
    container.register(cls);
    const instance = container.get<object>(cls);
    expect([Object.getOwnPropertyDescriptor(instance, name)?.value, instance instanceof cls]).toEqual(['set', true]);
  });
});

test.each(ODD)('the name %j is absent until it is registered, and the error quotes it', (name) => {
  const container = new Container();
  container.register(Text).toValue('unnamed');
  container.register(Text).toValue('other').named('other');
  const texts = container.get(keyed(Text));
  const request = named(Text, name);
  expect([texts.has(name), container.has(request), container.tryGet(request)]).toEqual([false, false, undefined]);
  for (const ask of [() => texts.get(name), () => container.get(request)])
    expect(thrown(ask).diagnostics[0].message).toBe(`nothing is registered for Text named ${JSON.stringify(name)}.`);
});

test('metadata keeps a key called __proto__ as data', () => {
  const container = new Container();
  container.register(Text).toValue('').withMetadata({ a: 1 }).withMetadata(JSON.parse('{ "__proto__": { "b": 2 } }'));
  const { metadata } = container.get(meta<string, any>(Text));
  expect([Object.keys(metadata), metadata.b]).toEqual([['a', '__proto__'], undefined]);
});

test('unknown names from outside are not kept, however they are asked for', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  async function heapUsed() {
    await tick();
    collect();
    return process.memoryUsage().heapUsed;
  }
  const container = new Container();
  container.register(Text).toValue('known').named('known');
  container.decorate(Text).withFactory((inner) => inner);
  const texts = container.get(keyed(Text));

  const before = await heapUsed();
  // 20 MB of names: far more than the heap of a test moves by itself.
  for (let i = 0; i < 50; i++) {
    const name = Buffer.alloc(400_000, `${i},`).toString();
    texts.has(name);
    thrown(() => texts.get(name));
    thrown(() => container.get(named(Text, name)));
    container.tryGet(named(Text, name));
    container.has(named(Text, name));
    container.get(optional(named(all(Text), name)));
    container.get(named(keyed(Text), name));
  }
  expect((await heapUsed()) - before).toBeLessThan(5_000_000);
  expect([texts.get('known'), container.get(named(Text, 'known'))]).toEqual(['known', 'known']);
});
