import * as nest from '@nestjs/common';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { NestFactory } from '@nestjs/core';
import { JwtModule } from '@nestjs/jwt';
import type { JwtService } from '@nestjs/jwt';
import { Container, type Lazy } from '@tenon/core';
import { Inject, Injectable, Module, createApp, type ModuleRef } from '@tenon/modules';
import { TenonModule } from '@tenon/nestjs';
import { QUIET, rootOf } from './support';

const apps: { close(): Promise<void> }[] = [];
afterEach(async () => {
  for (const app of apps.splice(0)) await app.close();
});

async function boot(imports: unknown[], options: object = QUIET) {
  const app = await NestFactory.createApplicationContext(rootOf({ imports }), options);
  apps.push(app);
  return app;
}
const refusal = (...imports: unknown[]) => boot(imports).catch((error) => error.diagnostics[0]);

const config = () => ConfigModule.forRoot({ ignoreEnvFile: true, load: [() => ({ shop: 'Tools' })] });

class Settings {
  constructor(@Inject(ConfigService) readonly config: ConfigService) {}
}
@Module({ providers: [Settings], exports: [Settings] })
class SettingsModule {}

describe('a promised module', () => {
  test.each([
    ['by itself', config],
    ['behind a module that passes it on', () => rootOf({ imports: [config()], exports: [ConfigModule] })],
    ['behind a forwardRef', () => nest.forwardRef(() => passing)],
  ])('crosses %s', async (_, entry) => {
    const app = await boot([TenonModule.forRoot({ module: SettingsModule, imports: [entry()], exports: [Settings] })]);
    expect(app.get(Settings).config.get('shop')).toBe('Tools');
  });
  const passing = rootOf({ imports: [config()], exports: [ConfigModule] });

  test('crosses to a container', async () => {
    const container = new Container();
    container.register(Settings).singleton();
    const app = await boot([TenonModule.forRoot({ container, imports: [config()] })]);
    expect(container.get(Settings).config).toBe(app.get(ConfigService));
  });

  test('fails the boot if it rejects', async () => {
    const imports = [config(), Promise.reject(new Error('no settings'))];
    await expect(boot([TenonModule.forRoot({ module: SettingsModule, imports })])).rejects.toThrow('no settings');
  });
});

describe("a library's class crosses with its module", () => {
  @Injectable()
  class Decorated {
    constructor(readonly config: ConfigService) {}
  }
  class ByTypeAlone {
    constructor(
      readonly jwt: JwtService,
      readonly later: Lazy<JwtService>,
    ) {}
  }

  test('to a service that has the class, and to one that has only its type', async () => {
    const module = { module: class Moved {}, providers: [Decorated, ByTypeAlone] };
    const imports = [config(), JwtModule.register({ secret: 'test' })];
    const app = await boot([TenonModule.forRoot({ module, imports, exports: [Decorated, ByTypeAlone] })]);
    expect(app.get(Decorated).config.get('shop')).toBe('Tools');
    const { jwt, later } = app.get(ByTypeAlone);
    expect(later.value.verify(jwt.sign({ sub: 'ada' }))).toMatchObject({ sub: 'ada' });
  });

  test('and is not mistaken for another of its name', async () => {
    const stranger = new Function('return class JwtService {}')();
    const library = { module: class Other {}, providers: [stranger], exports: [stranger] };
    const module = { module: class Moved {}, providers: [ByTypeAlone] };
    expect((await refusal(TenonModule.forRoot({ module, imports: [library] }))).code).toBe('missing-binding');
  });
});

describe("NestJS's @Inject in a plain container", () => {
  class Repository {}
  class Rows {
    constructor(@nest.Inject('RowRepository') readonly rows: Repository) {}
  }
  const LINE = "write @Inject('RowRepository') there, with Inject from @tenon/decorators.";

  test('gets the line to write, in the error or else in a warning', async () => {
    const container = new Container();
    container.register(Rows).singleton();
    const byType = container.fork();
    byType.register(Repository).singleton();
    expect((await refusal(TenonModule.forRoot({ container, exports: [Rows] }))).fix).toBe(LINE);

    const warnings: string[] = [];
    const logger = { log() {}, error() {}, warn: (message: string) => warnings.push(message) };
    await boot([TenonModule.forRoot({ container: byType })], { logger });
    expect(warnings).toEqual([expect.stringContaining(LINE)]);
  });
});

