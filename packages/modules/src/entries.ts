/** Reads the entries of a module's lists. What it throws completes "providers[0] of OrdersModule …". */
import { optional, type Resolvable } from '@tenon/core';
import {
  KeyView,
  className,
  isClass,
  kindOf,
  list,
  startProvider,
  type Binding,
  type Builder,
} from '@tenon/core/internal';
import { declarationOf, isDynamic } from './declarations';
import { unwrapForwardRef, toKey } from './keys';
import { adoptNestInjections, isNestModuleClass, leftoverOf, leftoverOfController } from './nest-leftovers';
import { lifetimeOfScope } from './nest-scopes';
import { builderFor, takeBinding } from './providers';
import { IMPORT_CYCLE, isObject, type Class } from './values';

export class BadEntry {
  constructor(
    readonly problem: string,
    readonly fix: string,
  ) {}
}

/** The fields that each kind of provider may have, besides `provide`. */
const FORMS: Record<string, readonly string[]> = {
  useClass: ['scope'],
  useValue: [],
  useFactory: ['inject', 'scope'],
  useExisting: [],
};

type Fields = Partial<Record<string, unknown>>;

const isBuilder = (entry: unknown): entry is Builder => isObject(entry) && 'binding' in entry && 'suppress' in entry;
const isCustom = (entry: unknown): entry is Fields => isObject(entry) && !isClass(entry) && 'provide' in entry;

function unexpected(entry: unknown, fix: string, field?: string): BadEntry {
  const problem = field ? `has ${kindOf(entry)} as its ${field}` : `is ${kindOf(entry)}`;
  return new BadEntry(problem, entry === undefined ? `${IMPORT_CYCLE} Break the cycle.` : fix);
}

/** Gives the class of a module, whether it is static or dynamic. */
export function readImport(entry: unknown): Class {
  const cls = isDynamic(entry) ? entry.module : entry;
  if (isClass(cls) && declarationOf(cls)) return cls;
  if (isClass(cls) && isNestModuleClass(cls)) {
    const fix =
      "if the module is yours, import Module from @tenon/modules there. A library's, such as one from @nestjs/*, stays in NestJS: list it in the imports of TenonModule.forRoot(), from @tenon/nestjs.";
    throw new BadEntry(`is ${className(cls)}, which has NestJS's @Module`, fix);
  }
  if (cls === undefined) {
    const problem = entry === undefined ? 'is undefined' : 'has a "module" that is undefined';
    throw new BadEntry(problem, `${IMPORT_CYCLE} Write forwardRef(() => TheModule).`);
  }
  // The class of a dynamic module needs no `@Module`.
  if (isClass(cls) && cls !== entry) return cls;
  if (isClass(cls)) {
    const fix =
      'if it is a provider, move it to providers, or import a module that exports it. If not, add @Module({}).';
    throw new BadEntry(`is ${className(cls)}, which is not a module`, fix);
  }
  if (isCustom(entry) || isBuilder(entry)) throw new BadEntry('is a provider, not a module', 'move it to providers.');
  const problem = cls === entry ? `is ${kindOf(entry)}` : `has a "module" that is ${kindOf(cls)}`;
  throw new BadEntry(problem, 'list a class that has @Module, or what its forRoot() returns.');
}

export function readProvider(entry: unknown): Binding {
  if (declarationOf(entry) ?? isDynamic(entry)) {
    const name = isClass(entry) ? `${className(entry)}, ` : '';
    throw new BadEntry(`is ${name}a module`, 'move it to imports.');
  }
  const binding = isBuilder(entry) ? takeBinding(entry) : isCustom(entry) ? readCustom(entry) : readClass(entry);
  const leftover = leftoverOf(binding);
  if (leftover) throw new BadEntry(leftover.problem, leftover.fix);
  adoptNestInjections(binding);
  return binding;
}

export function readController(entry: unknown): Binding {
  if (!isClass(entry)) throw unexpected(entry, 'list a class.');
  const leftover = leftoverOfController(entry);
  if (leftover) throw new BadEntry(leftover.problem, leftover.fix);
  return readProvider(entry).with({ longestSafeLifetime: true });
}

