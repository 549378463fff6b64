/** Writes facts as JavaScript. All of it is on one line, and none of it imports anything. */
import { CLASS_DATA_NAME, METADATA_VERSION, NOTE, packCall, packClass, packText } from '../facts/format';
import { memo } from '../facts/memo';
import type { ClassFact, NoteFact, RefFact, TypeFact } from '../facts/metadata';
import type { FileFacts, Site } from '../facts/sites';
import { declare, olderCoreGuard, type Helper, type Names } from './helpers';

/** An expression, with the names of the file's own values kept apart, since compiling the file can change them. */
export interface Code {
  readonly refs: readonly RefFact[];
  /** `spell` gives the function that returns one of `refs`. */
  text(spell: (ref: RefFact, index: number) => string): string;
}

export interface WriterOptions {
  /** A comment that makes a coverage tool skip the function after it. */
  readonly coverageHint?: string;
  /**
   * esbuild may bundle the output. It keeps every class that has a computed key, unless the key is a well-known symbol,
   * so the method goes under `Symbol.unscopables`, which means something only to the `with` statement.
   */
  readonly forEsbuild?: boolean;
}

type SiteOf<Kind> = Extract<Site, { kind: Kind }>;

/** Past this many characters, a record is written with its repeated parts shared. */
const LARGE = 4000;
/** A shorter part is not worth a name. */
const SMALL = 30;

export class Writer {
  readonly names: Names;
  /** The keys that are made once for the file, each with the name of the function that gives it. */
  private readonly keys = new Map<string, readonly [name: string, Code]>();
  private readonly helpers = new Set<Helper>();
  private refs: RefFact[] = [];
  /** While a large record is written: the text of each part, and its name. */
  private parts?: Map<string, string>;

  constructor(
    text: string,
    private readonly facts: FileFacts,
    private readonly options: WriterOptions = {},
  ) {
    let prefix = '_tenon';
    while (text.includes(prefix)) prefix += '_';
    this.names = { prefix, global: facts.shadowsGlobals ? 'globalThis.' : '', comment: options.coverageHint ?? '' };
  }

  /** The computed key of the static method that returns the record of a class. */
  get methodKey(): string {
    const symbol = `${this.names.global}Symbol`;
    return this.options.forEsbuild ? `${symbol}.unscopables` : `/*#__PURE__*/${symbol}.for("${CLASS_DATA_NAME}")`;
  }

  /** The elements of the array that this method returns. */
  classRecord(data: ClassFact): Code[] {
    return this.packedElements(data).map((write) => this.code(write));
  }

  /** The names of the decorators that go before and after one that may replace its class. */
  decoratorsAround(): readonly [before: string, after: string] {
    return [this.helper('Replaced'), this.helper('Original')];
  }

  /** It gives the same object each time, unless the key names a value that only its call can see. */
  key(type: TypeFact): Code {
    const code = this.code(() => this.record({ $tenon: METADATA_VERSION, ...type }));
    if (code.refs.some(({ local }) => local)) return code;
    const identity = code.text(({ path }) => path.join());
    const [name] = memo(this.keys, identity, () => [this.names.prefix + this.keys.size, code] as const);
    return this.code(() => `${name}()`);
  }

  /** The argument that is added to a tagged call. */
  argument(site: SiteOf<'key' | 'call'>): Code {
    if (site.kind === 'key') return site.packed ? this.code(() => quote(site.key.id)) : this.key(site.key);
    return this.code(() =>
      site.packed ? quote(packCall(site.data, site.packed === 'keyed')) : this.record(site.data),
    );
  }

  /** The calls that go around a value and return it, innermost first, each with the arguments after that value. */
  notes({ notes }: SiteOf<'noted'>): (readonly [callee: string, args: Code[]])[] {
    if (notes[0].member === undefined) {
      return notes.map((note) => [this.helper('Note'), this.noteArguments(note).map((write) => this.code(write))]);
    }
    const entry = (note: (typeof notes)[number]): string =>
      `[${[quote(note.member!), ...this.noteArguments(note).map((write) => write())].join()}]`;
    return [[this.helper('Notes'), [this.code(() => `[${notes.map(entry).join()}]`)]]];
  }

  /** Each becomes `var nameKey; function name() { return nameKey ??= code }`, which works even in an import cycle. */
  hoistedKeys(): Iterable<readonly [name: string, Code]> {
    return this.keys.values();
  }

