/** Writes facts as JavaScript. All of it is on one line, and none of it imports anything. */
import { memo } from '../facts/memo';
import { METADATA_VERSION, type ClassFact, type RefFact, type TypeFact } from '../facts/metadata';

export class Writer {
  /** The hoisted functions, by the text of the key that each returns. */
  private readonly keys = new Map<string, string>();
  private describes = false;
  private sawLocal = false;

  constructor(
    /** Starts every name that is added to the file. */
    private readonly prefix: string,
    /** Goes before the name of a global. */
    private readonly global: string,
    /** Goes before each function, for a coverage tool to skip it. */
    private readonly comment: string,
  ) {}

  /** It is self-contained, so the class still works if its source text is sent elsewhere. */
  staticBlock(data: ClassFact): string {
    const { global } = this;
    return `static{${global}Object.defineProperty(this,${global}Symbol.for("tenon.class"),{value:${this.literal(data)}})}`;
  }

  /** An expression that gives the same object each time, unless the key names a value that only its call can see. */
  key(type: TypeFact): string {
    this.sawLocal = false;
    const text = this.literal({ $tenon: METADATA_VERSION, ...type });
    return this.sawLocal ? text : `${memo(this.keys, text, () => this.prefix + this.keys.size)}()`;
  }

  /** What goes around an expression to describe the class that it gives, or the classes that are its members. */
  describe(classes: readonly (readonly [member: string | undefined, data: ClassFact])[]): [string, string] {
    this.describes = true;
    const rest = classes.map(
      ([member, data]) => `,${this.arrow(`(${this.literal(data)})`)}${member ? `,${quote(member)}` : ''})`,
    );
    return [`${this.prefix}Describe(`.repeat(classes.length), rest.join('')];
  }

  /** Declarations of functions and of `var`s, which both exist before the file runs, as in an import cycle. */
  hoisted(): string {
    const { prefix, global, comment } = this;
    const parts = [...this.keys].map(
      ([text, name]) => `var ${name}Key;${comment}function ${name}(){return ${name}Key??=${text}}`,
    );
    if (this.describes) {
      const map = `globalThis[${global}Symbol.for("tenon.described")]??=new ${global}WeakMap`;
      const body = `const c=k?v?.[k]:v,m=${map};if(typeof c=="function"&&!m.has(c))m.set(c,d());return v`;
      parts.push(`${comment}function ${prefix}Describe(v,d,k){${body}}`);
    }
    return parts.join('');
  }

  literal(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'bigint') return `${this.global}BigInt("${value}")`;
    if (typeof value !== 'object' || value === null) return value === true ? '!0' : String(value);
    if (Array.isArray(value)) return `[${value.map((element) => this.literal(element)).join()}]`;
    let fields = '';
    for (const [name, field] of Object.entries(value)) {
      if (field === undefined) continue;
      fields += `,${name}:${name === 'ref' ? this.ref(field) : name === 'wire' ? this.wire(field) : this.literal(field)}`;
    }
    return `{${fields.slice(1)}}`;
  }

  private ref({ expression, local, described }: RefFact): string {
    this.sawLocal ||= Boolean(local);
    return this.arrow(described ? this.describe([[undefined, described]]).join(expression) : expression);
  }

  private arrow(body: string): string {
    return `${this.comment}()=>${body}`;
  }

  private wire(count: number): string {
    const names = Array.from({ length: count }, (_, i) => `a${i}`);
    const args = names.map((name) => `${name}(s)`).join();
    return `${this.comment}(${['C', 'f', ...names].join()})=>s=>{try{return new C(${args})}catch(e){throw f(e,s)}}`;
  }
}

/** JSON leaves the line and paragraph separators as they are, and tools count them as line breaks. */
function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
