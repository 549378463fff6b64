/**
 * Reads types into terms. The syntax comes first, because the checker forgets aliases of primitives, and with them
 * `Port`, `Named` and `Any`. The checker answers for types that are inferred or computed.
 */
import ts from 'typescript';
import type { Identities } from './identity';
import { INJECT, MARKERS, showsThroughAlias } from './markers';
import { classDeclarationOf, constantValueOf, symbolAt } from './syntax';
import { intersection, textOf, union, unresolved, type Bindings, type Term } from './term';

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

const IS_ANY = 'it is any';
const ERASED = 'it is a type parameter, which is erased before the code runs';
const MAX_DEPTH = 12;

export class Terms {
  /** How many names had no declaration. */
  misses = 0;
  /** The aliases and types being read, since one can contain itself. */
  private readonly open: (ts.Symbol | ts.Type)[] = [];

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly identities: Identities,
  ) {}

  ofNode(node: ts.TypeNode, bindings: Bindings): Term {
    const { checker } = this;
    const each = (nodes: readonly ts.TypeNode[]): Term[] => nodes.map((part) => this.ofNode(part, bindings));
    if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node)) return this.ofNode(node.type, bindings);
    if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) {
      return this.ofNode(node.type, bindings);
    }
    if (ts.isArrayTypeNode(node)) return { id: 'Array', args: each([node.elementType]) };
    if (ts.isUnionTypeNode(node)) return union(each(node.types));

    const type = checker.getTypeFromTypeNode(node);
    if (ts.isIntersectionTypeNode(node)) return { type, ...intersection(each(node.types)) };
    if (ts.isOptionalTypeNode(node)) return this.ofNode(node.type, bindings);
    if (ts.isTupleTypeNode(node) && !node.elements.some(isRest)) return this.tuple(each(node.elements), type);
    if (ts.isIndexedAccessTypeNode(node)) {
      const index = checker.getTypeFromTypeNode(node.indexType);
      const member = index.isStringLiteral() && checker.getTypeFromTypeNode(node.objectType).getProperty(index.value);
      if (member) return this.optionally(this.ofValue(member, bindings), member.flags & SymbolFlags.Optional);
    }
    const name = nameIn(node);
    if (!name) return this.ofType(type, bindings, ts.isTypeAliasDeclaration(node.parent));
    const symbol = symbolAt(checker, name);
    if (!symbol) {
      this.misses++;
      return unresolved(name.getText(), 'its declaration was not found, as when an import fails');
    }
    if (ts.isTypeQueryNode(node) || (ts.isImportTypeNode(node) && node.isTypeOf)) {
      return { ...this.ofType(type, bindings), queried: symbol };
    }
    if (!(symbol.flags & SymbolFlags.Type) || symbol.flags & SymbolFlags.TypeParameter) {
      return this.ofType(type, bindings);
    }
    const written = (node as ts.NodeWithTypeArguments).typeArguments ?? [];
    if (this.identities.ofType(symbol).id === INJECT && written[0]) return this.injected(written[0], bindings);
    return this.reference(symbol, each(written), type, bindings);
  }

  /** The type of a parameter or property, from its annotation where that still holds. */
  ofValue(symbol: ts.Symbol, bindings: Bindings): Term {
    const { checker } = this;
    const declaration = symbol.valueDeclaration as (ts.Declaration & Partial<ts.ParameterDeclaration>) | undefined;
    const node =
      declaration && !ts.isMethodSignature(declaration) && !ts.isMethodDeclaration(declaration) && declaration.type;
    if (node && !(symbol.flags & SymbolFlags.Transient)) return this.ofNode(node, bindings);
    const type = checker.getTypeOfSymbol(symbol);
    if (node && checker.getTypeFromTypeNode(node).getNonNullableType() === type.getNonNullableType()) {
      return this.ofNode(node, bindings);
    }
    const term = this.ofType(type, bindings);
    return term.id === 'Optional' && (symbol.flags & SymbolFlags.Optional || declaration?.questionToken)
      ? term.args![0]
      : term;
  }

  /** With `unaliased`, the type is the body of its alias, and is read for what it is. */
  ofType(type: ts.Type, bindings: Bindings, unaliased = false): Term {
    const { checker } = this;
    const { flags, symbol, aliasSymbol } = type;
    if (flags & TypeFlags.Any) return unresolved('any', IS_ANY);
    const primitive = PRIMITIVES.find(([flag]) => flags & flag);
    if (primitive) return { id: primitive[1] };
    if (flags & TypeFlags.TypeParameter) return bindings.get(type) ?? unresolved(checker.typeToString(type), ERASED);
    if (flags & TypeFlags.EnumLike && symbol) return this.reference(symbol, [], type, bindings);
    if (flags & TypeFlags.BooleanLiteral) return { id: 'literal', value: checker.typeToString(type) === 'true' };
    if (type.isLiteral()) {
      const { value } = type;
      return {
        id: 'literal',
        value: typeof value === 'object' ? BigInt(checker.typeToString(type).slice(0, -1)) : value,
      };
    }
    if (flags & TypeFlags.UniqueESSymbol) return this.variable(symbol, type);
    if (this.open.includes(type) || this.open.length > MAX_DEPTH) return this.opaque(type);

    const each = (types: readonly ts.Type[]): Term[] => types.map((part) => this.ofType(part, bindings));
    if (aliasSymbol && !unaliased && !this.open.includes(aliasSymbol)) {
      const args = type.aliasTypeArguments ?? [];
      return this.reference(
        aliasSymbol,
        this.within(type, () => each(args)),
        type,
        bindings,
      );
    }
    return this.within(type, () => {
      if (type.isUnion()) return union(each(membersOfUnion(checker, type)));
      if (type.isIntersection()) return { type, ...intersection(each(type.types)) };
      if (flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return this.opaque(type);
      if (!(flags & TypeFlags.Object)) {
        return unresolved(checker.typeToString(type), 'it is computed from a type parameter, which is erased');
      }
      const { objectFlags } = type as ts.ObjectType;
      const args = objectFlags & ObjectFlags.Reference ? checker.getTypeArguments(type as ts.TypeReference) : [];
      if (checker.isTupleType(type)) {
        return this.tuple(each(args.slice(0, (type as ts.TupleTypeReference).target.elementFlags.length)), type);
      }
      if (!(objectFlags & (ObjectFlags.ClassOrInterface | ObjectFlags.Reference)))
        return this.anonymous(type, bindings);
      const target = ((type as ts.TypeReference).target ?? type) as ts.InterfaceType;
      const own = args.slice(target.outerTypeParameters?.length ?? 0, target.typeParameters?.length ?? 0);
      // An argument that the checker took from a default is read from that default's syntax.
      let given = own.length;
      while (given > 0 && own[given - 1] === target.localTypeParameters![given - 1].getDefault()) given--;
      return this.reference(symbol, each(own.slice(0, given)), type, bindings);
    });
  }

  /** A declared type with its arguments. `type` is what the checker makes of the same reference. */
  reference(symbol: ts.Symbol, given: readonly Term[], type: ts.Type, outer: Bindings): Term {
    const { id, name, tagged } = this.identities.ofType(symbol);
    const inner = new Map(outer);
    let defaults = 0;
    const args = typeParametersOf(symbol).map((parameter, index) => {
      const fallback = parameter.default && this.within(symbol, () => this.defaultOf(parameter.default!, inner), true);
      const isDefault = fallback && (!given[index] || textOf(admitAny(given[index])) === textOf(fallback));
      const arg = isDefault
        ? fallback
        : (given[index] ?? unresolved(parameter.name.text, 'no type argument is given for it'));
      defaults = isDefault ? defaults + 1 : 0;
      inner.set(this.checker.getTypeAtLocation(parameter), arg);
      return arg;
    });
    const marker = MARKERS.get(id);
    if (marker) return marker(args);
    const bare = classDeclarationOf(symbol) !== undefined && defaults === args.length;
    const term: Term = { id, name, args: args.length ? args : undefined, defaults, bare, symbol, type };
    const alias = symbol.declarations!.find(ts.isTypeAliasDeclaration);
    if (!alias || tagged || this.open.includes(symbol)) return term;

    const body = ts.isParenthesizedTypeNode(alias.type) ? alias.type.type : alias.type;
    const target = nameIn(body) && this.within(symbol, () => this.ofNode(body, inner));
    if (target && showsThroughAlias(target)) return target.symbol && target.args ? { ...target, type } : target;
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) {
      return unresolved(symbol.name, target?.id === 'unresolved' ? String(target.value) : 'it is any or unknown');
    }
    // As in `InstanceType<typeof Db>`. An alias of a tagged alias stays a key of its own.
    const named = type.symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    const actual = named && this.within(symbol, () => this.ofType(type, outer, true));
    return actual && showsThroughAlias(actual) && !this.isTagged(target) ? actual : term;
  }

  /** What the type parameters of a declared type stand for in this term. */
  bindingsOf(term: Term): Bindings {
    const parameters = term.symbol ? typeParametersOf(term.symbol) : [];
    return new Map(parameters.map((parameter, i) => [this.checker.getTypeAtLocation(parameter), term.args![i]]));
  }

  /** A class as a value is a key without arguments. */
  ofClass(symbol: ts.Symbol): Term {
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    return { ...this.reference(symbol, [], type, new Map()), bare: true };
  }

  private isTagged(term: Term | undefined): boolean {
    return term?.symbol !== undefined && term.id.includes('#') && this.identities.ofType(term.symbol).tagged;
  }

  defaultOf(node: ts.TypeNode, bindings: Bindings): Term {
    return admitAny(this.ofNode(node, bindings));
  }

  private injected(node: ts.TypeNode, bindings: Bindings): Term {
    let symbol = this.ofNode(node, bindings).queried;
    if (!symbol) return unresolved(`Inject<${node.getText()}>`, 'Inject takes typeof a token or of a class');
    // In `const B = A`, only the call that initialises A has stamped the token.
    for (let value, depth = 0; (value = constantValueOf(symbol)) && depth < MAX_DEPTH; depth++) {
      const next =
        ts.isIdentifier(value) || ts.isPropertyAccessExpression(value) ? symbolAt(this.checker, value) : undefined;
      if (!next) break;
      symbol = next;
    }
    const type = this.checker.getTypeOfSymbol(symbol);
    const isClass = classDeclarationOf(type.symbol) && type.getProperty('prototype');
    return { ...(isClass ? this.ofClass(type.symbol) : this.variable(symbol, undefined)), injected: true };
  }

  private variable(symbol: ts.Symbol, type: ts.Type | undefined): Term {
    const { id, name } = this.identities.ofValue(symbol);
    return { id, name, symbol, type };
  }

  private optionally(term: Term, optional: unknown): Term {
    return optional ? union([term, { id: 'undefined' }]) : term;
  }

  private tuple(elements: readonly Term[], type: ts.Type): Term {
    const kinds = (type as ts.TupleTypeReference).target?.elementFlags ?? [];
    const args = elements.map((element, i) => this.optionally(element, kinds[i] & ts.ElementFlags.Optional));
    if (!kinds.some((kind) => kind & ts.ElementFlags.Variable)) return { id: 'tuple', args, type };
    const text = args.map((_, i) => (kinds[i] & ts.ElementFlags.Variable ? `...$${i}` : `$${i}`));
    return { ...this.opaque(type), value: `[${text.join()}]`, args };
  }

  /** An object or function type with no name: its members in order, with a placeholder for each type. */
  private anonymous(type: ts.Type, bindings: Bindings): Term {
    const { checker } = this;
    const args: Term[] = [];
    const hole = (term: Term): string => `$${args.push(term.value === IS_ANY ? { id: 'any' } : term) - 1}`;
    const signature = (each: ts.Signature): string => {
      const inner = new Map(bindings);
      each.typeParameters?.forEach((own, i) =>
        inner.set(own, { id: 'anonymous', name: own.symbol.name, value: `<${i}>` }),
      );
      const parameters = each.parameters.map((parameter) => {
        const node = parameter.valueDeclaration as ts.ParameterDeclaration | undefined;
        const mark = node?.dotDotDotToken ? '...' : node?.questionToken || node?.initializer ? '?' : '';
        return mark + hole(this.ofValue(parameter, inner));
      });
      const node = each.declaration?.type;
      const written = node && ts.isTypeNode(node) && checker.getTypeFromTypeNode(node) === each.getReturnType();
      return `(${parameters.join()})=>${hole(written ? this.ofNode(node, inner) : this.ofType(each.getReturnType(), inner))}`;
    };
    if (type.symbol?.flags & (SymbolFlags.Class | SymbolFlags.Enum)) {
      const declared = checker.getDeclaredTypeOfSymbol(type.symbol);
      const term = { ...this.reference(type.symbol, [], declared, bindings), args: undefined };
      return { ...this.opaque(type), value: `typeof ${hole(term)}`, args };
    }
    if (type.symbol?.flags & SymbolFlags.ValueModule) return this.opaque(type);
    const properties = type.getProperties().map((each) => [propertyText(checker, each), each] as const);
    const parts = [
      ...properties
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(
          ([name, each]) =>
            `${name}${each.flags & SymbolFlags.Optional ? '?' : ''}:${hole(this.ofValue(each, bindings))}`,
        ),
      ...checker
        .getIndexInfosOfType(type)
        .map((index) => `[${hole(this.ofType(index.keyType, bindings))}]:${hole(this.ofType(index.type, bindings))}`),
      ...type.getCallSignatures().map(signature),
      ...type.getConstructSignatures().map((each) => `new${signature(each)}`),
    ];
    return { ...this.opaque(type), value: `{${parts.join(';')}}`, args: args.length ? args : undefined };
  }

  /** A type that is known only by its text. */
  private opaque(type: ts.Type): Term {
    // The checker writes a type from a file that is not imported as `import("/absolute/path").Name`.
    const text = this.checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);
    const name = text.replace(/import\("[^"]*?([^"/]*)"[^)]*\)/g, 'import("$1")');
    return { id: 'anonymous', name, value: name, type };
  }

  private within<T>(key: ts.Symbol | ts.Type, read: () => T, once?: boolean): T {
    if (once && this.open.filter((each) => each === key).length > 1) return { id: 'unknown' } as T;
    this.open.push(key);
    try {
      return read();
    } finally {
      this.open.pop();
    }
  }
}

