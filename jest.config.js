/** @type {import('jest').Config} */
module.exports = {
  testEnvironment: 'node',
  testMatch: ['<rootDir>/{packages,examples}/*/test/**/*.test.ts', '<rootDir>/docs/test/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/'],
  modulePathIgnorePatterns: [
    '<rootDir>/.cache/',
    '<rootDir>/benchmarks/',
    '<rootDir>/examples/next/',
    '<rootDir>/.stryker-tmp/',
    '/fixtures/.*package\\.json$',
  ],
  // Tests run against the source, so an edit needs no build.
  moduleNameMapper: {
    '^@tenon/([^/]+)$': '<rootDir>/packages/$1/src/index.ts',
    '^@tenon/([^/]+)/([^/.]+)$': '<rootDir>/packages/$1/src/$2.ts',
  },
  transform: {
    // Tests and examples are compiled by Tenon, and then by ts-jest. The packages ship without metadata.
    '\\.ts$': ['<rootDir>/scripts/jest-transform.js', { exclude: ['/packages/[^/]+/src/'] }],
  },
  // Many tests start a real compiler, server or browser, on a machine that may be busy.
  testTimeout: 120_000,
  // A worker's heap can pass a gigabyte. On a busy machine, Node takes longer to free that than the default of 500 ms.
  workerGracefulExitTimeout: 10_000,
};
