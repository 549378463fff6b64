/** A class that the compiler has found is not there, or not marked, when `discover()` runs. */
import { thrown } from '../../core/test/support';
import { compilers, sources } from './compile';

const IMPORTS = `import { Container } from '@tenon/core';\nimport { Injectable } from '@tenon/decorators';`;
/** The compiler cannot tell when a function will run. */
const WIRE = 'export function wire() { return new Container().discover(); }';

function faultOf(files: Record<string, string>) {
  const load = compilers['a plugin'](sources(files));
  const [{ code, message, fix }] = thrown(() => load('main')).diagnostics;
  return `${code}: ${message} ${fix}`;
}

test('a class that is declared below the call', () => {
  const main = `${IMPORTS}\n${WIRE}\nwire();\n@Injectable() export class Clock {}`;
  expect(faultOf({ 'src/main.ts': main })).toMatchInlineSnapshot(
    `"invalid-registration: discover() ran before a class that it finds was declared: Cannot access 'Clock' before initialization. call discover() later, in a function; or break the import cycle between this file and that class."`,
  );
});

test('a class whose decorator does not call the one of Tenon', () => {
  const files = {
    'src/main.ts': `${IMPORTS}\nnew Container().discover();`,
    'src/clock.ts': `/** @tenonMark */\nfunction Service() { return (..._: unknown[]) => {}; }\n@Service() export class Clock {}`,
  };
  expect(faultOf(files)).toMatchInlineSnapshot(
    `"invalid-decorator: the compiler found Clock by its decorator, but the class has no mark at run time. check that the decorator calls Tenon's own. If a test mocks the file, use override() in place of the mock."`,
  );
});
