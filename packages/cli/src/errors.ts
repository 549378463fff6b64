/** The command could not run, for a reason that the user can mend. It is printed with no stack trace. */
export class UsageError extends Error {}

/** The exit code of a command that could not run. 1 is for faults that a command found. */
export const COULD_NOT_RUN = 2;

/** What to print for anything thrown. Only a bug in Tenon itself gets a stack trace. */
function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const expected = error instanceof UsageError || error.name === 'TenonError' || 'syscall' in error;
  return expected ? error.message : `This is a bug in Tenon. Please report it.\n${error.stack}`;
}

/** Prints why a command could not run, and gives the exit code for that. */
export function report(error: unknown): number {
  console.error(`tenon: ${explain(error)}`);
  return COULD_NOT_RUN;
}
