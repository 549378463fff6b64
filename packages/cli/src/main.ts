import { parse } from './arguments';
import { COMMANDS } from './commands';
import { COULD_NOT_RUN, report, UsageError } from './errors';
import { suggest } from './suggest';
import { helpOf, table } from './syntax';
import { checkVersions, ownVersion } from './versions';

const OVERVIEW = `Usage: tenon COMMAND [options]

${table([...COMMANDS].map(([name, { summary }]) => [name, summary]))}

tenon COMMAND --help lists a command's options, and tenon --version prints the version.`;

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) throw new UsageError(`Name a command.\n\n${OVERVIEW}`);
  if (['--help', '-h', 'help'].includes(name)) return args.length > 0 ? main([args[0], '--help']) : print(OVERVIEW);
  if (['--version', '-v'].includes(name)) return print(ownVersion());
  const command = COMMANDS.get(name);
  if (!command) {
    const hint = suggest(name, [...COMMANDS.keys(), '--help', '--version']);
    throw new UsageError(`There is no command "${name}".${hint}\nSee: tenon --help`);
  }
  const input = parse(name, command, args);
  if (input.switches.has('help')) return print(helpOf(name, command));
  checkVersions();
  return command.run(input);
}

// A reader that has seen enough, as `head` has, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`tenon: Cannot write the output: ${error.message}`);
  process.exit(COULD_NOT_RUN);
});

// `process.exit` would drop what a pipe has not taken yet.
main(process.argv.slice(2))
  .catch(report)
  .then((code) => (process.exitCode = code));
