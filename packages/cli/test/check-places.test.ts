import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { start, write } from '../../compiler/test/support';
import { bin, project } from './support';

const PROJECT = {
  'package.json': { name: 'app' },
  'tsconfig.json': {
    compilerOptions: { target: 'es2022', lib: ['esnext'], module: 'node20', types: [], strict: true },
  },
};

test('a fault spans the parameter, property or registration to edit, and the terminal shows that line', async () => {
  const app = project({
    ...PROJECT,
    'src/base.ts': `export interface Audit { a: 1 }\nexport class Base {\n\tconstructor(readonly audit: Audit) {}\n}`,
    'src/container.ts': `import { Container, token } from '@tenon/core';
      import { PropertyInject } from '@tenon/decorators';
      import { Base } from './base.js';
      interface A { a: 1 } interface B { b: 1 } interface C { c: 1 } interface D { d: 1 }
      class Session {}
      class Heir extends Base {}
      class Orders {
        @PropertyInject() b!: B;
        constructor(
          session: Session,
          private readonly a: A,
        ) {}
      }
      class Safe {
        // @ts-ignore
        @PropertyInject() private session!: Session;
      }
      class Options { constructor(deps: { session: Session; d: D }) {} }
      class Cache { constructor(session: Session) {} }
      const container = new Container();
      container.register(Session).scoped();
      for (const cls of [Heir, Orders, Safe, Options]) container.register(cls);
      container.register(token<object>('made')).toFactory((session: Session, c: C) => ({}));
      container
        .register(Cache)
        .singleton();
      container.register(Heir).named('twin').asFallback();
      container.register<Date>().toValue(new Date());
      container.register<Date>().toValue(new Date(0));
      export default container;`,
  });
  const { diagnostics } = JSON.parse((await app.tenon('check', 'src/container.ts', '--format', 'json')).stdout);
  const textOf = ({ file, line, column, endLine, endColumn }) => {
    const lines = app
      .read(file)
      .split('\n')
      .slice(line - 1, endLine);
    lines.push(lines.pop()!.slice(0, endColumn - 1));
    return lines
      .join('')
      .slice(column - 1)
      .replace(/ {2,}/g, '');
  };
  expect(diagnostics.map(({ code, span }) => `${code}: ${textOf(span)}`).sort()).toEqual([
    'captive-dependency: register(Cache).singleton()',
    'duplicate-binding: register<Date>().toValue(new Date(0))',
    'inaccessible-property: @PropertyInject() private session!: Session;',
    'missing-binding: @PropertyInject() b!: B;',
    'missing-binding: c: C',
    'missing-binding: d: D',
    'missing-binding: private readonly a: A',
    'missing-binding: readonly audit: Audit',
  ]);
  expect((await app.tenon('check', 'src/container.ts')).stdout).toContain(
    [
      'src/base.ts:3:14: error: missing-binding: nothing is registered for Audit.',
      '',
      '  3 | constructor(readonly audit: Audit) {}',
      '    |             ~~~~~~~~~~~~~~~~~~~~~',
    ].join('\n'),
  );
});

test("--watch reports after each edit, in the form that the docs' task for VS Code reads", async () => {
  const tasks = JSON.parse(readFileSync(join(__dirname, 'fixtures/vscode/tasks.json'), 'utf8'));
  const { pattern, background } = tasks.tasks[0].problemMatcher;
  const root = (more: string) =>
    `import { Container } from '@tenon/core';\nimport { Orders, type Mailer } from './orders.js';
     const container = new Container(); container.register(Orders); ${more}\nexport default container;`;
  const { dir } = project({
    ...PROJECT,
    'src/orders.ts': `export interface Mailer { send(): void }\nexport class Orders { constructor(mailer: Mailer) {} }`,
    'src/container.ts': root(''),
  });
  const watching = start(dir, [bin, ...tasks.tasks[0].command.split(' ').slice(2)]);
  async function problems() {
    const lines = (await watching.until(new RegExp(background.endsPattern, 'm'))).split('\n');
    expect(lines.filter((line) => new RegExp(background.beginsPattern).test(line))).toHaveLength(1);
    return lines.flatMap((line) => {
      const match = new RegExp(pattern.regexp).exec(line);
      const fields = ['file', 'line', 'column', 'endLine', 'endColumn', 'severity', 'code'];
      return match ? [fields.map((field) => match[pattern[field]]).join(' ')] : [];
    });
  }

  let last: string[] | undefined;
  /** A save that comes while the disk is being looked at can be reported twice. */
  async function nextProblems() {
    const before = last;
    do last = await problems();
    while (last.join() === before?.join());
    return last;
  }
  function save(name: string, text: string) {
    write(dir, '.saving', text);
    renameSync(join(dir, '.saving'), join(dir, name));
  }

  expect(await nextProblems()).toEqual(['src/orders.ts 2 35 2 49 error missing-binding']);
  save('src/container.ts', root('container.register<Mailer>().toValue({ send() {} });'));
  expect(await nextProblems()).toEqual([]);
  save('src/main.ts', `import container from './container.js';\ncontainer.get<Date>();`);
  expect(await nextProblems()).toEqual(['src/main.ts 2 11 2 22 error missing-binding']);
  save('src/orders.ts', 'export class Orders {(');
  expect(await nextProblems()).toEqual([expect.stringMatching(/^src\/orders.ts 1 \d+ 1 \d+ error not-loaded$/)]);
});
