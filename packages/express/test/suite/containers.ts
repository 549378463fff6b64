import type { Container } from '@tenon/core';
import { Controller, controllers, Get, inject, requestScope, scopeOf } from '@tenon/express';
import express from 'express';
import { gate, idle, newContainer, serve, Session, setUp, until } from './support';

describe('mounted more than once', () => {
  test('one container gives one scope, which each middleware drains', async () => {
    const { app, container, scopes } = setUp();
    const inner = requestScope(container);
    app.use((_req, _res, next) => (container.get(Session), next()), scopes);
    const sub = express().use(
      inner,
      inject((session: Session) => () => session === Session.all[0]),
    );
    expect((await (await serve(app.use('/sub', sub))).call('/sub')).body).toBe(true);
    await inner.drain();
    expect(Session.all).toMatchObject([{ disposals: 1 }]);
    await scopes.drain();
  });

  test("a sub-app's container has a scope of its own, and the outer app gets its own back", async () => {
    const outer = setUp();
    const inner = setUp();
    const seen: Session[] = [];
    const note = () => inject((session: Session) => (_req, _res, next) => (seen.push(session), next()));
    inner.app.use(note(), (req, _res, next) => {
      seen.push(outer.container.get(Session), inner.container.get(Session), scopeOf(req, outer.container).get(Session));
      next();
    });
    outer.app.use(note(), inner.app, note());
    await (await serve(outer.app)).call('/');
    expect(seen.map((session) => Session.all.indexOf(session))).toEqual([0, 1, 0, 1, 0, 0]);
    await outer.scopes.drain();
    expect(Session.all).toMatchObject([{ disposals: 1 }, { disposals: 1 }]);
  });
});

describe('the option "container"', () => {
  interface Tenant {
    name: string;
  }

  @Controller()
  class Home {
    constructor(private readonly tenant: Tenant) {}
    @Get('/controller')
    show() {
      return this.tenant.name;
    }
  }

  function tenantOf(root: Container, name: string) {
    const child = root.createChild();
    child.register<Tenant>().toValue({ name });
    return child;
  }

  test('serves each tenant from its own child, even one that is added later', async () => {
    const root = newContainer();
    const model = tenantOf(root, 'model');
    const tenants: Record<string, Container> = { a: tenantOf(root, 'a') };
    const { app } = setUp({ container: (req) => tenants[req.query.tenant as string] }, model);
    app.use(controllers(model, [Home]));
    app.get(
      '/inject',
      inject((tenant: Tenant) => () => tenant.name),
    );
    const { call } = await serve(app);
    expect((await call('/controller?tenant=a')).body).toBe('a');
    expect((await call('/controller?tenant=b')).body.message).toContain('chosen for the request is undefined');

    tenants.b = root.createChild();
    tenants.b
      .register<Tenant>()
      .toAsyncFactory(async () => ({ name: 'b' }))
      .scoped();
    for (const path of ['/controller', '/inject']) {
      for (const name of ['b', 'a']) expect((await call(`${path}?tenant=${name}`)).body).toBe(name);
    }
  });

  test('can be async, and drain() waits for a request whose client left meanwhile', async () => {
    const root = newContainer();
    const lookup = gate();
    let asked = false;
    const choose = async () => ((asked = true), await lookup.opened, tenantOf(root, 'a'));
    const { app, scopes } = setUp({ container: choose }, root);
    app.use(inject((_session: Session, tenant: Tenant) => () => tenant.name));
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => asked);
    await hangUp();
    const drained = scopes.drain();
    idle().then(lookup.open);
    await drained;
    expect(Session.all).toMatchObject([{ disposals: 1, outcome: 'aborted' }]);
  });

  test.each<[string, (root: Container) => any, string]>([
    ['throws', () => JSON.parse('{'), 'JSON'],
    ['rejects', () => Promise.reject(new Error('no such tenant')), 'no such tenant'],
    [
      'gives a broken child',
      (root) => {
        const child = root.createChild();
        child.register(Home);
        return child;
      },
      'missing-binding',
    ],
    [
      'gives a disposed child',
      async (root) => {
        const child = root.createChild();
        await child.dispose();
        return child;
      },
      'scope-disposed',
    ],
  ])('fails the request if it %s', async (_name, choose, message) => {
    const root = newContainer();
    const { app, scopes } = setUp({ container: () => choose(root) }, root);
    const { status, body } = await (await serve(app)).call('/');
    expect([status, body.message]).toEqual([500, expect.stringContaining(message)]);
    await scopes.drain();
  });
});
