/**
 * Format 2 of the metadata: how the records of `metadata.ts` are packed, so that a program pays only for what it reads.
 * The compiler is built with this file. What it writes is published, so the tables here can only grow at their ends.
 */
import type { ClassData, ParameterData, SourceLocation, TypeData, Wire } from './metadata';
import { packText, unpackText, type Fields, type PlaceOfRef } from './packed-text';

/** The newest format that this release reads, and the one that it writes. */
export const METADATA_VERSION = 2;

/** The name of the symbol under which a class has its record (format 1), or a static method that returns it (format 2). */
export const CLASS_DATA_NAME = 'tenon.class';

/** The name of the symbol under which `globalThis` has a `WeakMap<Function, Note[]>`, made by whoever needs it first. */
export const NOTES_NAME = 'tenon.notes';

/** The same for a `WeakMap<Function, ClassData>`, which has format 1's descriptions of classes that were not compiled. */
export const DESCRIBED_NAME = 'tenon.described';

/**
 * TypeScript gives the `metadata` of a standard decorator's context to the class that the decorator returns, in place of
 * that class's own. This names the symbol under which compiled code keeps the old object in the new one.
 */
export const DISPLACED_NAME = 'tenon.displaced';

export const NOTE = { described: 0, imported: 1, held: 2, replaces: 3 } as const;

/** What compiled code has found out about a class that it passes to Tenon, or that a decorator gave it. */
export type Note =
  /** The class was not compiled, and this is what its declarations say. */
  | readonly [kind: typeof NOTE.described, id: string, record: () => PackedClass]
  /** It was imported as the class with this id. A module mock has no other way to know what it stands for. */
  | readonly [kind: typeof NOTE.imported, id: string, text: string]
  /** A call made it, and the constant with this id holds it. */
  | readonly [kind: typeof NOTE.held, id: string, text: string]
  /** A decorator returned it in place of another class. */
  | readonly [kind: typeof NOTE.replaces, id: '', original: unknown];

/** What the text of a note holds. */
export type NoteData = SourceLocation &
  Pick<ClassData, 'name' | 'supers' | 'inheritedParameters'> &
  Pick<TypeData, 'detail'>;

/**
 * What the method of a class returns: a record, then the functions that each `ref` counts into, and last `wire`.
 *
 * The record is `$tenon2|present|id|count|…|text`. `present` has a bit for each of `CLASS_FIELDS`. If all parameters are
 * plain, `count` says how many there are, and flags, name and id follow for each. Otherwise it is -1. If all
 * `supers` are plain, flags and id follow for each of those. `text` has every other field. No tool has a reason to escape
 * any character of a record, so it stands in the source of its class as it is.
 */
export type PackedClass = readonly [record: string, ...functions: unknown[]];

/** Starts the record of a class. */
export const RECORD_PREFIX = `$tenon${METADATA_VERSION}|`;

/** These are `true` or absent, so their bits say it all. */
const CLASS_FLAGS = ['unique', 'abstract', 'overloaded', 'disposable', 'incomplete'] as const;

export const CLASS_FIELDS = [
  ...CLASS_FLAGS,
  'wire',
  'parameters',
  'name',
  'typeParameters',
  'baseArgs',
  'base',
  'supers',
  'members',
  'access',
  'properties',
  'inherited',
  'mixedIn',
  'redeclared',
  'inheritedParameters',
] as const;

/** Does not compile if `ClassData` has a field that is neither listed above nor always there. */
type Listed<Field extends (typeof CLASS_FIELDS)[number] | '$tenon' | 'id' | keyof SourceLocation> = Field;
type ClassField = Listed<keyof ClassData>;

const FLAGS = { optional: 1, class: 2, unique: 4, marked: 8 } as const;
/** The flags of a plain type, divided by this, give the place of its `ref` counted from 1, or 0 if it has none. */
const FIRST_REF = 16;

/** A plain call to the core's own registering methods gets a string: this, a mark, and `line:column:file`. */
const CALL_PREFIX = '$tenon2';
/** The first argument is as the user wrote it, or it is the id of a key that has nothing else. */
const CALL_MARKS = { plain: ' ', keyed: '#' } as const;

function hasOnly(data: object, fields: readonly string[]): boolean {
  return Object.entries(data).every(([name, value]) => value === undefined || fields.includes(name));
}

