import { parseArgs } from 'node:util';
import { UsageError } from './errors';

export interface Option {
  readonly summary: string;
  readonly short?: string;
  /** What the help calls its value, or the values that it can have. A switch has none. */
  readonly value?: string | readonly string[];
  /** It can be given several times, and its values are then in `lists`. */
  readonly repeats?: true;
}

export interface Syntax {
  readonly summary: string;
  readonly options: Readonly<Record<string, Option>>;
  /** What its one operand is, if it takes one. */
  readonly file?: string;
  /** All that follows the file belongs to that file. */
  readonly passesOn?: true;
  /** It takes another program's flags too, in `rest`, and its help says so in these words. */
  readonly otherFlags?: string;
}

export interface Arguments {
  readonly values: Readonly<Record<string, string | undefined>>;
  readonly lists: Readonly<Record<string, readonly string[] | undefined>>;
  readonly switches: ReadonlySet<string>;
  readonly file: string;
  readonly rest: string[];
}

const HELP: Option = { summary: 'Show this help', short: 'h' };

const optionsOf = (syntax: Syntax): Map<string, Option> => new Map(Object.entries({ ...syntax.options, help: HELP }));

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** ` Did you mean x?` if one of the names is close to the word. */
export function suggest(word: string, names: readonly string[]): string {
  const [nearest] = names.toSorted((a, b) => editDistance(word, a) - editDistance(word, b));
  return editDistance(word, nearest) <= Math.min(2, word.length / 2) ? ` Did you mean ${nearest}?` : '';
}

export const either = (items: readonly string[]): string =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(items);

export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

export function helpOf(name: string, syntax: Syntax): string {
  const usage = ['tenon', name, '[options]', syntax.file && 'FILE', syntax.passesOn && '[arguments]'].filter(Boolean);
  const rows = [...optionsOf(syntax)].map(([long, { short, value, summary }]): [string, string] => [
    `${short ? `-${short},` : '   '} --${long} ${[value ?? []].flat().join('|')}`.trimEnd(),
    summary,
  ]);
  const file = syntax.file ? `\nFILE is ${syntax.file}.` : '';
  const others = syntax.otherFlags ? `\n\n${syntax.otherFlags}.` : '';
  return `Usage: ${usage.join(' ')}\n\n${syntax.summary}.${file}\n\n${table(rows)}${others}`;
}

/** Reads what follows the command's name. */
export function parse(name: string, syntax: Syntax, args: string[]): Arguments {
  const fail = (message: string): never => {
    throw new UsageError(`${message}\nSee: tenon ${name} --help`);
  };
  const options = optionsOf(syntax);
  const config = [...options].map(([long, { short, value }]) => [
    long,
    { type: value ? 'string' : 'boolean', ...(short && { short }) },
  ]);
  // Not strict, since Node's messages know nothing of this command.
  const { tokens } = parseArgs({ args, options: Object.fromEntries(config), strict: false, tokens: true });

  const values: Record<string, string> = {};
  const lists: Record<string, string[]> = {};
  const switches = new Set<string>();
  let file: string | undefined;
  const others = new Set<number>();
  for (const token of tokens) {
    if (syntax.otherFlags && (token.kind === 'positional' || (token.kind === 'option' && !options.has(token.name)))) {
      others.add(token.index);
    } else if (token.kind === 'positional') {
      if (!syntax.file || file !== undefined) fail(`"${token.value}" is one argument too many.`);
      file = token.value;
      if (syntax.passesOn) return { values, lists, switches, file, rest: args.slice(token.index + 1) };
    } else if (token.kind === 'option') {
      const { name: long, rawName, value, inlineValue } = token;
      const known = [...options.keys()].map((key) => `--${key}`);
      const takes = (options.get(long) ?? fail(`There is no option ${rawName}.${suggest(rawName, known)}`)).value;
      if (!takes) {
        if (value !== undefined) fail(`${rawName} takes no value.`);
        switches.add(long);
      } else if (!value || (!inlineValue && value.startsWith('-'))) {
        fail(`${rawName} needs a value: ${either([takes].flat())}.`);
      } else if (typeof takes !== 'string' && !takes.includes(value)) {
        fail(`${rawName} is ${either(takes)}, not "${value}".`);
      } else if (options.get(long)!.repeats) {
        (lists[long] ??= []).push(value);
      } else if (long in values) {
        fail(`--${long} is given twice.`);
      } else {
        values[long] = value;
      }
    }
  }
  if (syntax.file && file === undefined && !switches.has('help')) fail(`Name a file: ${syntax.file}.`);
  return { values, lists, switches, file: file ?? '', rest: args.filter((_, index) => others.has(index)) };
}
