/**
 * Writes the same code as `rewrite`, while TypeScript emits. `tenon build` uses it, because compiling rewritten text
 * takes a second program, and 1.6 times as long as `tsc`.
 */
import ts from 'typescript';
import { memo } from '../facts/memo';
import type { ClassFact, RefFact } from '../facts/metadata';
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
  // Nothing drops unused classes from CommonJS, and any bundler may take in an ES module.
  const writer = new Writer(file.text, facts, {
    forEsbuild: isEmittedAsModule(ts, file, context.getCompilerOptions()),
  });
  const nodes = new Nodes(ts, context.factory, checker, writer);
  const byEnd = new Map<number, Site[]>();
  for (const site of facts.sites) memo(byEnd, site.node.end, () => []).push(site);
  const ends = [...byEnd.keys()];

  const visit = (node: ts.Node): ts.VisitResult<ts.Node> => {
    // A node that an earlier transformer made has no position, and may still hold nodes of the source.
    if (node.pos >= 0 && !ends.some((end) => end > node.pos && end <= node.end)) return node;
    const isOwn = (site: Site): boolean => site.node.pos === node.pos && kindIn(ts, site.node.kind) === node.kind;
    const own = byEnd.get(node.end)?.filter(isOwn) ?? [];
    const visited = ts.visitEachChild(node, visit, context);
    if (own[0]?.kind === 'decorator') return nodes.aroundDecorator(visited);
    return own.reduce((result, site) => nodes.withSite(result, site, ts.getOriginalNode(node)), visited);
  };
  const { statements } = ts.visitEachChild(file, visit, context);
  const all = context.factory.createNodeArray([...statements, ...nodes.epilogue(ts.getOriginalNode(file))]);
  return context.factory.updateSourceFile(file, ts.setTextRange(all, file.statements));
}

function isEmittedAsModule(
  ts: TypeScript,
  file: ts.SourceFile,
  { module = ts.ModuleKind.ESNext }: ts.CompilerOptions,
): boolean {
  const dependsOnFile = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  if (dependsOnFile) return ts.getOriginalNode(file, ts.isSourceFile).impliedNodeFormat === ts.ModuleKind.ESNext;
  return module >= ts.ModuleKind.ES2015 && !file.fileName.endsWith('.cts');
}

/** Makes the syntax for what a writer writes. `scope` is the node of the source in which names are looked up. */
class Nodes {
  constructor(
    private readonly ts: TypeScript,
    private readonly factory: ts.NodeFactory,
    private readonly checker: ts.TypeChecker,
    private readonly writer: Writer,
  ) {}

  withSite(node: ts.Node, site: Site, scope: ts.Node): ts.Node {
    switch (site.kind) {
      case 'class':
        return this.withRecord(node as ts.ClassLikeDeclaration, site.data, scope);
      case 'key':
      case 'call':
        return this.withArgument(node as ts.CallExpression | ts.NewExpression, site, scope);
      case 'instantiation':
      case 'noted':
        return this.inPlaceOfArgument(node, site, scope);
      case 'decorator':
      case 'type-only':
        return node;
    }
  }

  aroundDecorator(decorator: ts.Node): ts.Node[] {
    const [before, after] = this.writer.decoratorsAround().map((name) => this.factory.createDecorator(this.raw(name)));
    return [before, decorator, after];
  }

  epilogue(scope: ts.Node): ts.Statement[] {
    const { factory, writer } = this;
    const keys = [...writer.hoistedKeys()].flatMap(([name, code]) => {
      const made = factory.createAssignment(this.raw(`${name}Key`), this.expression(code, scope));
      const body = this.returning(factory.createLogicalOr(this.raw(`${name}Key`), made));
      return [
        factory.createVariableStatement(undefined, [factory.createVariableDeclaration(`${name}Key`)]),
        factory.createFunctionDeclaration(undefined, undefined, name, undefined, [], undefined, body),
      ];
    });
    const helpers = writer.epilogue();
    return helpers ? [...keys, factory.createExpressionStatement(this.raw(helpers))] : keys;
  }

