import { parseArgs } from 'node:util';
import { UsageError } from './errors';
import { suggest } from './suggest';
import { optionsOf, type Option, type Syntax } from './syntax';

export interface Arguments {
  readonly values: Readonly<Record<string, string | undefined>>;
  readonly lists: Readonly<Record<string, readonly string[] | undefined>>;
  readonly switches: ReadonlySet<string>;
  readonly file: string;
  readonly rest: string[];
}

const either = (items: readonly string[]): string =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(items);

type Token = NonNullable<ReturnType<typeof parseArgs>['tokens']>[number];
type OptionToken = Extract<Token, { kind: 'option' }>;

function mistake(command: string, message: string): UsageError {
  return new UsageError(`${message}\nSee: tenon ${command} --help`);
}

function tokensOf(args: string[], options: ReadonlyMap<string, Option>): Token[] {
  const config = [...options].map(([long, { short, value }]) => [
    long,
    { type: value ? 'string' : 'boolean', ...(short && { short }) },
  ]);
  // Not strict, since Node's messages know nothing of this command.
  return parseArgs({ args, options: Object.fromEntries(config), strict: false, tokens: true }).tokens;
}

/** Collects the options of one command, and refuses those that are wrong. */
class GivenOptions {
  readonly values: Record<string, string> = {};
  readonly lists: Record<string, string[]> = {};
  readonly switches = new Set<string>();

  constructor(
    private readonly command: string,
    private readonly options: ReadonlyMap<string, Option>,
  ) {}

  add(token: OptionToken): void {
    const { name, rawName } = token;
    const option = this.options.get(name);
    if (!option) {
      const known = [...this.options.keys()].map((key) => `--${key}`);
      throw mistake(this.command, `There is no option ${rawName}.${suggest(rawName, known)}`);
    }
    if (!option.value) {
      if (token.value !== undefined) throw mistake(this.command, `${rawName} takes no value.`);
      this.switches.add(name);
      return;
    }
    const value = this.checkedValue(token, option.value);
    if (option.repeats) (this.lists[name] ??= []).push(value);
    else if (name in this.values) throw mistake(this.command, `--${name} is given twice.`);
    else this.values[name] = value;
  }

  private checkedValue({ rawName, value, inlineValue }: OptionToken, expected: string | readonly string[]): string {
    if (!value || (!inlineValue && value.startsWith('-'))) {
      throw mistake(this.command, `${rawName} needs a value: ${either([expected].flat())}.`);
    }
    if (typeof expected !== 'string' && !expected.includes(value)) {
      throw mistake(this.command, `${rawName} is ${either(expected)}, not "${value}".`);
    }
    return value;
  }
}

/** Reads what follows the command's name. */
export function parse(command: string, syntax: Syntax, args: string[]): Arguments {
  const options = optionsOf(syntax);
  const given = new GivenOptions(command, options);
  const { values, lists, switches } = given;
  const otherFlagsAt = new Set<number>();
  let file: string | undefined;
  for (const token of tokensOf(args, options)) {
    if (token.kind === 'option-terminator') continue;
    if (syntax.otherFlags && (token.kind === 'positional' || !options.has(token.name))) {
      otherFlagsAt.add(token.index);
    } else if (token.kind === 'option') {
      given.add(token);
    } else {
      if (!syntax.file || file !== undefined) throw mistake(command, `"${token.value}" is one argument too many.`);
      file = token.value;
      if (syntax.passesOn) return { values, lists, switches, file, rest: args.slice(token.index + 1) };
    }
  }
  if (syntax.file && file === undefined && !switches.has('help'))
    throw mistake(command, `Name a file: ${syntax.file}.`);
  return { values, lists, switches, file: file ?? '', rest: args.filter((_, index) => otherFlagsAt.has(index)) };
}
