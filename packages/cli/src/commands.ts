import type { Arguments } from './arguments';
import { report } from './errors';
import type { Option, Syntax } from './syntax';

export interface Command extends Syntax {
  /** Gives the exit code. It loads its own code, so that no command waits for TypeScript unless it uses it. */
  run(input: Arguments): Promise<number>;
}

const project: Option = { short: 'p', value: 'PATH', summary: 'The tsconfig file, or its folder' };
const timeout: Option = { value: 'SECONDS', summary: 'How long FILE may take to load. The default is 120' };
const ROOT = 'the composition root, whose default export is a container, a function that returns one, or a root module';

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    build: {
      summary: "Type-check and emit as tsc does, with Tenon's metadata",
      options: {
        project,
        watch: { short: 'w', summary: 'Build again after each change' },
        check: { value: 'FILE', summary: 'Then check this composition root, and fail on a fault' },
      },
      otherFlags: 'The flags of tsc work too, such as -b, --noEmit and --outDir',
      async run({ values: { project, check: file }, switches, rest }) {
        const { build } = await import('./build.js');
        const afterBuild = file
          ? async () => (await import('./check.js')).check({ file, project }).catch(report)
          : undefined;
        return build({ project, watch: switches.has('watch'), flags: rest, afterBuild });
      },
    },
    run: {
      summary: 'Run a TypeScript file',
      file: 'the program to run',
      passesOn: true,
      options: { project, watch: { short: 'w', summary: 'Start again after each change' } },
      async run({ file, rest, values, switches }) {
        const { run } = await import('./run.js');
        return run({ file, args: rest, project: values.project, watch: switches.has('watch') });
      },
    },
    check: {
      summary: 'Print every fault in the wiring, without building a service',
      file: ROOT,
      options: {
        format: { value: ['text', 'json'], summary: 'The default is text' },
        strict: { summary: 'Fail on suspicions too' },
        remarks: { summary: 'Print the remarks on the design, and not only their number' },
        watch: { short: 'w', summary: "Check again after each change, in a form for an editor's task" },
        profile: {
          value: 'A,B',
          repeats: true,
          summary: "Check under these profiles, not the root's own. Repeat it for each set",
        },
        project,
        timeout,
      },
      run: async ({ file, values, lists, switches }) =>
        (await import('./check.js')).check({
          ...values,
          file,
          profiles: lists.profile,
          strict: switches.has('strict'),
          remarks: switches.has('remarks'),
          watch: switches.has('watch'),
        }),
    },
    graph: {
      summary: 'Draw the services and their dependencies',
      file: ROOT,
      options: {
        format: { value: ['html', 'mermaid', 'dot', 'json'], summary: "The default goes by OUT's ending, or is html" },
        out: { short: 'o', value: 'OUT', summary: 'Write to this file, and not to stdout' },
        project,
        timeout,
      },
      run: async ({ file, values }) => (await import('./graph/command.js')).graph({ ...values, file }),
    },
    init: {
      summary: "Set up the tools of the project in this folder to use Tenon's compiler",
      options: { 'dry-run': { summary: 'Say what would change, and write nothing' } },
      run: async ({ switches }) => (await import('./init/command.js')).init({ dryRun: switches.has('dry-run') }),
    },
  }),
);