  /** What goes at the end of the file, once all its sites are written. */
  epilogue(): string {
    const needsGuard = this.options.forEsbuild && this.facts.sites.some(({ kind }) => kind === 'class');
    return declare(this.helpers, this.names) + (needsGuard ? olderCoreGuard(this.names) : '');
  }

  private helper(helper: Helper): string {
    this.helpers.add(helper);
    return this.names.prefix + helper;
  }

  /** A NUL cannot occur in the rest, where strings are escaped, so it holds the place of a ref. */
  private code(write: () => string): Code {
    const refs: RefFact[] = (this.refs = []);
    const parts = write().split('\0');
    const text: Code['text'] = (spell) =>
      parts.map((part, i) => (i % 2 ? spell(refs[Number(part)], Number(part)) : part)).join('');
    return { refs, text };
  }

  private packedElements(data: ClassFact): (() => string)[] {
    const refs = new Map<string, readonly [place: number, RefFact]>();
    const record = packClass(data, (ref: RefFact) => memo(refs, ref.path.join(), () => [refs.size, ref] as const)[0]);
    return [
      () => `"${record}"`,
      ...[...refs.values()].map(
        ([, ref]) =>
          () =>
            this.ref(ref),
      ),
      ...(data.wire === undefined ? [] : [() => this.wire(data.wire!)]),
    ];
  }

  private noteArguments(note: NoteFact): (() => string)[] {
    const head = (): string => `${NOTE[note.kind]},${quote(note.id)}`;
    if (note.kind !== 'described') return [head, () => quote(packText(note.data, () => undefined))];
    const elements = this.packedElements(note.data);
    return [head, () => `${this.names.comment}()=>[${elements.map((write) => write()).join()}]`];
  }

  /** Each base of a generic type repeats its arguments, so nested generics would come to hundreds of kilobytes. */
  private record(data: object): string {
    const whole = this.literal(data);
    if (whole.length <= LARGE || this.parts) return whole;
    const parts = (this.parts = new Map<string, string>());
    const root = this.literal(data);
    this.parts = undefined;
    return `(${this.names.comment}(${[...parts].map(([text, name]) => `${name}=${text}`).join()})=>${root})()`;
  }

  private shared(text: string): string {
    const { parts, names } = this;
    return parts && text.length > SMALL ? memo(parts, text, () => `${names.prefix}T${parts.size}`) : text;
  }

  private literal(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'bigint') return `${this.names.global}BigInt("${value}")`;
    if (typeof value !== 'object' || value === null) return value === true ? '!0' : String(value);
    if (Array.isArray(value)) return this.shared(`[${value.map((element) => this.literal(element)).join()}]`);
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    return this.shared(`{${fields.map(([name, field]) => `${name}:${this.field(name, field)}`).join()}}`);
  }

  private field(name: string, value: unknown): string {
    if (name === 'ref') return this.ref(value as RefFact);
    return name === 'wire' ? this.wire(value as number) : this.literal(value);
  }

  private ref(ref: RefFact): string {
    const { comment } = this.names;
    const known = this.refs.findIndex(({ path }) => path.join() === ref.path.join());
    const hole = `${comment}\0${known < 0 ? this.refs.push(ref) - 1 : known}\0`;
    if (!ref.note) return hole;
    const args = this.noteArguments(ref.note).map((write) => write());
    return `${comment}()=>${this.helper('Note')}((${hole})(),${args.join()})`;
  }

  private wire(count: number): string {
    const names = Array.from({ length: count }, (_, i) => `a${i}`);
    const args = names.map((name) => `${name}(s)`).join();
    // With an arrow in place of the outer function, a file of classes takes a fifth longer to load.
    return `${this.names.comment}function(${['C', 'f', ...names].join()}){return s=>{try{return new C(${args})}catch(e){throw f(e,s)}}}`;
  }
}

/** A string literal on one line. JSON leaves the line and paragraph separators, which tools count as line breaks. */
export function quote(text: string): string {
  if (/^[\w#:/.@-]*$/.test(text)) return `"${text}"`;
  const json = JSON.stringify(text).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
  // A packed record is full of double quotes, and none has to be escaped between single ones.
  return text.includes("'") || !text.includes('"') ? json : `'${json.slice(1, -1).replace(/\\(.)/g, unescapeQuote)}'`;
}

function unescapeQuote(escape: string, character: string): string {
  return character === '"' ? character : escape;
}
