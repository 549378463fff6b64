import { ApolloDriver } from '@nestjs/apollo';
import { Inject, Injectable, UseGuards, Scope, type INestApplication } from '@nestjs/common';
import { NestFactory, REQUEST } from '@nestjs/core';
import { Args, GraphQLModule, Mutation, Query, Resolver, Subscription } from '@nestjs/graphql';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { TenonModule } from '@tenon/nestjs';
import { DenyAll, QUIET, UnitOfWork, makeContainer, post, rootOf } from './support';

const typeDefs = `
  type Query { same: Boolean }
  type Mutation { write(row: String): String, ambient: String, fail: String, refused: String }`;

@Injectable({ scope: Scope.REQUEST })
class Visitor {
  constructor(@Inject(REQUEST) readonly request: unknown) {}
}

class Greeter {
  constructor(readonly visitor: Visitor) {}
}

describe.each([
  ['Express', () => new ExpressAdapter()],
  ['Fastify', () => new FastifyAdapter()],
])('GraphQL on %s', (_, adapter) => {
  const { container, journal } = makeContainer();
  container.register(Greeter).scoped();
  let app: INestApplication;
  let url: string;

  @Resolver()
  class PerRequest {
    constructor(
      readonly unit: UnitOfWork,
      readonly greeter: Greeter,
      readonly visitor: Visitor,
    ) {}
    @Query('same') same() {
      return this.greeter.visitor === this.visitor && container.get(UnitOfWork) === this.unit;
    }
    @Mutation('write') write(@Args('row') row: string) {
      return this.unit.write(row);
    }
    @Mutation('fail') fail() {
      this.unit.write('half');
      throw new Error('no luck');
    }
    @Mutation('refused') @UseGuards(DenyAll) refused() {}
  }

  @Resolver()
  class Shared {
    @Mutation('ambient') ambient() {
      return container.get(UnitOfWork).write('ambient');
    }
  }

  beforeAll(async () => {
    const imports = [
      TenonModule.forRoot({ container, imports: [Visitor], exports: [UnitOfWork, Greeter] }),
      GraphQLModule.forRoot({ driver: ApolloDriver, playground: false, allowBatchedHttpRequests: true, typeDefs }),
    ];
    app = await NestFactory.create(rootOf({ imports, providers: [PerRequest, Shared, Visitor] }), adapter(), QUIET);
    await app.listen(0, '127.0.0.1');
    url = `${await app.getUrl()}/graphql`;
  });
  afterAll(() => app.close());

  async function send(...queries: string[]) {
    const operations = queries.map((query) => ({ query }));
    const { status, body } = await post(url, queries.length > 1 ? operations : operations[0]);
    const [{ data, errors = [] }] = [body].flat();
    return { status, data, errors: errors.map(({ message }: Error) => message), ...(await journal.take()) };
  }
  const failed = { committed: [], outcomes: ['failed'] };
  const DROPPED = 'Nothing was committed, since a field failed.';

  test('both sides share one instance for a request', async () => {
    expect(await send('{ same }')).toMatchObject({ data: { same: true }, outcomes: ['completed'] });
  });

  test.each([
    ['mutation { write(row: "a") }', { write: 'a' }],
    ['mutation { ambient }', { ambient: 'ambient' }],
    ['mutation { a: write(row: "a") b: write(row: "b") ambient }', { a: 'a', b: 'b', ambient: 'ambient' }],
    ['mutation { ...on Mutation { a: write(row: "a") b: write(row: "b") } }', { a: 'a', b: 'b' }],
  ])('%s commits all that it answers', async (query, data) => {
    expect(await send(query)).toEqual({
      status: 200,
      data,
      errors: [],
      committed: Object.values(data),
      outcomes: ['completed'],
    });
  });

  test('a batch of operations commits once', async () => {
    const { committed } = await send('mutation { write(row: "a") }', 'mutation { write(row: "b") }');
    expect(committed.sort()).toEqual(['a', 'b']);
  });

  test.each([
    ['mutation { fail }', 200, { fail: null }, ['no luck']],
    ['mutation { refused }', 200, { refused: null }, ['Forbidden resource']],
    ['mutation { write(row: "conflict") }', 200, { write: null }, ['conflict']],
    ['mutation { write(row: "a") fail }', 200, null, ['no luck', DROPPED]],
    ['mutation { fail write(row: "a") }', 200, null, ['no luck', DROPPED]],
    ['mutation { write(row: "a") refused }', 200, null, ['Forbidden resource', DROPPED]],
    ['mutation { a: write(row: "a") b: write(row: "conflict") }', 500, null, ['The request could not be committed.']],
  ])('%s commits nothing, and claims nothing', async (query, status, data, errors) => {
    expect(await send(query)).toEqual({ status, data, errors, ...failed });
  });
});

test('a resolver of subscriptions that needs a scoped service is refused at boot', async () => {
  @Resolver()
  class News {
    constructor(readonly unit: UnitOfWork) {}
    @Subscription('news') news() {}
  }
  const bridge = TenonModule.forRoot({ container: makeContainer().container, exports: [UnitOfWork] });
  await expect(NestFactory.create(rootOf({ imports: [bridge], providers: [News] }), QUIET)).rejects.toThrow(
    'News needs the scoped UnitOfWork, but is a resolver of GraphQL subscriptions, whose work gets no scope.',
  );
});
