/** The errors for code that the compiler has not seen, or that another release of it has. */
import { createError, TenonError } from '../../diagnostics/error';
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

/** For a container whose registrations were compiled, so that the compiler is likely set up. */
export function keyLost(method: string): TenonError {
  const { diagnostics } = createError(
    'compiler-not-applied',
    `${method}<T>() was called with no key, and the compiler has not filled one in.`,
    `call it on a value of type Container or Scope, with no cast; or pass the key, as in ${method}(keyOf<T>()).`,
  );
  const hints = [
    'The registrations were compiled. The compiler knows a call by its declared type, so it misses one made through a cast, through any, or through an interface of your own.',
    'If it is none of those, then the file of this call is not compiled with Tenon.',
  ];
  return new TenonError([{ ...diagnostics[0], hints }]);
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
