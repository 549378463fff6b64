/** The flags in the `traits` of a step. */

/** Building it may await something. */
export const AWAITS = 1;
/** It does so even once every singleton is built. */
export const ALWAYS_AWAITS = 2;
/** It is or holds a service of the scope that it is built in. */
export const SCOPED = 4;
/** It is or holds a service or value of a scope further out, which `Owned` does not supply. */
export const OUTER = 8;
/** It is or holds a `Scope`. */
export const KNOWS_SCOPE = 16;
/** It matters which scope builds it. */
export const NEEDS_OWNER = 32;
/** It is scoped only if something that it holds is, and otherwise a singleton. No consumer takes this one on. */
export const FOLLOWS_INPUTS = 64;
/** It and all under it were planned with nothing to decide and nothing amiss, so no check for errors can fire on them. */
export const SOUND = 128;
