/** Finds NestJS's decorators on a controller. Only NestJS acts on them, so a route would run without its guard. */

/** What is wrong with a controller. `problem` completes "OrdersController …". */
export interface Leftovers {
  readonly problem: string;
  readonly fix: string;
}

/** A decorator of NestJS's, and what does its work in Tenon. */
type Decorator = readonly [name: string, instead: string];

const AS_MIDDLEWARE = "write it as middleware, as in @Controller('/path', requireUser) or @Get('/path', requireUser)";
const FROM_REQUEST = 'take (req, res, next), and read the value from req';
const FROM_TENON = 'import the decorator from @tenon/express';

/** By the key of the metadata that each one puts on a class or a method. */
const DECORATORS: Readonly<Record<string, Decorator>> = {
  __guards__: ['@UseGuards', AS_MIDDLEWARE],
  __pipes__: ['@UsePipes', AS_MIDDLEWARE],
  __interceptors__: ['@UseInterceptors', AS_MIDDLEWARE],
  __exceptionFilters__: ['@UseFilters', 'mount an Express error handler after the routes'],
  __httpCode__: ['@HttpCode', 'call res.status()'],
  __headers__: ['@Header', 'call res.set()'],
  __redirect__: ['@Redirect', 'call res.redirect()'],
  __renderTemplate__: ['@Render', 'call res.render()'],
  __sse__: ['@Sse', 'write the events to res'],
  __version__: ['@Version', 'put the version in the path'],
};

/** By the values of NestJS's `RouteParamtypes`. */
const PARAMETERS =
  'Req Res Next Body Query Param Headers Session UploadedFile UploadedFiles HostParam Ip RawBody'.split(' ');

/** By the values of NestJS's `RequestMethod`. */
const VERBS = 'Get Post Put Delete Patch All Options Head'.split(' ');

type Member = string | symbol;

function reflected(key: string, target: object, member?: Member): unknown {
  return (Reflect as { getOwnMetadata?(...args: unknown[]): unknown }).getOwnMetadata?.(key, target, member);
}

function decoratorsOn(target: object): Decorator[] {
  return Object.keys(DECORATORS)
    .filter((key) => reflected(key, target) !== undefined)
    .map((key) => DECORATORS[key]);
}

function decoratorsOnParameters(cls: object, member: Member): Decorator[] {
  // Each key is a type and an index, as in "3:0". The type of a custom decorator is not a number.
  return Object.keys(reflected('__routeArguments__', cls, member) ?? {}).map((key) => {
    const name = PARAMETERS[Number(key.split(':')[0])];
    return [name ? `@${name}` : 'parameter decorator', FROM_REQUEST];
  });
}

/** NestJS's `@Get` or the like on a method that has no route of Tenon's. Its path would answer 404. */
function routeDecoratorOn(method: object): Decorator[] {
  const verb = reflected('method', method);
  if (typeof verb !== 'number' || reflected('path', method) === undefined) return [];
  return [[VERBS[verb] ? `@${VERBS[verb]}` : 'route decorator', FROM_TENON]];
}

/** Looks at the class, at its bases, and at their methods. `routes` are those of Tenon's decorators. */
export function nestLeftoversOn(cls: object, routes: readonly { readonly member: Member }[]): Leftovers | undefined {
  const places: string[] = [];
  const fixes = new Map<string, Set<string>>();
  const note = (place: string, decorators: readonly Decorator[]): void => {
    if (decorators.length === 0) return;
    places.push(`${[...new Set(decorators.map(([name]) => name))].join(' and ')} on ${place}`);
    for (const [name, instead] of decorators) fixes.set(instead, (fixes.get(instead) ?? new Set()).add(name));
  };

  for (let owner = cls as NewableFunction; owner.prototype; owner = Object.getPrototypeOf(owner)) {
    note(owner === cls ? 'the class' : `its base ${owner.name}`, decoratorsOn(owner));
    for (const member of Reflect.ownKeys(owner.prototype)) {
      const method: unknown = Object.getOwnPropertyDescriptor(owner.prototype, member)?.value;
      if (typeof method !== 'function' || member === 'constructor') continue;
      const decorators = routes.some((route) => route.member === member)
        ? [...decoratorsOn(method), ...decoratorsOnParameters(owner, member)]
        : routeDecoratorOn(method);
      note(`${String(member)}()`, decorators);
    }
  }

  if (places.length === 0) return undefined;
  const steps = [...fixes].map(([instead, names]) => `For ${[...names].join(' and ')}, ${instead}.`);
  return {
    problem: `has decorators that only NestJS acts on: ${places.join('; ')}`,
    fix: `keep the controller in NestJS, with @tenon/nestjs; or replace them. ${steps.join(' ')}`,
  };
}
