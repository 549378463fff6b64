/**
 * Digests of types that have no exact term: modules, template literals, recursive and very deep types. A digest comes
 * from a type's structure alone, so it is the same in every program.
 */
import ts from 'typescript';
import { digestOf } from '../facts/format';
import { memo } from '../facts/memo';
import type { Identities } from './identity';
import { hasModifier } from './syntax';
import { ERASED, unresolved, type Bindings, type Term } from './term';
import { constraintOf, isInGenericFunction } from './type-parameters';

const { TypeFlags, ObjectFlags, SymbolFlags } = ts;

/** One level of a type. */
interface Outline {
  readonly label: string;
  readonly parts: readonly (ts.Type | undefined)[];
  readonly unordered?: boolean;
  /** The type parameters of its signatures. */
  readonly declares?: readonly ts.Type[];
}

/** TypeScript compares no deeper either. */
const MAX_DEPTH = 100;

/** How many types a walk may meet, and how many levels a generic signature counts for. */
interface Budget {
  readonly types: number;
  readonly costOfGeneric: number;
}

const IN_FULL: Budget = { types: 2000, costOfGeneric: 1 };
/** A generic method can return new types without end. In a type that large, only a few are followed inside one another. */
const CUT_SHORT: Budget = { types: 20_000, costOfGeneric: 40 };

/** What the checker keeps of a conditional or mapped type once it has printed it. It has no public way to ask. */
interface Deferred {
  readonly resolvedTrueType?: ts.Type;
  readonly resolvedFalseType?: ts.Type;
  readonly constraintType?: ts.Type;
  readonly templateType?: ts.Type;
  readonly nameType?: ts.Type;
}

