/** The members of a parameter that is an object of dependencies: an inline object type, or a `Services<T>`. */
import ts from 'typescript';
import { flag, type FieldFact, type ParameterFact } from '../facts/metadata';
import { accessOf, symbolAt } from './syntax';
import { unresolved, type Bindings, type Term } from './term';
import { typeFact, type Place } from './types';

const SERVICES = '@tenon/core#Services';

/** Undefined for any other parameter. */
export function objectOfDependencies(
  place: Place,
  parameter: ts.ParameterDeclaration,
  bindings: Bindings,
): Pick<ParameterFact, 'type' | 'fields'> | undefined {
  const { checker, terms } = place.reader;
  if (!parameter.type || parameter.dotDotDotToken) return undefined;
  const node = withoutParentheses(parameter.type);
  const stated = servicesIn(place, node, bindings, []);
  if (!stated && !isRequiredInline(parameter, node)) return undefined;

  const inner = stated?.bindings ?? bindings;
  const term = terms.ofNode(stated?.node ?? node, inner);
  const type = checker.getTypeFromTypeNode(node);
  const members = type.getProperties();
  const why = whyNotSplit(checker, type, members);
  if (!stated && (why || members.length === 0)) return undefined;
  if (why) return { type: typeFact(place, unresolved(node.getText(), why)) };

  const defaults = namesWithDefaults(parameter.name);
  const fields = members.map((member): FieldFact => ({
    name: member.name,
    type: typeFact(place, memberTerm(place, member, term, inner)),
    optional: flag(member.flags & ts.SymbolFlags.Optional || defaults.includes(member.name)),
  }));
  return { type: typeFact(place, term), fields };
}

/** An inline type that is optional works as it is: the parameter gets nothing, and keeps its default. */
function isRequiredInline({ questionToken, initializer }: ts.ParameterDeclaration, type: ts.TypeNode): boolean {
  return ts.isTypeLiteralNode(type) && !questionToken && !initializer;
}

function namesWithDefaults(pattern: ts.BindingName): string[] {
  const elements = ts.isObjectBindingPattern(pattern) ? pattern.elements.filter((each) => each.initializer) : [];
  return elements.map((each) => (each.propertyName ?? each.name).getText().replace(/^['"]|['"]$/g, ''));
}

function symbolNamedBy(checker: ts.TypeChecker, node: ts.TypeNode): ts.Symbol | undefined {
  if (ts.isTypeReferenceNode(node)) return symbolAt(checker, node.typeName);
  return ts.isImportTypeNode(node) && node.qualifier ? symbolAt(checker, node.qualifier) : undefined;
}

function withoutParentheses(node: ts.TypeNode): ts.TypeNode {
  return ts.isParenthesizedTypeNode(node) ? withoutParentheses(node.type) : node;
}

/** The `T` of `Services<T>`, also behind aliases, with what the type parameters in it stand for. */
function servicesIn(
  place: Place,
  node: ts.TypeNode,
  bindings: Bindings,
  seen: readonly ts.Symbol[],
): { node: ts.TypeNode; bindings: Bindings } | undefined {
  const { checker, identities, terms } = place.reader;
  const symbol = symbolNamedBy(checker, node);
  const alias = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
  if (!symbol || !alias || seen.includes(symbol)) return undefined;
  const given = (node as ts.NodeWithTypeArguments).typeArguments ?? [];
  if (identities.ofType(symbol).id === SERVICES) return given[0] && { node: given[0], bindings };
  const inner = new Map(bindings);
  for (const [index, parameter] of (alias.typeParameters ?? []).entries()) {
    const argument = given[index] ?? parameter.default;
    if (argument) inner.set(checker.getTypeAtLocation(parameter), terms.ofNode(argument, inner));
  }
  return servicesIn(place, withoutParentheses(alias.type), inner, [...seen, symbol]);
}

/** Why an object with these members would not be a value of the type, as a clause. */
function whyNotSplit(checker: ts.TypeChecker, type: ts.Type, members: readonly ts.Symbol[]): string | undefined {
  const parts = type.isIntersection() ? type.types : [type];
  if (!parts.every(({ flags }) => flags & ts.TypeFlags.Object) || checker.isArrayLikeType(type))
    return 'Services takes an object type whose members are known';
  if (type.getCallSignatures().length + type.getConstructSignatures().length + checker.getIndexInfosOfType(type).length)
    return 'it has a call or index signature, which no dependency can fill';
  const hidden = members.find(
    ({ name, valueDeclaration }) => name.startsWith('__@') || (valueDeclaration && accessOf(valueDeclaration)),
  );
  return hidden && `its member ${checker.symbolToString(hidden)} is not a public one with a plain name`;
}

/** The checker forgets markers and aliases in a generic's members, so they are read where they are declared. */
function memberTerm(place: Place, member: ts.Symbol, owner: Term, bindings: Bindings): Term {
  const { checker, heritage, terms } = place.reader;
  const declaration = member.valueDeclaration;
  if (declaration && ts.isPropertySignature(declaration) && declaration.type) {
    const { parent } = declaration;
    const holder = ts.isTypeLiteralNode(parent) ? parent.parent : parent;
    const candidates = owner.id === 'intersection' ? owner.args! : [owner];
    const declaring = candidates
      .flatMap((each) => [each, ...heritage.supersOf(each)])
      .find(({ symbol, args }) => args && symbol?.declarations?.includes(holder as ts.Declaration));
    if (declaring) return terms.ofNode(declaration.type, new Map([...bindings, ...terms.bindingsOf(declaring)]));
  }
  // A member of a mapped type, such as `Pick<Deps, 'mailer'>`, only points at the declaration that it comes from.
  const origin = declaration ?? member.declarations?.[0];
  if (!origin || !ts.isPropertySignature(origin) || !origin.type) return terms.ofValue(member, bindings);
  const written = terms.ofNode(origin.type, bindings);
  const actual = checker.getTypeOfSymbol(member).getNonNullableType();
  if (checker.getTypeFromTypeNode(origin.type).getNonNullableType() === actual) return written;
  if (!hasErasedMarker(written)) return terms.ofValue(member, bindings);
  return unresolved(origin.type.getText(), 'a mapped type has erased its marker, so declare the member directly');
}

/** `Named`, `Inject` and `Assisted` are plain aliases, of which the checker's types keep no trace. */
function hasErasedMarker({ id, injected, args = [] }: Term): boolean {
  return id === 'Named' || id === 'Assisted' || Boolean(injected) || args.some(hasErasedMarker);
}
