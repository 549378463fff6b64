/** Writes what `discover()` found: an import of each file, and a first argument that lists the classes. */
import { posix } from 'node:path';
import type MagicString from 'magic-string';
import ts from 'typescript';
import type { DiscoverCall, Discovery, ImportStyle } from '../facts/discovery';
import { quote } from './writer';

/** The record has not changed since this format, so every release that has `discover()` reads it. */
const VERSION = 1;

function specifierOf(file: string, caller: string, style: ImportStyle, keepsJsx = false): string {
  const relative = posix.relative(posix.dirname(caller), file);
  const path = relative.startsWith('../') ? relative : `./${relative}`;
  if (style === 'source') return path;
  const output = path.replace(/\.[jt]sx$/, keepsJsx ? '.jsx' : '.js').replace(/\.([cm]?)ts$/, '.$1js');
  return style === 'bare' ? output.replace(/\.jsx?$/, '') : output;
}

/** A name for each import that the file does not use yet. */
function namesFor({ imports }: Discovery, text: string): Map<string, string> {
  let prefix = '_tenonFound';
  while (text.includes(prefix)) prefix += '_';
  return new Map(imports.map((file, index) => [file, prefix + index]));
}

function recordOf({ paths, classes }: DiscoverCall, names: ReadonlyMap<string, string>, comment = ''): string {
  const values = classes.map(({ file, name }) => {
    const module = file && names.get(file)!;
    if (!module) return name;
    // Whether `export =` becomes the default export or the module itself depends on the tool.
    if (name === '=') return `${module}.default||${module}`;
    return /^[\w$]+$/.test(name) ? `${module}.${name}` : `${module}[${quote(name)}]`;
  });
  // V8 compiles a function in parentheses together with its file. Later, it would search the file's imports for each
  // name, which for 2,000 classes was an eighth of a start.
  const found = `(${comment}function(){return[${values.join()}]})`;
  return `{$tenon:${VERSION},paths:[${paths.map(quote).join()}],found:${found}}`;
}

/** `comment` goes before each function, for a coverage tool to skip it. */
export function writeDiscovery(
  output: MagicString,
  fileName: string,
  discovery: Discovery,
  style: ImportStyle,
  comment: string,
): void {
  const names = namesFor(discovery, output.original);
  const imports = [...names].map(([file, name]) => {
    const specifier = quote(specifierOf(file, fileName, style));
    return discovery.requires ? `import ${name}=require(${specifier});` : `import*as ${name} from${specifier};`;
  });
  output.prependLeft(discovery.importsAt, imports.join(''));
  for (const call of discovery.calls) output.prependLeft(call.at, `${recordOf(call, names, comment)},`);
}

/** The same while TypeScript emits. Nodes that an earlier transformer has updated still have their places. */
export function discoveryTransformer(
  discoveryOf: (file: ts.SourceFile) => Discovery | undefined,
  emitter: typeof ts = ts,
): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const ts = emitter;
    const discovery = discoveryOf(ts.getOriginalNode(file, ts.isSourceFile));
    if (!discovery) return file;
    const { factory } = context;
    const names = namesFor(discovery, file.text);
    const visit = (node: ts.Node): ts.Node => {
      const within = discovery.calls.filter((call) => node.pos <= call.node.pos && call.node.end <= node.end);
      if (within.length === 0 && node.pos >= 0) return node;
      const visited = ts.visitEachChild(node, visit, context);
      const call = within.find((each) => each.node.pos === node.pos && each.node.end === node.end);
      if (!call || !ts.isCallExpression(visited)) return visited;
      // An identifier is printed as it is.
      const args = [factory.createIdentifier(recordOf(call, names)), ...visited.arguments];
      return factory.updateCallExpression(visited, visited.expression, visited.typeArguments, args);
    };
    const statements = [...ts.visitEachChild(file, visit, context).statements];

    const keepsJsx = context.getCompilerOptions().jsx === ts.JsxEmit.Preserve;
    const imports = [...names].map(([path, name]) => {
      const specifier = factory.createStringLiteral(specifierOf(path, file.fileName, 'output', keepsJsx));
      if (discovery.requires)
        return factory.createImportEqualsDeclaration(
          undefined,
          false,
          name,
          factory.createExternalModuleReference(specifier),
        );
      const clause = factory.createImportClause(
        undefined,
        undefined,
        factory.createNamespaceImport(factory.createIdentifier(name)),
      );
      return factory.createImportDeclaration(undefined, clause, specifier);
    });
    statements.splice(
      statements.findIndex(({ end }) => end > discovery.importsAt),
      0,
      ...imports,
    );
    return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(statements), file.statements));
  };
}
