import { all, type Lazy } from '@tenon/core';
import { Global, Injectable, Module, Scope, append, createApp, decorate, provide } from '@tenon/modules';
import { gate, refusal, rejected, start, textOf, tick } from './support';

let log: string[];
let failing: string[];
beforeEach(() => void ([log, failing] = [[], []]));

class Logged {
  private async note(event: string) {
    const line = `${event} ${this.constructor.name}`;
    await tick();
    if (failing.includes(line)) throw new Error('no luck');
    log.push(line);
  }
  onModuleInit() {
    return this.note('init');
  }
  onApplicationBootstrap() {
    return this.note('boot');
  }
  onModuleDestroy() {
    return this.note('destroy');
  }
  beforeApplicationShutdown(signal?: string) {
    return this.note(signal ? `before:${signal}` : 'before');
  }
  onApplicationShutdown(signal?: string) {
    return this.note(signal ? `shutdown:${signal}` : 'shutdown');
  }
  dispose() {
    return this.note('dispose');
  }
}
class B extends Logged {}
class A extends Logged {
  constructor(readonly b: B) {
    super();
  }
}

const rootOf = (providers: any[], more = {}) => ({ module: class AppModule {}, providers, ...more });
const who = (event: string) => log.filter((line) => line.startsWith(`${event} `)).map((line) => line.split(' ')[1]);

describe('hooks', () => {
  @Global()
  @Module({ providers: [A, B] })
  class GlobalModule {}

  test.each([
    ['listed as [A, B]', rootOf([A, B])],
    ['in a global module', rootOf([], { imports: [GlobalModule] })],
  ])('if A needs B and they are %s, B starts first and stops last', async (_, root) => {
    const app = await createApp(root);
    expect(log.splice(0).join()).toBe('init B,init A,boot B,boot A');
    await app.close('SIGTERM');
    expect(log.join()).toBe(
      'destroy A,destroy B,before:SIGTERM A,before:SIGTERM B,shutdown:SIGTERM A,shutdown:SIGTERM B,dispose A,dispose B',
    );
  });

  test('a module class is injected, and starts after its imports and its providers; a global module starts first', async () => {
    class Page extends Logged {}
    @Module({})
    class Inner extends Logged {}
    @Module({})
    class Core extends Logged {}
    @Module({ imports: [Inner, { module: Core, global: true }], providers: [B], controllers: [Page] })
    class Outer extends A {}
    const app = await start(Outer);
    expect(who('init')).toEqual(['Core', 'Inner', 'B', 'Page', 'Outer']);
    expect(app.get(Outer).b).toBe(app.get(B));
  });

  test('a module class with only a field is built', async () => {
    @Module({})
    class AppModule {
      opened = log.push('built');
    }
    await start(AppModule);
    expect(log).toEqual(['built']);
  });

  test('values and the results of factories get them, once however many keys lead there', async () => {
    await start(
      rootOf([
        { provide: B, useValue: new B() },
        { provide: A, useFactory: (b: B) => new A(b), inject: [B] },
        { provide: 'again', useFactory: (a: A) => a, inject: [A] },
        { provide: 'alias', useExisting: A },
      ]),
    );
    expect(who('init')).toEqual(['B', 'A']);
  });

  test('each transient that a singleton holds gets them, and one that is made later does not', async () => {
    class C extends A {}
    const app = await createApp(rootOf([A, C, provide(B).transient()]));
    app.get(B);
    await app.close();
    expect([who('init'), who('destroy')]).toEqual([
      ['B', 'B', 'A', 'C'],
      ['C', 'A', 'B', 'B'],
    ]);
  });

  test('what is request-scoped or externally owned gets none', async () => {
    const app = await createApp(rootOf([provide(A).scoped(), provide(B).externallyOwned()]));
    await app.container.runInScope(() => app.get(A));
    await app.close();
    expect(log).toEqual(['dispose A']);
  });

  test('Lazy puts off a singleton only if it has no hooks', async () => {
    class Costly {
      constructor() {
        log.push('built Costly');
      }
    }
    class Holder extends Logged {
      constructor(
        readonly b: Lazy<B>,
        readonly costly: Lazy<Costly>,
      ) {
        super();
      }
    }
    await start(rootOf([Holder, B, Costly]));
    expect([who('init'), who('built')]).toEqual([['B', 'Holder'], []]);
  });

  test('in a loop, the one that holds the Lazy starts first', async () => {
    class Patient extends Logged {
      constructor(readonly a: Lazy<A>) {
        super();
      }
    }
    await start(rootOf([{ provide: B, useClass: Patient }, A]));
    expect(who('init')).toEqual(['Patient', 'A']);
  });
});

