// As much of the shell's syntax as it takes to find the commands in a script, and to change one in place.

const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'[^']*'`;
const WORD = String.raw`(?:${QUOTED}|[^\s"'])+`;

/** What only starts the next program. `dlx` is not here: it would fetch a package called tenon from the registry. */
const STARTERS = [
  String.raw`\w+=(?:${WORD})?`,
  String.raw`(?:dotenv|dotenvx|doppler|infisical|op)(?:\s+${WORD})*?\s+--`,
  String.raw`env-cmd(?:\s+-[fe]\s+${WORD})*`,
  String.raw`(?:npx|bunx|c8|nyc)(?:\s+--?[\w-]+(?:=${WORD})?)*`,
  String.raw`npm\s+exec(?:\s+--)?|(?:pnpm|yarn)\s+exec|bun\s+x`,
  String.raw`cross-env|env|exec|time|dotenv`,
];
const PREFIX = new RegExp(String.raw`^[\s(]*(?:(?:${STARTERS.join('|')})\s+)*`);

/** Gives the script with each command replaced. `prefix` holds its variables and starters, and stays as it is. */
export function mapCommands(script: string, change: (command: string, prefix: string) => string): string {
  // Quoted text is taken whole, so that an operator inside it splits nothing. The & of 2>&1 is no operator.
  return script.replace(new RegExp(String.raw`(?:${QUOTED}|>&|[^&|;\n])+`, 'g'), (part) => {
    const [prefix] = PREFIX.exec(part)!;
    const command = part.slice(prefix.length).replace(/[\s)]+$/, '');
    return command ? prefix + change(command, prefix) + part.slice(prefix.length + command.length) : part;
  });
}

/** The commands of a script, each with its prefix. */
export function commandsOf(script: string): { command: string; prefix: string }[] {
  const commands: { command: string; prefix: string }[] = [];
  mapCommands(script, (command, prefix) => {
    commands.push({ command, prefix });
    return command;
  });
  return commands;
}

/** The words of a command, without their quotes. */
export function wordsOf(command: string): string[] {
  const unquote = (word: string): string => word.replace(new RegExp(QUOTED, 'g'), (text) => text.slice(1, -1));
  return (command.match(new RegExp(WORD, 'g')) ?? []).map(unquote);
}

/** The program that a word names: `tsc` for `./node_modules/.bin/tsc`, and `tsx` for `tsx@4`. */
export const programOf = (word: string): string => word.replace(/^.*[\\/]/, '').replace(/(?<=.)@.*|\.[cm]?js$/, '');
