/** The properties of a class, which the property guard offers to a selector. */
import ts from 'typescript';
import { flag, type PropertyFact } from '../facts/metadata';
import { accessOf, hasModifier, nameOf } from './syntax';
import type { Bindings } from './term';
import { propertyTypeFact, type Place } from './types';

const { ModifierFlags } = ts;

export function propertyFacts(place: Place, node: ts.ClassLikeDeclaration, bindings: Bindings): PropertyFact[] {
  const { reader } = place;
  const facts = new Map<ts.Symbol, PropertyFact>();
  for (const member of node.members) {
    if (!ts.isPropertyDeclaration(member) && !ts.isAccessor(member)) continue;
    const name = nameOf(member);
    const symbol = name === undefined ? undefined : reader.checker.getSymbolAtLocation(member.name);
    // A declaration file has `#private;` in place of all such members.
    if (!symbol || facts.has(symbol) || (name === '#private' && node.getSourceFile().isDeclarationFile)) continue;
    // What counts is how the property is set.
    const setter = symbol.declarations?.find(ts.isSetAccessor);
    const written = setter?.parameters[0]?.type ?? member.type;
    const term = written ? reader.terms.ofNode(written, bindings) : reader.terms.ofValue(symbol, bindings);
    facts.set(symbol, {
      name: name!,
      type: propertyTypeFact(place, term),
      line: reader.locate(member.name).line,
      access: accessOf(setter ?? member),
      static: flag(hasModifier(member, ModifierFlags.Static)),
      readonly: flag(hasModifier(member, ModifierFlags.Readonly)),
      getterOnly: flag(ts.isGetAccessor(member) && !setter),
      optional: flag(member.questionToken),
    });
  }
  return [...facts.values()];
}
