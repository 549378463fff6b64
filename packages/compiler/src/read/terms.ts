/**
 * Reads types into terms. The syntax comes first, because the checker forgets aliases of primitives, and with them
 * `Port`, `Named` and `Any`. The checker answers for types that are inferred or computed.
 */
import ts from 'typescript';
import { memo } from '../facts/memo';
import { Fingerprints } from './fingerprints';
import type { Identities } from './identity';
import { INJECT, MARKERS, showsThroughAlias } from './markers';
import { classDeclarationOf, constantValueOf, originalConstant, symbolAt } from './syntax';
import {
  ERASED,
  IS_ANY,
  NOT_FOUND,
  UNBOUND,
  admitAny,
  hasUnresolved,
  intersection,
  optionalIf,
  textOf,
  union,
  unresolved,
  type Bindings,
  type Term,
} from './term';
import { isInGenericFunction, outerArgumentsOf, typeParametersOf } from './type-parameters';
import { UnnamedTypes } from './unnamed';

const { TypeFlags, SymbolFlags, ObjectFlags } = ts;

const PRIMITIVES: readonly (readonly [ts.TypeFlags, string])[] = [
  [TypeFlags.String, 'string'],
  [TypeFlags.Number, 'number'],
  [TypeFlags.Boolean, 'boolean'],
  [TypeFlags.BigInt, 'bigint'],
  [TypeFlags.ESSymbol, 'symbol'],
  [TypeFlags.NonPrimitive, 'object'],
  [TypeFlags.Void, 'void'],
  [TypeFlags.Undefined, 'undefined'],
  [TypeFlags.Null, 'null'],
  [TypeFlags.Never, 'never'],
  [TypeFlags.Unknown, 'unknown'],
];

/** An inferred type is read this deep, and known by a digest below that. */
const MAX_DEPTH = 12;

