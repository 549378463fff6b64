// What a root gets in place of the things that only its own platform has. Since the wiring may depend on them, each
// says once, on stderr, that it was used.
import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { isOfAnotherRuntime } from './specifiers';

const told = new Set<string>();

function tellOnce(note: string): void {
  if (!told.has(note)) console.error(`tenon: ${note}`);
  told.add(note);
}

/** An object that makes each member when it is first read. It is never taken for a promise. */
function withMembers<T extends object>(target: T, make: (name: string) => unknown): T {
  const members = new Map<string, unknown>();
  return new Proxy(target, {
    get(_, name) {
      if (typeof name === 'symbol' || name === 'then' || name in target) return Reflect.get(target, name);
      if (!members.has(name)) members.set(name, make(name));
      return members.get(name);
    },
  });
}

/** A value that can be read from, called and constructed. */
function placeholder(): unknown {
  return withMembers(function () {
    return placeholder();
  }, placeholder);
}

function exportOf(name: string): unknown {
  if (name === 'env') return withMembers({}, (variable) => process.env[variable] ?? placeholder());
  // A class has to be a plain one, since a subclass would inherit every member of a placeholder.
  return /^[A-Z]/.test(name) ? { [name]: class {} }[name] : placeholder();
}

const modules = new Map<string, object>();

export function moduleFor(specifier: string): object {
  if (isOfAnotherRuntime(specifier)) {
    tellOnce(
      `Node has no module "${specifier}", so its exports are placeholders. Its env has this process's variables.`,
    );
  }
  if (!modules.has(specifier)) modules.set(specifier, withMembers({ __esModule: true }, exportOf));
  return modules.get(specifier)!;
}

/** `import.meta.env` as Vite makes it, from the variables of this process and the `.env` files of the mode. */
function readEnv(): object {
  const MODE = process.env.MODE || 'production';
  const DEV = MODE === 'development' || MODE === 'test';
  const files = ['.env', '.env.local', `.env.${MODE}`, `.env.${MODE}.local`].filter((file) => existsSync(file));
  const fromFiles = files.map((file) => parseEnv(readFileSync(file, 'utf8').replace(/^\ufeff/, '')));
  tellOnce(`import.meta.env is that of the mode "${MODE}". Set the variable MODE to check another.`);
  return Object.assign({ BASE_URL: '/', SSR: false }, ...fromFiles, process.env, { MODE, DEV, PROD: !DEV });
}

let env: object | undefined;

export function extendImportMeta(meta: object): void {
  Object.defineProperty(meta, 'env', { get: () => (env ??= readEnv()), configurable: true });
  Object.assign(meta, {
    glob() {
      throw new Error(
        'Only Vite can run import.meta.glob, so the services that it would find cannot be checked here. Call container.verify() in a test under Vitest.',
      );
    },
  });
}
