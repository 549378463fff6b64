import type { Code } from '../diagnostics/diagnostic';
import type { Fault, FaultOf } from '../model/faults';
import type { SourceLocation } from '../model/metadata';

/** What a diagnostic says of a fault. */
export interface Wording {
  readonly message: string;
  readonly hints?: readonly string[];
  readonly fix: string;
  /** By default, the location of the last step on the path. */
  readonly location?: SourceLocation;
  /** Replaces the fault's code, if a function of the user's threw a `TenonError` with a code of its own. */
  readonly code?: Code;
}

/** The wording of each kind of fault in a group. With `inFull`, it may search all bindings for the best advice. */
export type Wordings<Group extends Pick<Fault, 'kind'>> = {
  readonly [Kind in Group['kind']]: (fault: FaultOf<Kind>, inFull: boolean) => Wording;
};
