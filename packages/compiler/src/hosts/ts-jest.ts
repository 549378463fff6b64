/** Hands rewritten files to the project's own ts-jest, so that its options and hooks keep working. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Rewritten } from '../emit/rewrite';
import { memo } from '../facts/memo';
import type { Config } from '../pipeline/config';
import { traceBack, withoutMapComment, type Output } from '../pipeline/transpile';

/** The part of what jest tells a transformer that Tenon reads. */
export interface JestContext {
  readonly config: { readonly rootDir: string };
  readonly instrument?: boolean;
  readonly supportsStaticESM?: boolean;
}

interface ConfigSet {
  isolatedModules: boolean;
  readonly parsedTsConfig: { readonly options: Record<string, unknown> };
}

declare class TsJestTransformer {
  constructor(options: object);
  process(text: string, file: string, context: JestContext): { code: string };
  protected _createConfigSet(config: unknown): ConfigSet;
}

export interface TsJest {
  /** Changes when its output may. */
  readonly version: string;
  process(file: string, rewritten: Rewritten, config: Config, context: JestContext): Output;
}

/** Undefined if the project has no ts-jest, or no TypeScript that it can use. */
export function findTsJest(rootDir: string, options: object): TsJest | undefined {
  const require = createRequire(join(rootDir, 'package.json'));
  const versionOf = (name: string): string => (require(`${name}/package.json`) as { version: string }).version;
  let version: string;
  try {
    version = `${versionOf('ts-jest')} ${versionOf('typescript')}`;
    if (parseInt(versionOf('typescript')) >= 7) return undefined;
  } catch {
    return undefined;
  }

  const transformers = new Map<string, { transformer: TsJestTransformer; config: JestContext['config'] }>();
  const create = (tsconfig: string | undefined): TsJestTransformer => {
    const Base = (require('ts-jest') as { TsJestTransformer: typeof TsJestTransformer }).TsJestTransformer;
    // The added arguments are in no signature, so a rewritten file must not be checked.
    class TranspileOnly extends Base {
      protected override _createConfigSet(config: unknown): ConfigSet {
        const set = super._createConfigSet(config);
        set.isolatedModules = set.parsedTsConfig.options.isolatedModules = true;
        return set;
      }
    }
    return new TranspileOnly({ diagnostics: false, ...options, tsconfig });
  };

  return {
    version,
    process(file, rewritten, { path }, context) {
      const { transformer, config } = memo(transformers, `${path} ${context.supportsStaticESM}`, () => ({
        transformer: create(path),
        // ts-jest keeps one set of compiler options for each distinct jest configuration.
        config: { ...context.config, tenonProject: path ?? '' },
      }));
      const { code } = transformer.process(rewritten.code, file, { ...context, config });
      const inline = /\/\/# sourceMappingURL=data:.*?base64,(.*)\s*$/.exec(code)?.[1];
      const map = inline
        ? Buffer.from(inline, 'base64').toString()
        : '{"version":3,"sources":[""],"names":[],"mappings":""}';
      return { code: withoutMapComment(code), map: traceBack(map, file, rewritten) };
    },
  };
}