export class Terms {
  /** How many names had no declaration. */
  misses = 0;
  /** The aliases and types being read, since one can contain itself. */
  private readonly open: (ts.Symbol | ts.Type)[] = [];
  private readonly bodies = new Map<ts.Symbol, Term | undefined>();
  private readonly fingerprints: Fingerprints;
  private readonly unnamed: UnnamedTypes;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly identities: Identities,
  ) {
    this.fingerprints = new Fingerprints(checker, identities);
    this.unnamed = new UnnamedTypes(checker, this.fingerprints, this);
  }

  ofNode(node: ts.TypeNode, bindings: Bindings): Term {
    const each = (nodes: readonly ts.TypeNode[]): Term[] => nodes.map((part) => this.ofNode(part, bindings));
    const inner = wrappedBy(node);
    if (inner) return this.ofNode(inner, bindings);
    if (ts.isArrayTypeNode(node)) return { id: 'Array', args: each([node.elementType]) };
    if (ts.isUnionTypeNode(node)) return union(each(node.types));

    const type = this.checker.getTypeFromTypeNode(node);
    if (ts.isIntersectionTypeNode(node)) return { type, ...intersection(each(node.types)) };
    if (ts.isTupleTypeNode(node) && !node.elements.some(isRest)) return this.unnamed.tuple(each(node.elements), type);
    const member = ts.isIndexedAccessTypeNode(node) ? this.memberAt(node) : undefined;
    if (member) return optionalIf(member.flags & SymbolFlags.Optional, this.ofValue(member, bindings));
    const name = nameIn(node);
    if (name) return this.ofName(node, name, type, bindings);
    return this.ofType(type, bindings, ts.isTypeAliasDeclaration(node.parent));
  }

  /** The type of a parameter or property, from its annotation where that still holds. */
  ofValue(symbol: ts.Symbol, bindings: Bindings): Term {
    const { checker } = this;
    const declaration = symbol.valueDeclaration as (ts.Declaration & Partial<ts.ParameterDeclaration>) | undefined;
    const node =
      declaration && !ts.isMethodSignature(declaration) && !ts.isMethodDeclaration(declaration) && declaration.type;
    if (node && !(symbol.flags & SymbolFlags.Transient)) return this.ofNode(node, bindings);
    const type = checker.getTypeOfSymbol(symbol);
    if (node && isSameButForUndefined(checker, node, type)) return this.ofNode(node, bindings);
    const term = this.ofType(type, bindings);
    const isOptional = symbol.flags & SymbolFlags.Optional || declaration?.questionToken;
    return term.id === 'Optional' && isOptional ? term.args![0] : term;
  }

  /** With `unaliased`, the type is the body of its alias, and is read for what it is. */
  ofType(type: ts.Type, bindings: Bindings, unaliased = false): Term {
    const simple = this.ofSimpleType(type, bindings);
    if (simple) return simple;
    if (this.open.includes(type) || this.open.length > MAX_DEPTH) return this.unnamed.opaque(type, bindings);
    const { aliasSymbol, aliasTypeArguments = [] } = type;
    if (!aliasSymbol || unaliased || this.open.includes(aliasSymbol)) {
      return this.within(type, () => this.ofComposedType(type, bindings));
    }
    const args = this.within(type, () => aliasTypeArguments.map((arg) => this.ofType(arg, bindings)));
    return this.reference(aliasSymbol, args, type, bindings);
  }

  /** A declared type with its arguments. `type` is what the checker makes of the same reference. */
  reference(symbol: ts.Symbol, given: readonly Term[], type: ts.Type, outer: Bindings): Term {
    const { id, name, tagged } = this.identities.ofType(symbol);
    const { args, defaults, bindings } = this.withDefaults(symbol, given, outer);
    const marker = MARKERS.get(id);
    if (marker) return marker(args);
    const bare = classDeclarationOf(symbol) !== undefined && defaults === args.length;
    const detail = tagged ? undefined : this.detailOf(symbol, type, outer);
    const term: Term = { id, name, args: args.length ? args : undefined, defaults, bare, symbol, type, detail };
    const alias = symbol.declarations!.find(ts.isTypeAliasDeclaration);
    if (!alias || tagged || this.open.includes(symbol)) return term;
    return this.throughAlias(alias, term, bindings, outer);
  }

  /** What the type parameters of a declared type, and of the functions around it, stand for in this term. */
  bindingsOf({ symbol, type, args }: Term): Bindings {
    const { checker } = this;
    const outer = type && type.symbol === symbol ? outerArgumentsOf(checker, type) : [];
    const bindings = new Map(outer.map(([parameter, argument]) => [parameter, this.ofType(argument, UNBOUND)]));
    if (symbol) typeParametersOf(symbol).forEach((node, i) => bindings.set(checker.getTypeAtLocation(node), args![i]));
    return bindings;
  }

  /** What an alias that is a key of its own stands for. */
  bodyOf(term: Term): Term | undefined {
    const alias = term.id.includes('#') ? term.symbol?.declarations?.find(ts.isTypeAliasDeclaration) : undefined;
    if (!alias || !term.type || term.injected || term.detail || this.isTagged(term)) return undefined;
    return term.args ? this.readBody(alias, term) : memo(this.bodies, term.symbol!, () => this.readBody(alias, term));
  }

  private readBody(alias: ts.TypeAliasDeclaration, term: Term): Term | undefined {
    const isComputed = ts.isMappedTypeNode(alias.type) || ts.isConditionalTypeNode(alias.type);
    const written = isComputed ? undefined : admitAny(this.ofNode(alias.type, this.bindingsOf(term)));
    if (written && !hasUnresolved(written)) return written;
    const computed = admitAny(this.ofType(term.type!, UNBOUND, true));
    return hasUnresolved(computed) ? undefined : computed;
  }

  defaultOf(node: ts.TypeNode, bindings: Bindings): Term {
    return admitAny(this.ofNode(node, bindings));
  }

  /** The property that `Holder['name']` stands for. */
  private memberAt({ objectType, indexType }: ts.IndexedAccessTypeNode): ts.Symbol | undefined {
    const index = this.checker.getTypeFromTypeNode(indexType);
    return index.isStringLiteral() ? this.checker.getTypeFromTypeNode(objectType).getProperty(index.value) : undefined;
  }

  private ofName(node: ts.TypeNode, name: ts.Node, type: ts.Type, bindings: Bindings): Term {
    const symbol = symbolAt(this.checker, name);
    if (!symbol) {
      this.misses++;
      return unresolved(name.getText(), NOT_FOUND);
    }
    if (ts.isTypeQueryNode(node) || (ts.isImportTypeNode(node) && node.isTypeOf)) {
      return { ...this.ofType(type, bindings), queried: symbol };
    }
    const isDeclaredType = symbol.flags & SymbolFlags.Type && !(symbol.flags & SymbolFlags.TypeParameter);
    if (!isDeclaredType) return this.ofType(type, bindings);
    const written = (node as ts.NodeWithTypeArguments).typeArguments ?? [];
    if (this.identities.ofType(symbol).id === INJECT && written[0]) return this.injected(written[0], bindings);
    const args = written.map((arg) => this.ofNode(arg, bindings));
    return this.reference(symbol, args, type, bindings);
  }

  /** Undefined for a type that is made of others. */
  private ofSimpleType(type: ts.Type, bindings: Bindings): Term | undefined {
    const { checker } = this;
    const { flags, symbol } = type;
    if (flags & TypeFlags.Any) return unresolved('any', IS_ANY);
    const primitive = PRIMITIVES.find(([flag]) => flags & flag);
    if (primitive) return { id: primitive[1] };
    if (flags & TypeFlags.TypeParameter) return bindings.get(type) ?? unresolved(checker.typeToString(type), ERASED);
    if (flags & TypeFlags.EnumLike && symbol) return this.reference(symbol, [], type, bindings);
    if (flags & TypeFlags.BooleanLiteral) return { id: 'literal', value: checker.typeToString(type) === 'true' };
    if (flags & TypeFlags.UniqueESSymbol) return this.variable(symbol, type);
    if (!type.isLiteral()) return undefined;
    const { value } = type;
    return { id: 'literal', value: typeof value === 'object' ? bigIntOf(value) : value };
  }

  private ofComposedType(type: ts.Type, bindings: Bindings): Term {
    const { checker, unnamed } = this;
    const each = (types: readonly ts.Type[]): Term[] => types.map((part) => this.ofType(part, bindings));
    if (type.isUnion()) return union(each(membersOfUnion(checker, type)));
    if (type.isIntersection()) return { type, ...intersection(each(type.types)) };
    if (type.flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return unnamed.opaque(type, bindings);
    if (!(type.flags & TypeFlags.Object)) {
      return unresolved(checker.typeToString(type), 'it is computed from a type parameter, which is erased');
    }
    if (checker.isTupleType(type)) {
      const tuple = type as ts.TupleTypeReference;
      return unnamed.tuple(each(checker.getTypeArguments(tuple).slice(0, tuple.target.elementFlags.length)), type);
    }
    const isDeclared = (type as ts.ObjectType).objectFlags & (ObjectFlags.ClassOrInterface | ObjectFlags.Reference);
    if (!isDeclared) return unnamed.object(type, bindings);
    return this.reference(type.symbol, each(statedArguments(checker, type as ts.TypeReference)), type, bindings);
  }

  private withDefaults(
    symbol: ts.Symbol,
    given: readonly Term[],
    outer: Bindings,
  ): { args: Term[]; defaults: number; bindings: Bindings } {
    const bindings = new Map(outer);
    let defaults = 0;
    const args = typeParametersOf(symbol).map((parameter, index) => {
      const fallback = parameter.default && this.defaultWithin(symbol, parameter.default, bindings);
      const isDefault = fallback && (!given[index] || textOf(admitAny(given[index])) === textOf(fallback));
      const arg = isDefault
        ? fallback
        : (given[index] ?? unresolved(parameter.name.text, 'no type argument is given for it'));
      defaults = isDefault ? defaults + 1 : 0;
      bindings.set(this.checker.getTypeAtLocation(parameter), arg);
      return arg;
    });
    return { args, defaults, bindings };
  }

  /** A default can name its own type, as in `Tree<T = Tree<any>>`. The third time round, it is taken for `unknown`. */
  private defaultWithin(symbol: ts.Symbol, node: ts.TypeNode, bindings: Bindings): Term {
    if (this.open.filter((each) => each === symbol).length > 1) return { id: 'unknown' };
    return this.within(symbol, () => this.defaultOf(node, bindings));
  }

  /** One declaration in a generic function is a different type for each type argument of that function. */
  private detailOf(symbol: ts.Symbol, type: ts.Type, bindings: Bindings): Term | undefined {
    const { origin } = this.identities.ofType(symbol);
    if (origin) return { id: 'literal', value: origin };
    const isLocalAlias = symbol.flags & SymbolFlags.TypeAlias && isInGenericFunction(symbol.declarations![0]);
    const outer = type.symbol === symbol ? outerArgumentsOf(this.checker, type).map(([, argument]) => argument) : [];
    const args = isLocalAlias
      ? [this.fingerprints.of(type, bindings)]
      : outer.map((argument) => this.unnamed.partOfDetail(argument, bindings));
    // Inside the function they are erased. The type then matches every form, as the class does as a value.
    const isKnown = args.length > 0 && !args.some((arg) => arg.id === 'any' || hasUnresolved(arg));
    return isKnown ? { id: 'tuple', args } : undefined;
  }

  /** What an alias is as a key: another name for a class, an interface or a marker, or else `own`. */
  private throughAlias(alias: ts.TypeAliasDeclaration, own: Term, inner: Bindings, outer: Bindings): Term {
    const [symbol, type] = [own.symbol!, own.type!];
    const body = ts.isParenthesizedTypeNode(alias.type) ? alias.type.type : alias.type;
    const target = nameIn(body) && this.within(symbol, () => this.ofNode(body, inner));
    if (target && showsThroughAlias(target)) return seenThrough(own, target);
    if (type.flags & TypeFlags.Unknown) return { id: 'unknown', name: symbol.name };
    if (type.flags & TypeFlags.Any) {
      return unresolved(symbol.name, target?.id === 'unresolved' ? String(target.value) : IS_ANY);
    }
    // The body can compute a class, as `InstanceType<typeof Db>` does. An alias of a tagged alias stays a key of its own.
    if (!(type.symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface)) || this.isTagged(target)) return own;
    const computed = this.within(symbol, () => this.ofType(type, outer, true));
    return showsThroughAlias(computed) ? computed : own;
  }

  private isTagged(term: Term | undefined): boolean {
    return term?.symbol !== undefined && term.id.includes('#') && this.identities.ofType(term.symbol).tagged;
  }

  private injected(node: ts.TypeNode, bindings: Bindings): Term {
    const { checker } = this;
    const { queried } = this.ofNode(node, bindings);
    if (!queried) return unresolved(`Inject<${node.getText()}>`, 'Inject takes typeof a token or of a class');
    // In `const B = A`, only the call that initialises A has given the token an id.
    const symbol = originalConstant(checker, queried);
    const type = checker.getTypeOfSymbol(symbol);
    if (!classDeclarationOf(type.symbol) || !type.getProperty('prototype')) {
      return { ...this.variable(symbol, undefined), injected: true };
    }
    const value = constantValueOf(symbol);
    const cls = this.reference(type.symbol, [], checker.getDeclaredTypeOfSymbol(type.symbol), UNBOUND);
    // A class as a value is a key without arguments.
    return { ...cls, bare: true, injected: true, holder: value && ts.isCallExpression(value) ? symbol : undefined };
  }

  private variable(symbol: ts.Symbol, type: ts.Type | undefined): Term {
    const { id, name, origin } = this.identities.ofValue(symbol);
    return { id, name, symbol, type, detail: type && origin ? { id: 'literal', value: origin } : undefined };
  }

  private within<T>(key: ts.Symbol | ts.Type, read: () => T): T {
    this.open.push(key);
    try {
      return read();
    } finally {
      this.open.pop();
    }
  }
}