/** Whether it is a mapped type over a type parameter, which has no members of its own yet. */
export function isGenericMapping(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (!((type as ts.ObjectType).objectFlags & ObjectFlags.Mapped)) return false;
  return /^\{ (?:[+-]?readonly )?\[[^\s:]+ in /.test(
    checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias),
  );
}

export class Fingerprints {
  private readonly outlines = new Map<ts.Type, Outline>();
  private readonly results = new Map<ts.Type, { digest: string; free: ts.Type[] } | undefined>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly identities: Identities,
  ) {}

  /** The digest, with what the type parameters in it stand for as its arguments. */
  of(type: ts.Type, bindings: Bindings): Term {
    const result = memo(this.results, type, () => this.walk(type, IN_FULL) ?? this.walk(type, CUT_SHORT));
    if (!result) return unresolved(this.checker.typeToString(type), 'it is too large to be told from other types');
    const args = result.free.map((parameter) => bindings.get(parameter) ?? unresolved(parameter.symbol.name, ERASED));
    return { id: 'digest', value: result.digest, args: args.length ? args : undefined };
  }

  /** The key of a property. That of a symbol has a serial number in the checker, which differs between programs. */
  keyOf(property: ts.Symbol): string {
    if (!property.name.startsWith('__@')) return JSON.stringify(property.name);
    const name = property.declarations?.map(ts.getNameOfDeclaration).find((each) => each !== undefined);
    const written =
      name && ts.isComputedPropertyName(name) ? this.checker.getTypeAtLocation(name.expression) : undefined;
    const key = (property as { links?: { nameType?: ts.Type } }).links?.nameType ?? written;
    return key?.symbol ? this.identities.ofValue(key.symbol).id : this.checker.symbolToString(property);
  }

  private walk(root: ts.Type, budget: Budget): { digest: string; free: ts.Type[] } | undefined {
    const digests = new Map<ts.Type, Map<number, string>>();
    const visit = (type: ts.Type | undefined, depth: number): string => {
      if (!type || depth > MAX_DEPTH || digests.size > budget.types) return '';
      const { label, parts, unordered, declares } = memo(this.outlines, type, () => this.outlineOf(type));
      return memo(
        memo(digests, type, () => new Map<number, string>()),
        depth,
        () => {
          const inner = parts.map((part) => visit(part, depth + (declares?.length ? budget.costOfGeneric : 1)));
          return digestOf(`${label}<${(unordered ? inner.sort() : inner).join()}>`);
        },
      );
    };
    const digest = visit(root, 0);
    if (digests.size > budget.types) return undefined;
    const seen = [...digests.keys()];
    const declared = new Set(seen.flatMap((type) => this.outlines.get(type)!.declares ?? []));
    const free = seen.filter((type) => isStatedParameter(type) && !declared.has(type));
    return { digest, free: free.sort((a, b) => (a.symbol.name < b.symbol.name ? -1 : 1)) };
  }

  private outlineOf(type: ts.Type): Outline {
    const { flags, symbol, aliasSymbol } = type;
    if (flags & TypeFlags.EnumLike && symbol) return { label: this.declared(symbol), parts: [] };
    if (flags & TypeFlags.UniqueESSymbol) return { label: this.identities.ofValue(symbol).id, parts: [] };
    if (aliasSymbol && !isInGenericFunction(aliasSymbol.declarations![0])) {
      return { label: this.declared(aliasSymbol), parts: type.aliasTypeArguments ?? [] };
    }
    if (type.isUnionOrIntersection()) return { label: type.isUnion() ? '|' : '&', parts: type.types, unordered: true };
    if (flags & TypeFlags.Object) return this.objectOutline(type as ts.ObjectType);
    return (
      this.computedOutline(type) ?? {
        label: this.checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation),
        parts: [],
      }
    );
  }

  private declared(symbol: ts.Symbol): string {
    const { id, origin } = this.identities.ofType(symbol);
    return id + (origin ?? '');
  }

  private computedOutline(type: ts.Type): Outline | undefined {
    const { flags } = type;
    if (flags & TypeFlags.TemplateLiteral) {
      const { texts, types } = type as ts.TemplateLiteralType;
      return { label: JSON.stringify(texts), parts: types };
    }
    if (flags & TypeFlags.StringMapping)
      return { label: type.symbol.name, parts: [(type as ts.StringMappingType).type] };
    if (flags & TypeFlags.Index) return { label: 'keyof', parts: [(type as ts.IndexType).type] };
    if (flags & TypeFlags.Substitution) return { label: '', parts: [(type as ts.SubstitutionType).baseType] };
    if (flags & TypeFlags.IndexedAccess) {
      const { objectType, indexType } = type as ts.IndexedAccessType;
      return { label: '[]', parts: [objectType, indexType] };
    }
    if (!(flags & TypeFlags.Conditional)) return undefined;
    this.checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias | ts.TypeFormatFlags.NoTruncation);
    const { checkType, extendsType, resolvedTrueType, resolvedFalseType } = type as ts.ConditionalType & Deferred;
    return { label: '?', parts: [checkType, extendsType, resolvedTrueType, resolvedFalseType] };
  }

  private objectOutline(type: ts.ObjectType): Outline {
    const { checker } = this;
    const { symbol, objectFlags } = type;
    const args = objectFlags & ObjectFlags.Reference ? checker.getTypeArguments(type as ts.TypeReference) : [];
    if (checker.isTupleType(type)) {
      const { elementFlags } = (type as ts.TupleTypeReference).target;
      return { label: `[${elementFlags.join()}]`, parts: args.slice(0, elementFlags.length) };
    }
    if (objectFlags & (ObjectFlags.ClassOrInterface | ObjectFlags.Reference)) {
      const count = ((type as ts.TypeReference).target ?? type).typeParameters?.length ?? 0;
      return { label: checker.isArrayType(type) ? '[]' : this.declared(symbol), parts: args.slice(0, count) };
    }
    if (symbol?.flags & (SymbolFlags.Class | SymbolFlags.Enum)) return this.staticSideOutline(type);
    if (symbol?.flags & SymbolFlags.ValueModule) return { label: this.identities.ofModule(symbol), parts: [] };
    return isGenericMapping(checker, type) ? mappingOutline(type) : this.membersOutline(type);
  }

  private staticSideOutline(type: ts.Type): Outline {
    const [signature] = type.getConstructSignatures();
    const label = `typeof ${this.declared(type.symbol)}`;
    return { label, parts: [signature?.getReturnType()], declares: signature?.typeParameters };
  }

  private membersOutline(type: ts.Type): Outline {
    const { checker } = this;
    const properties = type.getProperties().map((property): Outline => {
      const label = this.keyOf(property) + (property.flags & SymbolFlags.Optional ? '?' : '');
      return { label, parts: [checker.getTypeOfSymbol(property)] };
    });
    const members: Outline[] = [
      ...properties.sort((a, b) => (a.label < b.label ? -1 : 1)),
      ...checker.getIndexInfosOfType(type).map((index) => ({ label: '[]', parts: [index.keyType, index.type] })),
      ...type.getCallSignatures().map((signature) => this.signatureOutline('', signature)),
      ...type.getConstructSignatures().map((signature) => this.signatureOutline('new', signature)),
    ];
    return {
      label: `{${members.map(({ label }) => label).join(';')}}`,
      parts: members.flatMap(({ parts }) => parts),
      declares: members.flatMap(({ declares }) => declares ?? []),
    };
  }

  private signatureOutline(prefix: string, signature: ts.Signature): Outline {
    const { checker } = this;
    const { parameters, typeParameters = [], thisParameter } = signature;
    const predicate = checker.getTypePredicateOfSignature(signature);
    const head = `${isAbstract(signature) ? 'abstract ' : ''}${prefix}<${typeParameters.map(({ symbol }) => symbol.name).join()}>`;
    return {
      label: `${head}(${parameters.map((parameter) => `${markOf(parameter)}$`).join()})${predicate ? predicateText(predicate) : ''}`,
      parts: [
        ...typeParameters.map(constraintOf),
        thisParameter && checker.getTypeOfSymbol(thisParameter),
        ...parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
        predicate?.type ?? signature.getReturnType(),
      ],
      declares: typeParameters,
    };
  }
}

