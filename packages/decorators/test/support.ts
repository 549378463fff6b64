import * as core from '@tenon/core';
import * as decorators from '@tenon/decorators';
import { compileFunction } from 'node:vm';
import ts from 'typescript';

export const LEGACY = { experimentalDecorators: true };
export const REFLECTED = { ...LEGACY, emitDecoratorMetadata: true };
export const STANDARD = {};

/** Runs code that TypeScript alone has compiled, with Tenon's exports in scope, and gives its own exports. */
export function withoutCompiler(
  source: string,
  options: ts.CompilerOptions,
  tenon: object = { ...core, ...decorators },
) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, ...options };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  const exports: Record<string, any> = {};
  const given = { ...tenon, exports, Reflect, Symbol, Object };
  compileFunction(outputText, Object.keys(given))(...Object.values(given));
  return exports;
}

export { messageOf, thrown } from '../../core/test/support';
