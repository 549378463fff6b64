import { Body, Controller, Post, UseGuards, type MiddlewareConsumer } from '@nestjs/common';
import { NestFactory, REQUEST as NEST_REQUEST } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import type { RequestContext as ExpressContext } from '@tenon/express';
import { REQUEST } from '@tenon/fastify';
import { Inject, Injectable, Module, Scope, type ModuleRef } from '@tenon/modules';
import { TenonModule } from '@tenon/nestjs';
import { DenyAll, Journal, QUIET, UnitOfWork, post, rootOf, until } from './support';

const journal = new Journal();
let proceed: (() => void) | undefined;

@Injectable({ scope: Scope.REQUEST })
class Visitor {
  constructor(
    @Inject(REQUEST) readonly request: any,
    @Inject(NEST_REQUEST) readonly nestRequest: unknown,
    readonly express: ExpressContext,
  ) {}
}

class Ambient {
  constructor(readonly module: ModuleRef) {}
}

@Module({
  providers: [
    { provide: Journal, useValue: journal },
    { provide: UnitOfWork, useClass: UnitOfWork, scope: Scope.REQUEST },
    Visitor,
    Ambient,
  ],
})
class Moved {}

@Controller()
class Orders {
  constructor(
    readonly unit: UnitOfWork,
    readonly visitor: Visitor,
    readonly ambient: Ambient,
  ) {}
  @Post('write') write(@Body('row') row: string) {
    if (row === 'throw') throw new Error(this.unit.write(row));
    return [this.ambient.module.get(UnitOfWork).write(row)];
  }
  @Post('refused') @UseGuards(DenyAll) refused() {}
  @Post('slow') async slow() {
    await new Promise<void>((resolve) => (proceed = resolve));
    return [this.unit.write('slow')];
  }
  @Post('visitor') describe() {
    const { request, nestRequest, express } = this.visitor;
    express.beforeSend(() => journal.committed.push(express.name));
    expect(() => express.req).toThrow('read RequestContext.req in POST /visitor, which did not come through Express');
    return [request.headers.user, request === nestRequest, this.unit.work.header('User')];
  }
}

const bridge = TenonModule.forRoot({ module: Moved, exports: [UnitOfWork, Visitor, Ambient] });
class AppModule extends rootOf({ imports: [bridge], controllers: [Orders] }) {
  constructor(@Inject(Ambient) readonly ambient: Ambient) {
    super();
  }
  configure(consumer: MiddlewareConsumer) {
    const audit = (_req: unknown, _res: unknown, next: () => void) => {
      this.ambient.module.get(UnitOfWork).write('audit');
      next();
    };
    consumer.apply(audit).forRoutes('refused');
  }
}

describe.each([
  ['NestFactory', () => NestFactory.create(AppModule, new FastifyAdapter(), QUIET)],
  [
    '@nestjs/testing',
    async () => {
      const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
      return module.createNestApplication(new FastifyAdapter(), { logger: false });
    },
  ],
])('on Fastify, with %s', (_, create) => {
  let app: any;
  let url: string;
  beforeAll(async () => {
    app = await create();
    await app.listen(0, '127.0.0.1');
    url = await app.getUrl();
  });
  afterAll(() => app.close());

  test.each([
    ['/write', 'a', 201, ['a'], 'completed'],
    ['/write', 'throw', 500, [], 'failed'],
    ['/write', 'conflict', 500, [], 'failed'],
    ['/refused', 'a', 403, [], 'failed'],
  ])('%s with %s gives %d', async (path, row, status, committed, outcome) => {
    expect((await post(url + path, { row })).status).toBe(status);
    expect(await journal.take()).toEqual({ committed, outcomes: [outcome] });
  });

  test('concurrent requests each have a scope of their own', async () => {
    const rows = [...'abcdefghij'];
    const answers = await Promise.all(rows.map((row) => post(`${url}/write`, { row })));
    expect(answers.flatMap(({ body }) => body)).toEqual(rows);
    expect((await journal.take(rows.length)).committed.sort()).toEqual(rows);
  });

  test("a service gets Fastify's request, and one that was written for Express can commit", async () => {
    expect((await post(`${url}/visitor`)).body).toEqual(['ada', true, 'ada']);
    expect((await journal.take()).committed).toEqual(['POST /visitor']);
  });

  test('a handler whose client has left keeps its scope to the end', async () => {
    proceed = undefined;
    const client = new AbortController();
    const answer = post(`${url}/slow`, {}, client.signal).catch(() => 'left');
    await until(() => proceed);
    client.abort();
    expect(await answer).toBe('left');
    const server = app.getHttpServer();
    for (let open = 1; open > 0; await new Promise(setImmediate))
      open = await new Promise((resolve) => server.getConnections((_: unknown, count: number) => resolve(count)));
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(journal.outcomes).toEqual([]);
    proceed!();
    expect((await journal.take()).committed).toEqual(['slow']);
  });
});
