import type { Arguments, Option, Syntax } from './arguments';

export interface Command extends Syntax {
  /** Gives the exit code. It loads its own code, so that no command waits for TypeScript unless it uses it. */
  run(input: Arguments): Promise<number>;
}

const project: Option = { short: 'p', value: 'PATH', summary: 'The tsconfig file, or its folder' };

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    build: {
      summary: "Type-check and emit as tsc does, with Tenon's metadata",
      options: {
        project,
        watch: { short: 'w', summary: 'Build again after each change' },
      },
      async run({ values, switches }) {
        const { build } = await import('./build.js');
        return build({ project: values.project, watch: switches.has('watch') });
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
  }),
);