function mappingOutline(type: ts.Type): Outline {
  const { readonlyToken, questionToken } = type.symbol.declarations![0] as ts.MappedTypeNode;
  const { constraintType, nameType, templateType } = type as Deferred;
  const label = `{${readonlyToken?.getText() ?? ''} in ${questionToken?.getText() ?? ''}}`;
  return { label, parts: [constraintType, nameType, templateType] };
}

/** Whether it is a type parameter between `<` and `>`, and not one of an `infer`, a mapped type or a `this`. */
function isStatedParameter(type: ts.Type): boolean {
  const node = type.flags & TypeFlags.TypeParameter ? type.symbol?.declarations?.[0] : undefined;
  if (!node || !ts.isTypeParameterDeclaration(node)) return false;
  return !ts.isInferTypeNode(node.parent) && !ts.isMappedTypeNode(node.parent);
}

/** `...` for a rest parameter, and `?` for an optional one. */
export function markOf(parameter: ts.Symbol): string {
  const node = parameter.valueDeclaration as ts.ParameterDeclaration | undefined;
  if (node?.dotDotDotToken) return '...';
  return (node?.questionToken ?? node?.initializer) ? '?' : '';
}

export function predicateText({ kind, parameterIndex, type }: ts.TypePredicate): string {
  const asserts = kind === ts.TypePredicateKind.AssertsThis || kind === ts.TypePredicateKind.AssertsIdentifier;
  return `${asserts ? 'asserts ' : ''}${parameterIndex ?? 'this'}${type ? ' is' : ''}`;
}

export function isAbstract({ declaration }: ts.Signature): boolean {
  if (!declaration) return false;
  return hasModifier(
    ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration,
    ts.ModifierFlags.Abstract,
  );
}