/** The class, interface or marker that an alias is another name for. */
function seenThrough(alias: Term, target: Term): Term {
  // `Promise<number>` does not say which value is meant, and `type Ready = Promise<number>` does.
  const isVague = target.id === 'Promise' && !target.detail && !namesDeclaration(target.args![0]);
  if (isVague && !alias.args) return { ...target, detail: { id: 'literal', value: alias.id } };
  return target.symbol && target.args ? { ...target, type: alias.type } : target;
}

function namesDeclaration({ id, args }: Term): boolean {
  return id.includes('#') || id === 'Named' || (/^[A-Z]/.test(id) && args !== undefined && namesDeclaration(args[0]));
}

/** The type inside syntax that makes no difference to a key. */
function wrappedBy(node: ts.TypeNode): ts.TypeNode | undefined {
  if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node) || ts.isOptionalTypeNode(node)) return node.type;
  return ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword ? node.type : undefined;
}

function isRest(element: ts.TypeNode): boolean {
  return ts.isRestTypeNode(element) || (ts.isNamedTupleMember(element) && element.dotDotDotToken !== undefined);
}

/** The name that a node refers to a declaration by. */
function nameIn(node: ts.TypeNode): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isTypeQueryNode(node)) return node.exprName;
  if (ts.isImportTypeNode(node)) return node.qualifier;
  return ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
}

