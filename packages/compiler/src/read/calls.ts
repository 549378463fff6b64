/** Calls to functions that are tagged `@tenonKey` or `@tenonCall`. */
import ts from 'typescript';
import { METADATA_VERSION } from '../facts/format';
import { flag, type CallFact, type TypeFact } from '../facts/metadata';
import type { Site } from '../facts/sites';
import { argumentSites } from './arguments';
import { arityFact } from './arity';
import { constructedFact, instanceFact } from './made-elsewhere';
import { methodFacts } from './methods';
import type { Reader } from './reader';
import { resultFacts, resultOf, wantedSignatures } from './results';
import { ownBindings, parameterFacts, typeParameterFacts } from './signatures';
import { initialised, isDisposer, tagsOf, unwrap, type Tags } from './syntax';
import { UNBOUND, unresolved, type Term } from './term';
import { shapeFact, typeFact, type Place } from './types';

type Call = ts.CallExpression | ts.NewExpression;

export function callSites(reader: Reader, call: Call): Site[] {
  const overloads = overloadsOf(reader.checker, call);
  const has = (tag: string): boolean => overloads.some((each) => tagsOf(each.declaration).has(tag));
  const signature = has('tenonKey') || has('tenonCall') ? choose(reader.checker, call, overloads) : undefined;
  if (!signature) return [];

  const place = { reader, at: call };
  const isRecorded = tagsOf(signature.declaration).has('tenonCall');
  const sites = call.arguments!.flatMap((arg, index) =>
    argumentSites(place, arg, {
      takesNotes: isRecorded,
      takesKey: (has('tenonKey') || isRecorded) && !takesAnyValue(reader.checker, signature, index),
    }),
  );
  return [...sites, ...addedArguments(place, call, signature.declaration!)];
}

function overloadsOf(checker: ts.TypeChecker, call: Call): ts.Signature[] {
  const { kind } = call.expression;
  if (!call.arguments || kind === ts.SyntaxKind.SuperKeyword || kind === ts.SyntaxKind.ImportKeyword) return [];
  const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
  return (callee.isUnion() ? callee.types : [callee]).flatMap((type) =>
    ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures(),
  );
}

/** The key before the arguments of a call, and its record after them. */
function addedArguments(place: Place, call: Call, declaration: ts.Declaration): Site[] {
  const args = call.arguments!;
  const tags = tagsOf(declaration);
  const key = tags.has('tenonKey') ? keyFact(place, call, tags) : undefined;
  const data = tags.has('tenonCall') ? callFact(place, call, tags) : undefined;
  const packed = isPackable(place, declaration, tags) ? packingOf(key) : undefined;
  const alone = args.length === 0;
  const sites: Site[] = key ? [{ kind: 'key', node: call, at: args.pos, key, alone, packed: packed === 'keyed' }] : [];
  if (!data) return sites;
  const at = args.at(-1)?.end ?? args.pos;
  const discovers = tags.has('tenonDiscover');
  return [...sites, { kind: 'call', node: call, at, data, alone: alone && !key, discovers, packed }];
}

/** A program has thousands of calls that register, and a string loads faster than an object. Only the core reads those. */
function isPackable({ reader }: Place, declaration: ts.Declaration, tags: Tags): boolean {
  const isPlain = tags.get('tenonCall') === '' && !tags.has('tenonDiscover');
  return isPlain && reader.identities.packageOf(declaration) === '@tenon/core';
}

function packingOf(key: TypeFact | undefined): 'plain' | 'keyed' {
  const isOnlyId = key && Object.entries(key).every(([field, value]) => field === 'id' || value === undefined);
  return isOnlyId ? 'keyed' : 'plain';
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
  const term = firstTypeArgument(place.reader, call) ?? unresolved('T', 'the call has no type argument');
  return tags.has('tenonShape') && term.id !== 'unknown' ? shapeFact(place, term) : typeFact(place, term);
}

function firstTypeArgument({ checker, terms }: Reader, call: Call): Term | undefined {
  const callee = unwrap(call.expression);
  const [written] = call.typeArguments ?? (ts.isExpressionWithTypeArguments(callee) ? callee.typeArguments : []) ?? [];
  if (written) return terms.ofNode(written, UNBOUND);
  const signature = checker.getResolvedSignature(call);
  const [inferred] = (signature && checker.getTypeArgumentsForResolvedSignature(signature)) ?? [];
  const isInferred = inferred && !(inferred.flags & (ts.TypeFlags.Never | ts.TypeFlags.Unknown));
  return isInferred ? terms.ofType(inferred, UNBOUND) : undefined;
}

function callFact(place: Place, call: Call, tags: Tags): CallFact {
  // In a chain that spans lines, the place of a call is that of its method's name.
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call;
  return {
    $tenon: METADATA_VERSION,
    call: true,
    ...place.reader.locate(callee),
    ...variantFacts(place, call, tags.get('tenonCall')!),
    ...(tags.has('tenonArity') && { arity: arityFact(place.reader.checker, call) }),
  };
}

/** What the word after `@tenonCall` asks for. */
function variantFacts(place: Place, call: Call, variant: string): Partial<CallFact> {
  const { checker, identities } = place.reader;
  const [first] = call.arguments!;
  switch (variant) {
    case 'declaration': {
      const name = initialised(call)?.name;
      const symbol = name && checker.getSymbolAtLocation(name);
      return { id: symbol && identities.ofValue(symbol).id };
    }
    case 'method':
      return methodFacts(place, call);
    case 'instance':
      return { instance: first && instanceFact(place, first) };
    case 'function':
      return first && !ts.isSpreadElement(first) ? functionFacts(place, call, unwrap(first)) : {};
    default:
      return {};
  }
}

function functionFacts(place: Place, call: Call, fn: ts.Expression): Partial<CallFact> {
  const { checker } = place.reader;
  const signatures =
    ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)
      ? [checker.getSignatureFromDeclaration(fn)!]
      : checker.getTypeAtLocation(fn).getNonNullableType().getCallSignatures();
  // Of several overloads, none is guessed: the core then asks for a dependency list.
  if (signatures.length !== 1) return {};
  // The function's parameters and result can take their types from the call, once that is checked.
  checker.getResolvedSignature(call);
  const [signature] = signatures;
  const wanted = wantedSignatures(checker, call.expression);
  const bindings = ownBindings(signature.typeParameters ?? []);
  return {
    parameters: parameterFacts(place, signature, bindings),
    typeParameters: typeParameterFacts(place, bindings),
    constructs: constructedFact(place, fn),
    gives: resultFacts(place, signature, wanted, bindings),
    disposable: flag([...wanted, signature].some((each) => givesDisposable(checker, each))),
  };
}

function givesDisposable(checker: ts.TypeChecker, signature: ts.Signature): boolean {
  const members = resultOf(checker, signature)?.getProperties() ?? [];
  return members.some((member) => isDisposer(member) && !(member.flags & ts.SymbolFlags.Optional));
}
