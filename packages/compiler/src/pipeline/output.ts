/** What the compiler gives its hosts. All of it is plain data, which the cache can hold. */
import type { Searched } from '../facts/discovery';

/** What `tsc` knows from other files when it emits this one. Each key is a line, a colon and the text at that place. */
export interface ProgramFacts {
  /** The values of enum members, where they are declared or used. */
  readonly constants: Readonly<Record<string, string | number>>;
  /** How each type's name is written into `design:type` and its like. */
  readonly designTypes: Readonly<Record<string, number>>;
  /** Imported and exported names that do not exist at run time. */
  readonly erased: readonly string[];
  /** The imports of constant enums whose uses are all replaced by values. These are plain names, with no line. */
  readonly onlyInlined: readonly string[];
}

/** A file with its metadata written in. It is still TypeScript, and every line is where it was. */
export interface Compiled {
  readonly code: string;
  /** From `code` to the original, as JSON. Absent if nothing was added. */
  readonly map?: string;
  /** It has decorators or `accessor` fields, which Node cannot run. */
  readonly hasDecorators: boolean;
  readonly program?: ProgramFacts;
  /** Present if it calls `discover()` with something to search. */
  readonly searched?: Searched;
}

export interface Output {
  readonly code: string;
  /** To the original file, as JSON. */
  readonly map: string;
}

export interface Target {
  /** `preserve` leaves imports and exports to a bundler. */
  readonly format: 'commonjs' | 'module' | 'preserve';
  /** JSX is left for the next tool. */
  readonly keepJsx?: boolean;
  /** CommonJS keeps `import()`, which can load an ES module. */
  readonly keepImportCalls?: boolean;
  /** `jest.mock()` moves to the top of its block. */
  readonly hoistMocks?: boolean;
}

export function withoutMapComment(code: string): string {
  return code.replace(/\n\/\/# sourceMappingURL=.*\s*$/, '\n');
}

export function withInlineMap({ code, map }: Output): string {
  return `${code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${Buffer.from(map).toString('base64')}`;
}
