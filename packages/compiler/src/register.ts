/** Runs TypeScript files with their metadata: `node --import @tenon/compiler/register main.ts`. */
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hookRuntime } from './hosts/node';
import { printTenonErrorsPlainly } from './hosts/uncaught';

// The program may change its folder before it has loaded all its files.
if (process.env.TENON_PROJECT) process.env.TENON_PROJECT = resolve(process.env.TENON_PROJECT);
process.setSourceMapsEnabled(true);
hookRuntime(pathToFileURL(join(__dirname, 'hooks.mjs')));
printTenonErrorsPlainly();
