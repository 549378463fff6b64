/** The words for marked properties that an object lacks. The checks can find that, and so can a resolve. */
import { TenonError } from '../../diagnostics/error';
import { toDiagnostic } from '../../diagnostics/fault';
import { list } from '../../diagnostics/format';
import type { SourceLocation } from '../../model/metadata';
import type { PropertyFault } from '../../model/read-faults';
import { nameOf, quote } from '../../model/types';

type Unset = Extract<PropertyFault, { kind: 'unset-properties' }>;

export function wordUnset({ owner, properties, binding }: Unset): {
  message: string;
  hints: string[];
  fix: string;
  location: SourceLocation | undefined;
} {
  const source = `the ${binding.provider?.kind === 'value' ? 'value' : 'factory'} of ${nameOf(binding.key)}`;
  const method = binding.role === 'decorator' ? 'with' : 'to';
  return {
    message: `${owner} marks ${list(properties.map(quote))} for injection, but ${source} leaves ${properties.length > 1 ? 'them' : 'it'} unset.`,
    hints: ['Tenon injects the properties of the classes that it builds, and takes any other object as it comes.'],
    fix: `let Tenon build it, with .${method}(${owner}); or pass the object to buildUp(); or, if it is set in another way, add .suppress('unset-property', reason).`,
    location: binding.location,
  };
}

/** Only a strict container looks at what a factory has made, so this is a warning. */
export function unsetAfterFactory(fault: Unset): TenonError {
  const diagnostic = toDiagnostic({ code: 'unset-property', ...wordUnset(fault) }, [{ name: fault.owner }]);
  return new TenonError([{ ...diagnostic, severity: 'warning' }]);
}
