/**
 * Writes the same code as `rewrite`, while TypeScript emits. `tenon build` uses it, because compiling rewritten text
 * takes a second program, and 1.6 times as long as `tsc`.
 */
import ts from 'typescript';
import { memo } from '../facts/memo';
import type { RefFact } from '../facts/metadata';
import type { FileFacts, Site } from '../facts/sites';
import { Writer, type Code } from './writer';

export type TypeScript = typeof ts;

/** `emitter` is the TypeScript that made the checker and the files. A tool may use another than the compiler's own. */
export function transformer(
  checker: ts.TypeChecker,
  factsOf: (file: ts.SourceFile) => FileFacts | undefined,
  emitter: TypeScript = ts,
): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const facts = factsOf(file);
    return facts?.sites.length ? transform(emitter, file, facts, checker, context) : file;
  };
}

/** The numbers of the kinds differ between versions of TypeScript, and facts have those of the compiler's own. */
function kindIn(emitter: TypeScript, kind: ts.SyntaxKind): ts.SyntaxKind {
  return emitter.SyntaxKind[ts.SyntaxKind[kind] as keyof typeof ts.SyntaxKind];
}

function transform(
  ts: TypeScript,
  file: ts.SourceFile,
  facts: FileFacts,
  checker: ts.TypeChecker,
  context: ts.TransformationContext,
): ts.SourceFile {
  const { factory } = context;
  const writer = new Writer(file.text, facts);
  // An identifier is printed as it is, so the data skips TypeScript's passes, which would have nothing to do.
  const raw = factory.createIdentifier;
  const call = (callee: ts.Expression, ...args: ts.Expression[]): ts.Expression =>
    factory.createCallExpression(callee, undefined, args);

  const reference = ({ path: [root, ...members] }: RefFact, scope: ts.Node): ts.Expression => {
    const name: ts.Expression = root === 'this' ? factory.createThis() : nameIn(ts, scope, root, checker);
    const value = members.reduce(
      (object, member) => factory.createElementAccessExpression(object, factory.createStringLiteral(member)),
      name,
    );
    return factory.createArrowFunction(undefined, undefined, [], undefined, undefined, value);
  };
  const expression = ({ refs, text }: Code, scope: ts.Node): ts.Expression => {
    const parameter = (_: RefFact, index: number): string => `${writer.prefix}Ref${index}`;
    if (refs.length === 0) return raw(text(parameter));
    return call(
      raw(`((${refs.map(parameter).join()})=>(${text(parameter)}))`),
      ...refs.map((ref) => reference(ref, scope)),
    );
  };

  const apply = (node: ts.Node, site: Site, original: ts.Node): ts.Node => {
    const written = (code: Code): ts.Expression => expression(code, ts.getOriginalNode(original));
    switch (site.kind) {
      case 'class': {
        const [callee, key, descriptor] = writer.define(site.data);
        const define = factory.createExpressionStatement(
          call(raw(callee), factory.createThis(), raw(key), written(descriptor)),
        );
        const block = factory.createClassStaticBlockDeclaration(factory.createBlock([define]));
        const cls = node as ts.ClassLikeDeclaration;
        return withParts(
          ts,
          factory,
          cls,
          cls.modifiers,
          ts.setTextRange(factory.createNodeArray([block, ...cls.members]), cls.members),
        );
      }
      case 'decorated-class': {
        const cls = node as ts.ClassLikeDeclaration;
        const modifiers = [...(cls.modifiers ?? [])];
        modifiers.splice(
          modifiers.findLastIndex(ts.isDecorator) + 1,
          0,
          factory.createDecorator(written(writer.decorator(site.data))),
        );
        return withParts(ts, factory, cls, modifiers, cls.members);
      }
      case 'key':
      case 'call': {
        const { expression: callee, typeArguments, arguments: given = [] } = node as ts.NewExpression;
        const args =
          site.kind === 'key'
            ? [written(writer.key(site.key)), ...given]
            : [...given, written(writer.value(site.data))];
        return ts.isNewExpression(node)
          ? factory.updateNewExpression(node, callee, typeArguments, args)
          : factory.updateCallExpression(node as ts.CallExpression, callee, typeArguments, args);
      }
      case 'instantiation':
      case 'foreign': {
        const shorthand = ts.isShorthandPropertyAssignment(node) ? node.name : undefined;
        const [callee, code] =
          site.kind === 'foreign' ? writer.describe(site.classes) : [undefined, writer.key(site.key)];
        const value = callee ? call(raw(callee), shorthand ?? (node as ts.Expression), written(code)) : written(code);
        return shorthand ? factory.createPropertyAssignment(shorthand.text, value) : value;
      }
      case 'type-only':
        return node;
    }
  };

  const byEnd = new Map<number, Site[]>();
  for (const site of facts.sites) memo(byEnd, site.node.end, () => []).push(site);
  const ends = [...byEnd.keys()];
  const visit = (node: ts.Node): ts.Node => {
    // A node that an earlier transformer made has no position, and may still hold nodes of the source.
    if (node.pos >= 0 && !ends.some((end) => end > node.pos && end <= node.end)) return node;
    const own =
      byEnd.get(node.end)?.filter((site) => site.node.pos === node.pos && kindIn(ts, site.node.kind) === node.kind) ??
      [];
    return own.reduce((result, site) => apply(result, site, node), ts.visitEachChild(node, visit, context));
  };
  const { statements } = ts.visitEachChild(file, visit, context);

  const hoisted = [...writer.hoistedKeys()].flatMap(([name, code]) => {
    const value = factory.createLogicalOr(
      raw(`${name}Key`),
      factory.createAssignment(raw(`${name}Key`), expression(code, ts.getOriginalNode(file))),
    );
    const body = factory.createBlock([factory.createReturnStatement(value)]);
    return [
      factory.createVariableStatement(undefined, [factory.createVariableDeclaration(`${name}Key`)]),
      factory.createFunctionDeclaration(undefined, undefined, name, undefined, [], undefined, body),
    ];
  });
  const helper = writer.helper() ? [factory.createExpressionStatement(raw(writer.helper()))] : [];
  return factory.updateSourceFile(
    file,
    ts.setTextRange(factory.createNodeArray([...statements, ...hoisted, ...helper]), file.statements),
  );
}