function readClass(entry: unknown): Binding {
  // The compiler passes `Repository<User>` as a key that carries the class.
  const binding = KeyView.accepts(entry) ? startProvider('provide', [entry]).binding : undefined;
  if (binding?.provider) return binding;
  const fix = 'list a class, an object such as { provide, useValue }, or provide<T>().to(Class).';
  throw binding
    ? new BadEntry(`is the key ${KeyView.ofBinding(binding).text}, with nothing that provides it`, fix)
    : unexpected(entry, fix);
}

function formOf(entry: Fields): string {
  const stated = Object.keys(FORMS).filter((form) => form in entry);
  const defined = stated.filter((form) => entry[form] !== undefined);
  const forms = defined.length ? defined : stated;
  if (forms.length !== 1) {
    const problem = forms.length ? `has ${list(forms)}` : 'does not say what provides it';
    throw new BadEntry(problem, 'give it one of useClass, useValue, useFactory and useExisting.');
  }
  const [form] = forms;
  const known = ['provide', form, ...FORMS[form]];
  const extra = Object.keys(entry).find((field) => !known.includes(field) && entry[field] !== undefined);
  if (extra === undefined) return form;
  const fix = extra === 'multi' ? 'use append(key) for a collection.' : `with ${form}, the fields are ${list(known)}.`;
  throw new BadEntry(`has the field ${JSON.stringify(extra)}`, fix);
}

function readKey(value: unknown, field: string): Resolvable<unknown> {
  const key = toKey(value);
  if (KeyView.accepts(key)) return key;
  throw unexpected(key, 'give a class, a string, a symbol, a token or keyOf<T>().', field);
}

function readCustom(entry: Fields): Binding {
  const form = formOf(entry);
  const builder = builderFor('provide', [readKey(entry.provide, 'provide')]);
  const given = entry[form];
  if (form === 'useExisting') builder.toAlias(readKey(given, form));
  else if (form === 'useValue') builder.toValue(given);
  else if (form === 'useClass') {
    if (!KeyView.accepts(given)) throw unexpected(given, 'give a class, or use useFactory or useValue.', form);
    builder.to(given);
  } else {
    if (typeof given !== 'function' || /^class\b/.test(String(given)))
      throw unexpected(given, 'give a function, or use useClass or useValue.', form);
    // `bind` hides the function's source, in which the core would take a rest parameter for a collection.
    builder.toAsyncFactory(given.bind(undefined), readInject(entry.inject ?? []));
  }
  const { binding } = builder;
  const lifetime = lifetimeOfScope(entry.scope, KeyView.ofBinding(binding).text);
  const { provider } = binding;
  if (provider?.kind !== 'factory') return binding.with({ lifetime });
  const mayBeSync = (given as object).constructor.name !== 'AsyncFunction';
  return binding.with({ lifetime, provider: { ...provider, mayBeSync } });
}

function readInject(inject: unknown): unknown[] {
  if (!Array.isArray(inject)) throw unexpected(inject, 'give an array of keys.', 'inject');
  return Array.from(inject, (each, index) => {
    const isWrapped = isObject(each) && !isClass(each) && 'token' in each;
    const key = readKey(isWrapped ? each.token : each, `inject[${index}]`);
    return isWrapped && (each as Fields).optional ? optional(key) : key;
  });
}

/** Gives the class of a module to pass on, or else a key. */
export function readExport(given: unknown, isImported: (cls: unknown) => boolean): Class | KeyView {
  const entry = unwrapForwardRef(given);
  if (isDynamic(entry) || declarationOf(entry) || isImported(entry))
    return readImport(isImported(entry) ? { module: entry } : entry);
  if (isBuilder(entry)) return KeyView.ofBinding(entry.binding);
  const key = toKey(isCustom(entry) ? entry.provide : entry);
  if (!KeyView.accepts(key)) throw unexpected(key, 'list a provider, its key, or an imported module.');
  return KeyView.of(key, 'the key').named;
}
