/** An object of dependencies: one parameter, each of whose members is a dependency of its own. */
import type { Member } from '../model/definition';
import type { MemberMarks } from '../model/marks';
import type { FieldData, ParameterData, TypeData } from '../model/metadata';
import { wrap } from '../model/types';
import { settle } from './dependencies';

/** The parameter with a change to each type that it asks for. */
export function mapTypes(parameter: ParameterData, change: (type: TypeData) => TypeData): ParameterData {
  const fields = parameter.fields?.map((field) => ({ ...field, type: change(field.type) }));
  return { ...parameter, type: change(parameter.type), fields };
}

/** The members to inject one by one. There are none if something else already says what the whole parameter gets. */
export function fieldsOf(
  parameter: ParameterData | undefined,
  marks: MemberMarks | undefined,
): readonly FieldData[] | undefined {
  if (!parameter?.fields || parameter.type.id === 'inner') return undefined;
  const isOptional = marks?.optional && parameter.type.id === 'anonymous';
  return marks?.key !== undefined || marks?.name !== undefined || isOptional ? undefined : parameter.fields;
}

/** `given` is what `withArguments` has. A name that one of `parameters` has too means that parameter. */
export function fieldMembers(
  fields: readonly FieldData[],
  index: number,
  given: ReadonlyMap<string, TypeData> | undefined,
  parameters: readonly ParameterData[],
): Member[] {
  if (!fields.length) return [{ type: { id: 'value', value: Object.freeze({}) }, name: parameters[index].name, index }];
  return fields.map(({ name, type, optional }) => {
    const argument = parameters.some((each) => each.name === name) ? undefined : given?.get(name);
    return { type: settle(argument ?? (optional ? wrap('Optional', type) : type)), name, index, field: true };
  });
}
