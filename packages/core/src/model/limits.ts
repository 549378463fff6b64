/** Past these, a program would overflow the stack, or run out of time or memory. `docs/guarantees.md` lists them. */

export const MAX_NESTING = 100;
export const MAX_CONTEXTS = 1000;
export const MAX_ARGUMENTS = 50_000;
export const MAX_OBJECTS = 10_000_000;
