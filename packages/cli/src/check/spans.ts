import type { Finding } from '../root/protocol';

/** Adds to each diagnostic the stretch of source to edit. TypeScript is loaded only if one has a location. */
export async function withSpans(diagnostics: readonly Finding[], root: string): Promise<Finding[]> {
  if (!diagnostics.some(({ location }) => location)) return [...diagnostics];
  const pinpointer = new (await import('./pinpoint.js')).Pinpointer(root);
  return diagnostics.map((diagnostic) => ({ ...diagnostic, span: pinpointer.spanOf(diagnostic) }));
}
