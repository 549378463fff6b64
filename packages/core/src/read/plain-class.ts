/**
 * Most classes extend nothing, mark no member, and take ordinary parameters. A start reads thousands of them, so they
 * skip the search through bases, marks and properties, which would give the same members.
 */
import type { Binding, ClassProvider } from '../model/binding';
import type { Member } from '../model/definition';
import { marksOf } from '../model/marks';
import type { ClassData } from '../model/metadata';
import { NONE, wrap } from '../model/types';
import { factsOf } from './class-facts';
import { settle } from './dependencies';

/** Undefined unless the class and its registration are plain. The caller has no property selector. */
export function plainMembers(binding: Binding, provider: ClassProvider): Member[] | undefined {
  const data = binding.arguments === undefined ? plainRecord(provider) : undefined;
  if (data === undefined) return undefined;
  const parameters = data.parameters ?? NONE;
  const members = new Array<Member>(parameters.length);
  for (let index = 0; index < parameters.length; index++) {
    const { name, type, optional, rest, fields } = parameters[index];
    if (rest || fields) return undefined;
    const settled = type.args ? settle(type) : type;
    members[index] = { type: optional ? wrap('Optional', settled) : settled, name, index, rest };
  }
  return members;
}

function plainRecord({ cls, deps, existing }: ClassProvider): ClassData | undefined {
  if (deps || existing || Object.getPrototypeOf(cls) !== Function.prototype) return undefined;
  const facts = factsOf(cls);
  if (facts === undefined || facts.isUnseen || facts.original || hasMarkedMembers(cls)) return undefined;
  const { data } = facts;
  return data.abstract || data.access || data.overloaded || data.inheritedParameters ? undefined : data;
}

function hasMarkedMembers(cls: object): boolean {
  const marks = marksOf(cls);
  return (
    marks !== undefined && Boolean(marks.deps || marks.methods || marks.parameters.length || marks.properties.length)
  );
}
