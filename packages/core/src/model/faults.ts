/**
 * What can be wrong with a graph, as facts. `checks/codes.ts` gives each kind its code, and `explain/` its words.
 * Two faults with equal fields are one fault, leaving `context` and `subjects` aside.
 */
import type { Binding, Class, Module } from './binding';
import type { Unmet } from './fit';
import type { Name } from './keys';
import type { TypeData } from './metadata';
import type { Plan, ServiceStep, Step } from './plan';
import type { ReadFault } from './read-faults';

/** Who asked for a key that has no binding. It shapes the advice. */
export interface Asker {
  readonly plan: Plan;
  readonly module: Module | undefined;
  readonly consumer: Binding | undefined;
}

/** The registrations make no sense, whoever asks for them. */
export type RegistrationFault =
  | { kind: 'duplicate'; bindings: readonly Binding[] }
  | { kind: 'bare-key'; binding: Binding }
  | { kind: 'undefined-value'; binding: Binding }
  | { kind: 'nothing-to-override'; override: Binding; hasNamed?: boolean; providesKey?: TypeData }
  | { kind: 'scan-without-target'; scan: Binding }
  | { kind: 'scan-of-uncompiled'; scan: Binding; cls: Class }
  | { kind: 'empty-scan'; scan: Binding }
  | { kind: 'closed-as-open'; binding: Binding; form: TypeData }
  | { kind: 'alias-loop'; alias: Binding }
  | { kind: 'long-alias-chain'; alias: Binding }
  | { kind: 'shared-site'; service: ServiceStep }
  | { kind: 'nothing-wrapped'; decorator: ServiceStep }
  | { kind: 'equal-orders'; decorators: readonly Binding[] }
  | { kind: 'unused-decorator'; decorator: Binding; missed: Binding }
  | { kind: 'idle-decorator'; decorator: Binding }
  | { kind: 'threw'; by: 'scan' | 'condition' | 'fillMissing'; binding: Binding; context: { error: unknown } }
  | { kind: 'async-condition'; binding: Binding };

/** A dependency has no one binding, or a binding was passed over. */
export type ChoiceFault =
  | { kind: 'unbound'; key: TypeData; name: Name | undefined; context: Asker }
  | { kind: 'hidden'; key: TypeData; name: Name | undefined; module: Module; bindings: readonly Binding[] }
  | { kind: 'ambiguous'; key: TypeData; name: Name | undefined; bindings: readonly Binding[] }
  | { kind: 'unusable-key'; key: TypeData; why: 'unresolved' | 'open' | 'bare'; consumer?: Step; member?: string }
  | { kind: 'closed-family'; type: TypeData }
  | { kind: 'markers-in-whole-array'; type: TypeData; key: TypeData; binding: Binding }
  | { kind: 'endless-expansion'; binding: Binding; context: { from: TypeData; to: TypeData } }
  | { kind: 'lookalike-types'; type: TypeData }
  | { kind: 'too-many-contexts'; service: ServiceStep; limit: number }
  | { kind: 'unreachable-condition'; binding: Binding; within: Class; shared: ServiceStep }
  | { kind: 'passed-over'; unmet: Unmet; by: 'constraint' | 'scan' | 'initialize'; binding: Binding }
  | { kind: 'near-miss'; wanted: TypeData; registered: Binding; consumer: ServiceStep }
  | { kind: 'two-spellings'; one: TypeData; other: TypeData; binding: Binding };

/** Why a loop of properties cannot be built first and filled in later. */
export interface Obstacle {
  readonly why: 'not-a-class' | 'decorator' | 'async' | 'transient' | 'other-lifetime';
  readonly step: Step;
  /** The service of the loop that was registered first. */
  readonly first: ServiceStep;
}

/** The services do not fit together. */
export type StructureFault =
  | { kind: 'cycle'; start: Step; next: Step; context: { obstacle: Obstacle | undefined } }
  | { kind: 'captive'; holder: ServiceStep; held: ServiceStep }
  | { kind: 'captive-transient'; holder: ServiceStep; held: ServiceStep; context: { key: TypeData } }
  | { kind: 'torn'; services: readonly ServiceStep[] }
  | { kind: 'shadowed'; singleton: ServiceStep; key: TypeData; replacement: Binding }
  | {
      kind: 'short-circuit';
      consumer: ServiceStep;
      taken: ServiceStep;
      key: TypeData;
      meant: ServiceStep;
      decorator: Step | undefined;
    }
  | { kind: 'outranked'; loser: Binding; winner: Binding; consumer: ServiceStep }
  | { kind: 'disposable-transient'; service: ServiceStep }
  | { kind: 'too-many-dependencies'; service: ServiceStep; count: number }
  | { kind: 'shared-assisted'; service: ServiceStep }
  | { kind: 'argument-count'; called: Step; caller: string | TypeData | undefined; least: number; most: number }
  | { kind: 'argument-type'; called: Step; factory: TypeData; position: number; given: TypeData; wanted: TypeData };

export type Fault = Readonly<RegistrationFault | ChoiceFault | StructureFault | ReadFault> & {
  /** `suppress` on any of these silences it. */
  readonly subjects?: readonly (Binding | undefined)[];
};

export type FaultOf<Kind extends Fault['kind']> = Extract<Fault, { kind: Kind }>;
