// How each contender is used, as TypeScript source. Each gets the fastest way that it documents.
//
//   decorator, parameter, body   what it adds to a class
//   wire                         the statements that set the container up
//   get, prefetch                an expression for a service; one for a function that gives the service
//   enter, getIn, leave          opens a scope; an expression for a service in it; one that ends it
//   route, server                its own way to serve a request, if it has one
//   styles                       what takes the place of those in a case that asks for a style
import { fieldOf } from './graphs.mjs';

const lines = (graph, write) => graph.map(write).join('\n');
const having = (graph, lifetime) => graph.filter((each) => each.lifetime === lifetime);
const capital = (word) => word[0].toUpperCase() + word.slice(1);

const interfaceOf = (name) => `I${name}`;

function byHand(graph, name) {
  const { lifetime, deps } = graph.find((each) => each.name === name);
  return lifetime === 'transient' ? `new ${name}(${deps.map((dep) => byHand(graph, dep))})` : fieldOf(name);
}

const declareByHand = (graph, lifetime) =>
  lines(
    having(graph, lifetime),
    ({ name, deps }) => `const ${fieldOf(name)} = new ${name}(${deps.map(fieldOf).join(', ')});`,
  );

const hand = {
  name: 'By hand',
  wire: (graph) => declareByHand(graph, 'singleton'),
  get: (name, graph) => byHand(graph, name),
  prefetch: (name) => `() => ${fieldOf(name)}`,
  enter: (graph) => declareByHand(graph, 'scoped'),
  getIn: (name, graph) => byHand(graph, name),
  leave: (graph) => graph.flatMap(({ name, disposable }) => (disposable ? `${fieldOf(name)}.dispose()` : [])).join(),
};

const tenon = {
  name: 'Tenon',
  packages: ['@tenon/core'],
  compiler: 'tenon',
  imports: `import { Container, factory } from '@tenon/core';`,
  wire: (graph) => `const container = new Container();
${lines(graph, ({ name, lifetime }) => `container.register(${name}).${lifetime}();`)}`,
  get: (name) => `container.get(${name})`,
  prefetch: (name) => `container.get(factory(${name}))`,
  enter: () => 'const scope = container.createScope();',
  getIn: (name) => `scope.get(${name})`,
  leave: () => 'scope.dispose()',
  styles: {
    injectable: {
      imports: `import { Container } from '@tenon/core';\nimport { Injectable } from '@tenon/decorators';`,
      decorator: ({ lifetime }) => `@Injectable({ lifetime: '${lifetime}' })`,
      wire: (graph) =>
        `const container = new Container();\n${lines(graph, ({ name }) => `container.register(${name});`)}`,
    },
    interfaces: {
      wire: (graph) => `const container = new Container();
${lines(graph, ({ name, lifetime }) => `container.register<${interfaceOf(name)}>().to(${name}).${lifetime}();`)}`,
      get: (name) => `container.get<${interfaceOf(name)}>()`,
    },
    verified: { finish: 'container.verify();' },
    discovered: {
      imports: `import { Container } from '@tenon/core';\nimport { Injectable } from '@tenon/decorators';`,
      decorator: ({ lifetime }) => `@Injectable({ lifetime: '${lifetime}' }) export`,
      wire: () => 'const container = new Container().discover();',
    },
  },
  route: (name) => `import { inject, requestScope } from '@tenon/express';
app.use(requestScope(container));
app.get('/', inject((handler: ${name}) => () => answer(handler), [${name}]));`,
};

