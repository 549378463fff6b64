/** Hands rewritten files to the project's own ts-jest, so that its options and hooks keep working. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type TypeScript from 'typescript';
import { digest } from '../cache/digest';
import { memo } from '../facts/memo';
import type { Compiler } from '../pipeline/compiler';
import { engine } from '../pipeline/lazy';
import type { Compiled, Output } from '../pipeline/output';
import { settingsDigest } from '../pipeline/settings-digest';

/** The part of what jest tells a transformer that Tenon reads. */
export interface JestContext {
  readonly config: { readonly rootDir: string };
  readonly instrument?: boolean;
  readonly supportsStaticESM?: boolean;
}

interface ConfigSet {
  isolatedModules: boolean;
  readonly compilerModule: typeof TypeScript;
  readonly parsedTsConfig: { readonly options: Record<string, unknown> };
  readonly resolvedTransformers: { readonly before: object[] };
}

declare class TsJestTransformer {
  constructor(options: object);
  getCacheKey(text: string, file: string, context: JestContext): string;
  process(text: string, file: string, context: JestContext): { code: string };
  protected _createConfigSet(config: unknown): ConfigSet;
}

export interface TsJest {
  /** Changes when its output for the same rewritten text may. */
  keyOf(file: string, compiled: Compiled, context: JestContext): unknown;
  /** Throws ts-jest's own error if the file, as it was written, has a type error. */
  check(file: string, text: string, context: JestContext): void;
  process(file: string, compiled: Compiled, context: JestContext): Output;
}

/** ts-jest checks the file as it was written, and compiles the rewritten one. Each takes a transformer of its own. */
type Job = 'check' | 'emit';

type Options = Readonly<Record<string, unknown>>;

/** The file that is being compiled. ts-jest keeps its transformers for as long as the process lives. */
let current: Compiled | undefined;

/**
 * With a program, ts-jest writes the module format that jest asks for. With none, and `module` set to one of Node's, it
 * would go by the `type` in package.json, and jest could not load the result.
 */
function keepJestsFormat({ compilerModule, parsedTsConfig: { options } }: ConfigSet, context: JestContext): void {
  const { Node16, NodeNext, ESNext, CommonJS } = compilerModule.ModuleKind;
  const stated = options.module as TypeScript.ModuleKind;
  if (!(stated >= Node16 && stated <= NodeNext)) return;
  options.module = context.supportsStaticESM ? ESNext : CommonJS;
  // Node's settings imply it.
  options.esModuleInterop ??= true;
}

/** Undefined if the project has no ts-jest, or no TypeScript that it can use. ts-jest is loaded when it is needed. */
export function findTsJest(compiler: Compiler, rootDir: string, given: Options): TsJest | undefined {
  const require = createRequire(join(rootDir, 'package.json'));
  const versionOf = (name: string): string => (require(`${name}/package.json`) as { version: string }).version;
  let version: string;
  try {
    version = `${versionOf('ts-jest')} ${versionOf('typescript')}`;
    if (parseInt(versionOf('typescript')) >= 7) return undefined;
  } catch {
    return undefined;
  }

  // Options can also stand where ts-jest used to take them.
  const optionsIn = ({ config }: JestContext): Options => ({
    ...(config as { globals?: { 'ts-jest'?: Options } }).globals?.['ts-jest'],
    ...given,
  });
  const adjust = (set: ConfigSet, job: Job, options: Options, context: JestContext): void => {
    if (job === 'check') set.isolatedModules = false;
    // A transformer of the user's may ask the program about types, as NestJS's Swagger plugin does.
    if (job === 'check' || set.isolatedModules || options.astTransformers) return;
    // ts-jest needs no program of its own, since Tenon has read what the emit takes from other files.
    set.isolatedModules = set.parsedTsConfig.options.isolatedModules = true;
    keepJestsFormat(set, context);
    const factory = (): unknown => engine(compiler.store).wholeProgram(set.compilerModule, () => current);
    set.resolvedTransformers.before.unshift({ name: 'tenon', version: 1, factory });
  };

  const instances = new Map<string, { transformer: TsJestTransformer; config: JestContext['config'] }>();
  const transformerFor = (job: Job, file: string, context: JestContext): [TsJestTransformer, JestContext] => {
    const project = compiler.configOf(file);
    const options = optionsIn(context);
    const key = digest([job, settingsDigest(project), options, context.supportsStaticESM]);
    const { transformer, config } = memo(instances, key, () => {
      const Base = (require('ts-jest') as { TsJestTransformer: typeof TsJestTransformer }).TsJestTransformer;
      class Adjusted extends Base {
        protected override _createConfigSet(config: unknown): ConfigSet {
          const set = super._createConfigSet(config);
          adjust(set, job, options, context);
          return set;
        }
      }
      // The added arguments are in no signature, so a rewritten file must not be checked.
      const diagnostics = job === 'check' && (options.diagnostics || true);
      return {
        transformer: new Adjusted({ ...options, diagnostics, tsconfig: project.path }),
        // ts-jest keeps one set of compiler options for each distinct jest configuration.
        config: { ...context.config, tenon: key },
      };
    });
    return [transformer, { ...context, config }];
  };

  return {
    keyOf(file, compiled, context) {
      const options = optionsIn(context);
      // Only ts-jest knows the versions of the transformers and the settings of Babel.
      if (!options.astTransformers && !options.babelConfig) return [version, options];
      const [transformer, own] = transformerFor('emit', file, context);
      return [transformer.getCacheKey(compiled.code, file, own), compiler.typesKeyOf(file)];
    },
    check(file, text, context) {
      const [transformer, own] = transformerFor('check', file, context);
      transformer.process(text, file, own);
    },
    process(file, compiled, context) {
      const [transformer, own] = transformerFor('emit', file, context);
      current = compiled;
      const { code } = transformer.process(compiled.code, file, own);
      const inline = /\/\/# sourceMappingURL=data:.*?base64,(.*)\s*$/.exec(code)?.[1];
      const map = inline
        ? Buffer.from(inline, 'base64').toString()
        : '{"version":3,"sources":[""],"names":[],"mappings":""}';
      return engine(compiler.store).traceBack({ code, map }, file, compiled);
    },
  };
}
