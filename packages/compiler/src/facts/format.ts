/**
 * The definition of the metadata format, which the compiler shares with the core. These files are built into the
 * compiler, because it runs where the core may not be installed.
 */
/* eslint-disable tenon/one-way-imports -- an import by the package's name would be left for the run time */
export * from '../../../core/src/model/digest';
export type * from '../../../core/src/model/metadata';
export * from '../../../core/src/model/packed-text';
export * from '../../../core/src/model/packing';