const tenonWithLists = {
  ...tenon,
  name: 'Tenon, no compiler',
  compiler: undefined,
  wire: (graph) => `const container = new Container();
${lines(graph, ({ name, lifetime, deps }) => `container.register(${name}, [${deps}]).${lifetime}();`)}`,
  styles: {
    interfaces: {
      imports: `import { Container, token } from '@tenon/core';`,
      wire: (graph) => `const container = new Container();
${lines(graph, ({ name }) => `const ${fieldOf(name)} = token('${name}');`)}
${lines(graph, ({ name, lifetime, deps }) => `container.register(${fieldOf(name)}).to(${name}, [${deps.map(fieldOf)}]).${lifetime}();`)}`,
      get: (name) => `container.get(${fieldOf(name)})`,
    },
    verified: tenon.styles.verified,
  },
};

const deepkit = {
  name: 'Deepkit',
  packages: ['@deepkit/injector'],
  compiler: 'deepkit',
  mixes: false,
  styles: {
    interfaces: {
      imports: `import { InjectorContext, provide } from '@deepkit/injector';`,
      wire: (graph) => `const injector = InjectorContext.forProviders([
${lines(graph, ({ name }) => `provide<${interfaceOf(name)}>(${name}),`)}
]).getRootInjector();`,
      get: (name) => `injector.get<${interfaceOf(name)}>()`,
    },
  },
  disposes: false,
  imports: `import { InjectorContext } from '@deepkit/injector';`,
  wire(graph) {
    // It lets nothing unscoped depend on what is scoped.
    const scope = having(graph, 'scoped').length ? `, scope: 'request'` : '';
    const options = { singleton: '', scoped: scope, transient: `, transient: true${scope}` };
    return `const context = InjectorContext.forProviders([
${lines(graph, ({ name, lifetime }) => `{ provide: ${name}${options[lifetime]} },`)}
]);
const injector = context.getRootInjector();`;
  },
  get: (name) => `injector.get(${name})`,
  prefetch: (name) => `injector.getResolver(${name})`,
  enter: () => `const scope = context.createChildScope('request');`,
  getIn: (name) => `scope.get(${name})`,
};

const typedInject = {
  name: 'typed-inject',
  packages: ['typed-inject'],
  mixes: false,
  imports: `import { createInjector, Scope } from 'typed-inject';`,
  body: ({ deps }) => `static inject = [${deps.map((dep) => `'${dep}'`)}] as const;`,
  wire: (graph) => `let injector = createInjector();
${lines(typedInject.shared(graph), (each) => `injector = injector${typedInject.provide(each)};`)}
const container = injector;`,
  shared: (graph) => (having(graph, 'scoped').length ? having(graph, 'singleton') : graph),
  provide: ({ name, lifetime }) =>
    `.provideClass('${name}', ${name}, Scope.${lifetime === 'transient' ? 'Transient' : 'Singleton'})`,
  get: (name) => `container.resolve('${name}')`,
  enter: (graph) => `const scope = container.createChildInjector();
const inner = scope${lines(
    graph.filter(({ lifetime }) => lifetime !== 'singleton'),
    typedInject.provide,
  )};`,
  getIn: (name) => `inner.resolve('${name}')`,
  leave: () => 'scope.dispose()',
};

const inversify = {
  name: 'Inversify',
  packages: ['inversify'],
  disposes: false,
  imports: `import { Container, inject, injectable } from 'inversify';`,
  decorator: () => '@injectable()',
  parameter: (name) => `@inject(${name})`,
  wire: (graph, { strict }) => `const container = new Container({ jitless: ${!!strict} });
${lines(graph, ({ name, lifetime }) => `container.bind(${name}).toSelf().in${lifetime === 'scoped' ? 'Request' : capital(lifetime)}Scope();`)}`,
  get: (name) => `container.get(${name})`,
  styles: {
    interfaces: {
      parameter: (name) => `@inject('${name}')`,
      wire: (graph) => `const container = new Container({ jitless: false });
${lines(graph, ({ name }) => `container.bind('${name}').to(${name}).inSingletonScope();`)}`,
      get: (name) => `container.get('${name}')`,
    },
  },
  // Its request scope lasts for one get(). A scope that outlives that takes a child container, which is slower.
  enter: () => '',
  getIn: (name) => `container.get(${name})`,
};

