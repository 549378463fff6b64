/** The errors for code that the compiler has not seen, or that another release of it has. */
import { createError, type TenonError } from '../../diagnostics/error';
import { METADATA_VERSION } from '../../model/packing';

export const COMPILER_SETUP =
  'compile this file with Tenon: `tenon build`, `tenon run`, or the plugin for your tool ' +
  '(@tenon/compiler/vite, /esbuild, /rollup, /webpack, /loader, /jest, /bun or /register; ' +
  'for NestJS, /nest with its tsc builder, since its swc and rspack builders run no plugin)';

export function notCompiled(method: string): TenonError {
  return createError(
    'compiler-not-applied',
    `${method}<T>() was called with no key, and the compiler has not filled one in.`,
    `${COMPILER_SETUP}. Or pass a class or a token.`,
  );
}

const RECORDS = { key: 'A key', call: 'A call', discovery: 'A call of discover()' };

/** What has the metadata: a class, or a kind of argument. */
export type MetadataHolder = { readonly name: string } | keyof typeof RECORDS;

export function unsupportedFormat(version: unknown, holder: MetadataHolder): TenonError {
  const subject = typeof holder === 'string' ? RECORDS[holder] : holder.name;
  return createError(
    'unsupported-metadata',
    `${subject} was compiled to metadata format ${String(version)}, and this release reads formats 1 and ${METADATA_VERSION}.`,
    'upgrade @tenon/core, or rebuild that code with a matching @tenon/compiler.',
  );
}
