import { setImmediate as tick } from 'node:timers/promises';
import { Container, type Factory, type Owned } from '@tenon/core';
import { Journal } from './app/commands';

class Connection {
  closed = false;
  dispose() {
    this.closed = true;
  }
}

test('an instance in an outer scope is shared across inner ones', async () => {
  class Step {
    constructor(readonly connection: Connection) {}
  }

  const container = new Container();
  container.register(Connection).scoped('batch');
  container.register(Step).scoped();
  container.verify();

  const shared = await container.runInScope({ tag: 'batch' }, async (batch) => {
    const one = await batch.runInScope((scope) => scope.get(Step));
    const other = await batch.runInScope((scope) => scope.get(Step));
    expect(one).not.toBe(other);
    expect(one.connection).toBe(other.connection);
    expect(one.connection.closed).toBe(false);
    return one.connection;
  });
  expect(shared.closed).toBe(true);
});

describe('a plugin that is loaded after the start', () => {
  async function start() {
    const container = new Container();
    container.register(Journal).singleton();
    await container.start();
    return container;
  }

  test('is injected without being registered', async () => {
    const container = await start();
    const { default: Plugin } = require('./app/plugin') as typeof import('./app/plugin');
    container.create(Plugin).activate();
    expect(container.get(Journal).lines).toEqual(['hello']);
  });

  test('brings services of its own, which end with it', async () => {
    class SyncPlugin {
      constructor(
        readonly journal: Journal,
        readonly connection: Connection,
      ) {}
    }

    const container = await start();
    const child = container.createChild();
    child.register(Connection).singleton();
    const plugin = child.create(SyncPlugin);
    await child.dispose();

    expect(plugin.connection.closed).toBe(true);
    expect(plugin.journal).toBe(container.get(Journal));
    expect(container.has(Connection)).toBe(false);
  });
});

test('a worker has one scope for each job, disposed even if the job fails', async () => {
  interface Job {
    id: number;
  }
  const connections: Connection[] = [];
  class JobRunner {
    constructor(
      private readonly job: Job,
      private readonly connection: Connection,
    ) {}
    async run() {
      connections.push(this.connection);
      await tick();
      if (this.job.id === 2) throw new Error('job 2 failed');
      return this.job.id;
    }
  }

  const container = new Container();
  container.register<Job>().toScopeValue();
  container.register(Connection).scoped();
  container.register(JobRunner).scoped();
  container.verify();

  const work = (job: Job) =>
    container.runInScope((scope) => {
      scope.set<Job>(job);
      return scope.get(JobRunner).run();
    });
  const results = await Promise.allSettled([{ id: 1 }, { id: 2 }, { id: 3 }].map(work));

  expect(results).toMatchObject([{ value: 1 }, { reason: { message: 'job 2 failed' } }, { value: 3 }]);
  expect([...new Set(connections)]).toEqual([{ closed: true }, { closed: true }, { closed: true }]);
});

describe('a connection is disposed', () => {
  test('by the scope that it was made in', async () => {
    const container = new Container();
    container.register(Connection).scoped();
    expect(await container.runInScope((scope) => scope.get(Connection))).toEqual({ closed: true });
  });

  test('by nobody if it is externally owned', async () => {
    const container = new Container();
    container.register(Connection).scoped().externallyOwned();
    const connection = await container.runInScope((scope) => scope.get(Connection));
    await container.dispose();
    expect(connection.closed).toBe(false);
  });

  test('by its holder if that asks for Owned', async () => {
    class Poller {
      constructor(readonly connect: Factory<Owned<Connection>>) {}
    }

    const container = new Container();
    container.register(Connection).scoped();
    container.register(Poller).singleton();
    container.verify();

    const { connect } = container.get(Poller);
    const [one, other] = [connect(), connect()];
    const connection = one.value;
    await one.dispose();
    expect([connection.closed, other.value.closed]).toEqual([true, false]);
  });
});

describe("the request's tenant picks the connection", () => {
  class Db {
    constructor(readonly url: string) {}
  }
  class Notes {
    constructor(readonly db: Db) {}
  }

  test('through a scoped factory', async () => {
    interface Tenant {
      name: string;
    }

    const container = new Container();
    container.register<Tenant>().toScopeValue();
    container
      .register(Db)
      .toFactory((tenant: Tenant) => new Db(`${tenant.name}.db`))
      .scoped();
    container.register(Notes).scoped();
    container.verify();

    const request = (name: string) =>
      container.runInScope((scope) => {
        scope.set<Tenant>({ name });
        return scope.get(Notes).db.url;
      });
    expect(await Promise.all([request('acme'), request('globex')])).toEqual(['acme.db', 'globex.db']);
  });

  test('through a child container, which can be added while the app runs', async () => {
    const container = new Container();
    container.register(Db).withArguments({ url: 'shared.db' }).singleton();
    container.register(Notes).scoped();
    await container.start();

    function addTenant(name: string) {
      const tenant = container.createChild();
      tenant.override(Db).withArguments({ url: `${name}.db` });
      tenant.verify();
      return tenant;
    }
    const request = (from: Container) => from.runInScope((scope) => scope.get(Notes).db);

    const acme = addTenant('acme');
    const first = await request(acme);
    expect(first.url).toBe('acme.db');
    expect((await request(addTenant('globex'))).url).toBe('globex.db');
    expect(await request(acme)).toBe(first);
    expect((await request(container)).url).toBe('shared.db');
  });
});

test("a request's instance is the same however it is resolved, and no other request's", async () => {
  class UnitOfWork {}
  class Orders {
    constructor(readonly work: UnitOfWork) {}
  }
  class Audit {
    constructor(readonly work: Factory<UnitOfWork>) {}
  }

  const container = new Container();
  container.register(UnitOfWork).scoped();
  container.register(Orders);
  container.register(Audit).singleton();
  container.verify();

  const request = () =>
    container.runInScope(async (scope) => {
      const first = scope.get(UnitOfWork);
      await tick();
      const inTimer = await new Promise((resolve) => setTimeout(() => resolve(container.get(UnitOfWork))));
      return new Set([first, inTimer, container.get(Orders).work, container.get(Audit).work()]);
    });
  const [one, other] = await Promise.all([request(), request()]);
  expect([one.size, other.size, new Set([...one, ...other]).size]).toEqual([1, 1, 2]);
});
