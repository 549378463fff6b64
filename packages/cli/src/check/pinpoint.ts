// Metadata has only the start of a class or a call. The source has the parameter, property or registration to edit.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { Diagnostic, SourceLocation } from '@tenon/core';
import type TypeScript from 'typescript';
import type { Span } from '../root/protocol';
import { placeOf } from '../text';
import { ts } from '../typescript';
import { basesOf } from './base-classes';
import { fromWorkingFolder } from './files';

type Node = TypeScript.Node;

/** The start of a path step's `member`, which is such as `parameter 2, "mailer"` or `property "log"`. */
const MEMBER = /^(?:parameter (\d+)|property )/;

/** The faults that are mended in a service's registration, and not in its class. */
const MENDED_IN_REGISTRATION: readonly string[] = ['captive-dependency', 'captive-transient'];

export class Pinpointer {
  private readonly sources = new Map<string, TypeScript.SourceFile | undefined>();

  constructor(private readonly root: string) {}

  /** Undefined if the source is not there, or has changed so that nothing starts at the fault's location. */
  spanOf({ code, location, path }: Diagnostic): Span | undefined {
    if (!location) return undefined;
    const step = path.findLast((each) => each.location && placeOf(each.location) === placeOf(location));
    const at = (MENDED_IN_REGISTRATION.includes(code) && step?.registeredAt) || location;
    const source = this.sourceOf(at.file);
    const found = source && nodeAt(source, at);
    if (!found) return undefined;
    const member = at === location && step?.member ? memberOf(found, step.member) : undefined;
    const [first, last] = member ? [member, member] : extentOf(found, code);
    return spanBetween(
      first,
      last,
      join(dirname(at.file), relative(dirname(source.fileName), first.getSourceFile().fileName)),
    );
  }

  private sourceOf(file: string): TypeScript.SourceFile | undefined {
    if (!this.sources.has(file)) {
      const path = resolve(fromWorkingFolder(file, this.root));
      const text = existsSync(path) ? readFileSync(path, 'utf8').replace(/^\uFEFF/, '') : undefined;
      this.sources.set(
        file,
        text === undefined ? undefined : ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true),
      );
    }
    return this.sources.get(file);
  }
}

/** The smallest node that starts at a location. A property's location has only a line, and its column is always 1. */
function nodeAt(source: TypeScript.SourceFile, { line, column }: SourceLocation): Node | undefined {
  const starts = source.getLineStarts();
  if (line > starts.length) return undefined;
  const position = starts[line - 1] + column - 1;
  let property: Node | undefined;
  let found: Node | undefined;
  const visit = (node: Node): void => {
    if (node.end <= position || node.pos >= (starts[line] ?? Infinity)) return;
    const isProperty = ts.isPropertyDeclaration(node) || ts.isPropertySignature(node) || ts.isAccessor(node);
    if (isProperty && column === 1 && source.getLineAndCharacterOfPosition(node.name.getStart()).line === line - 1)
      property ??= node;
    if (node.getStart() === position) found = node;
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(source, visit);
  return property ?? found;
}

/** The class that a node names or begins, or the call that it is the callee of. */
function holderOf(node: Node): TypeScript.ClassLikeDeclaration | TypeScript.CallExpression | undefined {
  const { parent } = node;
  if (ts.isClassLike(node)) return node;
  if (ts.isClassLike(parent) && (parent.name === node || parent.getStart() === node.getStart())) return parent;
  if (ts.isVariableDeclaration(parent) && parent.initializer && ts.isClassExpression(parent.initializer))
    return parent.initializer;
  const callee = ts.isPropertyAccessExpression(parent) && parent.name === node ? parent : node;
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

/** The calls of a chain such as `register(A).to(B).singleton()`, from this one on. */
function chainFrom(call: TypeScript.CallExpression): TypeScript.CallExpression[] {
  const next = call.parent.parent;
  const continues =
    ts.isPropertyAccessExpression(call.parent) && next && ts.isCallExpression(next) && next.expression === call.parent;
  return continues ? [call, ...chainFrom(next)] : [call];
}

/** The first and last node to underline, for a fault that is not about one parameter or property. */
function extentOf(node: Node, code: string): [Node, Node] {
  const holder = holderOf(node);
  if (!holder) return [node, node];
  if (ts.isCallExpression(holder)) {
    // What follows a resolve, as in `get<Mailer>().send()`, is no part of the fault.
    const isResolve = /^(get|getAsync|getAll|resolve)$/.test(node.getText());
    return [node, isResolve ? holder : chainFrom(holder).at(-1)!];
  }
  const constructor = code.endsWith('-constructor') ? holder.members.find(ts.isConstructorDeclaration) : undefined;
  return constructor ? [constructor, constructor.parameters.at(-1) ?? constructor] : [node, node];
}

function memberOf(node: Node, member: string): Node | undefined {
  const holder = holderOf(node);
  const [matched, position] = MEMBER.exec(member) ?? [];
  if (!holder || !matched) return undefined;
  const names = [...member.matchAll(/"(?:[^"\\]|\\.)*"/g)].map(([text]) => JSON.parse(text) as string);
  if (ts.isCallExpression(holder)) return position ? inCall(holder, Number(position) - 1, names) : undefined;
  const find = (cls: TypeScript.ClassLikeDeclaration): Node | undefined => {
    if (!position) return cls.members.find((each) => each.name && textOf(each.name) === names[0]);
    const constructor = cls.members.findLast(ts.isConstructorDeclaration);
    return constructor && inSignature(constructor, Number(position) - 1, names);
  };
  return find(holder) ?? basesOf(holder).map(find).find(Boolean);
}

const textOf = (name: Node): string => (name as TypeScript.Identifier).text ?? name.getText();

/** An entry of the dependency list, or else a parameter of the function, or of the method that the call decorates. */
function inCall(call: TypeScript.CallExpression, index: number, names: readonly string[]): Node | undefined {
  const args = chainFrom(call).flatMap((each) => [...each.arguments]);
  const list = args.find(ts.isArrayLiteralExpression);
  const method = ts.isDecorator(call.parent) ? call.parent.parent : undefined;
  const fn = [method, ...args].find((each) => each && ts.isFunctionLike(each)) as
    TypeScript.SignatureDeclaration | undefined;
  return list?.elements[index] ?? (fn && inSignature(fn, index, names));
}

function inSignature(
  { parameters }: TypeScript.SignatureDeclaration,
  index: number,
  names: readonly string[],
): Node | undefined {
  const parameter = parameters.filter(({ name }) => name.getText() !== 'this')[index];
  if (!parameter) return undefined;
  const fields = parameter.type && ts.isTypeLiteralNode(parameter.type) ? [...parameter.type.members] : [];
  return fields.find((each) => each.name && textOf(each.name) === names.at(-1)) ?? parameter;
}

function spanBetween(first: Node, last: Node, file: string): Span {
  const source = first.getSourceFile();
  const start = source.getLineAndCharacterOfPosition(first.getStart());
  const end = source.getLineAndCharacterOfPosition(last.end);
  return {
    file: file.replaceAll('\\', '/'),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}