describe('a failed start', () => {
  class C extends Logged {
    constructor(readonly a: A) {
      super();
    }
  }

  test('names the hook, and stops what had started', async () => {
    failing = ['init A'];
    const error = await refusal(rootOf([C, A, B]));
    expect(textOf(error)).toMatchSnapshot();
    expect(error.cause).toEqual(new Error('no luck'));
    expect(log.join()).toBe('init B,destroy B,before B,shutdown B,dispose C,dispose A,dispose B');
  });

  test('in onApplicationBootstrap stops all that was initialised', async () => {
    failing = ['boot B'];
    await refusal(rootOf([A, B]));
    expect([who('boot'), who('shutdown')]).toEqual([[], ['A', 'B']]);
  });

  test('in a factory stops what needed no start', async () => {
    class Pool {
      onModuleDestroy() {
        log.push('destroy Pool');
      }
    }
    const broken = { provide: 'x', useFactory: () => Promise.reject(new Error('no luck')), inject: [Pool, B] };
    expect((await refusal(rootOf([broken, Pool, B]))).code).toBe('construction-failed');
    expect(log).toEqual(['destroy Pool', 'dispose B']);
  });

  test('also reports what failed while it was undone', async () => {
    failing = ['init A', 'destroy B'];
    const { diagnostics } = await refusal(rootOf([A, B]));
    expect(diagnostics.map(({ message }) => message.split(' ')[0])).toEqual([
      'A.onModuleInit()',
      'B.onModuleDestroy()',
    ]);
  });

  test('in the wiring builds nothing', async () => {
    await refusal(rootOf([C, B]));
    expect(log).toEqual([]);
  });
});

describe('close', () => {
  test('awaits the beforeClose callbacks, the last first, and a second call only waits', async () => {
    const app = await createApp(rootOf([B]));
    const { open, opened } = gate();
    log = [];
    app.beforeClose(() => log.push('first'));
    app.beforeClose(() => opened.then(() => log.push('second')));
    const first = app.close();
    const second = app.close();
    await tick();
    expect(log).toEqual([]);
    open();
    await second;
    expect(log.join()).toBe('second,first,destroy B,before B,shutdown B,dispose B');
    await first;
    expect(() => app.get(B)).toThrow('scope-disposed');
    expect(() => app.beforeClose(() => {})).toThrow('beforeClose() came after close()');
  });

  test('runs every step whatever throws, and reports it all', async () => {
    const app = await createApp(rootOf([A, B]));
    app.beforeClose(() => Promise.reject(new Error('stuck')));
    failing = ['destroy A', 'dispose A'];
    const error = await rejected(app.close());
    expect(error.diagnostics.map(({ code }) => code)).toEqual(['hook-failed', 'hook-failed', 'disposal-failed']);
    expect(error.errors).toHaveLength(3);
    expect([who('destroy'), who('shutdown'), who('dispose')]).toEqual([['B'], ['A', 'B'], ['B']]);
  });

  test('comes with await using, and takes its signal listeners away', async () => {
    const before = process.listenerCount('SIGHUP');
    {
      await using app = (await createApp(rootOf([B]))).enableShutdownHooks(['SIGHUP']);
      expect(process.listenerCount('SIGHUP')).toBe(before + 1);
      expect(() => app.enableShutdownHooks(['SIGKILL'])).toThrow('signals that a process can catch');
    }
    expect([who('dispose'), process.listenerCount('SIGHUP')]).toEqual([['B'], before]);
  });
});

