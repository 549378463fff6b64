/** What `tenon check` learns of the calls that use a container, without running them. It is plain JSON. */
import type { LocationFact, ParameterFact, TypeFact } from './metadata';

/** A parameter, or a marked property, which comes after the parameters. */
export type Need = ParameterFact & { readonly isProperty?: true };

/** A call that asks a container for something. Its types name declarations by id alone. */
export type Use = {
  /** As written, such as `get<Mailer>()`. */
  readonly name: string;
  readonly location: LocationFact;
  /** Why a fault of this call may be none, as a sentence. */
  readonly doubt?: string;
} & (
  | { readonly key: TypeFact }
  /** A function or an unregistered class. If `unless` has a binding, that is used instead. */
  | { readonly parameters: readonly Need[]; readonly unless?: TypeFact }
);

export interface Uses {
  readonly uses: readonly Use[];
  /** The calls whose key only the run time knows. */
  readonly unchecked: readonly LocationFact[];
  /** Each registration in the source whose key is known, whether or not the root runs it. */
  readonly registrations: readonly { readonly key: TypeFact; readonly location: LocationFact }[];
  /** A place outside the root's imports that registers keys which cannot be told. */
  readonly addsMore?: LocationFact;
  /** The ids under which the uses know the tokens of `token.for`. */
  readonly sharedTokens: readonly { readonly id: string; readonly name: string }[];
}
