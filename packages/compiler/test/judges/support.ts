/** TypeScript's checker as a judge, and the settings of a run. */
import { join } from 'node:path';
import ts from 'typescript';

/** `TENON_MODEL_SCALE=20` makes a run 20 times as long, from a new seed unless `TENON_MODEL_SEED` gives one. */
export const scale = Number(process.env.TENON_MODEL_SCALE ?? 1);
export const seed = Number(process.env.TENON_MODEL_SEED ?? (scale > 1 ? Date.now() % 2 ** 30 : 1));

/** Each round is one generated project. Its seed is in the name of its test. */
export const rounds = Array.from({ length: Math.ceil(scale) }, (_, round) => seed + round);

/** The types that a file of a project exports, by name. The program shares nothing with the compiler under test. */
export function judgeOf(dir: string, file: string) {
  const { config } = ts.readConfigFile(join(dir, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, dir);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(join(dir, file))!;
  const exported = new Map(
    checker.getExportsOfModule(checker.getSymbolAtLocation(source)!).map((each) => [each.name, each]),
  );
  const typeOf = (name: string) => checker.getDeclaredTypeOfSymbol(exported.get(name)!);
  return {
    errors: () =>
      program
        .getSemanticDiagnostics(source)
        .map(
          (error) =>
            `${ts.flattenDiagnosticMessageText(error.messageText, ' ')} at ${source.text.slice(error.start!, error.start! + 80)}`,
        ),
    accepts: (from: string, to: string) => checker.isTypeAssignableTo(typeOf(from), typeOf(to)),
  };
}