/**
 * A name that TypeScript treats as if it stood in the source, as it does with those that `emitDecoratorMetadata` adds.
 * Only such a name is turned into `module_1.Name`, and keeps its import.
 */
function nameIn(ts: TypeScript, scope: ts.Node, text: string, checker: ts.TypeChecker): ts.Identifier {
  const place = <T extends ts.Node>(node: T, parent: ts.Node): T =>
    Object.assign(node, { parent, flags: node.flags & ~ts.NodeFlags.Synthesized });
  const name = ts.factory.createIdentifier(text);
  // In a function, it does not count as used before its declaration.
  place(name, place(ts.factory.createArrowFunction(undefined, undefined, [], undefined, undefined, name), scope));
  // A remark on the name, as when its class is deprecated, throws unless it has a position. The printer wants none.
  checker.getTypeAtLocation(ts.setTextRange(name, scope));
  return ts.setTextRange(name, { pos: -1, end: -1 });
}

function withParts(
  ts: TypeScript,
  factory: ts.NodeFactory,
  cls: ts.ClassLikeDeclaration,
  modifiers: readonly ts.ModifierLike[] | undefined,
  members: readonly ts.ClassElement[],
): ts.Node {
  const parts = [modifiers, cls.name, cls.typeParameters, cls.heritageClauses, members] as const;
  return ts.isClassDeclaration(cls)
    ? factory.updateClassDeclaration(cls, ...parts)
    : factory.updateClassExpression(cls, ...parts);
}
