/** Every public function is misused in the same few ways. Each refusal has to name the function, and give a fix. */
import * as core from '@tenon/core';
import { Container, TenonError, token } from '@tenon/core';

class Clock {}
const Key = token<object>('Key');
const make = () => ({});

/** The compiler does not see through `any`, so these calls stay as they are written. */
type Call = [method: string, ...args: unknown[]];

const START: Record<string, (container: any) => any> = {
  core: () => ({ ...core, for: token.for }),
  container: (container) => container,
  scope: (container) => container.createScope(),
  'register(Key)': (container) => container.register(Key),
  'register(Clock)': (container) => container.register(Clock),
  'a value': (container) => container.register(Key).toValue({}),
  'an alias': (container) => container.register(Key).toAlias(Clock),
  'a scope value': (container) => container.register(Key).toScopeValue(),
  'decorate(Key)': (container) => container.decorate(Key),
  'scan([Clock])': (container) => container.scan([Clock]),
};

const calls = (methods: string, ...args: unknown[]) => methods.split(' ').map((method): Call => [method, ...args]);

const REGISTERING = [
  ...calls('register override append decorate', Clock),
  ...calls('collection', Key, [Clock]),
  ...calls('initialize', Clock, make),
  ...calls('scan', [Clock]),
];
const PROVIDING = [
  ...calls('to toAlias', Clock),
  ...calls('toFactory toAsyncFactory', make, []),
  ...calls('toValue', {}),
  ...calls('toScopeValue'),
];
const LIFE_CYCLE = [
  ...calls('transient singleton externallyOwned'),
  ...calls('scoped', 'job'),
  ...calls('onActivate onActivateAsync onDispose', make),
  ...calls('withArguments', {}),
];
const OPTIONS = [
  ...calls('named', 'a'),
  ...calls('when', make),
  ...calls('whenInjectedInto whenWithin', Clock),
  ...calls('withMetadata', {}),
  ...calls('asFallback'),
  ...calls('suppress', 'torn-lifetime', 'a reason'),
];
const DECORATING = [...calls('with', Clock), ...calls('withFactory', make, [])];
const SCANNING = [
  ...calls('implementing except', Clock),
  ...calls('where named', make),
  ...calls('asSelf asInterfaces asCollection asDecorators'),
];
const RESOLVING = [
  ...calls('get tryGet getAll getAsync has create', Clock),
  ...calls('buildUp', new Clock()),
  ...calls('set', Key, {}),
  ...calls('run bind runInScope', make),
  ...calls('createScope', {}),
];
const MARKING = [
  ...calls('optional all stream lazy factory keyed meta owned promised ref keyOf', Key),
  ...calls('named', Key, 'a'),
  ...calls('token for', 'a'),
];

/** The refusals, under each fix that they share. */
async function refusals(start: string, list: Call[], prepare = (_: Container): unknown => undefined) {
  const byFix = new Map<string, Set<string>>();
  for (const [method, ...args] of list) {
    const container = new Container();
    const target = START[start](container);
    await prepare(container);
    const [fix, message] = await (async () => target[method](...args))().then(
      () => ['Accepted', method],
      (error) => {
        if (!(error instanceof TenonError)) throw error;
        return [`${error.code}. Fix: ${error.diagnostics[0].fix}`, error.diagnostics[0].message];
      },
    );
    byFix.set(fix, (byFix.get(fix) ?? new Set()).add(message));
  }
  return [...byFix].map(([fix, messages]) => [fix, ...messages].join('\n  ')).join('\n');
}

const BUILDERS: [string, Call[]][] = [
  ['container', REGISTERING],
  ['register(Key)', PROVIDING],
  ['register(Clock)', [...LIFE_CYCLE, ...OPTIONS]],
  ['decorate(Key)', DECORATING],
  ['scan([Clock])', SCANNING],
];

test.each([...BUILDERS, ['scope', RESOLVING], ['core', MARKING]] as [string, Call[]][])(
  'on %s, each argument is 42 in turn, and then all are left out',
  async (start, list) => {
    const wrong = list.flatMap(([method, ...args]) => args.map((_, i): Call => [method, ...args.with(i, 42)]));
    const bare = list.filter((call) => call.length > 1).map(([method]): Call => [method]);
    expect(await refusals(start, [...wrong, ...bare])).toMatchSnapshot();
  },
);

test.each(BUILDERS)('on %s, each call comes after the lock', async (start, list) => {
  const allowed = start === 'container' ? list.filter(([method]) => method !== 'override') : list;
  expect(await refusals(start, allowed, (container) => container.createScope())).toMatchSnapshot();
});

test.each(['a value', 'an alias', 'a scope value'])('%s takes only the options that apply to it', async (start) => {
  expect(await refusals(start, LIFE_CYCLE)).toMatchSnapshot();
});

test.each([
  ['container', [...REGISTERING, ...RESOLVING, ...calls('createChild verify start dryRun')]],
  ['scope', [...RESOLVING, ...calls('hold')]],
] as [string, Call[]][])('on a %s, each call comes after disposal', async (start, list) => {
  expect(await refusals(start, list, (container) => container.dispose())).toMatchSnapshot();
});
