// What changes once a key has been asked for often: it gets a shortcut, and its plan gets code of its own.
import { execFileSync } from 'node:child_process';
import { Container, token } from '@tenon/core';
import { eachStrategy } from './strategies';
import { thrown } from './support';

const often = <T>(fn: (i: number) => T) => Array.from({ length: 30 }, (_, i) => fn(i));

/** The compiler does not see these classes. */
const plain = (source: string) => new Function(`return ${source}`)();

eachStrategy(() => {
  test('a subclass does not get the shortcut of its base', () => {
    class Base {}
    class Derived extends Base {}
    const container = new Container();
    container.register(Base).singleton();
    const scope = container.createScope();
    often(() => container.get(Base));
    expect([container, scope].map((from) => thrown(() => from.get(Derived)).code)).toEqual([
      'missing-binding',
      'missing-binding',
    ]);
  });

  test('a missing key is still refused', () => {
    class Service {}
    const container = new Container();
    container.register(Service);
    often(() => container.get(Service));
    for (const from of [container, container.createScope()] as any[]) {
      const calls = [() => from.get(), () => from.get(undefined), () => from.get(null), () => from.get('Service')];
      expect(calls.map((call) => thrown(call).code)).toEqual([
        'compiler-not-applied',
        'invalid-key',
        'invalid-key',
        'invalid-key',
      ]);
    }
  });

  test('a frozen class is a key like any other', () => {
    const Frozen = Object.freeze(plain('class {}'));
    const container = new Container();
    container.register(Frozen).singleton();
    expect(new Set(often(() => container.get(Frozen))).size).toBe(1);
  });

  test('a scope refuses once anything around it is disposed', async () => {
    class Service {}
    const container = new Container();
    container.register(Service).scoped();
    const child = container.createChild();
    const outer = container.createScope();
    const scopes = [outer.createScope(), container.createScope(), child.createScope()];
    for (const scope of scopes) often(() => scope.get(Service));
    await outer.dispose();
    expect(thrown(() => scopes[0].get(Service)).code).toBe('scope-disposed');
    await container.dispose();
    for (const scope of scopes) expect(thrown(() => scope.get(Service)).code).toBe('scope-disposed');
  });

  test('a scoped service can be a symbol', () => {
    const ID = token<symbol>('id');
    const container = new Container();
    container
      .register(ID)
      .toFactory(() => Symbol())
      .scoped();
    const pairs = often(() => container.createScope()).map((scope) => [scope.get(ID), scope.get(ID)]);
    expect(new Set(pairs.flat()).size).toBe(pairs.length);
  });

  test.each(['"dispose"', 'Symbol.dispose', 'Symbol.asyncDispose'])(
    'only some instances of an uncompiled class have %s, and those are disposed',
    async (key) => {
      const Sometimes = plain(`class { constructor(job) { if (job.id > 27) this[${key}] = job.end } }`);
      const JOB = token<object>('job');
      const container = new Container();
      container.register(JOB).toScopeValue();
      container.register(Sometimes, [JOB] as any);
      const ended: number[] = [];
      const scopes = often((id) => {
        const scope = container.createScope();
        scope.set(JOB, { id, end: () => ended.push(id) });
        scope.get(Sometimes);
        return scope;
      });
      for (const scope of scopes) await scope.dispose();
      expect(ended).toEqual([28, 29]);
    },
  );
});

/** Runs a hot resolve in a new process, and gives what it built and each text that was handed to `Function`. */
function resolveIn(flags: string[], before = '') {
  const program = `${before}
    const texts = [];
    globalThis.Function = new Proxy(Function, {
      construct: (target, args) => (texts.push(args.join()), new target(...args)),
    });
    const { Container, named, token } = require('@tenon/core');
    const key = token('secret token');
    class SecretClass { constructor(secretParameter) { this.got = secretParameter } }
    const container = new Container();
    container.register(key).toValue('secret value').named('secret name');
    container.register(SecretClass, [named(key, 'secret name')]).scoped('secret tag');
    const got = [container, container.createChild()].flatMap((each) =>
      Array.from({ length: 30 }, () => each.createScope({ tag: 'secret tag' }).get(SecretClass).got));
    console.log(JSON.stringify({ got: [...new Set(got)], texts }));`;
  return JSON.parse(execFileSync(process.execPath, [...flags, '-e', program], { cwd: __dirname, encoding: 'utf8' }));
}

test('code is generated once for a class, and holds nothing that a user wrote', () => {
  expect(resolveIn([])).toEqual({ got: ['secret value'], texts: [expect.not.stringMatching(/secret/i)] });
});

test('where Node forbids generated code, one attempt finds that out', () => {
  const { got, texts } = resolveIn(['--disallow-code-generation-from-strings']);
  expect([got, texts.length]).toEqual([['secret value'], 1]);
});

test('outside Node there is no attempt, which a page would report as a violation', () => {
  expect(resolveIn([], 'delete globalThis.process;')).toEqual({ got: ['secret value'], texts: [] });
});
