/**
 * How the assignability of a generic type follows that of its arguments. The checker knows and has no public way to say,
 * so this looks at where each type parameter occurs in the type's members.
 */
import ts from 'typescript';
import type { Variance } from '../facts/format';
import { memo } from '../facts/memo';
import { hasModifier } from './syntax';
import { typeParametersOf } from './type-parameters';

const { TypeFlags, ObjectFlags, SyntaxKind } = ts;

/** A member's type is followed this deep. */
const MAX_DEPTH = 6;

const OPPOSITES: Partial<Record<Variance, Variance>> = { out: 'in', in: 'out' };

/** The variance of a place that is `inner` within a place that is `outer`. */
function compose(outer: Variance, inner: Variance): Variance {
  if (outer === 'unknown' || inner === 'unknown') return 'unknown';
  if (outer === 'both' || inner === 'both') return 'both';
  if (outer === 'either' || inner === 'either') return 'either';
  return outer === 'in' ? OPPOSITES[inner]! : inner;
}

function combine(places: ReadonlySet<Variance>): Variance {
  if (places.has('unknown') || places.size === 0) return 'unknown';
  if (places.has('both') || (places.has('in') && places.has('out'))) return 'both';
  if (places.has('out')) return 'out';
  return places.has('in') ? 'in' : 'either';
}

/** The search for one type parameter through the members of its type. */
interface Search {
  readonly parameter: ts.Type;
  readonly places: Set<Variance>;
  /** The generic types whose members are being searched. */
  readonly open: readonly ts.Symbol[];
}

export class Variances {
  private readonly known = new Map<ts.Symbol, readonly Variance[]>();

  /** `strict` is `strictFunctionTypes`, without which all parameters are compared as those of methods are. */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly strict: boolean,
  ) {}

  /** One for each type parameter of a class, interface or alias. */
  of(symbol: ts.Symbol): readonly Variance[] {
    return memo(this.known, symbol, () => typeParametersOf(symbol).map((_, index) => this.measure(symbol, index, [])));
  }

  private measure(symbol: ts.Symbol, index: number, open: readonly ts.Symbol[]): Variance {
    const node = typeParametersOf(symbol)[index];
    const places = new Set<Variance>();
    if (hasModifier(node, ts.ModifierFlags.In)) places.add('in');
    if (hasModifier(node, ts.ModifierFlags.Out)) places.add('out');
    if (places.size) return combine(places);
    const search = { parameter: this.checker.getTypeAtLocation(node), places, open: [...open, symbol] };
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & ts.SymbolFlags.TypeAlias) this.visit(type, 'out', search, 0);
    else this.visitMembers(type, 'out', search, 0);
    return combine(places);
  }

  private visit(type: ts.Type, place: Variance, search: Search, depth: number): void {
    if (type === search.parameter) return void search.places.add(place);
    if (type.isUnionOrIntersection()) return type.types.forEach((part) => this.visit(part, place, search, depth));
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Instantiable)) || type.flags & TypeFlags.TypeParameter) return;
    const { objectFlags = 0 } = type as ts.ObjectType;
    if (type.flags & TypeFlags.Instantiable || objectFlags & ObjectFlags.Mapped || depth > MAX_DEPTH) {
      const isUnrelated = type.aliasTypeArguments?.every((arg) => !this.mentions(arg, search, depth)) ?? false;
      if (!isUnrelated) search.places.add('unknown');
    } else if (objectFlags & ObjectFlags.Reference) this.visitArguments(type as ts.TypeReference, place, search, depth);
    else if (!(objectFlags & ObjectFlags.ClassOrInterface)) this.visitMembers(type, place, search, depth + 1);
  }

  private mentions(type: ts.Type, search: Search, depth: number): boolean {
    const places = new Set<Variance>();
    this.visit(type, 'out', { ...search, places }, depth + 1);
    return places.size > 0;
  }

  private visitArguments(type: ts.TypeReference, place: Variance, search: Search, depth: number): void {
    const { checker } = this;
    const { outerTypeParameters = [], localTypeParameters = [] } = type.target;
    const args = checker.getTypeArguments(type).slice(outerTypeParameters.length);
    const isCovariant = checker.isArrayType(type) || checker.isTupleType(type) || isCovariantGlobal(type.symbol);
    args.slice(0, localTypeParameters.length).forEach((arg, index) => {
      // A type that names itself with the same argument adds nothing to what its other members say.
      const isItself = type.symbol === search.open.at(-1) && arg === localTypeParameters[index] && place === 'out';
      if (isItself || !this.mentions(arg, search, depth)) return;
      const inner = isCovariant ? 'out' : this.innerVariance(type.symbol, index, search.open);
      this.visit(arg, compose(place, inner), search, depth + 1);
    });
  }

  private innerVariance(symbol: ts.Symbol, index: number, open: readonly ts.Symbol[]): Variance {
    return open.includes(symbol) || open.length > 2 ? 'unknown' : this.measure(symbol, index, open);
  }

  private visitMembers(type: ts.Type, place: Variance, search: Search, depth: number): void {
    const { checker } = this;
    const members = [
      ...type.getProperties().map((property) => checker.getTypeOfSymbol(property)),
      ...checker.getIndexInfosOfType(type).map((index) => index.type),
    ];
    for (const member of members) if (!search.places.has('unknown')) this.visit(member, place, search, depth);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      this.visitSignature(signature, place, search, depth);
    }
  }

  private visitSignature(signature: ts.Signature, place: Variance, search: Search, depth: number): void {
    const { checker } = this;
    const kind = signature.declaration?.kind;
    const isLenient = !this.strict || kind === SyntaxKind.MethodSignature || kind === SyntaxKind.MethodDeclaration;
    for (const parameter of signature.parameters) {
      const type = checker.getTypeOfSymbol(parameter);
      // TypeScript compares a callback strictly, even where it is the parameter of a method.
      const isCallback = type.getNonNullableType().getCallSignatures().length > 0;
      this.visit(type, compose(place, isLenient && !isCallback ? 'either' : 'in'), search, depth);
    }
    this.visit(checker.getTypePredicateOfSignature(signature)?.type ?? signature.getReturnType(), place, search, depth);
    for (const own of signature.typeParameters ?? []) {
      const constraint = own.getConstraint();
      if (constraint) this.visit(constraint, 'unknown', search, depth + 1);
    }
  }
}

const COVARIANT_GLOBALS = new Set(
  'Promise PromiseLike Set ReadonlySet Map ReadonlyMap Iterable AsyncIterable ArrayLike'.split(' '),
);

/** The standard library's generics name one another in circles that the search would give up on. */
function isCovariantGlobal(symbol: ts.Symbol | undefined): boolean {
  const file = symbol?.declarations?.[0].getSourceFile();
  return (
    file !== undefined && COVARIANT_GLOBALS.has(symbol!.name) && file.isDeclarationFile && !ts.isExternalModule(file)
  );
}
