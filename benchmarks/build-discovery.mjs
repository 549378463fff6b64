// Turns the project of build-project.mjs into ones whose classes are annotated.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LIFETIMES = { store: 'singleton', rules: 'singleton', events: 'singleton', service: '', controller: '' };

function edit(file, change) {
  writeFileSync(file, change(readFileSync(file, 'utf8')));
}

const featuresIn = (dir) => readdirSync(join(dir, 'src')).filter((name) => name.startsWith('feature'));

/** Marks every service `@Injectable`. The project still registers them by hand. */
export function annotate(dir) {
  for (const feature of featuresIn(dir)) {
    for (const [part, lifetime] of Object.entries(LIFETIMES)) {
      const mark = `@Injectable(${lifetime && `{ lifetime: '${lifetime}' }`})\nexport class`;
      edit(
        join(dir, 'src', feature, `${part}.ts`),
        (text) => `import { Injectable } from '@tenon/decorators';\n${text.replace('export class', mark)}`,
      );
    }
  }
}

/** Replaces the registrations of an annotated project with one `discover()`. The number of files stays the same. */
export function useDiscovery(dir) {
  for (const feature of featuresIn(dir)) writeFileSync(join(dir, 'src', feature, 'wiring.ts'), 'export {};\n');
  edit(join(dir, 'src/main.ts'), (text) =>
    text.replace(/^(import \{ )?wire\d+.*\n/gm, '').replace('new Container()', 'new Container().discover()'),
  );
}
