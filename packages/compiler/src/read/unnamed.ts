/** The terms of types that have no name: object and function types, tuples, and the types of classes and modules. */
import ts from 'typescript';
import { isAbstract, isGenericMapping, markOf, predicateText, type Fingerprints } from './fingerprints';
import { IS_ANY, admitAny, hasUnresolved, optionalIf, type Bindings, type Term } from './term';
import { constraintOf } from './type-parameters';

const { SymbolFlags, ElementFlags } = ts;

/** Reads the types that an unnamed type is made of. */
export interface PartReader {
  ofNode(node: ts.TypeNode, bindings: Bindings): Term;
  ofType(type: ts.Type, bindings: Bindings): Term;
  ofValue(symbol: ts.Symbol, bindings: Bindings): Term;
  reference(symbol: ts.Symbol, given: readonly Term[], type: ts.Type, bindings: Bindings): Term;
}

/** Text in which `$0`, `$1`… stand for terms. */
class Template {
  readonly args: Term[] = [];

  hole(term: Term): string {
    return `$${this.args.push(term.value === IS_ANY ? { id: 'any' } : term) - 1}`;
  }
}

/** An object type while it is read: its members, and beside them what goes in its detail. */
interface Draft {
  readonly members: Template;
  readonly detail: Template;
  readonly remarks: string[];
}

