/** What every program of the compiler's is made and read with. */
import ts from 'typescript';
import { Packages } from '../read/packages';
import type { Surroundings } from '../read/reader';
import type { Config } from './config';
import type { Files } from './files';
import { resolveModule } from './resolve';

/** The options that change how a file is parsed or bound. Programs that agree on them can share it. */
const PARSING_OPTIONS = [
  'module',
  'moduleDetection',
  'moduleResolution',
  'jsx',
  'jsxImportSource',
  'strict',
  'alwaysStrict',
  'importHelpers',
  'allowUnreachableCode',
  'allowUnusedLabels',
  'noFallthroughCasesInSwitch',
];

export function createHost({ options, dir }: Config, files: Files): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const variant = PARSING_OPTIONS.map((name) => String(options[name])).join(' ');
  host.getCurrentDirectory = () => dir;
  host.getSourceFile = (file, target) =>
    files.parse(file, typeof target === 'object' ? target : { languageVersion: target }, variant);
  return host;
}

/** A host that takes the types of a referenced project from its source, so that it need not be built first. */
export function createSourceHost(config: Config, files: Files): ts.CompilerHost {
  return Object.assign(createHost(config, files), { useSourceOfProjectReferenceRedirect: () => true });
}

export function surroundingsOf(
  config: Config,
  files: Files,
  compiles: (file: string) => boolean,
  sourceOf: (file: string) => string | undefined = () => undefined,
): Surroundings {
  return {
    dir: config.dir,
    packages: new Packages(sourceOf),
    compiles,
    parse: (file) => files.syntaxOf(file),
    resolve: (specifier, from) =>
      specifier.startsWith('.') || specifier.startsWith('#') || !from.includes('/node_modules/')
        ? resolveModule(specifier, from, config)?.resolvedFileName
        : undefined,
  };
}
