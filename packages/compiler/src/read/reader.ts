/** All that reading one program needs, with what it has learned so far. */
import { posix } from 'node:path';
import type ts from 'typescript';
import { memo } from '../facts/memo';
import type { LocationFact } from '../facts/metadata';
import { PublicNames, type Sources } from './exports';
import { Heritage } from './heritage';
import { Identities } from './identity';
import type { Packages } from './packages';
import { isAmbient } from './syntax';
import { Terms } from './terms';
import { Values } from './values';
import { Variances } from './variances';
import { needsWires } from './wires';

export interface Surroundings extends Sources {
  /** Locations are relative to it. */
  readonly dir: string;
  readonly packages: Packages;
  /** Whether the classes in this file get metadata of their own. */
  compiles(file: string): boolean;
}

export class Reader {
  readonly checker: ts.TypeChecker;
  readonly publicNames: PublicNames;
  readonly identities: Identities;
  readonly terms: Terms;
  readonly heritage: Heritage;
  readonly variances: Variances;
  /** Whether classes get a `wire`. */
  readonly wires: boolean;
  private readonly values = new Map<ts.SourceFile, Values>();
  private readonly paths = new Map<ts.SourceFile, string>();

  constructor(
    readonly program: ts.Program,
    private readonly surroundings: Surroundings,
  ) {
    this.checker = program.getTypeChecker();
    this.publicNames = new PublicNames(surroundings);
    this.identities = new Identities(surroundings.packages, this.publicNames);
    this.terms = new Terms(this.checker, this.identities);
    this.heritage = new Heritage(this.checker, this.terms);
    const options = program.getCompilerOptions();
    this.variances = new Variances(this.checker, options.strictFunctionTypes ?? options.strict ?? true);
    this.wires = needsWires(options);
  }

  valuesIn(file: ts.SourceFile): Values {
    return memo(this.values, file, () => new Values(this.checker, file, this.program.getCompilerOptions()));
  }

  isCompiled(declaration: ts.Node): boolean {
    return !isAmbient(declaration) && this.surroundings.compiles(declaration.getSourceFile().fileName);
  }

  locate(node: ts.Node): LocationFact {
    const source = node.getSourceFile();
    const { line, character } = source.getLineAndCharacterOfPosition(node.getStart(source));
    const file = memo(this.paths, source, () => posix.relative(this.surroundings.dir, source.fileName));
    return { file, line: line + 1, column: character + 1 };
  }
}