export class UnnamedTypes {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly fingerprints: Fingerprints,
    private readonly parts: PartReader,
  ) {}

  /** A type whose parts are not read. Its text can be cut short or be that of another type, so it has a digest too. */
  opaque(type: ts.Type, bindings: Bindings): Term {
    const named = this.printed(type);
    return { ...named, value: named.name, detail: this.fingerprints.of(type, bindings) };
  }

  tuple(elements: readonly Term[], type: ts.Type): Term {
    const kinds = (type as ts.TupleTypeReference).target?.elementFlags ?? [];
    const args = elements.map((element, i) => optionalIf(kinds[i] & ElementFlags.Optional, element));
    // `[A?]` and `[A | undefined]` have the same arguments.
    const firstOptional = kinds.findIndex((kind) => kind & ElementFlags.Optional);
    const detail = firstOptional < 0 ? undefined : { id: 'literal', value: firstOptional };
    if (!kinds.some((kind) => kind & ElementFlags.Variable)) return { id: 'tuple', args, type, detail };
    const text = args.map((_, i) => (kinds[i] & ElementFlags.Variable ? `...$${i}` : `$${i}`));
    return { ...this.printed(type), value: `[${text.join()}]`, args, detail };
  }

  object(type: ts.Type, bindings: Bindings): Term {
    if (type.symbol?.flags & (SymbolFlags.Class | SymbolFlags.Enum)) return this.staticSide(type, bindings);
    if (type.symbol?.flags & SymbolFlags.ValueModule) return this.opaque(type, bindings);

    const draft: Draft = { members: new Template(), detail: new Template(), remarks: [] };
    const hole = (part: ts.Type): string => draft.members.hole(this.parts.ofType(part, bindings));
    const members = [
      ...this.properties(type, bindings, draft),
      ...this.checker.getIndexInfosOfType(type).map((index) => `[${hole(index.keyType)}]:${hole(index.type)}`),
      ...type.getCallSignatures().map((each) => this.signature(each, bindings, draft)),
      ...type.getConstructSignatures().map((each) => `new${this.signature(each, bindings, draft)}`),
    ];
    const { args } = draft.members;
    const detail = isGenericMapping(this.checker, type) ? this.fingerprints.of(type, bindings) : detailOf(draft);
    return { ...this.printed(type), value: `{${members.join(';')}}`, args: args.length ? args : undefined, detail };
  }

  /** A part of a detail. It falls back on a digest, since a key that works without its detail must work with it. */
  partOfDetail(type: ts.Type, bindings: Bindings): Term {
    const term = admitAny(this.parts.ofType(type, bindings));
    return hasUnresolved(term) ? this.fingerprints.of(type, bindings) : term;
  }

  private printed(type: ts.Type): Term {
    // The checker writes a type from a file that is not imported as `import("/absolute/path").Name`.
    const text = this.checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);
    return { id: 'anonymous', name: text.replace(/import\("[^"]*?([^"/]*)"[^)]*\)/g, 'import("$1")'), type };
  }

  /** `typeof` a class or an enum. */
  private staticSide(type: ts.Type, bindings: Bindings): Term {
    const made = type.getConstructSignatures()[0]?.getReturnType();
    const instance = made?.symbol === type.symbol ? made : this.checker.getDeclaredTypeOfSymbol(type.symbol);
    const declared = { ...this.parts.reference(type.symbol, [], instance, bindings), args: undefined };
    return { ...this.printed(type), value: 'typeof $0', args: [declared] };
  }

  private properties(type: ts.Type, bindings: Bindings, draft: Draft): string[] {
    const named = type.getProperties().map((property) => {
      const key = this.fingerprints.keyOf(property);
      // Two symbols can have one name, so the detail says which one is meant.
      const name = property.name.startsWith('__@') ? this.checker.symbolToString(property) : key;
      return { property, key, name, order: `${name}\0${key}` };
    });
    return named
      .sort((a, b) => (a.order < b.order ? -1 : 1))
      .map(({ property, key, name }) => {
        const hole = draft.members.hole(this.parts.ofValue(property, bindings));
        if (key !== name) draft.remarks.push(`${hole}:[${key}]`);
        return `${name}${property.flags & SymbolFlags.Optional ? '?' : ''}:${hole}`;
      });
  }

  private signature(signature: ts.Signature, outer: Bindings, draft: Draft): string {
    const { checker, parts } = this;
    const bindings = withPlaceholders(outer, signature.typeParameters ?? []);
    const parameters = signature.parameters.map(
      (parameter) => markOf(parameter) + draft.members.hole(parts.ofValue(parameter, bindings)),
    );
    const node = signature.declaration?.type;
    const returned = signature.getReturnType();
    const isWritten = node && ts.isTypeNode(node) && checker.getTypeFromTypeNode(node) === returned;
    const result = draft.members.hole(isWritten ? parts.ofNode(node, bindings) : parts.ofType(returned, bindings));
    const remarks = this.remarksOn(signature, (type) => draft.detail.hole(this.partOfDetail(type, bindings)));
    if (remarks.length) draft.remarks.push(`${result}:${remarks.join()}`);
    return `(${parameters.join()})=>${result}`;
  }

  /** What a signature has beside its parameters and its result. */
  private remarksOn(signature: ts.Signature, hole: (type: ts.Type) => string): string[] {
    const { checker } = this;
    const remarks = isAbstract(signature) ? ['abstract'] : [];
    signature.typeParameters?.forEach((parameter, index) => {
      const constraint = constraintOf(parameter);
      if (constraint) remarks.push(`<${index}> extends ${hole(constraint)}`);
    });
    if (signature.thisParameter) remarks.push(`this:${hole(checker.getTypeOfSymbol(signature.thisParameter))}`);
    const predicate = checker.getTypePredicateOfSignature(signature);
    if (predicate) remarks.push(predicateText(predicate) + (predicate.type ? hole(predicate.type) : ''));
    return remarks;
  }
}

function detailOf({ remarks, detail: { args } }: Draft): Term | undefined {
  return remarks.length
    ? { id: 'anonymous', value: remarks.join(';'), args: args.length ? args : undefined }
    : undefined;
}

/** Stands each type parameter of a signature for its place, so that its name makes no difference. */
function withPlaceholders(outer: Bindings, parameters: readonly ts.Type[]): Bindings {
  const furtherOut = [...outer.values()].filter(({ id, value }) => id === 'anonymous' && /^<\d+>$/.test(String(value)));
  const detail = furtherOut.length ? { id: 'literal', value: furtherOut.length } : undefined;
  const bindings = new Map(outer);
  parameters.forEach((parameter, index) =>
    bindings.set(parameter, { id: 'anonymous', name: parameter.symbol.name, value: `<${index}>`, detail }),
  );
  return bindings;
}
