/**
 * The class that users know as `Container`. It has the public members and no others, so that a subclass can have any
 * member of its own. The work is done by a `RootScope`.
 */
import { isObject } from '../model/types';
import type { Container as PublicContainer, ContainerOptions, Scope } from './api';
import { RootScope } from './container';

/** Other packages, and other copies of this one, know a container by this key. */
export const ROOT: unique symbol = Symbol.for('tenon.container');

type Method = Exclude<keyof PublicContainer | keyof Scope, symbol | 'tag' | 'get' | 'createChild' | 'fork'>;

/** A singleton's `Scope` is its container, which therefore has these methods of a scope too. */
const OF_A_SCOPE = { set: true, run: true, bind: true, hold: true } as const;

/** A record, so that a public method that is missing here does not compile. */
const FORWARDED: Record<Method, true> = {
  ...OF_A_SCOPE,
  tryGet: true,
  getAll: true,
  getAsync: true,
  has: true,
  create: true,
  buildUp: true,
  createScope: true,
  runInScope: true,
  dispose: true,
  register: true,
  override: true,
  append: true,
  collection: true,
  decorate: true,
  initialize: true,
  scan: true,
  discover: true,
  fillMissing: true,
  use: true,
  diagnose: true,
  inspect: true,
  verify: true,
  start: true,
  dryRun: true,
};

export class Container {
  declare readonly [ROOT]: RootScope;

  constructor(options?: ContainerOptions) {
    attach(this, new RootScope(options));
  }

  /** `Container` itself goes by the brand, so that it works across copies of the package. */
  static [Symbol.hasInstance](value: unknown): boolean {
    if (!isObject(value)) return false;
    return this === Container ? ROOT in value : Object.prototype.isPrototypeOf.call(this.prototype, value);
  }

  get(request?: unknown): unknown {
    return this[ROOT].find(arguments.length, request);
  }

  createChild(): Container {
    return faceOf(this[ROOT].createChild());
  }

  fork(): Container {
    return faceOf(this[ROOT].fork());
  }
}

function attach(face: Container, root: RootScope): Container {
  root.face = face;
  root.asDependency = (): object => {
    // One who asks for a `Scope` must not get a subclass's own `run` or `set`.
    const isScope = !('tag' in face) && Object.keys(OF_A_SCOPE).every((name) => isInherited(face, name));
    const scope = isScope ? face : Object.create(Container.prototype, { [ROOT]: { value: root } });
    root.asDependency = (): object => scope;
    return scope;
  };
  return Object.defineProperty(face, ROOT, { value: root });
}

function isInherited(face: Container, name: string): boolean {
  return Reflect.get(face, name) === Reflect.get(Container.prototype, name);
}

export function faceOf(root: RootScope): Container {
  return attach(Object.create(Container.prototype), root);
}

function define(key: PropertyKey, value: unknown): void {
  Object.defineProperty(Container.prototype, key, { value, writable: true, configurable: true });
}

for (const name of Object.keys(FORWARDED) as Method[]) {
  const methods = {
    [name](this: Container, ...args: unknown[]): unknown {
      const root = this[ROOT];
      const result: unknown = Reflect.apply(root[name], root, args);
      return result === root ? this : result;
    },
  };
  define(name, methods[name]);
}

// Not every browser has the symbol yet.
if (Symbol.asyncDispose) {
  define(Symbol.asyncDispose, function (this: PublicContainer): Promise<void> {
    return this.dispose();
  });
}
