/** Tells which of Tenon's functions a call is to. It goes by the declaration, so a renamed import is found too. */
import ts from 'typescript';
import type { Reader } from '../reader';
import { nameOf, tagsOf, unwrap } from '../syntax';

export interface Callee {
  /** The package that declares it, such as `core`. Absent for a function of the user's that is tagged `@tenonKey`. */
  readonly tenonPackage: string | undefined;
  /** The interface or class that declares it, if it is a method. */
  readonly owner: string | undefined;
  /** `register` also stands for `override` and `append`. */
  readonly name: string;
  /** All its overloads. */
  readonly declarations: readonly ts.Declaration[];
}

export function receiverOf(call: ts.CallExpression): ts.Expression | undefined {
  const callee = calleeExpression(call);
  return ts.isPropertyAccessExpression(callee) || ts.isElementAccessExpression(callee) ? callee.expression : undefined;
}

export function calleeExpression({ expression }: ts.CallExpression): ts.Expression {
  const callee = unwrap(expression);
  return ts.isExpressionWithTypeArguments(callee) ? unwrap(callee.expression) : callee;
}

export function calleeOf({ checker, identities }: Reader, call: ts.CallExpression): Callee | undefined {
  const callee = calleeExpression(call);
  if (callee.kind === ts.SyntaxKind.SuperKeyword || callee.kind === ts.SyntaxKind.ImportKeyword) return undefined;
  const signatures = typeBehindAny(checker, callee).getNonNullableType().getCallSignatures();
  const declarations = signatures.flatMap(({ declaration }) => (declaration ? [declaration as ts.Declaration] : []));
  if (declarations.length === 0) return undefined;

  const [first] = declarations;
  const tenonPackage = /^@tenon\/(.+)/.exec(identities.packageOf(first))?.[1];
  if (!tenonPackage && !declarations.some((each) => tagsOf(each).has('tenonKey'))) return undefined;
  const { parent } = first;
  const owner = ts.isInterfaceDeclaration(parent) || ts.isClassLike(parent) ? nameOf(parent) : undefined;
  const name = tenonPackage && owner === 'Register' ? 'register' : (nameOf(first as ts.NamedDeclaration) ?? '');
  return { tenonPackage, owner, name, declarations };
}

/** A function that passes its arguments on often does so through `(container as any).get(...args)`. */
function typeBehindAny(checker: ts.TypeChecker, callee: ts.Expression): ts.Type {
  const type = checker.getTypeAtLocation(callee);
  if (!(type.flags & ts.TypeFlags.Any) || !ts.isPropertyAccessExpression(callee)) return type;
  const member = checker.getTypeAtLocation(unwrap(callee.expression)).getProperty(callee.name.text);
  return member ? checker.getTypeOfSymbol(member) : type;
}

/** Whether it is a method that resolves a key, such as `get`, on a container, a scope, an app or a `ModuleRef`. */
export function resolves({ tenonPackage, owner, name }: Callee): boolean {
  if (tenonPackage === 'core') return owner === 'Resolving' && ['get', 'getAsync', 'getAll', 'tryGet'].includes(name);
  return tenonPackage === 'modules' && owner === 'ModuleRef' && ['get', 'resolve'].includes(name);
}

/** `one` if its first argument is the key that gets a binding, and `many` if it can bind any. */
export function registers({ tenonPackage, owner, name }: Callee): 'one' | 'many' | undefined {
  if (tenonPackage === 'core' && (name === 'register' || (owner === 'Container' && name === 'collection')))
    return 'one';
  const isBatch = tenonPackage === 'core' && owner === 'Container' && ['use', 'scan', 'discover'].includes(name);
  return isBatch || (tenonPackage === 'modules' && name === 'load') || owner === 'TenonModule' ? 'many' : undefined;
}

/** Whether it gives a container that may have other bindings than those that there were. */
export function makesContainer({ tenonPackage, owner, name }: Callee): boolean {
  if (tenonPackage === 'core') return owner === 'Container' && (name === 'fork' || name === 'createChild');
  return tenonPackage === 'modules' && ['createApp', 'createTestingApp', 'load'].includes(name);
}