/** A type as the compiler has it, where a `ref` is not a function yet. */
type TypeToPack = Pick<TypeData, 'id' | 'class' | 'unique' | 'marked'> & { readonly ref?: unknown };
type ParameterToPack = Pick<ParameterData, 'name' | 'optional'> & { readonly type: TypeToPack };

function isPlainType(type: TypeToPack): boolean {
  return hasOnly(type, ['id', 'class', 'unique', 'marked', 'ref']);
}

function isPlainParameter(parameter: ParameterToPack): boolean {
  return (
    parameter.name !== undefined && hasOnly(parameter, ['name', 'type', 'optional']) && isPlainType(parameter.type)
  );
}

function flagsOf(type: TypeToPack, placeOfRef: PlaceOfRef): number {
  let flags = type.ref ? (placeOfRef(type.ref as never)! + 1) * FIRST_REF : 0;
  for (const flag of ['class', 'unique', 'marked'] as const) if (type[flag]) flags |= FLAGS[flag];
  return flags;
}

function packParameter({ name, type, optional }: ParameterToPack, placeOfRef: PlaceOfRef): (string | number)[] {
  return [flagsOf(type, placeOfRef) | (optional ? FLAGS.optional : 0), name!, type.id];
}

/** Double quotes become `^`. What a tool might escape, and what has a meaning in a record, becomes `%` and four hex digits. */
function escape(field: string | number): string {
  const hex = (character: string): string => `%${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return String(field)
    .replace(/[^ -~]|['`\\%^|<]|\$(?=\{)/g, hex)
    .replaceAll('"', '^');
}

const ESCAPED = /[%^]/;

function unescape(field: string): string {
  if (!ESCAPED.test(field)) return field;
  const character = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return field.replaceAll('^', '"').replace(/%(.{4})/g, character);
}

/** The record that a {@link PackedClass} starts with. */
export function packClass(
  data: Partial<Record<ClassField, unknown>> & {
    readonly id: string;
    readonly parameters?: readonly ParameterToPack[];
    readonly supers?: readonly TypeToPack[];
  },
  placeOfRef: PlaceOfRef,
): string {
  const present = CLASS_FIELDS.reduce((bits, field, i) => (data[field] === undefined ? bits : bits | (1 << i)), 0);
  const parameters = data.parameters?.every(isPlainParameter) ? data.parameters : undefined;
  const supers = data.supers?.every(isPlainType) ? data.supers : undefined;
  const placed: unknown[] = ['$tenon', 'id', 'wire', ...CLASS_FLAGS, parameters && 'parameters', supers && 'supers'];
  const fields = [
    present,
    data.id,
    parameters?.length ?? -1,
    ...(parameters ?? []).flatMap((parameter) => packParameter(parameter, placeOfRef)),
    ...(supers ?? []).flatMap((parent) => [flagsOf(parent, placeOfRef), parent.id]),
    packText(Object.fromEntries(Object.entries(data).filter(([field]) => !placed.includes(field))), placeOfRef),
  ];
  return RECORD_PREFIX + fields.map(escape).join('|');
}

/** Gives the function at a place of a {@link PackedClass}, counted from the first, or from the end if it is negative. */
export type FunctionAt = (place: number) => unknown;

function refAt(functionAt: FunctionAt, place: number): TypeData['ref'] {
  return () => (functionAt(place) as TypeData['ref'])?.();
}

function unpackType(flags: number, id: string, functionAt: FunctionAt): TypeData {
  return {
    id,
    ref: flags < FIRST_REF ? undefined : refAt(functionAt, Math.floor(flags / FIRST_REF) - 1),
    class: flags & FLAGS.class ? true : undefined,
    unique: flags & FLAGS.unique ? true : undefined,
    marked: flags & FLAGS.marked ? true : undefined,
  };
}

/** A start makes one for each class. It keeps no more than it must, and each field is read when it is first asked for. */
class LazyClass {
  readonly $tenon = METADATA_VERSION;
  readonly id: string;
  private readonly present: number;
  private readonly endOfId: number;
  private hasReadPlainTypes = false;
  private plainParameters: ParameterData[] | undefined = undefined;
  private plainSupers: TypeData[] | undefined = undefined;
  private parsed: Fields | undefined = undefined;

