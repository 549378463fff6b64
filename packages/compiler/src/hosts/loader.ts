/** What Node's two module systems need in order to run TypeScript files. */
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { memo } from '../facts/memo';
import { Compiler } from '../pipeline/compiler';
import { normalise } from '../pipeline/config';
import { lenientOptions, resolveSource } from '../pipeline/resolve';
import { transpile, withInlineMap } from '../pipeline/transpile';
import { readManifest } from '../read/packages';

type Format = 'commonjs' | 'module';

const compiler = new Compiler({ tsconfig: process.env.TENON_PROJECT || undefined });
const packageTypes = new Map<string, unknown>();

export function resolve(specifier: string, from: string): string | undefined {
  return resolveSource(specifier, normalise(from), compiler.configOf(from));
}

export function compile(file: string, format: Format): string {
  const { options } = compiler.configOf(file);
  const keepImportCalls = options.module !== ts.ModuleKind.CommonJS;
  const { code, map } = transpile(file, compiler.rewrite(file), options, { format, keepImportCalls });
  // Node reads the source as a URL, in which `#` and `%` would mean something else.
  return withInlineMap({ code, map: JSON.stringify({ ...JSON.parse(map), sources: [pathToFileURL(file).href] }) });
}

/** As Node decides, except that a file which can only be an ES module is one. */
export function formatOf(file: string): Format {
  if (/\.[cm]ts$/.test(file)) return file.endsWith('.mts') ? 'module' : 'commonjs';
  if (packageTypeAt(dirname(file)) === 'module') return 'module';
  const source = compiler.files.syntaxOf(normalise(file));
  return source && needsModule(source, true) ? 'module' : 'commonjs';
}

function packageTypeAt(dir: string): unknown {
  return memo(packageTypes, dir, () => {
    const manifest = readManifest(dir);
    return manifest || dirname(dir) === dir ? manifest?.type : packageTypeAt(dirname(dir));
  });
}

function needsModule(node: ts.Node, atTop: boolean): boolean {
  if (ts.isMetaProperty(node)) return node.keywordToken === ts.SyntaxKind.ImportKeyword;
  const awaits =
    ts.isAwaitExpression(node) ||
    node.kind === ts.SyntaxKind.AwaitKeyword ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing);
  const inner = atTop && !ts.isFunctionLike(node);
  return (atTop && awaits) || (ts.forEachChild(node, (child) => needsModule(child, inner)) ?? false);
}

/** An ES module that stands for a CommonJS file. Node would look for its exports in the TypeScript, and find none. */
export function facadeOf(file: string): string {
  const program = ts.createProgram([file], { ...lenientOptions(compiler.configOf(file)), noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const symbol = checker.getSymbolAtLocation(program.getSourceFile(file)!);
  const names = (symbol ? checker.getExportsOfModule(symbol) : [])
    .filter(({ name }) => name !== 'default')
    .map(({ name }) => JSON.stringify(name));
  return [
    `import { createRequire } from 'node:module';`,
    `const all = createRequire(import.meta.url)(${JSON.stringify(file)});`,
    `export default all;`,
    ...names.map((name, i) => `const e${i} = all[${name}]; export { e${i} as ${name} };`),
  ].join('\n');
}
