// npm run api [-- --check]: writes packages/*/api/report.md from the built declarations, or compares with it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { runOrExit } from './lib/process.mjs';
import { packages, root } from './lib/workspace.mjs';

const checking = process.argv.includes('--check');
await runOrExit('node', ['scripts/build.mjs'], { quiet: true });

const entriesOf = (pkg) =>
  pkg.exported
    .filter((name) => name !== 'internal' && name in pkg.entries)
    .map((name) => ({
      title: pkg.manifest.name + (name === 'index' ? '' : `/${name}`),
      file: join(pkg.dir, 'dist', `${name}.d.ts`),
    }));

const files = packages().flatMap((pkg) => entriesOf(pkg).map(({ file }) => file));
const program = ts.createProgram(files, { module: ts.ModuleKind.Node20, types: [], noLib: true });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const byName = (a, b) => a.name.localeCompare(b.name, 'en');
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

/** The top-level statements that declare a symbol, if it is the package's own. */
function statementsOf(symbol, pkg) {
  return (symbol.declarations ?? [])
    .map(statementOf)
    .filter(({ parent }) => parent && ts.isSourceFile(parent))
    .filter(({ parent }) => relative(join(pkg.dir, 'dist'), dirname(parent.fileName)) === '');
}

/** Rollup numbers a name that two files share, and private members can change freely. */
function print(statement) {
  const text = printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile());
  return text
    .replace(/^(export )?declare /, '')
    .replace(/^ +(#private|private (?!constructor).*);\n/gm, '')
    .replace(/\$\d+\b/g, '');
}

/** The exports of one entry point, and then the types that they use without exporting. */
function describe({ title, file }, pkg, faults) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  const exported = module ? checker.getExportsOfModule(module).sort(byName) : [];
  const reached = new Set(exported.map(targetOf));
  const exportCount = reached.size;
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && statementsOf(targetOf(symbol), pkg).length > 0) reached.add(targetOf(symbol));
    node.forEachChild(visit);
  };
  for (const symbol of reached) statementsOf(symbol, pkg).forEach(visit);

  const lines = exported.flatMap((symbol) => {
    const target = targetOf(symbol);
    const statements = statementsOf(target, pkg);
    if (statements.length === 0) return [`export { ${symbol.name} }; // from another package`];
    if (symbol.name !== 'default' && target.getDocumentationComment(checker).length === 0) {
      faults.push(`${title}: ${symbol.name} has no TSDoc.`);
    }
    const own = target.name.replace(/\$\d+$/, '');
    if (own === symbol.name) return statements.map((statement) => `export ${print(statement)}`);
    const declared = exported.some(({ name }) => name === own) ? [] : statements.map(print);
    return [...declared, `export { ${own} as ${symbol.name} };`];
  });
  const used = [...reached].slice(exportCount).sort(byName);
  if (used.length > 0) lines.push('', '// Used above, and not exported');
  lines.push(...used.flatMap((symbol) => statementsOf(symbol, pkg).map(print)));
  return `## ${title}\n\n\`\`\`ts\n${lines.join('\n') || '// No exports'}\n\`\`\`\n`;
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

const faults = [];
for (const pkg of packages().filter(({ entries }) => Object.keys(entries).length > 0)) {
  const sections = entriesOf(pkg).map((entry) => describe(entry, pkg, faults));
  if (pkg.manifest.bin) sections.push(describeCommand(pkg));
  const report = [`# The public API of ${pkg.manifest.name}\n\n\`npm run api\` writes this file.\n`, ...sections].join(
    '\n',
  );
  const file = join(pkg.dir, 'api/report.md');
  if (existsSync(file) && readFileSync(file, 'utf8').replaceAll('\r\n', '\n') === report) continue;
  if (checking) {
    faults.push(`The public API differs from ${relative(root, file)}. If that is meant, run: npm run api`);
  } else {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, report);
    console.log(`Wrote ${relative(root, file)}`);
  }
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