describe('what Tenon lacks and NestJS has', () => {
  test('is reported with the entry to add', async () => {
    const InjectRepository = (entity: Function) => nest.Inject(`${entity.name}Repository`);
    @Injectable()
    class Rows {
      constructor(@InjectRepository(class Row {}) readonly rows: unknown) {}
    }
    const library = { module: class OrmModule {}, providers: [{ provide: 'RowRepository', useValue: [] }] };
    const bridge = TenonModule.forRoot({ module: { module: class Moved {}, providers: [Rows] } });
    expect(await refusal(library, bridge)).toMatchObject({
      message: 'nothing is registered for RowRepository.',
      hints: ["NestJS's OrmModule provides RowRepository."],
      fix: "add 'RowRepository' to the imports of TenonModule.forRoot().",
    });
  });

  test("a library's module in a module of Tenon's is sent to the bridge", async () => {
    await expect(createApp({ module: class Moved {}, imports: [JwtModule.register({}) as never] })).rejects.toThrow(
      /JwtModule, which has NestJS's @Module.*list it in the imports of TenonModule.forRoot\(\)/s,
    );
  });
});

describe('a second forRoot', () => {
  class Clock {}
  @Module({ providers: [Clock], exports: [Clock] })
  class ClockModule {}
  class Alarm {
    constructor(readonly clock: Clock) {}
  }
  const alarms = (...imports: any[]) => ({ module: class Alarms {}, imports, providers: [Alarm] });
  const clocks = () => TenonModule.forRoot({ module: ClockModule, exports: [Clock] });

  test('has a container of its own, which the error explains', async () => {
    expect(await refusal(clocks(), TenonModule.forRoot({ module: alarms() }))).toMatchObject({
      hints: ['Another TenonModule.forRoot() exports Clock. Each call makes a container of its own.'],
      fix: 'add Clock to the imports of TenonModule.forRoot(); or call forRoot() once, with a root module that imports both.',
    });
  });

  test('can import the first', async () => {
    const first = clocks();
    const app = await boot([first, TenonModule.forRoot({ module: alarms(), imports: [first], exports: [Alarm] })]);
    expect(app.get(Alarm).clock).toBe(app.get(Clock));
  });

  test('that loads the same module is warned of', async () => {
    const warnings: string[] = [];
    const logger = { log() {}, error() {}, warn: (message: string) => warnings.push(message) };
    await boot([clocks(), TenonModule.forRoot({ module: alarms(ClockModule) })], { logger });
    expect(warnings).toEqual([expect.stringContaining('Two calls of TenonModule.forRoot() each load ClockModule.')]);
  });
});

test("a module of Tenon's that only NestJS imports is refused", async () => {
  @Module({ providers: [class Job {}] })
  class JobsModule {}
  expect((await refusal(JobsModule, TenonModule.forRoot({ container: new Container() }))).message).toBe(
    "a NestJS module imports JobsModule, which has Tenon's @Module, so NestJS would take it for an empty one.",
  );
});

test("a start hook behind the bridge loads a module, which sees NestJS's providers and stops with the app", async () => {
  const log: unknown[] = [];
  class Plugin extends Settings {
    onApplicationBootstrap() {
      log.push(this.config.get('shop'));
    }
    onModuleDestroy() {
      log.push('stopped');
    }
  }
  class Host {
    constructor(readonly module: ModuleRef) {}
    onModuleInit() {
      return this.module.load({ module: class PluginModule {}, providers: [Plugin] });
    }
  }
  await boot([TenonModule.forRoot({ module: { module: class Moved {}, providers: [Host] }, imports: [config()] })]);
  await apps.pop()!.close();
  expect(log).toEqual(['Tools', 'stopped']);
});