function bigIntOf({ negative, base10Value }: ts.PseudoBigInt): bigint {
  return BigInt((negative ? '-' : '') + base10Value);
}

/** The checker adds `undefined` to the type of an optional member. */
function isSameButForUndefined(checker: ts.TypeChecker, node: ts.TypeNode, actual: ts.Type): boolean {
  const written = checker.getTypeFromTypeNode(node);
  if (written === actual) return true;
  // The checker can reduce a type that is computed from a type parameter to `never`, which says nothing of its result.
  const isComputed = written.flags & (TypeFlags.Conditional | TypeFlags.IndexedAccess);
  return !isComputed && checker.getNonNullableType(written) === checker.getNonNullableType(actual);
}

/** The type's own arguments, less those at the end that the checker took from defaults: they are read from their syntax. */
function statedArguments(checker: ts.TypeChecker, type: ts.TypeReference): readonly ts.Type[] {
  if (!(type.objectFlags & ObjectFlags.Reference)) return [];
  const { outerTypeParameters = [], localTypeParameters = [] } = type.target;
  const own = checker.getTypeArguments(type).slice(outerTypeParameters.length).slice(0, localTypeParameters.length);
  return own.slice(0, own.findLastIndex((arg, index) => arg !== localTypeParameters[index].getDefault()) + 1);
}

/** The checker spreads an enum or an alias into its members as soon as `undefined` joins it. */
function membersOfUnion(checker: ts.TypeChecker, type: ts.UnionType): readonly ts.Type[] {
  const absent = type.types.filter((member) => member.flags & (TypeFlags.Undefined | TypeFlags.Null));
  return absent.length > 0 ? [...absent, checker.getNonNullableType(type)] : type.types;
}
