/** The conditions that Node applies to a package.json. It has no function that gives them. */
export function conditionsOf(system: 'import' | 'require'): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ''].join(' ');
  const given = Array.from(flags.matchAll(/(?:^|\s)(?:-C|--conditions)[=\s]+"?([^\s"]+)/g), (match) => match[1]);
  const addons = flags.includes('--no-addons') ? [] : ['node-addons'];
  return [system, 'node', ...addons, ...(process.features.require_module ? ['module-sync'] : []), ...given];
}
