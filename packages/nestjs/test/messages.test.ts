import { Catch, Controller, Inject, Injectable, Scope, SetMetadata, UseFilters, UseGuards } from '@nestjs/common';
import { ModulesContainer, NestFactory, REQUEST } from '@nestjs/core';
import { ClientProxyFactory, EventPattern, MessagePattern } from '@nestjs/microservices';
import { TenonModule } from '@tenon/nestjs';
import { Observable, firstValueFrom, lastValueFrom, of } from 'rxjs';
import { toArray } from 'rxjs/operators';
import { DenyAll, QUIET, UnitOfWork, makeContainer, rootOf, until } from './support';

const LOOPBACK = { options: { host: '127.0.0.1', port: 0 } };
/** Before 11.1.4, NestJS does not say which microservices an app has. */
const knowsServers = 'getRpcTargetRegistry' in ModulesContainer.prototype;

@Catch()
class Excuse {
  catch() {
    return of('sorry');
  }
}

@Injectable({ scope: Scope.REQUEST })
class Sender {
  constructor(@Inject(REQUEST) readonly request: any) {}
}

class Receipt {
  constructor(readonly sender: Sender) {}
}

function makeWorker() {
  const { container, journal } = makeContainer();
  container.register(Receipt).scoped();
  const slow: { proceed?: () => void } = {};

  @Controller()
  class PerMessage {
    constructor(
      readonly unit: UnitOfWork,
      readonly receipt: Receipt,
      readonly sender: Sender,
    ) {}
    @MessagePattern('write') write(row: string) {
      this.unit.write(row);
      if (row === 'throw') throw new Error('no luck');
      return row;
    }
    @MessagePattern('excused') @UseFilters(Excuse) excused() {
      throw new Error(this.unit.write('half'));
    }
    @MessagePattern('refused') @UseGuards(DenyAll) refused() {}
    @MessagePattern('same') same() {
      return [this.receipt.sender === this.sender, this.sender.request.data, this.unit.work.name];
    }
    @MessagePattern('slow') async slow() {
      await new Promise<void>((resolve) => (slow.proceed = resolve));
      return this.unit.write('slow');
    }
    @EventPattern('happened') first() {
      this.unit.write('first');
    }
    @EventPattern('happened') async second(row: string) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      if (this.unit.write(row) === 'throw') throw new Error('no luck');
    }
  }

  @Controller()
  class Shared {
    @MessagePattern('ambient') async ambient(row: string) {
      container.get(UnitOfWork).write(row);
      return (await container.getAsync(Receipt)).sender.request.data;
    }
    @MessagePattern('stream') stream() {
      return new Observable((subscriber) => {
        subscriber.next(container.get(UnitOfWork).write('a'));
        setTimeout(
          () => (subscriber.next(container.get(UnitOfWork).work.outcome ?? 'open'), subscriber.complete()),
          10,
        );
      });
    }
  }

  const bridge = TenonModule.forRoot({ container, imports: [Sender], exports: [UnitOfWork, Receipt] });
  const root = rootOf({ imports: [bridge], providers: [Sender], controllers: [PerMessage, Shared] });
  return { root, journal, slow };
}

async function standalone(root: any) {
  const app = await NestFactory.createMicroservice(root, { ...QUIET, ...LOOPBACK });
  await app.listen();
  return { app, service: app };
}

async function hybrid(root: any, inheritAppConfig: boolean) {
  const app = await NestFactory.create(root, QUIET);
  const service = app.connectMicroservice(LOOPBACK, { inheritAppConfig });
  await app.init();
  await app.startAllMicroservices();
  return { app, service };
}

const APPS: [string, (root: any) => Promise<any>][] = [
  ['a microservice', standalone],
  ['an HTTP app with a microservice', (root) => hybrid(root, false)],
  ['an HTTP app with a microservice that inherits its settings', (root) => hybrid(root, true)],
];

if (knowsServers) {
  describe.each(APPS)('in %s', (_, start) => {
    const { root, journal, slow } = makeWorker();
    let [app, client]: any[] = [];
    beforeAll(async () => {
      const started = await start(root);
      app = started.app;
      const { port } = started.service.unwrap().address();
      client = ClientProxyFactory.create({ options: { host: '127.0.0.1', port } });
    });
    afterAll(() => client.close());
    const send = (pattern: string, data: string) =>
      firstValueFrom(client.send(pattern, data)).catch(({ message }) => `error: ${message}`);

    test.each([
      ['write', 'a', 'a', ['a'], 'completed'],
      ['ambient', 'a', 'a', ['a'], 'completed'],
      ['same', 'a', [true, 'a', 'the message same'], [], 'completed'],
      ['write', 'throw', 'error: Internal server error', [], 'failed'],
      ['write', 'conflict', 'error: Internal server error', [], 'failed'],
      ['excused', 'a', 'sorry', [], 'failed'],
      ['refused', 'a', 'error: Forbidden resource', [], 'failed'],
    ])('the message %s with %s answers %j', async (pattern, data, answer, committed, outcome) => {
      expect(await send(pattern, data)).toEqual(answer);
      // The commit comes before the answer.
      expect(journal.committed).toEqual(committed);
      expect((await journal.take()).outcomes).toEqual([outcome]);
    });

    test('the scope lasts as long as a stream', async () => {
      expect(await lastValueFrom(client.send('stream', '').pipe(toArray()))).toEqual(['a', 'open']);
      expect(await journal.take()).toEqual({ committed: ['a'], outcomes: ['completed'] });
    });

    test.each([
      ['second', ['first', 'second'], 'completed'],
      ['throw', [], 'failed'],
    ])('the handlers of an event with %s commit together or not at all', async (data, committed, outcome) => {
      client.emit('happened', data);
      expect(await journal.take()).toEqual({ committed, outcomes: [outcome] });
    });

    test('shutdown waits for a message in flight', async () => {
      void send('slow', '');
      await until(() => slow.proceed);
      const closed = app.close();
      await new Promise((resolve) => setTimeout(resolve, 50));
      expect(journal.outcomes).toEqual([]);
      slow.proceed!();
      await closed;
      expect(journal.outcomes).toHaveLength(1);
    });
  });
} else {
  test('a handler of messages that needs a scoped service is refused at boot', async () => {
    await expect(standalone(makeWorker().root)).rejects.toThrow(/PerMessage needs the scoped.*to 11\.1\.4 or later/s);
  });
}

test.each([
  ['a WebSocket gateway', SetMetadata('websockets:is_gateway', true), () => {}],
  ['the processor of a queue', SetMetadata('bullmq:processor_metadata', {}), () => {}],
  ['a scheduled task', () => {}, SetMetadata('SCHEDULER_TYPE', 1)],
])('%s that needs a scoped service at any depth is refused at boot', async (role, onClass: any, onMethod: any) => {
  @Injectable()
  class Orders {
    constructor(readonly unit: UnitOfWork) {}
  }
  @onClass
  class Entry {
    constructor(readonly orders: Orders) {}
    @onMethod run() {}
  }
  const bridge = TenonModule.forRoot({ container: makeContainer().container, exports: [UnitOfWork] });
  const root = rootOf({ imports: [bridge], providers: [Entry, Orders] });
  const error = await NestFactory.createApplicationContext(root, QUIET).catch((thrown) => thrown);
  expect(error.diagnostics).toMatchObject([
    {
      message: `Entry needs the scoped UnitOfWork, but is ${role}, whose work gets no scope.`,
      path: [{ name: 'Entry' }, { name: 'Orders' }, { name: 'UnitOfWork' }],
    },
  ]);
});
