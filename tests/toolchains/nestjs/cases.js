// NestJS's command line, on a project that is laid out as `nest new` does it.
const assert = require('node:assert/strict');
const { existsSync, mkdtempSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');

const APP = {
  'package.json': { name: 'app', scripts: { build: 'nest build', start: 'nest start' } },
  'tsconfig.json': {
    compilerOptions: {
      module: 'nodenext',
      target: 'ES2022',
      rootDir: 'src',
      baseUrl: '.',
      outDir: 'dist',
      paths: { '@lib/*': ['./src/lib/*'] },
      types: ['node'],
      isolatedModules: true,
      incremental: true,
      tsBuildInfoFile: 'dist/build.tsbuildinfo',
      declaration: true,
      skipLibCheck: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  },
  'tsconfig.build.json': { extends: './tsconfig.json', exclude: ['node_modules', 'test', 'dist'] },
  'nest-cli.json': { sourceRoot: 'src', compilerOptions: { assets: ['**/*.hbs'], plugins: ['@nestjs/swagger'] } },
  'test/app.e2e-spec.ts': 'export {};',
  'src/mail.hbs': 'Hello',
  'src/lib/item.dto.ts': 'export class ItemDto { name!: string }',
  'src/lib/clocks.ts': `
    export interface Early { hour: number }
    export interface Late { hour: number }`,
  'src/lib/choice.ts': `export type { Early as Clock } from './clocks';`,
  'src/lib/alarm.ts': `
    import type { Clock } from '@lib/choice';
    import { ItemDto } from '@lib/item.dto';
    export class Alarm {
      readonly item = new ItemDto();
      constructor(readonly clock: Clock) {}
    }`,
  'src/items.controller.ts': `
    import { Controller, Get } from '@nestjs/common';
    import { Alarm } from '@lib/alarm';
    import { ItemDto } from '@lib/item.dto';
    @Controller('items')
    export class ItemsController {
      constructor(readonly alarm: Alarm) {}
      @Get() find(): ItemDto { return this.alarm.item; }
    }`,
  'src/main.ts': `
    import { Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import * as tenon from '@tenon/modules';
    import { TenonModule } from '@tenon/nestjs';
    import { Alarm } from '@lib/alarm';
    import type { Early, Late } from '@lib/clocks';
    import { ItemDto } from '@lib/item.dto';
    import { ItemsController } from './items.controller';

    @tenon.Module({
      providers: [Alarm, tenon.provide<Early>().toValue({ hour: 6 }), tenon.provide<Late>().toValue({ hour: 23 })],
    })
    class Moved {}

    @Module({ imports: [TenonModule.forRoot({ module: Moved, exports: [Alarm] })], controllers: [ItemsController] })
    class AppModule {}

    NestFactory.createApplicationContext(AppModule, { logger: ['error'] }).then((app) => {
      const schema = Object.keys((ItemDto as any)._OPENAPI_METADATA_FACTORY?.() ?? {});
      const response = Reflect.getMetadata('swagger/apiResponse', ItemsController.prototype.find)?.[200].type.name;
      console.log('alarm at', app.get(ItemsController).alarm.clock.hour, 'with', schema.join(), 'of', response);
    });`,
};

function writeApp(project) {
  // The Swagger plugin writes wrong imports in a folder whose name is not ASCII.
  project.dir = mkdtempSync(join(project.home, 'app-'));
  project.write(APP);
  // The webpack builder bundles each package that it does not see in this folder.
  symlinkSync(join(project.home, 'node_modules'), join(project.dir, 'node_modules'));
  const { version } = require(require.resolve('typescript/package.json', { paths: [project.home] }));
  if (parseInt(version) >= 6) project.edit('tsconfig.json', (text) => text.replace('"baseUrl": ".",', ''));
}

async function setUp(project, compilerOptions = {}) {
  writeApp(project);
  const config = APP['nest-cli.json'];
  project.write({ 'nest-cli.json': { ...config, compilerOptions: { ...config.compilerOptions, ...compilerOptions } } });
  return project.run('tenon init');
}

const chooseLate = (project) => project.edit('src/lib/choice.ts', (text) => text.replace('Early', 'Late'));
const RUN = 'node dist/main';

exports.cases = [
  {
    name: 'nest build keeps aliases, assets and the Swagger plugin, and follows a type in an incremental build',
    async run(project) {
      await setUp(project);
      await project.run('nest build');
      assert.equal(await project.run(RUN), 'alarm at 6 with name of ItemDto\n');
      assert.ok(existsSync(join(project.dir, 'dist/mail.hbs')));
      await project.run('nest build');
      chooseLate(project);
      await project.run('nest build');
      assert.equal(await project.run(RUN), 'alarm at 23 with name of ItemDto\n');
    },
  },
  {
    name: 'the plugin may come after the Swagger plugin',
    async run(project) {
      await setUp(project, { plugins: ['@nestjs/swagger', '@tenon/compiler/nest'] });
      assert.match(await project.run('nest start'), /alarm at 6 with name of ItemDto/);
    },
  },
  {
    name: 'nest start --watch follows a type in another file',
    async run(project) {
      await setUp(project);
      const watcher = project.start('nest start --watch');
      await project.until(() => watcher.output, 'alarm at 6');
      chooseLate(project);
      await project.until(() => watcher.output, 'alarm at 23 with name of ItemDto');
    },
  },
  {
    name: 'discover() finds a class that is added while nest start --watch runs, and a bad path fails the build',
    async run(project) {
      await setUp(project);
      const job = (name) => `
        import { Injectable } from '@tenon/decorators';
        @Injectable() export class ${name} {}`;
      project.write({
        'src/jobs/first.ts': job('First'),
        'src/main.ts': `
          import { Container } from '@tenon/core';
          const { nodes } = new Container().discover('./jobs').inspect();
          console.log('found', nodes.map(({ name }) => name).join());`,
      });
      const watcher = project.start('nest start --watch');
      await project.until(() => watcher.output, 'found First');
      project.write({ 'src/jobs/second.ts': job('Second') });
      await project.until(() => watcher.output, 'found First,Second');
      project.edit('src/main.ts', (text) => text.replace('./jobs', './jbos'));
      await project.until(() => watcher.output, 'invalid-discovery');
      await project.stop();
      assert.match(await project.output('nest build'), /invalid-discovery.*Found 1 (compilation )?error/s);
    },
  },
  {
    name: 'an incremental build from before the plugin is not taken for current',
    async run(project) {
      writeApp(project);
      await project.run('nest build');
      await project.run('tenon init');
      assert.match(await project.output('nest build'), /invalid-setup: the output is from a build .*Fix: build again/s);
      await project.run('nest build');
      assert.match(await project.run(RUN), /alarm at 6/);
    },
  },
  {
    name: 'the webpack builder works, and its watcher follows a type in another file',
    async run(project) {
      await setUp(project, { builder: 'webpack' });
      const watcher = project.start('nest start --watch');
      await project.until(() => watcher.output, 'alarm at 6 with name');
      chooseLate(project);
      await project.until(() => watcher.output, 'alarm at 23 with name');
    },
  },
  {
    name: 'the swc builder is refused, by tenon init and by the app',
    async run(project) {
      assert.match(await setUp(project, { builder: 'swc' }), /has the builder "swc".*set "builder": "tsc"/s);
      project.edit('tsconfig.json', (text) => text.replace('"rootDir": "src",', ''));
      await project.run('nest build');
      assert.match(await project.output(RUN), /compiler-not-applied.*with its tsc builder/s);
    },
  },
];
