import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Container } from '@tenon/core';
import { Injectable } from '@tenon/decorators';
import { Controller, Get, controllers, mountApp, requestScope, type RequestContext } from '@tenon/express';
import { Module, createApp, discover } from '@tenon/modules';
import express, { type RequestHandler } from 'express';
import { thrown } from '../../core/test/support';

let made = 0;

@Controller('/count')
class Counting {
  private readonly serial = ++made;
  @Get() show() {
    return this.serial;
  }
}

@Controller('/url')
class PerRequest {
  constructor(private readonly context: RequestContext) {}
  @Get() show() {
    return this.context.req.originalUrl;
  }
}

@Injectable({ profile: 'development' })
@Controller('/debug')
class Debug {
  @Get() show() {
    return 'debug';
  }
}

/** The body of each path, or its status if that is not 200. */
async function answers(handlers: RequestHandler[], ...paths: string[]) {
  const server = express().use(handlers).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    const results: unknown[] = [];
    for (const path of paths) {
      const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`);
      results.push(response.ok ? (await response.text()).replaceAll('"', '') : response.status);
    }
    return results;
  } finally {
    server.close().closeAllConnections();
  }
}
const routes = (container: Container) => [requestScope(container), controllers(container)];

test('controllers(container) routes those that were found, each with the longest lifetime that is safe', async () => {
  made = 0;
  const container = new Container().discover([Counting, PerRequest, Debug]);
  expect(await answers(routes(container), '/count', '/count', '/url?a', '/url?b', '/debug')).toEqual([
    '1',
    '1',
    '/url?a',
    '/url?b',
    404,
  ]);
});

test("it routes a parent's too, and follows the profiles", async () => {
  const child = new Container({ profiles: ['development'] })
    .discover([Debug])
    .createChild()
    .discover([Debug, PerRequest]);
  expect(await answers(routes(child), '/debug', '/url')).toEqual(['debug', '/url']);
});

test('it routes to what replaces a found controller', async () => {
  const container = new Container({ profiles: ['development'] }).discover([Debug]);
  container.override(Debug).toValue({ show: () => 'fake' });
  expect(await answers(routes(container), '/debug')).toEqual(['fake']);
});

test('it throws where routes overlap', () => {
  @Controller('/count')
  class Rival {
    @Get() show() {}
  }
  expect(thrown(() => controllers(new Container().discover([Rival, Counting]))).message).toContain(
    'Rival.show would never run, because Counting.show already answers GET /count',
  );
});

test('it throws if there is none', () => {
  expect(thrown(() => controllers(new Container())).message).toMatch(/^invalid-route[^]*discover\(\)/);
});

test("a module's discover() gives it controllers, under the app's profiles", async () => {
  @Module({ providers: [discover([PerRequest, Debug, Counting])], controllers: [Counting] })
  class AppModule {}
  await using plain = await createApp(AppModule);
  await using development = await createApp(AppModule, { profiles: ['development'] });
  expect(plain.controllers.map(({ cls }) => cls)).toEqual([Counting, PerRequest]);
  expect(await answers([mountApp(development)], '/url', '/debug')).toEqual(['/url', 'debug']);
});
