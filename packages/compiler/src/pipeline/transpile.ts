/** Turns a rewritten file into JavaScript, for the tools that cannot do that themselves. */
import { SourceMap } from 'magic-string';
import ts from 'typescript';
import { unmapDecoratorAccess } from './decorator-access';
import { compose, separateGeneratedCode } from './generated-code';
import { hoistMocks } from './hoist-mocks';
import { withoutMapComment, type Compiled, type Output, type Target } from './output';
import { wholeProgram } from './whole-program';

/** The options that decide what a file's JavaScript means. The others are about checks, or about where output goes. */
const MEANING = (
  'experimentalDecorators emitDecoratorMetadata useDefineForClassFields verbatimModuleSyntax esModuleInterop ' +
  'importHelpers preserveConstEnums strict alwaysStrict strictNullChecks jsx jsxFactory jsxFragmentFactory jsxImportSource ' +
  'reactNamespace moduleDetection target'
).split(' ');

function meaningOf(options: ts.CompilerOptions): ts.CompilerOptions {
  return Object.fromEntries(MEANING.filter((name) => options[name] !== undefined).map((name) => [name, options[name]]));
}

/** A project can leave its JSX to a later tool, and here there is none. */
function runnableJsx(jsx: ts.JsxEmit | undefined): ts.JsxEmit {
  return !jsx || jsx === ts.JsxEmit.Preserve || jsx === ts.JsxEmit.ReactNative ? ts.JsxEmit.ReactJSX : jsx;
}

export function transpile(file: string, rewritten: Compiled, project: ts.CompilerOptions, target: Target): Output {
  const { ModuleKind, ScriptTarget, JsxEmit } = ts;
  const options = meaningOf(project);
  const written = options.target ?? ScriptTarget.ES2022;
  const compilerOptions: ts.CompilerOptions = {
    useDefineForClassFields: written >= ScriptTarget.ES2022,
    ...options,
    // ESNext would leave decorators and `using` in, which Node 20 cannot run.
    target: Math.max(ScriptTarget.ES2015, Math.min(written, ScriptTarget.ES2022)),
    module: {
      commonjs: target.keepImportCalls ? ModuleKind.Node16 : ModuleKind.CommonJS,
      module: ModuleKind.ESNext,
      preserve: ModuleKind.Preserve,
    }[target.format],
    verbatimModuleSyntax: options.verbatimModuleSyntax && target.format !== 'commonjs',
    jsx: target.keepJsx ? JsxEmit.Preserve : runnableJsx(options.jsx),
    isolatedModules: true,
    sourceMap: true,
    ignoreDeprecations: '6.0',
  };
  const { outputText, sourceMapText } = ts.transpileModule(rewritten.code, {
    // The extensions .mts and .cts would overrule the format.
    fileName: file.replace(/\.[cm]ts$/, '.ts'),
    compilerOptions,
    transformers: {
      before: [wholeProgram(ts, () => rewritten)],
      after: [unmapDecoratorAccess, ...(target.hoistMocks ? [hoistMocks] : [])],
    },
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  return traceBack({ code: outputText, map: sourceMapText! }, file, rewritten);
}

/** Makes the map of JavaScript that was compiled from a rewritten file point at the original. */
export function traceBack(output: Output, source: string, rewritten: Compiled): Output {
  const code = withoutMapComment(output.code);
  if (rewritten.map) return separateGeneratedCode(code, { ...compose([output.map, rewritten.map]), sources: [source] });
  const map = { ...JSON.parse(output.map), sources: [source], sourcesContent: [rewritten.code], sourceRoot: undefined };
  return { code, map: JSON.stringify(map) };
}

/** A map for two steps, of which `first` made the text that the other was given. */
export function chainMaps(map: string, first: object): string {
  return new SourceMap(compose([map, JSON.stringify(first)])).toString();
}
