import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ClassLikeDeclaration, CompilerOptions, Node, SourceFile, TypeChecker } from 'typescript';
import { ts } from '../typescript';

function extendedBy({ heritageClauses }: ClassLikeDeclaration): Node | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

function optionsFor(file: string): CompilerOptions {
  const configFile = ts.findConfigFile(dirname(file), existsSync);
  if (!configFile) return {};
  const { config } = ts.readConfigFile(configFile, ts.sys.readFile);
  return ts.parseJsonConfigFileContent(config, ts.sys, dirname(configFile)).options;
}

/** A checker for a file and its imports. Installed packages are left out, since the user cannot edit those. */
function checkerFor(source: SourceFile): TypeChecker {
  const options = { ...optionsFor(source.fileName), noLib: true, types: [] };
  const host = ts.createCompilerHost(options, true);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (name === source.fileName) return source;
    return name.includes('/node_modules/') ? undefined : getSourceFile(name, ...rest);
  };
  return ts.createProgram([source.fileName], options, host).getTypeChecker();
}

/** The base classes of a class, nearest first. They may be in other files, so finding them takes a program. */
export function basesOf(cls: ClassLikeDeclaration): ClassLikeDeclaration[] {
  let clause = extendedBy(cls);
  if (!clause) return [];
  const checker = checkerFor(cls.getSourceFile());
  const bases: ClassLikeDeclaration[] = [];
  while (clause) {
    const base = checker.getTypeAtLocation(clause).symbol?.declarations?.find(ts.isClassLike);
    if (!base || bases.includes(base)) break;
    bases.push(base);
    clause = extendedBy(base);
  }
  return bases;
}
