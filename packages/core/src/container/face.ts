/**
 * The class that users know as `Container`. It has the public members and no others, so that a subclass can have any
 * member of its own. The work is done by a `RootScope`.
 */
import { isObject } from '../model/types';
import { RootScope } from './container';
import type { NestedScope } from './scope';
import type { ContainerOptions, ScopeOptions } from './settings';

/** Other packages, and other copies of this one, know a container by this key. */
export const ROOT: unique symbol = Symbol.for('tenon.container');

/** A singleton's `Scope` is its container, which therefore has these methods of a scope too. */
const OF_A_SCOPE = ['set', 'run', 'bind', 'hold'] as const;

const FORWARDED = [
  ...OF_A_SCOPE,
  ...(['tryGet', 'getAll', 'getAsync', 'has', 'create', 'buildUp', 'runInScope', 'dispose'] as const),
  ...(['register', 'override', 'append', 'collection', 'decorate', 'initialize', 'scan', 'discover'] as const),
  ...(['fillMissing', 'use', 'diagnose', 'inspect', 'verify', 'start', 'dryRun'] as const),
] as const;

export type Forwarded = (typeof FORWARDED)[number];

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

  /** Each request calls this, and the engine cannot inline the function that the forwarded methods share. */
  createScope(options?: ScopeOptions): NestedScope {
    return this[ROOT].createScope(options);
  }

  createChild(): Container {
    return faceOf(this[ROOT].createChild());
  }

  fork(): Container {
    return faceOf(this[ROOT].fork());
  }

  /** A fork with other options, for `tenon check --profile`. */
  [Symbol.for('tenon.forkWith')](changes: ContainerOptions): Container {
    return faceOf(this[ROOT].fork(changes));
  }
}

function attach(face: Container, root: RootScope): Container {
  root.face = face;
  root.asDependency = (): object => {
    // A service that asks for `Scope` must not get a subclass's own `run` or `set`.
    const isScope = !('tag' in face) && OF_A_SCOPE.every((name) => isInherited(face, name));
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

for (const name of FORWARDED) {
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
  define(Symbol.asyncDispose, function (this: RootScope): Promise<void> {
    return this.dispose();
  });
}
