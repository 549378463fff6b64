/** The part of a format 2 record that is rarely read: any data, as short JSON. The compiler is built with this file. */
import type { MemberData } from './metadata';

/** In a text, these fields go by one letter: the first by `a`, and so on. */
const SHORT_FIELDS = (
  'id name type args value supers members file line column ref class parameters properties optional access readonly ' +
  'typeParameters constraint baseArgs aliasOf unique'
).split(' ');
const MEMBER_KINDS = ['string', 'number', 'boolean', 'function', 'other'] as const;

export type Fields = Readonly<Record<string, unknown>>;

/** Gives the place of a `ref` among the functions of a record, or `undefined` to leave it out. */
export type PlaceOfRef = (ref: never) => number | undefined;

/** An object or array in a text, with `\0` around the index of each that it contains. */
interface Part {
  readonly index: number;
  readonly template: string;
  uses: number;
}

/** A part that occurs twice is written once, unless it is shorter than this. */
const WORTH_SHARING = 24;

/** JSON: an array of the data itself, and then of its shared parts, which `{"@":1}` counts into. */
export function packText(data: object, placeOfRef: PlaceOfRef): string {
  const byTemplate = new Map<string, Part>();
  const byObject = new Map<object, Part>();
  const parts: Part[] = [];

  const field = (name: string, value: unknown): string[] => {
    let packed = value;
    if (value && name === 'ref') packed = placeOfRef(value as never);
    if (value && name === 'members') packed = (value as MemberData[]).map(([member, kind]) => kind[0] + member);
    const short = SHORT_FIELDS.indexOf(name);
    return packed === undefined ? [] : [`"${short < 0 ? name : String.fromCharCode(97 + short)}":${write(packed)}`];
  };
  const partOf = (value: object): Part => {
    const template = Array.isArray(value)
      ? `[${value.map(write).join()}]`
      : `{${Object.entries(value).flatMap(([name, each]) => field(name, each))}}`;
    const part = byTemplate.get(template) ?? { index: parts.length, template, uses: 0 };
    if (part.index === parts.length) parts.push(part);
    byTemplate.set(template, part);
    byObject.set(value, part);
    return part;
  };
  const write = (value: unknown): string => {
    if (typeof value === 'bigint') return `{"#":"${value}"}`;
    if (value === Infinity || value === -Infinity) return `${Math.sign(value)}e999`;
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    return `\0${(byObject.get(value) ?? partOf(value)).index}\0`;
  };
  const root = partOf(data);
  return joinParts(root, parts);
}

function joinParts(root: Part, parts: readonly Part[]): string {
  const hole = /\0(\d+)\0/g;
  for (const { template } of parts) for (const [, index] of template.matchAll(hole)) parts[Number(index)].uses++;
  const texts = [''];
  const written = new Map<Part, string>();
  const textOf = (part: Part): string => {
    if (!written.has(part)) {
      const text = part.template.replace(hole, (_, index: string) => textOf(parts[Number(index)]));
      written.set(part, part.uses > 1 && text.length > WORTH_SHARING ? `{"@":${texts.push(text) - 1}}` : text);
    }
    return written.get(part)!;
  };
  texts[0] = textOf(root);
  return `[${texts.join()}]`;
}

export function unpackText(text: string, refOf?: (place: number) => unknown): Fields {
  const parts = JSON.parse(text) as unknown[];
  const read: unknown[] = [];
  const field = (key: string, value: unknown): [string, unknown] => {
    const name = key.length === 1 ? SHORT_FIELDS[key.charCodeAt(0) - 97] : key;
    if (name === 'ref') return [name, refOf?.(value as number)];
    return [name, name === 'members' ? (revive(value) as string[]).map(unpackMember) : revive(value)];
  };
  const revive = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(revive);
    if ('@' in value) return (read[value['@'] as number] ??= revive(parts[value['@'] as number]));
    if ('#' in value) return BigInt(value['#'] as string);
    return Object.fromEntries(Object.entries(value).map(([key, each]) => field(key, each)));
  };
  return revive(parts[0]) as Fields;
}

function unpackMember(text: string): MemberData {
  return [text.slice(1), MEMBER_KINDS.find((kind) => kind[0] === text[0])!];
}
