import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import tenon from './scripts/lib/lint-rules.mjs';

/** The folders of a package, in order. A folder imports only from itself and those before it. */
const LAYERS = {
  core: [
    'model',
    'runtime',
    'diagnostics',
    'explain/misuse',
    'read',
    'catalog',
    'plan',
    'checks',
    'explain',
    'inspect',
    'container',
    'request',
  ],
  compiler: ['facts', 'read', 'emit', 'cache', 'pipeline', 'hosts'],
};

/** The packages that each package's source may import. */
const USES = {
  core: [],
  decorators: ['core'],
  compiler: ['core'],
  modules: ['core', 'decorators'],
  express: ['core', 'decorators', 'modules'],
  fastify: ['core'],
  fetch: ['core'],
  nestjs: ['core', 'decorators', 'modules', 'express', 'fastify'],
  cli: ['core', 'compiler'],
};

export default tseslint.config(
  {
    ignores: [
      '**/dist/',
      '**/fixtures/',
      '**/.cache/',
      '**/.next/',
      '**/next-env.d.ts',
      'coverage/',
      'reports/',
      '.stryker-tmp/',
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    plugins: { tenon },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      'tenon/reasoned-disable': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['{packages,examples}/*/src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    rules: {
      'tenon/one-way-imports': ['error', { layers: LAYERS, uses: USES }],
      complexity: ['error', { max: 14, variant: 'modified' }],
    },
  },
  {
    files: ['**/*.{js,cjs,mjs}'],
    rules: { 'no-undef': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    // Tests and benchmarks declare services for their shape alone, and wire them wrongly on purpose.
    files: ['**/test/**', 'benchmarks/**'],
    rules: {
      'no-unused-private-class-members': 'off',
      '@typescript-eslint/ban-ts-comment': ['error', { 'ts-expect-error': false }],
      '@typescript-eslint/no-empty-object-type': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-namespace': 'off',
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-this-alias': 'off',
      '@typescript-eslint/no-unsafe-function-type': 'off',
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
);
