import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import ts from 'typescript';
import type { Rewritten } from '../emit/rewrite';
import { Compiler } from '../pipeline/compiler';
import { checkOptions, type Options } from '../pipeline/options';
import { meaningOf, transpile, withInlineMap } from '../pipeline/transpile';
import { hoistMocks } from './jest-hoist';
import { findTsJest, type JestContext, type TsJest } from './ts-jest';

/** The options of the jest transformer. `<rootDir>` works in `tsconfig`. */
export interface JestOptions extends Options {
  /** Options for ts-jest, which compiles the rewritten files if it is installed. `false` does without it. */
  readonly tsJest?: false | Readonly<Record<string, unknown>>;
}

/** What jest calls. */
export interface JestTransformer {
  getCacheKey(text: string, file: string, context: JestContext): string;
  process(text: string, file: string, context: JestContext): { code: string };
}

/** Jest calls this with the options that its `transform` setting gives. */
export function createTransformer(options: JestOptions = {}): JestTransformer {
  let tools: { compiler: Compiler; tsJest: TsJest | undefined } | undefined;
  const toolsFor = ({ config: { rootDir } }: JestContext): NonNullable<typeof tools> => {
    if (tools) return tools;
    const { tsJest, ...shared } = options;
    checkOptions(shared);
    const tsconfig = shared.tsconfig && resolve(rootDir, shared.tsconfig.replace(/^<rootDir>/, '.'));
    return (tools = {
      compiler: new Compiler({ ...shared, tsconfig }),
      tsJest: tsJest === false ? undefined : findTsJest(rootDir, { useESM: true, ...tsJest }),
    });
  };
  let last: { file: string; text: string; rewritten: Rewritten } | undefined;
  const rewrite = (text: string, file: string, context: JestContext): Rewritten => {
    const coverageHint = context.instrument ? '/* istanbul ignore next */' : undefined;
    last = { file, text, rewritten: toolsFor(context).compiler.rewrite(file, text, { coverageHint }) };
    return last.rewritten;
  };

  return {
    // From the rewritten text, which changes when a type in another file does.
    getCacheKey(text, file, context) {
      const { compiler, tsJest } = toolsFor(context);
      const settings = [meaningOf(compiler.configOf(file).options), options, ts.version, tsJest?.version];
      const mode = [file, context.instrument, context.supportsStaticESM];
      const hash = createHash('sha256').update(JSON.stringify([settings, mode]));
      return hash.update(rewrite(text, file, context).code).digest('hex');
    },
    process(text, file, context) {
      const { compiler, tsJest } = toolsFor(context);
      const rewritten = last?.file === file && last.text === text ? last.rewritten : rewrite(text, file, context);
      const config = compiler.configOf(file);
      const output =
        tsJest?.process(file, rewritten, config, context) ??
        transpile(file, rewritten, config.options, {
          format: context.supportsStaticESM ? 'module' : 'commonjs',
          transformers: {
            after: context.supportsStaticESM ? [] : [hoistMocks as ts.TransformerFactory<ts.SourceFile>],
          },
        });
      return { code: withInlineMap(output) };
    },
  };
}
