/** Ordinary mistakes, each with the first fix that Tenon has to offer, and the edit that this fix describes. */

export interface Mistake {
  readonly name: string;
  /** Declarations and registrations on `container`. A line of code that a fix offers is added at the end. */
  readonly program: string;
  /** An expression that has to be true once the mistake is fixed. */
  readonly works: string;
  /** The fix up to its first alternative, with `(at)` for a place. */
  readonly fix: RegExp;
  /** Pairs of old and new text. `$1` and so on stand for the groups of `fix`, so code comes from the message itself. */
  readonly edits: readonly (readonly [old: string, replacement: string])[];
  /** What the user puts in each `…` of that code. */
  readonly gaps?: readonly string[];
}

export const END = '/* end */';

type Rest = Pick<Mistake, 'gaps'>;

function mistake(
  name: string,
  program: string,
  works: string,
  fix: RegExp,
  edits: Mistake['edits'],
  rest?: Rest,
): Mistake {
  return { name, program, works, fix, edits, ...rest };
}

/** The fix is a line of code, which is added as it stands. */
function lacking(name: string, program: string, works: string, ...gaps: string[]): Mistake {
  return mistake(name, program, works, /^(container\..*\))\.?$/, [[END, '$1;']], { gaps });
}

const SWAP = /^write (\S+) in place of (\S+?)[.,]?(?: |$)/;
const MAILER = `interface Mailer { send(): string } class Smtp implements Mailer { send() { return 'sent' } }`;
const USER = `class User { constructor(readonly mailer: Mailer) {} } container.register(User);`;
const SENDS = `container.get(User).mailer.send() === 'sent'`;
const REPO = `interface Repo<T> { all(): unknown[] } class User { u = 1 } class Order { o = 1 }`;
const SESSION = `class Session {} container.register(Session).scoped();`;

