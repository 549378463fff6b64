import type { Batch, Class } from '../model/binding';
import type { SourceLocation } from '../model/metadata';
import { notASource } from '../explain/misuse/searches';
import { dataOf, isClass } from '../read/classes';
import { leadingKey, toClass, toFunction } from '../read/requests';
import { Builder } from './builder';

/** A plain function has a prototype too. One with no methods is taken for a helper, unless it is listed by itself. */
function isDeclaredClass(value: unknown): value is Class {
  if (!isClass(value)) return false;
  return (
    !!dataOf(value) ||
    /^class\b/.test(Function.prototype.toString.call(value)) ||
    Reflect.ownKeys(value.prototype).length > 1
  );
}

const isNamespace = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  ('__esModule' in value || String((value as Record<symbol, unknown>)[Symbol.toStringTag]) === 'Module');

function canHoldClasses(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Promise);
}

/** The classes in arrays, module namespaces and records of namespaces, each once. */
export function classesIn(sources: readonly unknown[], at: SourceLocation | undefined, method = 'scan'): Class[] {
  const classes = new Set<Class>();
  const seen = new Set<object>();
  const visit = (source: unknown, depth: number): void => {
    if (isClass(source)) return void classes.add(source);
    if (!canHoldClasses(source)) throw notASource(source, method, at);
    if (seen.has(source)) return;
    seen.add(source);
    if (Array.isArray(source)) return source.forEach((each) => visit(each, 0));
    // The result of a glob has modules under their paths. Other objects among a module's exports are just data.
    const isRecord = depth === 0 && !isNamespace(source);
    for (const value of Object.values(source)) {
      const isPlain = canHoldClasses(value) && !Array.isArray(value);
      if (isDeclaredClass(value) || isNamespace(value) || (isRecord && isPlain)) visit(value, depth + 1);
    }
  };
  for (const source of sources) visit(source, 0);
  return [...classes];
}

export class ScanBuilder extends Builder {
  private change(method: string, changes: (batch: Batch) => Partial<Batch>): this {
    const binding = this.edit(method);
    binding.batch = { ...binding.batch!, ...changes(binding.batch!) };
    return this;
  }

  private target(method: string, target: Batch['targets'][number]): this {
    return this.change(method, ({ targets }) => ({ targets: [...targets, target] }));
  }

  implementing(...args: unknown[]): this {
    const key = leadingKey(args, 1, 'implementing', this.binding.location);
    return this.change('implementing', ({ implementing }) => ({ implementing: [...implementing, key] }));
  }

  where(keep: unknown): this {
    return this.change('where', ({ filters }) => ({
      filters: [...filters, toFunction(keep, 'where()', this.binding.location)],
    }));
  }

  except(...given: unknown[]): this {
    const classes = given.map((each) => toClass(each, 'except()', this.binding.location));
    return this.change('except', ({ filters }) => ({
      filters: [(cls): boolean => !classes.includes(cls), ...filters],
    }));
  }

  override named(name: unknown): this {
    return typeof name === 'function'
      ? this.change('named', () => ({ nameOf: name as Batch['nameOf'] }))
      : super.named(name);
  }

  asSelf(): this {
    return this.target('asSelf', 'self');
  }

  asInterfaces(): this {
    return this.target('asInterfaces', 'interfaces');
  }

  asCollection(): this {
    return this.target('asCollection', 'collection');
  }

  asDecorators(): this {
    return this.target('asDecorators', 'decorators');
  }
}
