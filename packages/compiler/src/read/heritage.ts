/** What a type declares with `extends` and `implements`, and the members that it has. */
import ts from 'typescript';
import { memo } from '../facts/memo';
import type { MemberFact } from '../facts/metadata';
import { accessOf, symbolAt } from './syntax';
import { UNBOUND, textOf, type Bindings, type Term } from './term';
import type { Terms } from './terms';

const { TypeFlags, SymbolFlags } = ts;

export class Heritage {
  private readonly members = new Map<ts.Type, readonly MemberFact[]>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly terms: Terms,
  ) {}

  /** Transitively, nearest first. */
  supersOf(term: Term): Term[] {
    const found = new Map<string, Term>();
    const visit = (heir: Term, lineage: readonly Term[]): void => {
      for (const parent of this.parentsOf(heir)) {
        // Only code with a type error has a type among its own bases.
        if (lineage.some(({ id }) => id === parent.id) || found.has(textOf(parent))) continue;
        found.set(textOf(parent), parent);
        visit(parent, [...lineage, parent]);
      }
    };
    visit(term, [term]);
    return [...found.values()];
  }

  /** Whether a type, or one of these bases of it, extends or implements something whose declaration was not found. */
  isIncomplete(lineage: readonly Term[]): boolean {
    const clauses = lineage
      .flatMap(({ symbol }) => symbol?.declarations ?? [])
      .flatMap((each) => (ts.isClassLike(each) || ts.isInterfaceDeclaration(each) ? (each.heritageClauses ?? []) : []));
    const isMissing = ({ expression }: ts.ExpressionWithTypeArguments): boolean =>
      ts.isIdentifier(expression) && !symbolAt(this.checker, expression);
    return clauses.some(({ types }) => types.some(isMissing));
  }

  /** The base of a class. A mixin's call gives several. */
  basesOf(clause: ts.ExpressionWithTypeArguments, bindings: Bindings): Term[] {
    const { checker, terms } = this;
    const constructor = checker.getTypeAtLocation(clause.expression);
    const direct = symbolAt(checker, clause.expression);
    const symbol = direct && direct.flags & SymbolFlags.Type ? direct : constructor.symbol;
    const type = checker.getTypeAtLocation(clause);
    if (!(symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface)) || type.symbol !== symbol) {
      return partsOf(terms.ofType(type, bindings));
    }
    const args = (clause.typeArguments ?? []).map((arg) => terms.ofNode(arg, bindings));
    return [terms.reference(symbol, args, type, bindings)];
  }

  private parentsOf(term: Term): Term[] {
    const { symbol, type } = term;
    if (!symbol || !type || !term.id.includes('#')) return [];
    const bindings = this.terms.bindingsOf(term);
    const parents = (symbol.declarations ?? []).flatMap((declaration) => {
      if (ts.isTypeAliasDeclaration(declaration)) {
        const { type: body } = declaration;
        const extend = ts.isIntersectionTypeNode(body) || ts.isTypeReferenceNode(body);
        return extend ? partsOf(this.terms.ofNode(body, bindings)) : [];
      }
      if (ts.isEnumMember(declaration)) return [this.enumOf(declaration)];
      if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return [];
      return (declaration.heritageClauses ?? []).flatMap(({ token, types }) =>
        types.flatMap((clause) =>
          ts.isClassLike(declaration) && token === ts.SyntaxKind.ExtendsKeyword
            ? this.basesOf(clause, bindings)
            : partsOf(this.terms.ofNode(clause, bindings)),
        ),
      );
    });
    // `type UserId = string` meets `T extends string`, and so does an enum of strings.
    const kind = type.flags & TypeFlags.UniqueESSymbol ? 'symbol' : kindOf(type);
    return kind === 'other' || kind === 'function' ? parents : [...parents, { id: kind }];
  }

  private enumOf({ parent }: ts.EnumMember): Term {
    const symbol = this.checker.getSymbolAtLocation(parent.name)!;
    return this.terms.reference(symbol, [], this.checker.getDeclaredTypeOfSymbol(symbol), UNBOUND);
  }

  /** The required public members. */
  membersOf(type: ts.Type): readonly MemberFact[] {
    return memo(this.members, type, () => {
      const isObject = type.flags & TypeFlags.StructuredType && ['other', 'function'].includes(kindOf(type));
      return (isObject ? this.checker.getPropertiesOfType(type) : [])
        .filter(({ flags, name }) => !(flags & SymbolFlags.Optional) && !name.startsWith('__@'))
        .filter(({ valueDeclaration }) => !valueDeclaration || !accessOf(valueDeclaration))
        .map((member) => [
          member.name,
          member.flags & SymbolFlags.Method ? 'function' : kindOf(this.checker.getTypeOfSymbol(member)),
        ]);
    });
  }
}

function partsOf(term: Term): Term[] {
  return (term.id === 'intersection' ? term.args! : [term]).filter(({ id }) => id.includes('#'));
}

function kindOf(type: ts.Type): MemberFact[1] {
  if (type.isUnion()) {
    const kinds = new Set(type.types.map(kindOf));
    return kinds.size === 1 ? [...kinds][0] : 'other';
  }
  if (type.isIntersection()) return type.types.map(kindOf).find((kind) => kind !== 'other') ?? 'other';
  if (type.flags & TypeFlags.StringLike) return 'string';
  if (type.flags & TypeFlags.NumberLike) return 'number';
  if (type.flags & TypeFlags.BooleanLike) return 'boolean';
  return type.flags & TypeFlags.Object && type.getCallSignatures().length > 0 ? 'function' : 'other';
}
