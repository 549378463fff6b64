// The projects of the inner-loop benchmark. Each exists twice: wired by Tenon, and wired by hand.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The services that one takes. They form a tree, of which the first is the root. */
const childrenOf = (i, count) => [2 * i + 1, 2 * i + 2].filter((child) => child < count);

function service(i, count, isLarge) {
  const children = childrenOf(i, count);
  const imports = children.map((child) => `import { Service${child} } from './service${child}.js';`);
  const parameters = children.map((child) => `, private readonly next${child}: Service${child}`).join('');
  const libraries = `import type { Request, Response } from 'express';\nimport type { z } from 'zod';`;
  const handler = `
  handle(request: Request, response: Response, schema: z.ZodType<{ id: string }>): void {
    const input = schema.parse(request.body);
    response.status(200).json({ id: input.id, at: this.clock.now() });
  }`;
  return `import type { Clock } from './clock.js';
${imports.join('\n')}
${isLarge ? libraries : ''}

export class Service${i} {
  constructor(private readonly clock: Clock${parameters}) {}

  total(): number {
    return [this.clock.now(), /* edit */ Math.min(0, 0)${children.map((child) => `, this.next${child}.total()`).join('')}].reduce((a, b) => a + b);
  }
${isLarge ? handler : ''}
}
`;
}

/** The imports and statements that give `root`, which is the service with this number. */
function wiring(first, count, withTenon, folder) {
  const below = (i) => [i, ...childrenOf(i, count).flatMap(below)];
  const imports = below(first).map((i) => `import { Service${i} } from '${folder}/service${i}.js';`);
  const build = (i) => `new Service${i}(${['clock', ...childrenOf(i, count).map(build)].join(', ')})`;
  const head = `${imports.join('\n')}\nimport type { Clock } from '${folder}/clock.js';\n`;
  if (!withTenon) return `${head}const clock: Clock = { now: () => 1 };\nconst root = ${build(first)};\n`;
  return `${head}import { Container } from '@tenon/core';
const container = new Container();
container.register<Clock>().toValue({ now: () => 1 });
${below(first)
  .map((i) => `container.register(Service${i});`)
  .join('\n')}
export default container;
const root = container.fork().get(Service${first});
`;
}

/** Writes a project with this many source files. Gives the file to edit, and what the program prints. */
export function writeProject(dir, size, withTenon) {
  const count = size - 2;
  const compilerOptions = {
    target: 'es2022',
    module: 'node20',
    types: ['node', 'jest'],
    strict: true,
    skipLibCheck: true,
  };
  const transformer = withTenon ? '@tenon/compiler/jest' : '@swc/jest';
  const files = {
    'package.json': JSON.stringify({ name: 'app' }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src', 'test'] }),
    'jest.config.json': JSON.stringify({
      transform: { '\\.ts$': transformer },
      moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
      cacheDirectory: 'node_modules/.cache/jest',
      watchman: false,
    }),
    'vitest.config.mjs': `${withTenon ? "import tenon from '@tenon/compiler/vite';" : ''}
export default { plugins: [${withTenon ? 'tenon()' : ''}], test: { globals: true } };`,
    'node_modules/.keep': '',
    'src/clock.ts': 'export interface Clock {\n  now(): number;\n}\n',
    'src/main.ts': `${wiring(0, count, withTenon, '.')}console.log('total ' + root.total());\n`,
    'test/unit.test.ts': `${wiring(count - 1, count, withTenon, '../src')}test('one', () => expect(root.total()).toBe(1));\n`,
  };
  for (let i = 0; i < count; i++) files[`src/service${i}.ts`] = service(i, count, size > 3);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
  }
  return { edited: join(dir, `src/service${count - 1}.ts`), total: count };
}