describe('a module that is loaded after the start', () => {
  @Module({ providers: [B], exports: [B] })
  class BaseModule {}
  @Module({ imports: [BaseModule], providers: [A], exports: [A] })
  class PluginModule {}

  test('shares what is there, starts once, and stops first', async () => {
    const app = await createApp(BaseModule);
    const [plugin, again] = await Promise.all([app.load(PluginModule), app.load(Promise.resolve(PluginModule) as any)]);
    expect(again).toBe(plugin);
    expect(plugin.get(A).b).toBe(app.get(B));
    expect(app.get(A)).toBe(plugin.get(A));
    await app.close();
    expect(log.join()).toBe(
      'init B,boot B,init A,boot A,destroy A,destroy B,before A,before B,shutdown A,shutdown B,dispose A,dispose B',
    );
  });

  test('can import one that was loaded before it', async () => {
    const app = await start(BaseModule);
    const plugin = await app.load(PluginModule);
    const next = await app.load({
      module: class Next {},
      imports: [PluginModule],
      providers: [{ provide: 'a', useExisting: A }],
    });
    expect(next.get('a')).toBe(plugin.get(A));
  });

  test('that fails leaves the app as it was, and can be tried again', async () => {
    const app = await start(BaseModule);
    failing = ['boot A'];
    expect((await rejected(app.load(PluginModule))).code).toBe('hook-failed');
    expect([who('destroy'), who('dispose')]).toEqual([['A'], ['A']]);
    expect(() => app.get(A)).toThrow('missing-binding');
    expect((await rejected(app.load({ module: class Broken {}, providers: [A] }))).code).toBe('missing-binding');
    failing = [];
    expect((await app.load(PluginModule)).get(A).b).toBe(app.get(B));
  });

  test("shares the request's instances, and changes nothing for earlier modules", async () => {
    class Extra {}
    @Injectable({ scope: Scope.REQUEST })
    class User {
      constructor(readonly extra?: Extra) {}
    }
    @Injectable({ scope: Scope.REQUEST })
    class Audit {
      constructor(readonly user: User) {}
    }
    @Module({ providers: [User], exports: [User] })
    class UserModule {}
    const app = await start(UserModule);
    const plugin = await app.load({ module: class Late {}, imports: [UserModule], providers: [Audit, Extra] });
    await app.container.runInScope(async (scope) => {
      expect(plugin.get(Audit).user).toBe(scope.get(User));
      expect(await plugin.resolve(Audit, scope)).toBe(plugin.get(Audit));
      expect(scope.get(User).extra).toBeUndefined();
    });
  });

  test('does not pass the scope of a request on to its hooks', async () => {
    const app = await start(rootOf([provide(B).scoped()]));
    const peek = { provide: 'x', useValue: { onModuleInit: () => app.get(B) } };
    const error = await rejected(
      app.container.runInScope(() => app.load({ module: class Late {}, providers: [peek] })),
    );
    expect(error.cause).toMatchObject({ code: 'no-active-scope' });
  });

  test('cannot add what those before it would miss', async () => {
    interface Rule {}
    const app = await start(rootOf([B, append<Rule>().toValue(1)]));
    const providers = [append<Rule>().toValue(2), decorate(B).withFactory((b: B) => b)];
    const error = await rejected(app.load({ module: class Late {}, providers, controllers: [A] }));
    expect(error.diagnostics.map(({ message }) => message)).toEqual([
      'Late is loaded after the start, so it cannot add the controller A.',
      'Late is loaded after the start, so it cannot add to Rule[], which is in use.',
      'Late is loaded after the start, so it cannot decorate B, which is in use.',
    ]);
    expect(app.get(all<Rule>())).toEqual([1]);
  });

  test('is waited for by close, and refused after it', async () => {
    const app = await createApp(BaseModule);
    await Promise.all([app.load(PluginModule), app.close()]);
    expect(who('shutdown')).toEqual(['A', 'B']);
    await expect(app.load(PluginModule)).rejects.toThrow('load() came after close()');
  });
});
