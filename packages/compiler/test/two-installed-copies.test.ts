import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { compilers } from './compile';
import { GLOBALS, project, repository, tsconfig } from './support';

test('a class that one installed copy of Tenon marks resolves in another', async () => {
  const app = project({
    'package.json': { name: 'app' },
    'tsconfig.json': tsconfig(),
    'src/globals.d.ts': GLOBALS,
    'src/plugin/greeter.ts': `import { Container, type Lazy } from '@tenon/core';
      import { Injectable, Named, PropertyInject } from '@tenon/decorators';
      export const OtherContainer: unknown = Container;
      export interface Clock { now: string }
      @Injectable({ lifetime: 'singleton' })
      export class Greeter {
        @PropertyInject() @Named('word') word!: string;
        constructor(readonly clock: Lazy<Clock>) {}
      }`,
    'src/main.ts': `import { Container } from '@tenon/core';
      import { Greeter, OtherContainer, type Clock } from './plugin/greeter.js';
      const container = new Container();
      container.register<Clock>().toValue({ now: 'noon' });
      container.register<string>().toValue('hello').named('word');
      container.register(Greeter);
      const greeter = container.get(Greeter);
      console.log(OtherContainer === Container, greeter.word, greeter.clock.value.now, greeter === container.get(Greeter));`,
  });
  for (const folder of ['src', 'dist']) {
    for (const part of ['core/dist', 'core/package.json', 'decorators/dist', 'decorators/package.json']) {
      cpSync(join(repository, 'packages', part), join(app.dir, folder, 'plugin/node_modules/@tenon', part), {
        recursive: true,
      });
    }
  }
  compilers['tenon build'](app.dir);
  expect(await app.node(['dist/main.js'])).toEqual({ code: 0, stdout: 'false hello noon true\n', stderr: '' });
});
