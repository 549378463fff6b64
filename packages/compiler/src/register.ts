/** Runs TypeScript files with their metadata: `node --import @tenon/compiler/register main.ts`. */
import { register } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hookRequire } from './hosts/require-hook';
import { printTenonErrorsPlainly } from './hosts/uncaught';

// The program may change its folder before it has loaded all its files.
if (process.env.TENON_PROJECT) process.env.TENON_PROJECT = resolve(process.env.TENON_PROJECT);
process.setSourceMapsEnabled(true);
register(pathToFileURL(join(__dirname, 'hooks.mjs')));
hookRequire();
printTenonErrorsPlainly();
