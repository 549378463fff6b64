/** Writes a project's JavaScript as `tsc` would, but from the rewritten files. */
import ts from 'typescript';
import { rewrite, type Rewritten } from '../emit/rewrite';
import { readFile } from '../read/file';
import type { Reader } from '../read/reader';
import { traceBack } from './transpile';

export function emit(
  reader: Reader,
  host: ts.CompilerHost,
  sources: readonly ts.SourceFile[],
  write: ts.WriteFileCallback,
): ts.Diagnostic[] {
  const { program } = reader;
  const options = program.getCompilerOptions();
  const diagnostics: ts.Diagnostic[] = [];
  if (options.declaration || options.composite) {
    for (const source of sources) diagnostics.push(...program.emit(source, write, undefined, true).diagnostics);
  }
  if (options.emitDeclarationOnly) return diagnostics;
  const rewritten = new Map<string, Rewritten>();
  for (const source of sources.filter((each) => reader.isCompiled(each))) {
    const result = rewrite(source.fileName, source.text, readFile(reader, source));
    if (result.map) rewritten.set(source.fileName, result);
  }
  const second = ts.createProgram({
    rootNames: program.getRootFileNames(),
    projectReferences: program.getProjectReferences(),
    options: {
      ...options,
      noCheck: true,
      noEmitOnError: false,
      declaration: false,
      declarationMap: false,
      composite: false,
    },
    oldProgram: program,
    host: {
      ...host,
      getSourceFile: (file, target) =>
        rewritten.has(file)
          ? ts.createSourceFile(file, rewritten.get(file)!.code, target)
          : host.getSourceFile(file, target),
    },
  });
  for (const { fileName } of sources) {
    const changed = rewritten.get(fileName);
    const trace = (text: string): string => {
      const map = JSON.parse(text);
      const { mappings, names, sourcesContent } = JSON.parse(traceBack(text, fileName, changed!));
      return JSON.stringify({ ...map, mappings, names, sourcesContent: map.sourcesContent && sourcesContent });
    };
    const inline = (base64: string): string =>
      Buffer.from(trace(Buffer.from(base64, 'base64').toString())).toString('base64');
    const result = second.emit(second.getSourceFile(fileName), (file, text, ...rest) => {
      if (changed && file.endsWith('.map')) text = trace(text);
      else if (changed && options.inlineSourceMap) text = text.replace(/(?<=;base64,)[^,]*$/, inline);
      write(file, text, ...rest);
    });
    diagnostics.push(...result.diagnostics);
  }
  return diagnostics;
}
