/**
 * A library's class has no metadata, and a file that imports only its type knows it by an id such as
 * `@nestjs/jwt#JwtService`. This joins the two, where that package does export that very class.
 */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Container, Key, Resolvable } from '@tenon/core';
import { KeyView, isClass, summaryOf } from '@tenon/core/internal';
import type { Class } from '@tenon/modules/internal';
import type { Import } from './options';

function missingKeysOf(container: Container): Key[] {
  const keys: Key[] = [];
  container
    .fork()
    .fillMissing((key) => void keys.push(key))
    .diagnose();
  return keys;
}

function isExportedBy(specifier: string, cls: Class): boolean {
  return [resolve('package.json'), resolve(process.argv[1] ?? '')].some((from) => {
    try {
      return createRequire(from)(specifier)[cls.name] === cls;
    } catch {
      // The type then stays missing, and the error says how to list its class.
      return false;
    }
  });
}

/** Gives the same imports, of which a library's class also answers to the id that the container asks for. */
export function withLibraryIds(imports: readonly Import[], container: Container): readonly Import[] {
  const isBare = (key: unknown): key is Class => isClass(key) && !summaryOf(key).location;
  if (!imports.some(({ key }) => isBare(key))) return imports;
  const ids = missingKeysOf(container).flatMap((key) => (isClass(key) ? [] : KeyView.of(key, 'a missing key').ids));
  const keyOf = (cls: Class): Resolvable<unknown> => {
    const id = ids.find((each) => {
      const [specifier, name] = each.split('#');
      return name === cls.name && !specifier.includes(':') && isExportedBy(specifier, cls);
    });
    return id ? KeyView.declare(cls, id) : cls;
  };
  return imports.map((each) => (isBare(each.key) ? { ...each, key: keyOf(each.key) } : each));
}
