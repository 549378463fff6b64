// The report of a package's API: its declarations with no comments, so that a diff shows each change.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import ts from 'typescript';
import { byName, entriesOf, print } from './declarations.mjs';

function linesOf(symbol, exported, pkg, api) {
  const target = api.targetOf(symbol);
  const statements = api.statementsOf(target, pkg);
  if (statements.length === 0) return [`export { ${symbol.name} }; // from another package`];
  const own = target.name.replace(/\$\d+$/, '');
  if (own === symbol.name) return statements.map((statement) => `export ${print(statement)}`);
  const declared = exported.some(({ name }) => name === own) ? [] : statements.map(print);
  return [...declared, `export { ${own} as ${symbol.name} };`];
}

/** What any entry point of the package exports. */
const publicIn = (pkg, api) =>
  new Set(entriesOf(pkg).flatMap((entry) => api.exportsOf(entry).map((symbol) => api.targetOf(symbol))));

/** The exports of one entry point, and then the types that they use and that no entry point exports. */
function describe(entry, pkg, api) {
  const exported = api.exportsOf(entry);
  const known = publicIn(pkg, api);
  const reached = new Set(exported.map((symbol) => api.targetOf(symbol)));
  for (const symbol of reached) for (const named of api.namedBy(symbol, pkg)) if (!known.has(named)) reached.add(named);

  const lines = exported.flatMap((symbol) => linesOf(symbol, exported, pkg, api));
  const used = [...reached].filter((symbol) => !known.has(symbol)).sort(byName);
  if (used.length > 0) lines.push('', '// Used above, and not exported');
  lines.push(...used.flatMap((symbol) => api.statementsOf(symbol, pkg).map(print)));
  return `## ${entry.title}\n\n\`\`\`ts\n${lines.join('\n') || '// No exports'}\n\`\`\`\n`;
}

/** A package with a command has its options for an API. */
function describeCommand(pkg) {
  const [[name, bin]] = Object.entries(pkg.manifest.bin);
  const help = (...args) =>
    execFileSync(process.execPath, [join(pkg.dir, bin), ...args, '--help'], { encoding: 'utf8' });
  const overview = help();
  const commands = [...overview.matchAll(/^ {2}(\w+)/gm)].map(([, command]) => help(command));
  return `## ${name}\n\n\`\`\`text\n${[overview, ...commands].join('\n')}\`\`\`\n`;
}

export function reportOf(pkg, api) {
  const sections = entriesOf(pkg).map((entry) => describe(entry, pkg, api));
  if (pkg.manifest.bin) sections.push(describeCommand(pkg));
  return [`# The public API of ${pkg.manifest.name}\n\n\`npm run api\` writes this file.\n`, ...sections].join('\n');
}

/** An alias can be computed from helper types that nobody has to name. A function, class or interface cannot. */
const isSignature = (symbol) => symbol.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Interface);
const isType = (symbol) => symbol.flags & ts.SymbolFlags.Type;

/** Each export needs TSDoc, and users have to be able to name each type in its signature. */
export function faultsOf(pkg, api) {
  const known = publicIn(pkg, api);
  const faults = new Set();
  for (const entry of entriesOf(pkg)) {
    for (const symbol of api.exportsOf(entry)) {
      const target = api.targetOf(symbol);
      if (api.statementsOf(target, pkg).length === 0) continue;
      if (symbol.name !== 'default' && target.getDocumentationComment(api.checker).length === 0) {
        faults.add(`${entry.title}: ${symbol.name} has no TSDoc.`);
      }
      for (const named of isSignature(target) ? api.namedBy(target, pkg) : []) {
        if (isType(named) && !known.has(named)) faults.add(`${entry.title}: ${named.name} is used, and not exported.`);
      }
    }
  }
  return [...faults];
}