  private withRecord(cls: ts.ClassLikeDeclaration, data: ClassFact, scope: ts.Node): ts.Node {
    const { ts, factory, writer } = this;
    const elements = writer.classRecord(data).map((code) => this.expression(code, scope));
    const method = factory.createMethodDeclaration(
      [factory.createModifier(ts.SyntaxKind.StaticKeyword)],
      undefined,
      factory.createComputedPropertyName(this.raw(writer.methodKey)),
      undefined,
      undefined,
      [],
      undefined,
      this.returning(factory.createArrayLiteralExpression(elements)),
    );
    const members = ts.setTextRange(factory.createNodeArray([method, ...cls.members]), cls.members);
    const parts = [cls.modifiers, cls.name, cls.typeParameters, cls.heritageClauses, members] as const;
    return ts.isClassDeclaration(cls)
      ? factory.updateClassDeclaration(cls, ...parts)
      : factory.updateClassExpression(cls, ...parts);
  }

  private withArgument(
    call: ts.CallExpression | ts.NewExpression,
    site: Extract<Site, { kind: 'key' | 'call' }>,
    scope: ts.Node,
  ): ts.Node {
    const { expression: callee, typeArguments, arguments: given = [] } = call;
    const added = this.expression(this.writer.argument(site), scope);
    const args = site.kind === 'key' ? [added, ...given] : [...given, added];
    return this.ts.isNewExpression(call)
      ? this.factory.updateNewExpression(call, callee, typeArguments, args)
      : this.factory.updateCallExpression(call, callee, typeArguments, args);
  }

  private inPlaceOfArgument(node: ts.Node, site: Extract<Site, { shorthand: boolean }>, scope: ts.Node): ts.Node {
    const { factory, writer } = this;
    const shorthand = this.ts.isShorthandPropertyAssignment(node) ? node.name : undefined;
    let value = shorthand ?? (node as ts.Expression);
    if (site.kind === 'instantiation') value = this.expression(writer.key(site.key), scope);
    else {
      for (const [callee, args] of writer.notes(site)) {
        value = this.call(callee, [value, ...args.map((code) => this.expression(code, scope))]);
      }
    }
    return shorthand ? factory.createPropertyAssignment(shorthand.text, value) : value;
  }

  private expression({ refs, text }: Code, scope: ts.Node): ts.Expression {
    const parameter = (_: RefFact, index: number): string => `${this.writer.names.prefix}Ref${index}`;
    const body = text(parameter);
    if (refs.length === 0) return this.raw(body);
    const references = refs.map((ref) => this.reference(ref, scope));
    if (body === parameter(refs[0], 0)) return references[0];
    return this.call(`((${refs.map(parameter).join()})=>(${body}))`, references);
  }

  private reference({ path: [root, ...members] }: RefFact, scope: ts.Node): ts.Expression {
    const { factory } = this;
    const name: ts.Expression = root === 'this' ? factory.createThis() : nameIn(this.ts, scope, root, this.checker);
    const value = members.reduce(
      (object, member) => factory.createElementAccessExpression(object, factory.createStringLiteral(member)),
      name,
    );
    return factory.createArrowFunction(undefined, undefined, [], undefined, undefined, value);
  }

  private call(callee: string, args: readonly ts.Expression[]): ts.Expression {
    return this.factory.createCallExpression(this.raw(callee), undefined, args);
  }

  private returning(value: ts.Expression): ts.Block {
    return this.factory.createBlock([this.factory.createReturnStatement(value)]);
  }

  /** An identifier is printed as it is, so the data skips TypeScript's passes, which would have nothing to do. */
  private raw(text: string): ts.Expression {
    return this.factory.createIdentifier(text);
  }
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
