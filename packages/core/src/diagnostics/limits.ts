import type { DiagnosticDraft } from './fault';

export { MAX_ARGUMENTS, MAX_CONTEXTS, MAX_NESTING, MAX_OBJECTS } from '../model/limits';

export function overLimit(subject: string, limit: number, things: string, fix: string): DiagnosticDraft {
  return { code: 'limit-exceeded', message: `${subject} more than ${limit} ${things}.`, fix };
}
