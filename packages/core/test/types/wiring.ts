import { Container, all, assisted, factory, lazy, named, optional, token, value } from '@tenon/core';
import type { Any, Assisted, Factory, Lazy, Token } from '@tenon/core';

interface Clock {
  now(): Date;
}
interface Store<T> {
  add(item: T): void;
}
declare class SystemClock implements Clock {
  now(): Date;
  tick(): void;
}
declare class SqlStore<T extends object> implements Store<T> {
  add(item: T): void;
}
declare class Server {
  constructor(port: number, clock: Clock, host?: string);
  listen(): void;
}
declare class Upload {
  constructor(name: Assisted<string>, clock: Lazy<Clock>, ...servers: Server[]);
  send(): void;
}
declare class Hidden {
  private constructor();
  secret(): void;
}
const PORT = token<number>('port');
const container = new Container();

// What is right compiles, and has the right type.
container
  .register<Clock>()
  .to(SystemClock)
  .singleton()
  .onActivate((clock) => clock.tick());
container.register<Store<Any>>().to(SqlStore);
container.register(Server, [PORT, SystemClock]);
container.register(Server).withArguments({ port: PORT, 2: 'localhost' });
container.register(Upload, [assisted(), lazy(SystemClock), all(Server)]);
container
  .register(PORT)
  .toFactory((clock, server) => clock.now().getTime() + Number(!server), [SystemClock, optional(Server)]);
container.register(Hidden).to(Hidden, { allowPrivate: true });
export const results: [Clock, number | undefined, Server[], Promise<Clock>, Factory<Server>, number, Upload] = [
  container.get<Clock>(),
  container.tryGet(PORT),
  container.getAll(Server),
  container.getAsync<Clock>(),
  container.get(factory(Server)),
  container.get(named(PORT, 'admin')),
  container.create(Upload, 'a'),
];

// @ts-expect-error -- a Server is no Clock
container.register<Clock>().to(Server);
// @ts-expect-error -- this would leave Clock unbound
container.register<Clock>(SystemClock);
// @ts-expect-error -- a string is no number
container.register(PORT).toValue('80');
// @ts-expect-error -- nor from a factory
container.register(PORT).toFactory(() => '80');
// @ts-expect-error -- a promise needs toAsyncFactory
container.register(PORT).toFactory(async () => 80);
// @ts-expect-error -- and toAsyncFactory needs a promise
container.register(PORT).toAsyncFactory(() => 80);
// @ts-expect-error -- an alias has to fit
container.register<Clock>().toAlias(Server);
// @ts-expect-error -- as a type too
container.register<Clock>().toAlias<Server>();
// @ts-expect-error -- the constructor is private
container.register(Hidden).to(Hidden);
// @ts-expect-error -- a value has no lifetime
container.register(PORT).toValue(80).scoped();
// @ts-expect-error -- the list is in the wrong order
container.register(Server, [SystemClock, PORT]);
// @ts-expect-error -- the list is too short
container.register(Server, [PORT]);
// @ts-expect-error -- the list is too long
container.register(Server, [PORT, SystemClock, value('a'), PORT]);
// @ts-expect-error -- the parameter is not optional
container.register(Server, [PORT, optional(SystemClock)]);
// @ts-expect-error -- the factory takes what the list does not give
container.register(PORT).toFactory((port: string) => port.length, [PORT]);
// @ts-expect-error -- the first parameter is a number
container.register(Server).withArguments({ 0: 'eighty' });
// @ts-expect-error -- no parameter is a boolean
container.register(Server).withArguments({ port: true });
// @ts-expect-error -- an element has to fit
container.collection<Clock>([SystemClock, Server]);
// @ts-expect-error -- a decorator has to fit
container.decorate<Clock>().with(Server);
// @ts-expect-error -- the reason is required
container.register(Server).suppress('torn-lifetime');
// @ts-expect-error -- an error cannot be suppressed
container.register(Server).suppress('cycle', 'it is fine');
// @ts-expect-error -- a string is never a key
container.get('Clock');
// @ts-expect-error -- there is neither a key nor a type
container.get();
// @ts-expect-error -- unknown is no key
container.get<unknown>();
// @ts-expect-error -- it may be absent
container.tryGet<Clock>().now();
// @ts-expect-error -- no parameter is a number
container.create(Upload, 1);
// @ts-expect-error -- a scope value has to fit
container.createScope().set(PORT, '80');
// @ts-expect-error -- a token cannot be widened
export const widened: Token<number | string> = PORT;
// @ts-expect-error -- a lazy glob has loaders, not modules
container.scan({ './a.ts': async () => ({}) });
