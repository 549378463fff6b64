/** Calls to functions that are tagged `@tenonKey` or `@tenonCall`. */
import ts from 'typescript';
import { METADATA_VERSION, type CallFact, type TypeFact } from '../facts/metadata';
import type { Site } from '../facts/sites';
import { argumentSites } from './arguments';
import { constructedFact, instanceFact } from './made-elsewhere';
import { methodFacts } from './methods';
import type { Reader } from './reader';
import { ownBindings, parameterFacts, typeParameterFacts } from './signatures';
import { initialised, tagsOf, unwrap, type Tags } from './syntax';
import { UNBOUND, unresolved } from './term';
import { shapeFact, typeFact, type Place } from './types';

type Call = ts.CallExpression | ts.NewExpression;

export function callSites(reader: Reader, call: Call): Site[] {
  const args = call.arguments;
  const { kind } = call.expression;
  if (!args || kind === ts.SyntaxKind.SuperKeyword || kind === ts.SyntaxKind.ImportKeyword) return [];
  const callee = reader.checker.getTypeAtLocation(call.expression).getNonNullableType();
  const overloads = (callee.isUnion() ? callee.types : [callee]).flatMap((type) =>
    ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures(),
  );
  const has = (tag: string): boolean => overloads.some((each) => tagsOf(each.declaration).has(tag));
  if (!has('tenonKey') && !has('tenonCall')) return [];
  const signature = choose(reader.checker, call, overloads);
  if (!signature) return [];

  const place = { reader, at: call };
  const tags = tagsOf(signature.declaration);
  const sites = args.flatMap((arg, index) =>
    argumentSites(place, arg, {
      describes: tags.has('tenonCall'),
      takesKey: (has('tenonKey') || tags.has('tenonCall')) && !takesAnyValue(reader.checker, signature, index),
    }),
  );
  const keyed = tags.has('tenonKey');
  if (keyed)
    sites.push({ kind: 'key', node: call, at: args.pos, key: keyFact(place, call, tags), alone: args.length === 0 });
  if (tags.has('tenonCall')) {
    const data = callFact(place, call, tags.get('tenonCall')!);
    sites.push({
      kind: 'call',
      node: call,
      at: args.at(-1)?.end ?? args.pos,
      data,
      alone: args.length === 0 && !keyed,
      discovers: tags.has('tenonDiscover'),
    });
  }
  return sites;
}

/**
 * The overload that a call means. Counting the arguments settles most calls without checking them, and still finds
 * the right one for `get<any>()`, where the checker gives up and falls back on the first.
 */
function choose(checker: ts.TypeChecker, call: Call, overloads: readonly ts.Signature[]): ts.Signature | undefined {
  const args = call.arguments!;
  const spread = args.some(ts.isSpreadElement);
  const fitting = overloads.filter(({ parameters, typeParameters = [] }) => {
    const nodes = parameters.map((parameter) => parameter.valueDeclaration as ts.ParameterDeclaration | undefined);
    const required =
      nodes.findLastIndex((node) => !(node?.questionToken ?? node?.initializer ?? node?.dotDotDotToken)) + 1;
    const most = nodes.at(-1)?.dotDotDotToken ? Infinity : nodes.length;
    const types = call.typeArguments?.length;
    const typesFit =
      !types || (types <= typeParameters.length && typeParameters.slice(types).every((each) => each.getDefault()));
    return typesFit && (spread || (args.length >= required && args.length <= most));
  });
  const treatments = new Set(fitting.map(({ declaration }) => [...tagsOf(declaration)].join()));
  if (treatments.size <= 1) return fitting[0];
  const resolved = checker.getResolvedSignature(call)?.declaration;
  return fitting.find(({ declaration }) => declaration === resolved) ?? fitting[0];
}

/** Whether a parameter is like that of `toValue(value: T)`, to which a class is a value and not a key. */
function takesAnyValue(checker: ts.TypeChecker, { declaration }: ts.Signature, index: number): boolean {
  const parameters = (declaration as ts.SignatureDeclaration | undefined)?.parameters.filter(
    ({ name }) => !ts.isIdentifier(name) || name.text !== 'this',
  );
  const node = parameters?.[Math.min(index, parameters.length - 1)]?.type;
  const type = node && checker.getTypeFromTypeNode(node);
  if (!type || !(type.flags & ts.TypeFlags.Instantiable)) return false;
  const constraint = checker.getBaseConstraintOfType(type);
  return !constraint || (constraint.flags & ts.TypeFlags.Unknown) !== 0;
}

function keyFact(place: Place, call: Call, tags: Tags): TypeFact {
  const { checker, terms } = place.reader;
  const callee = unwrap(call.expression);
  const [written] = call.typeArguments ?? (ts.isExpressionWithTypeArguments(callee) ? callee.typeArguments : []) ?? [];
  const signature = written ? undefined : checker.getResolvedSignature(call);
  const [inferred] = (signature && checker.getTypeArgumentsForResolvedSignature(signature)) ?? [];
  const term = written
    ? terms.ofNode(written, UNBOUND)
    : inferred && !(inferred.flags & (ts.TypeFlags.Never | ts.TypeFlags.Unknown))
      ? terms.ofType(inferred, UNBOUND)
      : unresolved('T', 'the call has no type argument');
  return tags.has('tenonShape') && term.id !== 'unknown' ? shapeFact(place, term) : typeFact(place, term);
}

function callFact(place: Place, call: Call, variant: string): CallFact {
  const { reader } = place;
  const { checker } = reader;
  // In a chain that spans lines, the place of a call is that of its method's name.
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call;
  const fact: CallFact = { $tenon: METADATA_VERSION, call: true, ...reader.locate(callee) };
  if (variant === 'declaration') {
    const name = initialised(call)?.name;
    const symbol = name && checker.getSymbolAtLocation(name);
    return { ...fact, id: symbol && reader.identities.ofValue(symbol).id };
  }
  if (variant === 'method') return { ...fact, ...methodFacts(place, call) };
  const [first] = call.arguments!;
  if (variant === 'instance' && first) return { ...fact, instance: instanceFact(place, first) };
  if (variant !== 'function' || !first || ts.isSpreadElement(first)) return fact;
  const fn = unwrap(first);
  const signatures =
    ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)
      ? [checker.getSignatureFromDeclaration(fn)!]
      : checker.getTypeAtLocation(fn).getNonNullableType().getCallSignatures();
  // Of several overloads, none is guessed: the core then asks for a dependency list.
  if (signatures.length !== 1) return fact;
  // A parameter with no annotation gets its type when the call is checked.
  if (signatures[0].parameters.some((each) => !(each.valueDeclaration as ts.ParameterDeclaration | undefined)?.type)) {
    checker.getResolvedSignature(call);
  }
  const bindings = ownBindings(signatures[0].typeParameters ?? []);
  return {
    ...fact,
    parameters: parameterFacts(place, signatures[0], bindings),
    typeParameters: typeParameterFacts(place, bindings),
    constructs: constructedFact(place, fn),
  };
}