export const MISTAKES: readonly Mistake[] = [
  lacking(
    'a class is not registered',
    `class Db {} class A { constructor(readonly db: Db) {} } container.register(A);`,
    'container.get(A).db instanceof Db',
  ),
  lacking('an interface is not registered', `${MAILER} ${USER}`, SENDS, 'Smtp'),
  lacking('a class is registered only as itself', `${MAILER} ${USER} container.register(Smtp);`, SENDS),
  lacking(
    'a transient is registered only under its other interface',
    `interface Mailer { send(): string } interface Queue { size(): number }
     class Smtp implements Mailer, Queue { send() { return 'sent' } size() { return 0 } }
     ${USER} container.register<Queue>().to(Smtp);`,
    SENDS,
  ),
  mistake(
    'a singleton is registered only under its other interface',
    `interface Mailer { send(): string } interface Queue { size(): number }
     class Smtp implements Mailer, Queue { send() { return 'sent' } size() { return 0 } }
     ${USER} container.register<Queue>().to(Smtp).singleton();`,
    '(container.get(User).mailer as object) === container.get<Queue>()',
    /^register (\w+) as itself \(at\), so that there is one instance, and add (\S+) and (\S+)$/,
    [
      ['register<Queue>().to(Smtp)', 'register($1)'],
      [END, '$2; $3;'],
    ],
  ),
  mistake(
    'a class is asked for, and registered only under its interface',
    `${MAILER} class User { constructor(readonly mailer: Smtp) {} } container.register(User); container.register<Mailer>().to(Smtp);`,
    SENDS,
    /^ask for (\w+)$/,
    [['mailer: Smtp', 'mailer: $1']],
  ),
  lacking(
    'a token is not registered, and its variable has another name than its description',
    `const DB_URL = token<string>('the url'); class A { constructor(readonly url: Inject<typeof DB_URL>) {} } container.register(A);`,
    `container.get(A).url === 'shop.db'`,
    `'shop.db'`,
  ),
  lacking(
    'a token is not registered, and a list names it',
    `const PORT = token<number>('port'); class A { constructor(readonly port: number) {} } container.register(A, [PORT]);`,
    'container.get(A).port === 80',
    '80',
  ),
  lacking(
    'a string key is not registered',
    `class A { @PropertyInject('REGION') region!: string } container.register(A);`,
    `container.get(A).region === 'north'`,
    `'north'`,
  ),
  mistake(
    'a string key is misspelt',
    `class A { constructor(readonly region: string) {} } container.register(A, [token.for<string>("REGOIN")]);
     container.register(token.for('REGION')).toValue('north');`,
    `container.get(A).region === 'north'`,
    /^write token.for\((\S+)\) in place of token.for\((\S+)\)$/,
    [['$2', '$1']],
  ),
  mistake(
    'a symbol is a key, and is not registered',
    `const CLOCK = Symbol('Clock'); class A { @PropertyInject(CLOCK) clock!: number } container.register(A);`,
    'container.get(A).clock === 12',
    /^(container\..*\)), with the symbol "Clock" in the first gap$/,
    [[END, '$1;']],
    { gaps: ['CLOCK', '12'] },
  ),
  lacking(
    'a global symbol is a key, and is not registered',
    `class A { @PropertyInject(Symbol.for('Calendar')) days!: number } container.register(A);`,
    'container.get(A).days === 7',
    '7',
  ),
  lacking(
    'an alias of a number is not registered',
    `type Port = number; class A { constructor(readonly port: Port) {} } container.register(A);`,
    'container.get(A).port === 80',
    '80',
  ),
  lacking(
    'an alias of a function is not registered',
    `type NewId = () => string; class A { constructor(readonly newId: NewId) {} } container.register(A);`,
    `container.get(A).newId() === 'a'`,
    `() => 'a'`,
  ),
  lacking(
    'a named string is not registered',
    `class A { constructor(readonly url: Named<string, 'db.url'>) {} } container.register(A);`,
    `container.get(A).url === 'shop.db'`,
    `'shop.db'`,
  ),
  mistake(
    'a name is misspelt',
    `class Db {} class A { constructor(readonly db: Named<Db, "replcia">) {} } container.register(A); container.register(Db).named('replica');`,
    'container.get(A).db instanceof Db',
    SWAP,
    [['$2', '$1']],
  ),
  mistake(
    'a name is left out',
    `class Db {} class A { constructor(readonly db: Db) {} } container.register(A); container.register(Db).named('main');`,
    'container.get(A).db instanceof Db',
    /^ask for one by name, as in (.+)$/,
    [['db: Db', 'db: $1']],
  ),
  mistake(
    'a name is asked for, and no binding has any',
    `class Db {} class A { constructor(readonly db: Named<Db, 'main'>) {} } container.register(A); container.register(Db);`,
    'container.get(A).db instanceof Db',
    /^ask for (\w+) with no name$/,
    [[`Named<Db, 'main'>`, '$1']],
  ),
  mistake(
    'a class is registered for the wrong type argument',
    `${REPO} class Orders implements Repo<Order> { all() { return [] } } class A { constructor(readonly orders: Repo<Order>) {} }
     container.register(A); container.register<Repo<User>>().to(Orders);`,
    'container.get(A).orders instanceof Orders',
    SWAP,
    [['$2', '$1']],
  ),
  lacking(
    'one form of a generic is not registered',
    `${REPO} class Orders { all() { return [] } } class A { constructor(readonly orders: Repo<Order>) {} }
     container.register(A); container.register<Repo<User>>().toValue({ all: () => [] });`,
    'container.get(A).orders instanceof Orders',
    'Orders',
  ),
  mistake(
    'a class for one form is registered for all',
    `${REPO} class Orders implements Repo<Order> { all() { return [] } } container.register<Repo<Any>>().to(Orders);`,
    'container.get<Repo<Order>>() instanceof Orders',
    /^register it for (\S+), or /,
    [['Repo<Any>', '$1']],
  ),
  lacking(
    'a collection has no element',
    `${MAILER} class A { constructor(readonly all: Mailer[]) {} } container.register(A);`,
    'container.get(A).all.length === 1',
    'Smtp',
  ),
  mistake(
    'an element is registered as a single service',
    `${MAILER} class A { constructor(readonly all: Mailer[]) {} } container.register(A); container.register<Mailer>().to(Smtp);`,
    'container.get(A).all.length === 1',
    SWAP,
    [['$2<Mailer>', '$1<Mailer>']],
  ),
  mistake(
    'a collection is asked for as one service',
    `${MAILER} ${USER} container.append<Mailer>().to(Smtp);`,
    'Array.isArray(container.get(User).mailer)',
    /^ask for (\S+) in place of (\S+)$/,
    [['mailer: $2', 'mailer: $1']],
  ),
  mistake(
    'a promise is asked for, of what an async factory makes',
    `class Db {} class A { constructor(readonly db: Promise<Db>) {} } container.register(A); container.register(Db).toAsyncFactory(async () => new Db());`,
    '(await container.getAsync(A)).db instanceof Db',
    /^ask for (\S+) in place of (\S+)$/,
    [['$2', '$1']],
  ),
  mistake(
    'a bare number is a parameter',
    `class A { constructor(readonly port: number) {} } container.register(A);`,
    'container.get(A).port === 80',
    /^pass it with (.+)$/,
    [['register(A)', 'register(A)$1']],
    { gaps: ['80'] },
  ),
  mistake(
    'a name in withArguments is misspelt',
    `class A { constructor(readonly timeout: number) {} } container.register(A).withArguments({ "timeuot": 5 });`,
    'container.get(A).timeout === 5',
    SWAP,
    [['$2', '$1']],
  ),
  mistake(
    'withArguments has the name that a parameter had before',
    `class A { constructor(readonly url: string) {} } container.register(A).withArguments({ "address": 'shop.db' });`,
    `container.get(A).url === 'shop.db'`,
    SWAP,
    [['$2', '$1']],
  ),
  mistake(
    "a Factory's argument is not marked Assisted",
    `class Order { constructor(readonly id: number) {} } class A { constructor(readonly make: Factory<Order, [number]>) {} }
     container.register(Order); container.register(A);`,
    'container.get(A).make(7).id === 7',
    /^in Order, write (\S+) for parameter 1, "(\w+)", /,
    [['$2: number', '$2: $1']],
  ),
  mistake(
    "a Factory's argument is not marked Assisted, and has a binding",
    `class Cart { size = 0 } class Order { constructor(readonly cart: Cart) {} } class A { constructor(readonly make: Factory<Order, [Cart]>) {} }
     container.register(Cart); container.register(Order); container.register(A);`,
    'container.get(A).make({ size: 3 }).cart.size === 3',
    /^in Order, write (\S+) for parameter 1, "(\w+)", /,
    [['$2: Cart', '$2: $1']],
  ),
  mistake(
    'a class with an Assisted parameter is injected',
    `class Order { constructor(readonly id: Assisted<number>) {} } class A { constructor(readonly order: Order) {} }
     container.register(Order); container.register(A);`,
    '(container.get(A).order as any)(7).id === 7',
    /^ask for (.+?), or call/,
    [['order: Order', 'order: $1']],
  ),
  mistake(
    'a singleton has an Assisted parameter',
    `class Order { constructor(readonly id: Assisted<number>) {} } container.register(Order).singleton();`,
    'container.get<Factory<Order, [number]>>()(7).id === 7',
    /^make it (\S+), or/,
    [['.singleton()', '$1']],
  ),
  mistake(
    'a singleton holds a scoped service',
    `${SESSION} class Cache { constructor(readonly session: Session) {} } container.register(Cache).singleton();`,
    'container.createScope().get(Cache).session instanceof Session',
    /^make Cache (\w+)$/,
    [['singleton', '$1']],
  ),
  mistake(
    "a singleton's constructor reads a scoped stream, inside a scope",
    `class Rule {} container.append(Rule).scoped();
     class Rules { readonly first; constructor(readonly rules: Iterable<Rule>) { this.first = [...rules][0] } } container.register(Rules).singleton();`,
    'await container.runInScope(() => container.get(Rules).first instanceof Rule)',
    /^ask for it in a method of Rules, at each use, and not while Rules is built$/,
    [
      ['readonly first;', 'get first() { return [...this.rules][0] }'],
      ['this.first = [...rules][0]', ''],
    ],
  ),
  mistake(
    'a scoped service is taken outside a scope',
    `${SESSION} const session = () => container.get(Session);`,
    'session() instanceof Session',
    /^resolve it from (\S+), or/,
    [['container.get', '$1.get']],
  ),
  mistake(
    'a scope value is not set',
    `const TENANT = token<string>('tenant'); container.register(TENANT).toScopeValue(); const scope = container.createScope();`,
    `scope.get(TENANT) === 'acme'`,
    /^call (.+?)value\) on this scope/,
    [[END, `$1'acme');`]],
  ),
  mistake(
    'an async singleton is taken before the start',
    `class Db {} container.register(Db).toAsyncFactory(async () => new Db()).singleton();`,
    'container.get(Db) instanceof Db',
    /^(await \S+) first, /,
    [[END, '$1;']],
  ),
  mistake(
    'a form of an async generic singleton is taken after the start',
    `${REPO} container.register<Repo<Any>>().toAsyncFactory(async () => ({ all: () => [] })).singleton(); await container.start();
     const orders = () => container.get<Repo<Order>>();`,
    '(await orders()).all().length === 0',
    /^use (\w+)\(\);/,
    [['container.get<', 'container.$1<']],
  ),
  mistake(
    'two services need each other',
    `class A { constructor(readonly b: B) {} } class B { constructor(readonly a: A) {} } container.register(A).singleton(); container.register(B).singleton();`,
    'container.get(B).a === container.get(A)',
    /^let A take (\S+) in place of (\w+), /,
    [['b: $2', 'b: $1']],
  ),
  mistake(
    'a wrapper is registered in place of what it wraps',
    `${MAILER} class Retrying implements Mailer { constructor(readonly inner: Mailer) {} send() { return this.inner.send() } }
     container.register<Mailer>().to(Retrying);`,
    `container.get<Mailer>() instanceof Retrying && container.get<Mailer>().send() === 'sent'`,
    /^if it wraps another Mailer, register that one, and add this one with (\S+)\. /,
    [
      ['.to(Retrying)', '.to(Smtp)'],
      [END, 'container.$1;'],
    ],
  ),
  mistake(
    'a key is registered twice',
    `${MAILER} ${USER} container.register<Mailer>().to(Smtp); container.register<Mailer>().toValue({ send: () => '' });`,
    SENDS,
    /^remove one$/,
    [[`container.register<Mailer>().toValue({ send: () => '' });`, '']],
  ),
  mistake(
    'two conditions both hold',
    `${MAILER} ${USER} container.register<Mailer>().toValue({ send: () => '' }).when(() => true); container.register<Mailer>().to(Smtp).whenInjectedInto(User);`,
    SENDS,
    /^add (\S+) to the one that should yield, such as a value \(at\)$/,
    [['.when(() => true)', '.when(() => true)$1']],
  ),
  lacking(
    'the only binding has a condition that does not hold',
    `${MAILER} ${USER} class Other {} container.register<Mailer>().toValue({ send: () => '' }).whenInjectedInto(Other);`,
    SENDS,
    'Smtp',
  ),
  mistake(
    "a child's binding loses to a conditional one of its parent",
    `${MAILER} ${USER} container.register<Mailer>().toValue({ send: () => '' }).whenInjectedInto(User);
     const child = container.createChild(); child.register<Mailer>().to(Smtp);`,
    `(child.verify(), child.get(User).mailer.send() === 'sent')`,
    SWAP,
    [['child.$2', 'child.$1']],
  ),
  mistake(
    'an override leaves out the name',
    `${MAILER} container.register<Mailer>().toValue({ send: () => '' }).named('bulk'); container.override<Mailer>().to(Smtp);`,
    `container.get<Named<Mailer, 'bulk'>>() instanceof Smtp`,
    /^add (\.named)\(name\), with the name of the binding to replace$/,
    [['.to(Smtp)', `.to(Smtp)$1('bulk')`]],
  ),
  mistake(
    'an override names the class and not its key',
    `${MAILER} ${USER} container.register<Mailer>().to(Smtp); container.override<Smtp>().toValue({ send: () => 'fake' });`,
    `container.get(User).mailer.send() === 'fake'`,
    /^override (\w+) in place of (\w+)\.$/,
    [['override<$2>', 'override<$1>']],
  ),
  mistake(
    'a registration is not finished',
    `${MAILER} ${USER} container.register<Mailer>();`,
    SENDS,
    /^finish it with (\.to)\(Class\)/,
    [['register<Mailer>()', 'register<Mailer>()$1(Smtp)']],
  ),
  mistake(
    'a consumer takes the class, and so bypasses a decorator',
    `${MAILER} class User { constructor(readonly mailer: Smtp) {} } container.register(User); container.register(Smtp); container.register<Mailer>().to(Smtp);
     container.decorate<Mailer>().withFactory((inner) => ({ send: () => inner.send() + '!' }));`,
    `container.get(User).mailer.send() === 'sent!'`,
    /^ask for (\w+)$/,
    [['mailer: Smtp', 'mailer: $1']],
  ),
  mistake(
    'a disposable service is transient',
    `class Pool { dispose() {} } container.register(Pool);`,
    'container.createScope().get(Pool) instanceof Pool',
    /^make it (\S+)$/,
    [['register(Pool)', 'register(Pool)$1']],
  ),
  mistake(
    'a constructor is private, and a static method calls it',
    `class Db {} class Conn { private constructor(readonly db: Db) {} static open(db: Db) { return new Conn(db) } } container.register(Db); container.register(Conn);`,
    'container.get(Conn).db instanceof Db',
    /^register its static method, with (.+)$/,
    [['register(Conn)', 'register(Conn)$1']],
  ),
  mistake(
    'a constructor is protected',
    `class Conn { protected constructor() {} } container.register(Conn);`,
    'container.get(Conn) instanceof Conn',
    /^make the constructor (\w+)$/,
    [['protected', '$1']],
  ),
  mistake(
    'a marked property is private',
    `class Db {} class A { @(PropertyInject() as any) private db!: Db; has = () => !!this.db } container.register(Db); container.register(A);`,
    'container.get(A).has()',
    /^make it (\w+)$/,
    [['private', '$1']],
  ),
  mistake(
    'a property has a name and no mark',
    `class Db {} class A { @Named('main') db!: Db } container.register(Db).named('main'); container.register(A);`,
    'container.get(A).db instanceof Db',
    /^add (\S+)\.$/,
    [['@Named', '$1 @Named']],
  ),
  mistake(
    'a factory leaves a marked property unset',
    `class Db {} class A { @PropertyInject() db!: Db } container.register(Db); container.register(A).toFactory(() => new A());`,
    'container.get(A).db instanceof Db',
    /^let Tenon build it, with (.+)$/,
    [['.toFactory(() => new A())', '$1']],
  ),
  mistake(
    'a call loses its key through a cast',
    `${MAILER} container.register<Mailer>().to(Smtp); const mailer = () => (container as { get<T>(): T }).get<Mailer>();`,
    'mailer() instanceof Smtp',
    /^call it on a value of type Container or Scope, with no cast$/,
    [['(container as { get<T>(): T })', 'container']],
  ),
];
