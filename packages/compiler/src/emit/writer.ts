/** Writes facts as JavaScript. All of it is on one line, and none of it imports anything. */
import { memo } from '../facts/memo';
import { METADATA_VERSION, type ClassFact, type RefFact, type TypeFact } from '../facts/metadata';
import type { FileFacts } from '../facts/sites';

/** An expression, with the names of the file's own values kept apart, since compiling the file can change them. */
export interface Code {
  readonly refs: readonly RefFact[];
  /** `spell` gives the function that returns one of `refs`. */
  text(spell: (ref: RefFact, index: number) => string): string;
}

/** Past this many characters, a record is written with its repeated parts shared. */
const LARGE = 4000;
/** A shorter part is not worth a name. */
const SMALL = 30;

export class Writer {
  /** Starts every name that is added to the file. */
  readonly prefix: string;
  /** Goes before the name of a global. */
  private readonly global: string;
  /** The keys that are made once for the file, each with the name of the function that gives it. */
  private readonly keys = new Map<string, readonly [name: string, Code]>();
  private refs: RefFact[] = [];
  /** While a large record is written: the text of each part, and its name. */
  private parts?: Map<string, string>;
  private describes = false;

  constructor(
    text: string,
    facts: FileFacts,
    /** Goes before each function, for a coverage tool to skip it. */
    private readonly comment = '',
  ) {
    let prefix = '_tenon';
    while (text.includes(prefix)) prefix += '_';
    this.prefix = prefix;
    this.global = facts.shadowsGlobals ? 'globalThis.' : '';
  }

  /** The function that gives a class its metadata, and what it takes after the class. */
  define(data: ClassFact): readonly [callee: string, key: string, descriptor: Code] {
    const { global } = this;
    const descriptor = this.code(() => `{value:${this.record(data)}}`);
    return [`${global}Object.defineProperty`, `${global}Symbol.for("tenon.class")`, descriptor];
  }

  /** The same as a class decorator. */
  decorator(data: ClassFact): Code {
    const [callee, key, { refs, text }] = this.define(data);
    return {
      refs,
      text: (spell) => `(${this.comment}${this.prefix}=>{${callee}(${this.prefix},${key},${text(spell)})})`,
    };
  }

  /** It gives the same object each time, unless the key names a value that only its call can see. */
  key(type: TypeFact): Code {
    const code = this.value({ $tenon: METADATA_VERSION, ...type });
    if (code.refs.some(({ local }) => local)) return code;
    const identity = code.text(({ path }) => path.join());
    const [name] = memo(this.keys, identity, () => [this.prefix + this.keys.size, code] as const);
    return this.code(() => `${name}()`);
  }

  value(data: object): Code {
    return this.code(() => this.record(data));
  }

  /** A function that returns its first argument, and what it takes next: classes, by their name in that argument. */
  describe(classes: readonly (readonly [member: string, data: ClassFact])[]): readonly [callee: string, Code] {
    return [`${this.prefix}Describe`, this.code(() => this.descriptions(classes))];
  }

  /** Each becomes `var nameKey; function name() { return nameKey ??= code }`, which works even in an import cycle. */
  hoistedKeys(): Iterable<readonly [name: string, Code]> {
    return this.keys.values();
  }

  /** The declaration of the function that `describe` names, if it is used. */
  helper(): string {
    const { prefix, global, comment } = this;
    if (!this.describes) return '';
    const map = `const s=${global}Symbol.for("tenon.described"),m=globalThis[s]||(globalThis[s]=new ${global}WeakMap)`;
    const each = `for(const[k,f]of d){const c=k?v&&v[k]:v;if(typeof c=="function"&&!m.has(c))m.set(c,f())}`;
    return `${comment}function ${prefix}Describe(v,d){${map};${each}return v}`;
  }

  /** A NUL cannot occur in the rest, where strings are escaped, so it holds the place of a ref. */
  private code(write: () => string): Code {
    const refs: RefFact[] = (this.refs = []);
    const parts = write().split('\0');
    const text: Code['text'] = (spell) =>
      parts.map((part, i) => (i % 2 ? spell(refs[Number(part)], Number(part)) : part)).join('');
    return { refs, text };
  }

  /** Each base of a generic type repeats its arguments, so nested generics would come to hundreds of kilobytes. */
  private record(data: object): string {
    const whole = this.literal(data);
    if (whole.length <= LARGE || this.parts) return whole;
    const parts = (this.parts = new Map<string, string>());
    const root = this.literal(data);
    this.parts = undefined;
    return `(${this.comment}(${[...parts].map(([text, name]) => `${name}=${text}`).join()})=>${root})()`;
  }

  private shared(text: string): string {
    const { parts, prefix } = this;
    return parts && text.length > SMALL ? memo(parts, text, () => `${prefix}T${parts.size}`) : text;
  }

  private literal(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'bigint') return `${this.global}BigInt("${value}")`;
    if (typeof value !== 'object' || value === null) return value === true ? '!0' : String(value);
    if (Array.isArray(value)) return this.shared(`[${value.map((element) => this.literal(element)).join()}]`);
    let fields = '';
    for (const name in value) {
      const field = (value as Record<string, never>)[name];
      if (field === undefined) continue;
      fields += `,${name}:${name === 'ref' ? this.ref(field) : name === 'wire' ? this.wire(field) : this.literal(field)}`;
    }
    return this.shared(`{${fields.slice(1)}}`);
  }

  private ref(ref: RefFact): string {
    const known = this.refs.findIndex(({ path }) => path.join() === ref.path.join());
    const hole = `${this.comment}\0${known < 0 ? this.refs.push(ref) - 1 : known}\0`;
    if (!ref.described) return hole;
    return `${this.comment}()=>${this.prefix}Describe((${hole})(),${this.descriptions([['', ref.described]])})`;
  }

  private descriptions(classes: readonly (readonly [string, ClassFact])[]): string {
    this.describes = true;
    return `[${classes.map(([member, data]) => `[${quote(member)},${this.comment}()=>(${this.record(data)})]`).join()}]`;
  }

  private wire(count: number): string {
    const names = Array.from({ length: count }, (_, i) => `a${i}`);
    const args = names.map((name) => `${name}(s)`).join();
    // With an arrow in place of the outer function, a file of classes takes a fifth longer to load.
    return `${this.comment}function(${['C', 'f', ...names].join()}){return s=>{try{return new C(${args})}catch(e){throw f(e,s)}}}`;
  }
}

/** JSON leaves the line and paragraph separators as they are, and tools count them as line breaks. */
export function quote(text: string): string {
  if (/^[\w#:/.@-]*$/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
