/** Jest leaves `import type` out of its map of files, so `--watch` would miss a type that changes what is injected. */
const TYPE_IMPORT = /\b(?:import|export)\s+type\b[^'";]*?\bfrom\s*(['"])(.+?)\1/g;

/** Jest calls this if `dependencyExtractor` names this module. */
export function extract(text: string, _file: string, usual: (text: string) => Set<string>): Set<string> {
  return new Set([...usual(text), ...Array.from(text.matchAll(TYPE_IMPORT), (match) => match[2])]);
}
