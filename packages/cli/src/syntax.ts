// What a command takes, and the help that is made from that.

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

const HELP: Option = { summary: 'Show this help', short: 'h' };

export const optionsOf = (syntax: Syntax): Map<string, Option> =>
  new Map(Object.entries({ ...syntax.options, help: HELP }));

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
