import type { Code } from '../diagnostics/diagnostic';
import type { Fault, FaultOf } from '../model/faults';
import type { SourceLocation } from '../model/metadata';

/** What a diagnostic says of a fault. */
export interface Wording {
  readonly message: string;
  readonly hints?: readonly string[];
  readonly fix: string;
  /** If absent, that of the last step on the path. */
  readonly location?: SourceLocation;
  /** Takes the place of the fault's own, where an error of Tenon's came through a function of the user's. */
  readonly code?: Code;
}

/** The wording of each kind of fault in a group. With `inFull`, it may search all bindings for the best advice. */
export type Wordings<Group extends Pick<Fault, 'kind'>> = {
  readonly [Kind in Group['kind']]: (fault: FaultOf<Kind>, inFull: boolean) => Wording;
};
