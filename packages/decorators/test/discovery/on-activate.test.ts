import { Container } from '@tenon/core';
import { Injectable, OnActivate, PropertyInject } from '@tenon/decorators';
import { messageOf, tick, thrown } from '../../../core/test/support';
import { LEGACY, STANDARD, withoutCompiler } from '../support';

class Clock {}
class Base {
  readonly steps = ['constructor'];
  @OnActivate() #open() {
    this.steps.push('base');
  }
  @OnActivate() protected check() {
    this.steps.push('overridden');
  }
}
@Injectable()
class Cache extends Base {
  @PropertyInject() clock!: Clock;
  @OnActivate() private fill() {
    this.steps.push(`filled by ${this.clock.constructor.name}`);
  }
  @OnActivate() protected override check() {
    this.steps.push('check');
  }
  @OnActivate() #open() {
    this.steps.push('own');
  }
}

it.each<[string, (container: Container) => Cache]>([
  ['found', (container) => container.discover([Cache]).get(Cache)],
  ['registered', (container) => (container.register(Base).to(Cache), container.get(Base) as Cache)],
  ['scanned', (container) => (container.scan([Cache]).asSelf(), container.get(Cache))],
  ['in a collection', (container) => (container.collection(Cache, [Cache]), container.getAll(Cache)[0])],
  ['created', (container) => container.create(Cache)],
])("runs after the properties, a base's first and each once, in a class that is %s", (_, make) => {
  const container = new Container();
  container.register(Clock);
  expect(make(container).steps).toEqual(['constructor', 'base', 'check', 'filled by Clock', 'own']);
});

it("runs after initializers and before the registration's onActivate, at every resolve", () => {
  const container = new Container();
  container.register(Base).onActivate(({ steps }) => void steps.push('registration'));
  container.initialize(Base, ({ steps }) => void steps.push('initializer'));
  const seen = new Set(Array.from({ length: 200 }, () => container.get(Base).steps.join()));
  expect([...seen]).toEqual(['constructor,initializer,base,overridden,registration']);
});

it('is awaited if it is async or returns a promise', async () => {
  @Injectable({ lifetime: 'singleton' })
  class Client extends Base {
    @OnActivate() connect() {
      return tick().then(() => this.steps.push('connected'));
    }
    protected override async check() {
      await tick();
      this.steps.push('checked');
    }
  }
  const container = new Container().discover([Client]);
  expect(thrown(() => container.get(Client)).code).toBe('async-required');
  await container.start();
  expect(container.get(Client).steps).toEqual(['constructor', 'base', 'checked', 'connected']);
});

it('fails the resolve if it throws', () => {
  class Broken {
    @OnActivate() open() {
      throw new Error('no route to host');
    }
  }
  expect(thrown(() => new Container().create(Broken)).cause).toMatchObject({ message: 'no route to host' });
});

describe.each([STANDARD, LEGACY])('without the compiler (%j)', (options) => {
  const run = (members: string) => withoutCompiler(`@Injectable() export class A { ${members} }`, options).A;

  it('sees that a method is async', async () => {
    const A = run('@OnActivate() async open() { await null; this.open = true; }');
    expect(await new Container().discover([A]).getAsync(A)).toEqual({ open: true });
  });

  it('refuses a promise that it could not foresee', () => {
    const A = run('@OnActivate() open() { return Promise.reject(new Error()); }');
    expect(messageOf(() => new Container().create(A))).toMatch(/A\.open has @OnActivate and returned a promise/);
  });

  it.each(['@OnActivate() static open() {}', '@OnActivate() open', '@OnActivate open() {}'])(
    'refuses `%s`',
    (member) => {
      expect(thrown(() => run(member)).code).toBe('invalid-decorator');
    },
  );
});

it('runs the method of a base that has a plain subclass, and of a subclass that has a plain base', () => {
  class Plain {
    log: string[] = [];
  }
  class Warmed extends Plain {
    @OnActivate()
    warm() {
      this.log.push('warm');
    }
  }
  class Cache extends Warmed {}
  expect(new Container().create(Cache).log).toEqual(['warm']);
});

it('runs the method of a class whose base has other marks only', () => {
  @Injectable({ lifetime: 'transient' })
  class Base {}
  class Cache extends Base {
    isWarm = false;
    @OnActivate()
    warm() {
      this.isWarm = true;
    }
  }
  expect(new Container().create(Cache).isWarm).toBe(true);
});
