import { resolve } from 'node:path';
import { digest } from '../cache/digest';
import { compilerVersion } from '../cache/store';
import { compilerError } from '../facts/error';
import { memo } from '../facts/memo';
import { Compiler } from '../pipeline/compiler';
import { checkOptions, type Options } from '../pipeline/options';
import { withInlineMap, type Compiled } from '../pipeline/output';
import { settingsDigest } from '../pipeline/settings-digest';
import { findTsJest, type JestContext, type TsJest } from './ts-jest';

/** The options of the jest transformer. `<rootDir>` works in `tsconfig`. */
export interface JestOptions extends Options {
  /** Options for ts-jest, which compiles the rewritten files if it is installed. `false` does without it. */
  readonly tsJest?: false | Readonly<Record<string, unknown>>;
  /** Has ts-jest check the types of each file that a test loads, as it does without Tenon. */
  readonly typeCheck?: boolean;
}

/** What jest calls. */
export interface JestTransformer {
  getCacheKey(text: string, file: string, context: JestContext): string;
  process(text: string, file: string, context: JestContext): { code: string };
}

interface Tools {
  readonly compiler: Compiler;
  readonly tsJest: TsJest | undefined;
}

/** Jest makes a new transformer for each test file, and they share what they have learned. */
const shared = new Map<string, Tools>();

function toolsFor(options: JestOptions, rootDir: string): Tools {
  const { tsJest: given, typeCheck = false, ...common } = options;
  checkOptions(common);
  if (typeof typeCheck !== 'boolean') {
    throw compilerError('invalid-setup', 'the option "typeCheck" is not true or false.', 'write "typeCheck": true.');
  }
  const key = JSON.stringify([options, common.exclude?.map(String), rootDir]);
  const tools = memo(shared, key, () => {
    const tsconfig = common.tsconfig && resolve(rootDir, common.tsconfig.replace(/^<rootDir>/, '.'));
    const compiler = new Compiler({ ...common, tsconfig });
    return {
      compiler,
      tsJest: given === false ? undefined : findTsJest(compiler, rootDir, { useESM: true, ...given }),
    };
  });
  if (typeCheck && !tools.tsJest) {
    throw compilerError(
      'invalid-setup',
      `the option "typeCheck" needs ts-jest, ${given === false ? 'which is turned off' : 'and TypeScript 6 or earlier'}.`,
      `${given === false ? 'remove "tsJest": false' : 'install them'}, or remove "typeCheck" and run tsc --noEmit.`,
    );
  }
  tools.compiler.refresh();
  return tools;
}

/** Jest calls this with the options that its `transform` setting gives. */
export function createTransformer(options: JestOptions = {}): JestTransformer {
  let tools: Tools | undefined;
  const prepare = (text: string, file: string, context: JestContext): Tools & { compiled: Compiled } => {
    tools ??= toolsFor(options, context.config.rootDir);
    const coverageHint = context.instrument ? '/* istanbul ignore next */' : undefined;
    return { ...tools, compiled: tools.compiler.rewrite(file, text, { coverageHint }) };
  };

  return {
    // From the rewritten text, which changes when a type in another file does.
    getCacheKey(text, file, context) {
      const { compiler, tsJest, compiled } = prepare(text, file, context);
      const settings = [compilerVersion(), settingsDigest(compiler.configOf(file)), options];
      const mode = [file, context.instrument, context.supportsStaticESM];
      const types = options.typeCheck && compiler.typesKeyOf(file);
      return digest([settings, mode, compiled.code, compiled.program, types, tsJest?.keyOf(file, compiled, context)]);
    },
    process(text, file, context) {
      const { compiler, tsJest, compiled } = prepare(text, file, context);
      if (options.typeCheck) tsJest!.check(file, text, context);
      const format = context.supportsStaticESM ? 'module' : 'commonjs';
      const output =
        tsJest?.process(file, compiled, context) ?? compiler.transpile(file, compiled, { format, hoistMocks: true });
      return { code: withInlineMap(output) };
    },
  };
}
