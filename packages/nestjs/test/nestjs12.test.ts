import { describeBridge } from './suite';

// The suite and the package both get the real NestJS 12, as they would in a project that has it installed.
beforeAll(async () => {
  const nest = await import(require.resolve('../../../scripts/fixtures/nestjs12/index.mjs'));
  jest.doMock('@nestjs/common', () => nest.common);
  jest.doMock('@nestjs/core', () => nest.core);
  jest.doMock('@nestjs/core/router/request/request-constants.js', () => nest.requestConstants);
  jest.doMock('@nestjs/platform-express', () => nest.platformExpress);
  jest.doMock('@nestjs/testing', () => nest.testing);
});

test('this is NestJS 12', () => {
  expect(require('@nestjs/core').NestApplicationContext.prototype).toHaveProperty('runShutdownSequence');
});

describeBridge();
