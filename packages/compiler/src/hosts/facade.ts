/** ES modules that stand for CommonJS files. Node would look for their exports in the TypeScript, and find none. */
import type { Export } from '../pipeline/module-syntax';

const REQUIRE = `import Module from 'node:module';\nconst require = Module.createRequire(import.meta.url);`;

/** Calls `update` after each assignment to a property, so that an imported variable stays live. */
const FOLLOW = `function follow(object, name, update) {
  let { value, get = () => value, set = (next) => (value = next), configurable } =
    Object.getOwnPropertyDescriptor(object, name) ?? {};
  if (configurable) Object.defineProperty(object, name, { get, set: (next) => (set(next), update()) });
}`;

/** Without `ownDefault`, the default export is `module.exports`. */
export function facade(file: string, exports: readonly Export[], ownDefault: boolean): string {
  const quote = JSON.stringify;
  const lines = exports
    .filter(({ name }) => ownDefault || name !== 'default')
    .map(({ name, variable }, i) => {
      const read = `e${i} = all[${quote(name)}]`;
      const live = variable ? `follow(require(${quote(variable[0])}), ${quote(variable[1])}, () => ${read});` : '';
      return `let ${read}; export { e${i} as ${quote(name)} }; ${live}`;
    });
  const whole = ownDefault ? [] : ['export default all;'];
  return [REQUIRE, `const all = require(${quote(file)});`, ...whole, ...lines, FOLLOW].join('\n');
}

/** Runs a file as `require.main`. */
export function mainFacade(file: string): string {
  return `${REQUIRE}\nexport default Module._load(${JSON.stringify(file)}, null, true);`;
}