  constructor(
    private readonly record: string,
    private readonly functionAt: FunctionAt,
  ) {
    const startOfId = record.indexOf('|', RECORD_PREFIX.length) + 1;
    this.present = Number(record.slice(RECORD_PREFIX.length, startOfId - 1));
    this.endOfId = record.indexOf('|', startOfId);
    this.id = unescape(record.slice(startOfId, this.endOfId));
  }

  /** The count, the plain parameters and the plain `supers`. `split` takes three times as long. */
  private get fields(): string[] {
    const { record } = this;
    const fields: string[] = [];
    let start = this.endOfId + 1;
    for (let end = record.indexOf('|', start); end >= 0; start = end + 1, end = record.indexOf('|', start)) {
      fields.push(record.slice(start, end));
    }
    return record.search(ESCAPED) < start ? fields.map(unescape) : fields;
  }

  private get rest(): Fields {
    const text = this.record.slice(this.record.lastIndexOf('|') + 1);
    return (this.parsed ??= unpackText(unescape(text), (place) => refAt(this.functionAt, place)));
  }

  /** Reads both lists, since `discover()` needs one and the planner the other. */
  private readPlainTypes(): void {
    const { fields, functionAt } = this;
    const count = Number(fields[0]);
    let at = 1;
    if (count >= 0) this.plainParameters = new Array<ParameterData>(count);
    for (let i = 0; i < count; i++, at += 3) {
      const flags = Number(fields[at]);
      const type = unpackType(flags, fields[at + 2], functionAt);
      this.plainParameters![i] = { name: fields[at + 1], type, optional: flags & FLAGS.optional ? true : undefined };
    }
    if (at < fields.length) this.plainSupers = new Array<TypeData>((fields.length - at) / 2);
    for (let i = 0; at < fields.length; i++, at += 2) {
      this.plainSupers![i] = unpackType(Number(fields[at]), fields[at + 1], functionAt);
    }
    this.hasReadPlainTypes = true;
  }

  private read(field: string): unknown {
    if (field === 'wire') return this.functionAt(-1) as Wire;
    if (field !== 'parameters' && field !== 'supers') return this.rest[field];
    if (!this.hasReadPlainTypes) this.readPlainTypes();
    return (field === 'parameters' ? this.plainParameters : this.plainSupers) ?? this.rest[field];
  }

  static {
    const define = (field: string, get: (this: LazyClass) => unknown): unknown =>
      Object.defineProperty(this.prototype, field, { get });
    for (const field of ['file', 'line', 'column']) {
      define(field, function () {
        return this.rest[field];
      });
    }
    CLASS_FIELDS.forEach((field, index) => {
      const [bit, isFlag] = [1 << index, index < CLASS_FLAGS.length];
      define(field, function () {
        return this.present & bit ? isFlag || this.read(field) : undefined;
      });
    });
  }
}

/** The fields of the result are getters, so spreading it gives none of them. Use {@link copyOf}. */
export function unpackClass(record: string, functionAt: FunctionAt): ClassData {
  return new LazyClass(record, functionAt) as unknown as ClassData;
}

/** A record as a plain object. */
export function copyOf(data: ClassData): ClassData {
  const { $tenon, id, file, line, column } = data;
  return { $tenon, id, file, line, column, ...Object.fromEntries(CLASS_FIELDS.map((field) => [field, data[field]])) };
}

export function packCall({ file, line, column }: SourceLocation, isKeyed: boolean): string {
  return `${CALL_PREFIX}${isKeyed ? CALL_MARKS.keyed : CALL_MARKS.plain}${line}:${column}:${file}`;
}

/** A call that was packed as a string. Its place is read only for a message. */
export class PackedCall implements SourceLocation {
  readonly $tenon = METADATA_VERSION;
  readonly call = true;

  private constructor(private readonly text: string) {}

  static from(text: string): PackedCall | undefined {
    return text.startsWith(CALL_PREFIX) ? new PackedCall(text) : undefined;
  }

  /** Whether the first argument of the call is the id of its key. */
  get isKeyed(): boolean {
    return this.text[CALL_PREFIX.length] === CALL_MARKS.keyed;
  }

  get line(): number {
    return Number(this.fields[0]);
  }

  get column(): number {
    return Number(this.fields[1]);
  }

  get file(): string {
    return this.fields.slice(2).join(':');
  }

  private get fields(): string[] {
    return this.text.slice(CALL_PREFIX.length + 1).split(':');
  }
}
