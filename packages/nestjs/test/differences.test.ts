// Both sides of some rows in the table of differences in docs/modules.md.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import * as nest from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as tenon from '@tenon/express';
import { Inject, createApp } from '@tenon/modules';
import express from 'express';
import { QUIET, rootOf } from './support';

const moduleOf = (metadata: object) => ({ module: class App {}, ...metadata });

function declareController({ Controller, Get, Post }: any) {
  @Controller('/')
  class Answers {
    @Post('/post') post() {
      return {};
    }
    @Get('/empty') empty() {}
    @Get('/text') text() {
      return 'hi';
    }
  }
  return Answers;
}

async function answersOf(port: number) {
  const ask = (path: string, method = 'GET') =>
    fetch(`http://127.0.0.1:${port}${path}`, { method, headers: { connection: 'close' } });
  const text = await ask('/text');
  const statuses = [(await ask('/post', 'POST')).status, (await ask('/empty')).status];
  return [...statuses, text.headers.get('content-type')!.split(';')[0], await text.text()];
}

test('the status of a POST and of an empty result, and a returned string', async () => {
  const theirs = await NestFactory.create(rootOf({ controllers: [declareController(nest)] }), QUIET);
  await theirs.listen(0, '127.0.0.1');
  const ours = await createApp(moduleOf({ controllers: [declareController(tenon)] }));
  const server = express().use(tenon.mountApp(ours)).listen(0, '127.0.0.1');
  ours.beforeClose(() => server.close());
  try {
    await once(server, 'listening');
    expect(await answersOf(theirs.getHttpServer().address().port)).toEqual([201, 200, 'text/html', 'hi']);
    expect(await answersOf((server.address() as AddressInfo).port)).toEqual([200, 204, 'application/json', '"hi"']);
  } finally {
    await Promise.all([theirs.close(), ours.close()]);
  }
});

test('a controller with no routes', async () => {
  @nest.Controller()
  class Theirs {}
  @tenon.Controller()
  class Ours {}
  const theirs = await (await NestFactory.create(rootOf({ controllers: [Theirs] }), QUIET)).init();
  expect(theirs.get(Theirs)).toBeInstanceOf(Theirs);
  await theirs.close();
  const ours = await createApp(moduleOf({ controllers: [Ours] }));
  expect(() => tenon.mountApp(ours)).toThrow('invalid-route: Ours has no routes.');
});

test('@Inject on a private property', async () => {
  class Reports {
    // @ts-expect-error
    @Inject('NAME') private name!: string;
  }
  const providers = [Reports, { provide: 'NAME', useValue: 'sales' }];
  const theirs = await NestFactory.createApplicationContext(rootOf({ providers }), QUIET);
  expect(theirs.get(Reports)).toEqual({ name: 'sales' });
  await expect(createApp(moduleOf({ providers }))).rejects.toMatchObject({ code: 'inaccessible-property' });
});

test('enableShutdownHooks([]), and get after close', async () => {
  const providers = [{ provide: 'NAME', useValue: 'sales' }];
  const listeners = process.listenerCount('SIGTERM');
  const ours = (await createApp(moduleOf({ providers }))).enableShutdownHooks([]);
  expect(process.listenerCount('SIGTERM')).toBe(listeners);
  const theirs = (await NestFactory.createApplicationContext(rootOf({ providers }), QUIET)).enableShutdownHooks([]);
  expect(process.listenerCount('SIGTERM')).toBe(listeners + 1);
  await Promise.all([theirs.close(), ours.close()]);
  expect(theirs.get('NAME')).toBe('sales');
  expect(() => ours.get('NAME')).toThrow('scope-disposed');
});