/** An `any` in a default is its author's choice, and not the trace of a failed import. */
function admitAny(term: Term): Term {
  if (term.id === 'unresolved') return term.value === IS_ANY ? { id: 'any' } : term;
  return term.args ? { ...term, args: term.args.map(admitAny) } : term;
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

export function typeParametersOf(symbol: ts.Symbol): readonly ts.TypeParameterDeclaration[] {
  const lists = (symbol.declarations ?? []).map((node) =>
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)
      ? (node.typeParameters ?? [])
      : [],
  );
  // Of merged declarations, only one needs to state the defaults.
  return lists.find((list) => list.some((each) => each.default)) ?? lists.find((list) => list.length) ?? [];
}

/** The checker spreads an enum or an alias into its members as soon as `undefined` joins it. */
function membersOfUnion(checker: ts.TypeChecker, type: ts.UnionType): readonly ts.Type[] {
  const absent = type.types.filter((member) => member.flags & (TypeFlags.Undefined | TypeFlags.Null));
  return absent.length > 0 ? [...absent, checker.getNonNullableType(type)] : type.types;
}

/** The checker's name for a member that is keyed by a symbol has a serial number, which differs between programs. */
function propertyText(checker: ts.TypeChecker, property: ts.Symbol): string {
  return property.name.startsWith('__@') ? checker.symbolToString(property) : JSON.stringify(property.name);
}
