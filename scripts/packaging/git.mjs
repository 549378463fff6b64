import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root } from '../lib/workspace.mjs';
import { app } from './app.mjs';

describe('from the git URL of the last commit', () => {
  const { run } = app('from git', `npm install "git+${pathToFileURL(root).href.replace(/\/$/, '')}"`);

  test('npm ci accepts the lock file', async () =>
    assert.match(await run('npm ci --dry-run'), /^(added|up to date|changed)/m));
});