const tsyringe = {
  name: 'tsyringe',
  packages: ['tsyringe'],
  reflects: true,
  imports: `import 'reflect-metadata';\nimport { container, injectable, Lifecycle } from 'tsyringe';`,
  decorator: () => '@injectable()',
  wire: (graph) =>
    lines(graph, ({ name, lifetime }) => {
      const lifecycle = lifetime === 'scoped' ? 'ContainerScoped' : capital(lifetime);
      return `container.register(${name}, { useClass: ${name} }, { lifecycle: Lifecycle.${lifecycle} });`;
    }),
  get: (name) => `container.resolve(${name})`,
  styles: {
    interfaces: {
      imports: `import 'reflect-metadata';\nimport { container, inject, injectable } from 'tsyringe';`,
      parameter: (name) => `@inject('${name}')`,
      wire: (graph) => lines(graph, ({ name }) => `container.registerSingleton('${name}', ${name});`),
      get: (name) => `container.resolve('${name}')`,
    },
  },
  enter: () => 'const scope = container.createChildContainer();',
  getIn: (name) => `scope.resolve(${name})`,
  leave: () => 'scope.dispose()',
};

const awilix = {
  name: 'awilix',
  packages: ['awilix'],
  imports: `import { asClass, createContainer } from 'awilix';`,
  wire: (graph) => `const container = createContainer({ injectionMode: 'CLASSIC' });
container.register({
${lines(graph, ({ name, lifetime, disposable }) => `${fieldOf(name)}: asClass(${name}).${lifetime}()${disposable ? '.disposer((it) => it.dispose())' : ''},`)}
});`,
  get: (name) => `container.resolve('${fieldOf(name)}')`,
  enter: () => 'const scope = container.createScope();',
  getIn: (name) => `scope.resolve('${fieldOf(name)}')`,
  leave: () => 'scope.dispose()',
};

const NEST_SCOPES = { singleton: 'DEFAULT', scoped: 'REQUEST', transient: 'TRANSIENT' };

const nest = {
  name: 'NestJS',
  packages: ['@nestjs/core'],
  reflects: true,
  disposes: false,
  browser: false,
  mixes: false,
  imports: `import 'reflect-metadata';
import { Controller, Get, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { ContextIdFactory, NestFactory } from '@nestjs/core';`,
  decorator: ({ lifetime }) => `@Injectable({ scope: Scope.${NEST_SCOPES[lifetime]} })`,
  wire: (graph) => `@Module({ providers: [${graph.map(({ name }) => name)}] }) class App {}
const context = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });`,
  get: (name, graph) => (graph.at(-1).lifetime === 'singleton' ? `context.get(${name})` : nest.getIn(name, graph, '')),
  styles: {
    interfaces: {
      parameter: (name) => `@Inject('${name}')`,
      wire: (
        graph,
      ) => `@Module({ providers: [${graph.map(({ name }) => `{ provide: '${name}', useClass: ${name} }`)}] }) class App {}
const context = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });`,
      get: (name) => `context.get('${name}')`,
    },
  },
  enter: () => 'const id = ContextIdFactory.create();',
  getIn: (name, _, id = ', id') => `await context.resolve(${name}${id})`,
  server: (graph, name) => `@Controller() class Routes {
  constructor(private readonly handler: ${name}) {}
  @Get() get() { return answer(this.handler); }
}
@Module({ providers: [${graph.map((each) => each.name)}], controllers: [Routes] }) class App {}
const nest = await NestFactory.create(App, { logger: false, abortOnError: false, bodyParser: false });
await nest.init();
export const app = nest.getHttpAdapter().getInstance();`,
};

export const CONTENDERS = {
  hand,
  tenon,
  lists: tenonWithLists,
  deepkit,
  'typed-inject': typedInject,
  inversify,
  tsyringe,
  awilix,
  nest,
};
