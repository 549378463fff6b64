/** What a handler, or a class that has no registration, asks for. Undefined wherever only the run time can tell. */
import ts from 'typescript';
import { flag, type TypeFact } from '../../facts/metadata';
import type { Need } from '../../facts/uses';
import type { Reader } from '../reader';
import { parameterFacts } from '../signatures';
import { classDeclarationOf, nameOf, unwrap } from '../syntax';
import { UNBOUND } from '../term';
import { typeFact } from '../types';
import { calleeOf } from './callees';
import { wrap, type Keys } from './keys';

type Needs = readonly Need[] | undefined;

function allKnown<T>(items: readonly (T | undefined)[]): T[] | undefined {
  return items.includes(undefined) ? undefined : (items as T[]);
}

function listed(keys: Keys, list: ts.Expression): Needs {
  const node = unwrap(list);
  const types = ts.isArrayLiteralExpression(node) ? allKnown(node.elements.map((each) => keys.of(each))) : undefined;
  return types?.map((type) => ({ type }));
}

export function needsOfFunction(reader: Reader, keys: Keys, [fn, list]: readonly ts.Expression[]): Needs {
  if (list) return listed(keys, list);
  const signatures = fn ? reader.checker.getTypeAtLocation(fn).getCallSignatures() : [];
  return signatures.length === 1 ? needsOfSignature(reader, keys, signatures[0], fn) : undefined;
}

function needsOfSignature(reader: Reader, keys: Keys, signature: ts.Signature, at: ts.Node): Needs {
  const nodes = (signature.declaration as ts.SignatureDeclaration | undefined)?.parameters ?? [];
  if (signature.typeParameters || nodes.some((node) => keys.namesForeignToken(node))) return undefined;
  const facts = parameterFacts({ reader, at }, signature, UNBOUND);
  return allKnown(
    facts.map((fact, index) => {
      if (!nodes[index]) return fact;
      const { type, isDecorated } = marksOn(reader, keys, nodes[index], fact.type);
      if (!type) return undefined;
      return isDecorated ? { ...fact, type, fields: undefined } : fact;
    }),
  );
}

export function needsOfClass(reader: Reader, keys: Keys, expression: ts.Expression): Needs {
  const { checker, terms } = reader;
  const type = checker.getTypeAtLocation(expression);
  const declaration = classDeclarationOf(type.symbol);
  const signatures = type.getConstructSignatures();
  if (!declaration || !reader.isCompiled(declaration) || signatures.length !== 1) return undefined;
  const list = optionOf(reader, declaration, 'deps');
  const parameters = list ? listed(keys, list) : needsOfSignature(reader, keys, signatures[0], expression);

  const members = signatures[0].getReturnType().getProperties();
  const properties = members.flatMap((member): (Need | undefined)[] => {
    const node = member.valueDeclaration;
    if (!node || !ts.isPropertyDeclaration(node) || !ts.getDecorators(node)) return [];
    const declared = typeFact({ reader, at: expression }, terms.ofValue(member, UNBOUND));
    const marks = marksOn(reader, keys, node, declared);
    if (!marks.isInjected) return [];
    const isKnown = marks.type && !keys.namesForeignToken(node);
    return [
      isKnown
        ? { name: member.name, type: marks.type, optional: flag(node.questionToken), isProperty: true }
        : undefined,
    ];
  });
  const known = allKnown(properties);
  return parameters && known && [...parameters, ...known];
}

function decoratorsOn(reader: Reader, node: ts.HasDecorators): { name?: string; args: readonly ts.Expression[] }[] {
  return (ts.getDecorators(node) ?? []).map(({ expression }) => {
    if (!ts.isCallExpression(expression)) return { args: [] };
    const callee = calleeOf(reader, expression);
    return { name: callee?.tenonPackage ? callee.name : undefined, args: expression.arguments };
  });
}

/** An option of the class's `@Injectable`. */
function optionOf(reader: Reader, cls: ts.ClassLikeDeclaration, option: string): ts.Expression | undefined {
  const [options] = decoratorsOn(reader, cls).find(({ name }) => name === 'Injectable')?.args ?? [];
  const properties = options && ts.isObjectLiteralExpression(options) ? [...options.properties] : [];
  return properties.filter(ts.isPropertyAssignment).find((each) => nameOf(each) === option)?.initializer;
}

interface Marked {
  /** What the member asks for. Undefined if only the run time can tell. */
  readonly type: TypeFact | undefined;
  /** It has `@Inject` or `@PropertyInject`. */
  readonly isInjected: boolean;
  readonly isDecorated: boolean;
}

/** Lays `@Inject`, `@Named` and `@Optional` over a member's type, as the core does. */
function marksOn(
  reader: Reader,
  keys: Keys,
  node: ts.ParameterDeclaration | ts.PropertyDeclaration,
  declared: TypeFact,
): Marked {
  const decorators = decoratorsOn(reader, node);
  const find = (...names: string[]): readonly ts.Expression[] | undefined =>
    decorators.find(({ name }) => name !== undefined && names.includes(name))?.args;
  const [injects, names] = [find('Inject', 'PropertyInject'), find('Named')];
  const key = injects?.find((arg) => !ts.isObjectLiteralExpression(arg));
  let type = key ? keys.of(key) : declared;
  if (type && (find('Optional') || (key && ['Optional', 'Nullable'].includes(declared.id))))
    type = wrap('Optional', type);
  if (type && names) type = keys.named(type, names[0]);
  // Another library's decorator on a parameter may stand for an `@Inject`.
  const isForeign = ts.isParameter(node) && decorators.some(({ name }) => name === undefined);
  return { type: isForeign ? undefined : type, isInjected: injects !== undefined, isDecorated: decorators.length > 0 };
}
