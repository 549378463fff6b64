/** What can be wrong with a class or a factory on its own. Classes and members are given by the names that users know. */
import type { Binding, Class } from './binding';
import type { SourceLocation } from './metadata';

/** Tenon cannot call the constructor or factory of a binding. */
export type SignatureFault =
  | { kind: 'no-provider'; binding: Binding }
  | { kind: 'abstract-class'; binding: Binding }
  | { kind: 'hidden-constructor'; cls: Class; built: string; owner: string; access: string; at: SourceLocation }
  | { kind: 'overloaded-constructor'; built: string; at: SourceLocation }
  | {
      kind: 'unknown-parameters';
      binding: Binding;
      parameters: readonly { readonly index: number; readonly name: string | undefined }[];
      /** What was there to go by, and fell short. */
      source: 'list' | 'reflection' | 'nothing';
    }
  | { kind: 'hidden-needs'; binding: Binding }
  | { kind: 'long-list'; binding: Binding; parameters: number; entries: number }
  /** `names` are those that could be given, if they are known. */
  | {
      kind: 'stray-argument';
      binding: Binding;
      name: string;
      names: readonly (string | number)[] | undefined;
      /** The parameter that it is likely meant for. */
      meant?: string | number;
    }
  | {
      kind: 'stray-method-mark';
      owner: string;
      method: string;
      isOnParameter: boolean;
      at: SourceLocation | undefined;
    };

/** Why a selected property is not set. */
export type Refusal = 'static' | 'getter-only' | 'unreachable-symbol' | 'hashed' | 'private' | 'protected' | 'readonly';

interface AtProperty {
  /** The class that declares it. */
  owner: string;
  property: string;
  at: SourceLocation | undefined;
}

/** A property cannot be injected, or Tenon cannot tell whether it should be. */
export type PropertyFault =
  | ({ kind: 'refused-property'; heir: string; marked: boolean; why: Refusal } & AtProperty)
  | ({ kind: 'declined-property'; marked: boolean } & AtProperty)
  | ({ kind: 'untyped-property' } & AtProperty)
  | {
      kind: 'unknown-property-keys';
      owner: string;
      properties: readonly string[];
      /** For each, the compiler's clause on why its type is not known, if it was compiled. */
      reasons: readonly (string | undefined)[];
      areAllPrivate: boolean;
      at: SourceLocation | undefined;
    }
  | { kind: 'unknown-fields'; owner: string; heir: string; binding: Binding }
  | { kind: 'unset-properties'; owner: string; properties: readonly string[]; binding: Binding };

/** A function of the user's that is asked about a class gave no answer. */
export type AnswerFault =
  | { kind: 'reading-threw'; binding: Binding; context: { error: unknown } }
  | { kind: 'async-selector'; binding: Binding };

export type ReadFault = Readonly<SignatureFault | PropertyFault | AnswerFault> & {
  /** `suppress` on any of these silences it. */
  readonly subjects?: readonly (Binding | undefined)[];
};

const SUSPICIONS = new Set(['hidden-needs', 'unknown-property-keys', 'unknown-fields', 'unset-properties']);

/** Whether the class can be built all the same, and the program may well mean it. */
export function isSuspectedOnReading({ kind }: { readonly kind: string }): boolean {
  return SUSPICIONS.has(kind);
}
