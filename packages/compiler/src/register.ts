/** Runs TypeScript files with their metadata: `node --import @tenon/compiler/register main.ts`. */
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { registerWithBun } from './hosts/bun';
import { hookRuntime } from './hosts/node';
import { printTenonErrorsPlainly } from './hosts/uncaught';

// The program may change its folder before it has loaded all its files.
if (process.env.TENON_PROJECT) process.env.TENON_PROJECT = resolve(process.env.TENON_PROJECT);
process.setSourceMapsEnabled(true);
// Bun takes Node's hooks, and never calls them.
if (process.versions.bun) registerWithBun();
else hookRuntime(pathToFileURL(join(__dirname, 'hooks.mjs')));
printTenonErrorsPlainly();
