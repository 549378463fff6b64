import type { Code, Diagnostic } from '../diagnostics/diagnostic';
import { isSuspicion as isSuspicionCode, severityOf } from '../diagnostics/fault';
import type { Fault } from '../model/faults';
import { isSuspectedOnReading } from '../model/read-faults';

const CODES: Record<Fault['kind'], Code> = {
  duplicate: 'duplicate-binding',
  'bare-key': 'unresolved-type',
  'undefined-value': 'invalid-module',
  'nothing-to-override': 'missing-binding',
  'scan-without-target': 'incomplete-registration',
  'scan-of-uncompiled': 'missing-metadata',
  'empty-scan': 'invalid-registration',
  'closed-as-open': 'invalid-registration',
  'alias-loop': 'cycle',
  'long-alias-chain': 'limit-exceeded',
  'shared-site': 'invalid-registration',
  'nothing-wrapped': 'invalid-registration',
  'equal-orders': 'ambiguous-binding',
  'unused-decorator': 'unused-decorator',
  'idle-decorator': 'unused-decorator',
  threw: 'invalid-registration',
  'async-condition': 'invalid-registration',

  'no-provider': 'incomplete-registration',
  'abstract-class': 'incomplete-registration',
  'hidden-constructor': 'inaccessible-constructor',
  'overloaded-constructor': 'ambiguous-constructor',
  'unknown-parameters': 'missing-metadata',
  'hidden-needs': 'missing-metadata',
  'long-list': 'argument-mismatch',
  'stray-argument': 'argument-mismatch',
  'stray-method-mark': 'invalid-decorator',
  'refused-property': 'inaccessible-property',
  'declined-property': 'invalid-decorator',
  'untyped-property': 'missing-metadata',
  'unknown-property-keys': 'unjudged-property',
  'unknown-fields': 'unjudged-property',
  'unset-properties': 'unset-property',
  'reading-threw': 'invalid-registration',
  'async-selector': 'invalid-registration',

  unbound: 'missing-binding',
  hidden: 'missing-binding',
  ambiguous: 'ambiguous-binding',
  'lookalike-types': 'ambiguous-binding',
  'unusable-key': 'unresolved-type',
  'closed-family': 'unresolved-type',
  'markers-in-whole-array': 'invalid-registration',
  'endless-expansion': 'generic-expansion',
  'too-many-contexts': 'limit-exceeded',
  'unreachable-condition': 'unreachable-condition',
  'passed-over': 'undeclared-match',
  'near-miss': 'near-miss',
  'two-spellings': 'near-miss',

  cycle: 'cycle',
  captive: 'captive-dependency',
  'captive-transient': 'captive-transient',
  torn: 'torn-lifetime',
  shadowed: 'shadowed-binding',
  outranked: 'shadowed-binding',
  'short-circuit': 'short-circuit',
  'disposable-transient': 'disposable-transient',
  'too-many-dependencies': 'too-many-dependencies',
  'shared-assisted': 'argument-mismatch',
  'argument-count': 'argument-mismatch',
  'argument-type': 'argument-mismatch',
};

export function codeOf(fault: Fault): Code {
  return CODES[fault.kind];
}

/** Whether the program may well mean it. */
export function isSuspicion(fault: Fault): boolean {
  if (fault.kind === 'passed-over') return fault.unmet.fit === 'undecided';
  if (fault.kind === 'idle-decorator' || fault.kind === 'outranked' || isSuspectedOnReading(fault)) return true;
  return isSuspicionCode({ code: codeOf(fault) });
}

export function severityIn(fault: Fault, strict: boolean | undefined): Diagnostic['severity'] {
  if (isSuspicion(fault)) return strict ? 'warning' : 'info';
  return severityOf(codeOf(fault));
}
